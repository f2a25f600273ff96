package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/terminode-sim/terminode/internal/base/disk"
	"github.com/terminode-sim/terminode/internal/base/problem"
)

// Format is a file format, named as its files end.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

const dotsPerInch = 300

// ParseFormat reads a format's name. source says where the user gave it, for the error.
func ParseFormat(source, name string) (Format, error) {
	switch format := Format(strings.ToLower(strings.TrimSpace(name))); format {
	case SVG, PDF, PNG:
		return format, nil
	}
	return "", &problem.Error{File: source, What: fmt.Sprintf("%q is not a figure format", name), Remedy: "choose svg, pdf or png"}
}

// Save writes the chart, whole or not at all, in the format that the path ends in, and its points beside it as CSV.
func (c *Chart) Save(path string) error {
	format, err := ParseFormat(path, strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	data, err := c.Render(format)
	if err != nil {
		return err
	}
	if err := disk.WriteFile(path, data); err != nil {
		return err
	}
	return disk.WriteFile(strings.TrimSuffix(path, filepath.Ext(path))+".csv", c.CSV())
}

func render(format Format, width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	var canvas interface {
		vg.CanvasSizer
		io.WriterTo
	}
	switch format {
	case SVG:
		canvas = vgsvg.New(width, height)
	case PDF:
		canvas = pdfCanvas{vgpdf.New(width, height)}
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	default:
		return nil, fmt.Errorf("there is no format %q", format)
	}
	fillBox(draw.New(canvas), color.White, 0, 0, width, height)
	paint(draw.New(canvas))
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return nil, err
	}
	if format == SVG {
		// Few machines have Liberation Sans; Arial and Helvetica have its widths.
		return bytes.ReplaceAll(file.Bytes(), []byte(`style="font-family:Liberation Sans;`), []byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)), nil
	}
	return file.Bytes(), nil
}
