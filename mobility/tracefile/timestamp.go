package tracefile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/terminode-sim/terminode/internal/base/textfile"
)

const day = 86400 // seconds

// timeKind is a way to write a time. A table must keep to one.
type timeKind uint8

const (
	plainNumber timeKind = iota + 1
	timeOfDay
	localDate
	zonedDate
	// A slashedDate such as 01/02/2024 may have the day or the month first, which only the
	// whole file can tell. Until then it counts its days as in packDate.
	slashedDate
)

func (k timeKind) String() string {
	return [...]string{"", "a number", "a time of day", "a date without a time zone", "a date with a time zone", "a date with the year last"}[k]
}

// readClock reads H:MM:SS, with any decimals, or SUMO's D:HH:MM:SS.
func readClock(text string) (seconds float64, ok bool) {
	at := strings.LastIndexByte(text, ':')
	if at < 0 || strings.ContainsAny(text[at:], "+-eE") {
		return 0, false
	}
	if seconds, ok = textfile.Number(strings.Replace(text[at+1:], ",", ".", 1)); !ok || seconds >= 61 {
		return 0, false
	}
	var fields [3]int
	switch count := readFields(text[:at], ':', fields[:]); {
	case count == 2 && fields[1] < 60:
		return float64(fields[0]*3600+fields[1]*60) + seconds, true
	case count == 3 && fields[1] < 24 && fields[2] < 60:
		return float64(fields[0]*day+fields[1]*3600+fields[2]*60) + seconds, true
	}
	return 0, false
}

// readFields reads short whole numbers between separators, and returns how many, or 0 if the text is anything else.
func readFields(text string, separator byte, fields []int) int {
	count, digits := 0, 0
	clear(fields)
	for _, c := range []byte(text) {
		switch {
		case '0' <= c && c <= '9' && digits < 4:
			fields[count], digits = 10*fields[count]+int(c-'0'), digits+1
		case c == separator && digits > 0 && count+1 < len(fields):
			count, digits = count+1, 0
		default:
			return 0
		}
	}
	if digits == 0 {
		return 0
	}
	return count + 1
}

// readTimestamp reads a time of day, or a date and perhaps a time of day and a zone. The kind is 0 if it is neither.
func readTimestamp(text string) (seconds float64, kind timeKind) {
	if seconds, ok := readClock(text); ok {
		return seconds, timeOfDay
	}
	if len(text) >= 15 && text[8] == 'T' && isWhole(text[9:15]) { // ISO 8601 without its dashes and colons
		text = text[:11] + ":" + text[11:13] + ":" + text[13:]
	}
	date, clock := text, ""
	if at := strings.IndexAny(text, "T "); at >= 0 {
		date, clock = strings.TrimSuffix(text[:at], ","), strings.TrimSpace(text[at+1:])
	}
	if seconds, kind = readDate(date); kind == 0 {
		seconds, kind, clock = cutWordedDate(text)
	}
	if kind == 0 || clock == "" {
		return seconds, kind
	}
	clock, offset, zoned := cutZone(clock)
	sinceMidnight, ok := readTimeOfDay(clock)
	if !ok || zoned && kind == slashedDate {
		return 0, 0
	}
	if zoned {
		kind = zonedDate
	}
	return seconds - offset + sinceMidnight, kind
}

func readDate(text string) (seconds float64, kind timeKind) {
	if len(text) == len("yyyymmdd") && isWhole(text) {
		text = text[:4] + "-" + text[4:6] + "-" + text[6:]
	}
	var f [3]int
	at := strings.IndexAny(text, "-/.")
	if at < 0 || readFields(text, text[at], f[:]) != 3 {
		return 0, 0
	}
	var ok bool
	switch {
	case at == 4:
		seconds, ok = midnight(f[0], f[1], f[2])
	case text[at] == '.' && f[2] >= 1000:
		seconds, ok = midnight(f[2], f[1], f[0])
	case f[0] < 32 && f[1] < 32:
		if f[2] < 100 {
			f[2] += 2000
		}
		return packDate(f[2], f[0], f[1]), slashedDate
	}
	if !ok {
		return 0, 0
	}
	return seconds, localDate
}

