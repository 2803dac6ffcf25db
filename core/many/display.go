package many

import (
	"fmt"
	"time"

	"armijo/core"
)

// displayInterval is as often as a progress line is worth reading.
const displayInterval = 200 * time.Millisecond

// Display returns what option disp wants printed now: a line that overwrites the last, or the closing one.
func (b *Batch) Display() string {
	elapsed, done := time.Since(b.began), b.begun-len(b.live)
	switch {
	case b.disp == 0 || b.results == nil || b.closingShown:
		return ""
	case b.status != core.Running:
		b.closingShown = true
		return fmt.Sprintf("\r%-60s\n", fmt.Sprintf("%s, in %.3g s", b.message, elapsed.Seconds()))
	case elapsed < b.shownAt+displayInterval:
		return ""
	}
	line := fmt.Sprintf("%d of %d done", done, b.k)
	b.shownAt = elapsed
	if done > 0 {
		left := time.Duration(float64(elapsed) * float64(b.k-done) / float64(done))
		line += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
	}
	return fmt.Sprintf("\r%-60s", line)
}
