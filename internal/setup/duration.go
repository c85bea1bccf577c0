package setup

import (
	"errors"
	"math"
	"strconv"
	"time"
)

// Duration reads a time limit: a number of seconds, or one with a unit, such as 90s or 2m.
func Duration(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(seconds) {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time above 0, in seconds or with a unit: 90, 2m, 1h")
	}
	return limit, nil
}
