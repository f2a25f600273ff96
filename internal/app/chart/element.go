package chart

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
	"strconv"

	"gonum.org/v1/plot/vg"
)

var textElement = regexp.MustCompile(`font-size:([0-9.]+)px">([^<]*)</text>`)

// Element returns the chart as an svg element for an HTML page. Each text is held to
// the width that it was laid out with, since the reader may have only a wider font.
func (c *Chart) Element() ([]byte, error) {
	file, err := c.Render(SVG)
	if err != nil {
		return nil, err
	}
	return textElement.ReplaceAllFunc(file[bytes.Index(file, []byte("<svg")):], func(element []byte) []byte {
		parts := textElement.FindSubmatch(element)
		size, _ := strconv.ParseFloat(string(parts[1]), 64)
		width := textWidth(html.UnescapeString(string(parts[2])), vg.Length(size))
		return fmt.Appendf(nil, `font-size:%spx" textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`, parts[1], width, parts[2])
	}), nil
}
