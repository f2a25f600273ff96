package units

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var (
	// The bounds on digits keep exact arithmetic cheap.
	leadingNumber = regexp.MustCompile(`^[+-]?[.,]?\d(?:[\d.,_' ]{0,60}\d)?\.?(?:[eE][+-]?\d{1,3})?`)
	decimal       = regexp.MustCompile(`^[+-]?\d*[.,]?\d*(?:[eE][+-]?\d+)?$`)

	commaOrThousands = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	pointOrThousands = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}\.\d{3}$`)
	// grouped matches 1,000,000.5 and 1 000,5; the first group is the thousands mark.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,_' ])\d{3}(?:[.,_' ]\d{3})*(?:[.,]\d+)?$`)
)

// split parts a quantity's number from its unit, which loses its spaces.
func split(text string) (number, suffix string) {
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '−':
			return '-'
		}
		return r
	}, text))
	number = leadingNumber.FindString(text)
	return number, strings.ReplaceAll(text[len(number):], " ", "")
}

// plainNumber rewrites decimal commas and thousands marks. It returns "" for what is no number.
func plainNumber(number string) (string, error) {
	if commaOrThousands.MatchString(number) {
		return "", ambiguous(number, ",")
	}
	if !decimal.MatchString(number) {
		match := grouped.FindStringSubmatch(number)
		if match == nil {
			return "", nil
		}
		groups := strings.Split(number, match[1])
		last, _, _ := strings.Cut(strings.ReplaceAll(groups[len(groups)-1], ",", "."), ".")
		if number = strings.Join(groups, ""); len(last) != 3 || !decimal.MatchString(number) {
			return "", nil
		}
	}
	return strings.Replace(number, ",", ".", 1), nil
}

func ambiguous(number, mark string) error {
	whole, fraction, _ := strings.Cut(number, mark)
	small := strings.TrimSuffix(whole+"."+strings.TrimRight(fraction, "0"), ".")
	return &Error{
		fmt.Sprintf("in %s, %q could mark thousands or decimals", number, mark),
		fmt.Sprintf("write %s or %s", whole+fraction, small),
	}
}
