package chart

import (
	"math"
	"strconv"
	"strings"
)

// Number writes a value without the noise of binary fractions, and with commas between thousands.
func Number(value float64) string {
	value = Significant(value, 12)
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size < 1e-5 || size >= 1e12 || !finite(value):
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return Grouped(strconv.FormatFloat(value, 'f', -1, 64))
}

// Grouped puts commas between the thousands of a decimal number.
func Grouped(text string) string {
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > strings.Count(whole, "-"); i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Count writes a whole number with commas between thousands.
func Count[T int | int64](count T) string { return Number(float64(count)) }

// Significant rounds a value to that many digits.
func Significant(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return value
}

// RoundUp returns the smallest of 1, 2 and 5 times a power of ten that is at least a positive value.
func RoundUp(value float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(value))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= value {
			return factor * power
		}
	}
	return 10 * power
}