var wordedDate = regexp.MustCompile(`^(?:(\d\d?)\.?[ /-]([A-Za-z]{3,9})\.?|([A-Za-z]{3,9})\.? (\d\d?)),?[ /-](\d{4}|\d\d)(?:,? +|$)`)

// cutWordedDate takes the likes of 14 Mar 2024, 14-MAR-24 and March 14, 2024 off the front of a time of day.
func cutWordedDate(text string) (seconds float64, kind timeKind, clock string) {
	parts := wordedDate.FindStringSubmatch(text)
	if parts == nil {
		return 0, 0, ""
	}
	dayOfMonth, _ := strconv.Atoi(parts[1] + parts[4])
	year, _ := strconv.Atoi(parts[5])
	if year < 100 {
		year += 2000
	}
	word := parts[2] + parts[3]
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); strings.EqualFold(word, name[:min(len(word), len(name))]) {
			if seconds, ok := midnight(year, int(month), dayOfMonth); ok {
				return seconds, localDate, text[len(parts[0]):]
			}
		}
	}
	return 0, 0, ""
}

func midnight(year, month, dayOfMonth int) (seconds float64, ok bool) {
	t := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix()), int(t.Month()) == month && t.Day() == dayOfMonth
}

// packDate counts from 2000, to leave the digits of a float to the time of day.
func packDate(year, first, second int) float64 {
	return float64((((year-2000)*32+first)*32 + second) * day)
}

// unpackDate reads a packed date and its time of day with the day or the month first.
func unpackDate(packed float64, dayFirst bool) (seconds float64, ok bool) {
	days := packedDay(packed)
	year, month, dayOfMonth := 2000+days>>10, days>>5&31, days&31
	if dayFirst {
		month, dayOfMonth = dayOfMonth, month
	}
	seconds, ok = midnight(year, month, dayOfMonth)
	return seconds + (packed - float64(days*day)), ok
}

func packedDay(packed float64) int { return int(math.Floor(packed / day)) }

// cutZone takes Z, UTC, +02, +0200 or +02:00 off the end of a time of day.
func cutZone(text string) (clock string, offset float64, zoned bool) {
	for _, name := range []string{"Z", "UTC", "GMT"} {
		if clock, zoned = strings.CutSuffix(text, name); zoned {
			text = clock
			break
		}
	}
	at := strings.IndexAny(text, "+-")
	if at < 0 {
		return strings.TrimSpace(text), 0, zoned
	}
	var f [2]int
	count := readFields(strings.TrimSpace(text[at+1:]), ':', f[:])
	if count == 1 && len(text)-at > 3 {
		f[0], f[1] = f[0]/100, f[0]%100
	}
	if count == 0 || f[0] > 14 || f[1] > 59 {
		return "?", 0, false
	}
	if offset = float64(f[0]*3600 + f[1]*60); text[at] == '-' {
		offset = -offset
	}
	return strings.TrimSpace(text[:at]), offset, true
}

// readTimeOfDay reads what follows a date, where the seconds may be missing and AM or PM may follow.
func readTimeOfDay(text string) (seconds float64, ok bool) {
	half := ""
	if cut := len(text) - 2; cut > 0 && (strings.EqualFold(text[cut:], "AM") || strings.EqualFold(text[cut:], "PM")) {
		text, half = strings.TrimSpace(text[:cut]), strings.ToUpper(text[cut:])
	}
	if strings.Count(text, ":") == 1 {
		text += ":00"
	}
	const noon, one = day / 2, day/2 + 3600
	if seconds, ok = readClock(text); !ok || seconds >= day || half != "" && seconds >= one {
		return 0, false
	}
	if half == "AM" && seconds >= noon {
		seconds -= noon
	} else if half == "PM" && seconds < noon {
		seconds += noon
	}
	return seconds, true
}
