package verdict

// This file is for a run that crawls out along a valley toward infinity, as c + b·xᵐ does while m tends to 0.
// The run is cut into ever longer stretches. In a crawl each gains less than the last, while the variables go on growing.

const (
	// The first stretch ends at this iteration, and each later one is half as long as the run before it.
	firstStretch = 40
	// One that gains under this share of the last has faded. A tail like 1/x gives 0.5 to 0.7.
	faded = 0.85
	// Once it also gains under these shares of the range, the run tries the other side of infinity, and later gives up.
	suspectCrawl, hopelessCrawl = 0.03, 2e-3
)

// crawl is what the last stretch showed.
type crawl struct {
	f, gain    float64
	began, end int     // the iterations of the present start, and of the next stretch's end
	share      float64 // of the range that it gained if it was a crawl, and otherwise 0
}

func newCrawl(at *Facts) crawl {
	return crawl{f: at.F, began: at.Iterations, end: at.Iterations + firstStretch}
}

func (c *crawl) isBelow(share float64) bool { return 0 < c.share && c.share < share }

func (c *crawl) note(at *Facts, fled bool, fRange float64) {
	gain, share := c.f-at.F, 0.0
	if fled && gain < faded*c.gain {
		share = gain / fRange
	}
	c.f, c.gain, c.share, c.end = at.F, gain, share, at.Iterations+(at.Iterations-c.began)/2
}
