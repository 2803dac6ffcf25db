package iteration

import (
	"math"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/record"
)

// upgrade completes what visitRun has read from an older format. The fields that it lacked start as in a new run.
func upgrade(l *loop, old *checkpoint.Body) {
	if old.Version == 1 {
		upgradeFromVersion1(l, old)
	} else {
		upgradeFromVersion2(l, old)
	}
}

func upgradeFromVersion2(l *loop, old record.Visitor) {
	var stage int
	if old.Int("look.stage", &stage); stage != 0 || math.IsNaN(l.inherited.fall) { // the look was under way, or x had moved on
		l.inherited = unmeasured
	}
}

func upgradeFromVersion1(l *loop, old record.Visitor) {
	p := l.path
	p.at.Prepared = l.anchor != phaseTest
	if math.IsNaN(p.at.GNorm) {
		l.judge.FirstF = math.NaN()
	}
	if p.box != nil && l.anchor == phaseTrial { // the box held the direction in float64
		d := make([]float64, len(p.best.X))
		old.Floats("box.d", d)
		stored := p.direction.Stored(0, len(d))
		copy(stored.Double, d)
		for i := range stored.Single {
			stored.Single[i] = float32(d[i])
		}
		p.box.Adopt(0, len(d), stored)
	}
	var active bool
	var index int
	var origin float64
	old.Bool("diff.active", &active)
	old.Int("diff.index", &index)
	old.Float("diff.origin", &origin)
	// A probe was made by moving an entry of the trial point itself.
	if active && l.config.Differenced() && index >= 0 && index < len(p.trial.X) {
		copy(l.beside.X, p.trial.X)
		p.trial.X[index], l.inquiring = origin, true
	}
}
