package gonumopt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"armijo/core"
)

// link speaks gonum's channel protocol, one task at a time.
type link struct {
	operations chan<- optimize.Task
	results    <-chan optimize.Task
	// task.Op starts as what Settings.InitValues holds for task.X.
	task        optimize.Task
	hasGradient bool
	reported    int  // the last iteration that gonum was told of
	ended       bool // gonum has ended the run, and results is drained
}

// evaluate takes the wanted values from gonum, or from what it knew at the start.
func (l *link) evaluate(x []float64, wanted optimize.Operation) (f float64, gradient []float64) {
	missing := wanted
	// Bounds or a checkpoint may have moved the start away from the known point.
	if l.task.Op != optimize.NoOperation && slices.Equal(x, l.task.X) {
		missing &^= l.task.Op
	}
	l.task.Op = optimize.NoOperation
	copy(l.task.X, x)
	if missing != optimize.NoOperation {
		l.send(missing, l.task.Location)
	}
	if wanted&optimize.GradEvaluation != 0 {
		gradient = l.task.Gradient
	}
	return l.task.F, gradient
}

// report makes a point the one that optimize.Minimize returns, even after the end.
func (l *link) report(result core.Result) {
	if result.Iterations == l.reported || math.IsNaN(result.F) || math.IsInf(result.F, 0) {
		return
	}
	l.reported = result.Iterations
	location := &optimize.Location{X: result.X, F: result.F}
	if l.hasGradient {
		location.Gradient = result.Gradient
	}
	l.send(optimize.MajorIteration, location)
}

// send waits until the task is done or, once gonum ends the run, until results is closed.
func (l *link) send(op optimize.Operation, location *optimize.Location) {
	l.operations <- optimize.Task{ID: l.task.ID, Op: op, Location: location}
	for result := range l.results {
		l.ended = l.ended || result.Op == optimize.PostIteration
		if !l.ended {
			return
		}
	}
}

func (l *link) close() {
	if !l.ended {
		l.send(optimize.MethodDone, l.task.Location)
	}
	close(l.operations)
}
