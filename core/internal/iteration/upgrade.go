package iteration

import (
	"math"
	"slices"

	"armijo/core/internal/checkpoint"
	"armijo/core/internal/record"
)

// firstByName is the first version of the format that has today's fields, and firstWithAxes the first with those of the covariance.
const firstByName, firstWithAxes = 3, 4

// upgrade completes what Visit has read from an older format. The fields that it lacked start as in a new run.
func upgrade(l *loop, old *checkpoint.Body) {
	if old.Version == 1 {
		upgradeFromVersion1(l, old)
	} else {
		upgradeFromVersion2(l, old)
	}
	if p := l.path; p.box != nil && l.requests.anchor == phaseTrial { // the chord was found only once the gradient had come
		asked := slices.Clone(p.trial.X)
		p.group.Local(p.jobs.place)
		copy(p.trial.X, asked)
	}
}

func upgradeFromVersion2(l *loop, old record.Visitor) {
	var stage int
	old.Int("look.stage", &stage)
	if stage != 0 || math.IsNaN(l.probes.inherited.decrease) { // the measurement was under way, or x had moved on
		l.probes.inherited = unmeasured
	}
	if !l.probes.inherited.hessian {
		return
	}
	// The Hessian had a row for each coupled variable, in no particular order. Every other variable stood alone.
	n, count := len(l.path.best.X), 0
	directions, coupled, lengths := make([]float64, n*n), make([]float64, n), make([]float64, n)
	old.Int("model.count", &count)
	old.Floats("model.axes", directions)
	old.Floats("model.coupled", coupled)
	old.Floats("survey.length", lengths)
	l.probes.inherited.hessian = count > 0
	clear(directions[min(max(count, 0), n)*n:])
	for i, length := range lengths {
		if coupled[i] == 0 && count >= 0 && count < n {
			directions[count*n+i] = length
			count++
		}
	}
	l.probes.axes.Set(directions, slices.Repeat([]float64{1}, n))
}

func upgradeFromVersion1(l *loop, old record.Visitor) {
	p := l.path
	p.at.Prepared = l.requests.anchor != phaseTest
	if math.IsNaN(p.at.GNorm) {
		l.judge.FirstF = math.NaN()
	}
	if p.box != nil && l.requests.anchor == phaseTrial { // the box held the direction in float64
		d := make([]float64, len(p.best.X))
		old.Floats("box.d", d)
		stored := p.direction.Stored(0, len(d))
		copy(stored.Double(), d)
		for i := range stored.Single() {
			stored.Single()[i] = float32(d[i])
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
	if active && l.state.Config.Differenced() && index >= 0 && index < len(p.trial.X) {
		copy(l.probes.beside.X, p.trial.X)
		p.trial.X[index], l.requests.inquiring = origin, true
	}
}
