package vcd

import (
	"math"
	"strconv"
	"strings"
)

// A Time is a timestamp, and the line that it is on.
type Time struct {
	Ticks float64 // some writers give fractions
	Line  int
}

func parseTicks(text string) (float64, bool) {
	if ticks, err := strconv.Atoi(text); err == nil {
		return float64(ticks), true
	}
	ticks, err := strconv.ParseFloat(text, 64)
	return ticks, err == nil && text[0] >= '0' && text[0] <= '9'
}

// A Timescale is the length of a tick in femtoseconds, or 0 if that is not known.
type Timescale float64

var units = []string{"fs", "ps", "ns", "us", "ms", "s"}

func parseTimescale(text string) Timescale {
	for i, unit := range units {
		digits, found := strings.CutSuffix(strings.ToLower(text), unit)
		if n, err := strconv.ParseFloat(digits, 64); found && err == nil && n > 0 {
			return Timescale(n * math.Pow10(3*i))
		}
	}
	return 0
}

// Format gives a time in the largest unit that leaves a whole number.
func (s Timescale) Format(t Time) string {
	number := func(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }
	if s == 0 || t.Ticks == 0 {
		return "time " + number(t.Ticks)
	}
	n, unit := math.Round(t.Ticks*float64(s)), 0
	for ; unit+1 < len(units) && math.Mod(n, 1000) == 0; unit++ {
		n /= 1000
	}
	return number(n) + " " + units[unit]
}
