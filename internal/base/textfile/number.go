package textfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Number reads a finite number as programs write it, such as 12, -0.5 or 1.0e+2.
func Number(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !math.IsInf(value, 0)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

var (
	// typedNumber captures the digits and the unit; the other two, the whole part and the decimals.
	typedNumber = regexp.MustCompile(`^([-+]?(?:[0-9.,'’]|[ \x{a0}\x{202f}][0-9])+(?:[eE][-+]?[0-9]+)?)[ \x{a0}\x{202f}]*(.*)$`)
	pointGroups = regexp.MustCompile(`^([-+]?[1-9][0-9]{0,2}(?:[,'’ \x{a0}\x{202f}][0-9]{3})+)(?:\.([0-9]+))?$`)
	commaGroups = regexp.MustCompile(`^([-+]?[1-9][0-9]{0,2}(?:[.'’ \x{a0}\x{202f}][0-9]{3})+)(?:,([0-9]+))?$`)
	ungroup     = strings.NewReplacer(",", "", ".", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", "")
)

// numeral is a number as a person or a spreadsheet writes it.
type numeral struct {
	value float64
	// mark is the decimal mark that it shows, '.' or ',', or 0.
	mark byte
	// doubtful is set for the likes of 1,234 and 1.234, where the mark may group thousands.
	doubtful bool
	// grouped is set where points or commas certainly group thousands, as in 1,234.5.
	grouped bool
	unit    string
}

func readNumeral(text string) (numeral, bool) {
	const longest = 1000 // the patterns take seconds over a cell of megabytes
	if len(text) > longest {
		return numeral{}, false
	}
	if n, ok := plainNumeral(text); ok {
		return n, true
	}
	parts := typedNumber.FindStringSubmatch(strings.Replace(text, "−", "-", 1))
	if parts == nil {
		return numeral{}, false
	}
	n, ok := plainNumeral(parts[1])
	if !ok {
		n, ok = groupedNumeral(parts[1])
	}
	n.unit = parts[2]
	return n, ok
}

func plainNumeral(text string) (n numeral, ok bool) {
	at := strings.IndexByte(text, '.')
	if at < 0 {
		at = strings.IndexByte(text, ',')
	}
	if at >= 0 {
		whole := strings.TrimLeft(text[:at], "+-")
		n.mark = text[at]
		n.doubtful = len(text) == at+4 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && !strings.ContainsAny(text[at:], "eE")
		if n.mark == ',' {
			text = text[:at] + "." + text[at+1:]
		}
	}
	n.value, ok = Number(text)
	return n, ok
}

func groupedNumeral(text string) (n numeral, ok bool) {
	parts, mark := pointGroups.FindStringSubmatch(text), byte('.')
	if parts == nil || parts[2] == "" && strings.Count(text, ",") == 1 {
		parts, mark = commaGroups.FindStringSubmatch(text), ','
	}
	if parts == nil {
		return n, false
	}
	if strings.ContainsAny(text, ".,") {
		n.mark, n.grouped = mark, strings.ContainsAny(parts[1], ".,")
	}
	n.value, ok = Number(ungroup.Replace(parts[1]) + "." + parts[2])
	return n, ok
}

// notation is what a table's numbers have shown of its decimal mark.
type notation struct {
	point, comma, grouped bool
	// assumed is the decimal mark that a doubtful number was read with, and doubt is that number.
	assumed   byte
	doubt     string
	doubtLine int
}

func (n *notation) learn(number numeral) {
	if !number.doubtful {
		n.point, n.comma = n.point || number.mark == '.', n.comma || number.mark == ','
		n.grouped = n.grouped || number.grouped
	}
}

// contradicted reports whether a number has shown that an earlier one may have been misread.
func (n *notation) contradicted() bool {
	return n.assumed == '.' && n.comma || n.assumed == ',' && n.point
}

// decimalMark returns the mark by which to read a doubtful number, or 0 if there is no telling.
func (n *notation) decimalMark(shown, separator byte) byte {
	switch {
	case n.point && n.comma:
		return 0
	case n.point:
		return '.'
	case n.comma:
		return ','
	case n.assumed != 0 && n.assumed != shown:
		return 0
	case shown == '.' || separator == ';': // semicolons are used where the comma is decimal
		return shown
	}
	return 0
}
