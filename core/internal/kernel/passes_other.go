//go:build !(amd64 || arm64) || purego

package kernel

func measureVector[T Float](out *MeasureSums, withR, withY []float64, columns *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64, _ Place) {
	measureInSteps(out, withR, withY, columns, y, r, step, g, gNew, scale)
}

func descendVector[T Float](out *DescentSums, withR []float64, r, diagonal []T, update *PairUpdate[T], keep T, columns *Columns[T], weights []T, _ Place) {
	descendInSteps(out, withR, r, diagonal, update, keep, columns, weights)
}

func steerVector[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, columns *Columns[T], weights []T, step float64, _ bool, _ Place) {
	steerInSteps(out, xNew, x, d, r, keep, columns, weights, step)
}

func measureChained[T Float](out *MeasureSums, withR, withY []float64, columns *Columns[T], y, r []T, step *Step[T], g, gNew []float64, scale float64) {
	measureInSteps(out, withR, withY, columns, y, r, step, g, gNew, scale)
}

func descendChained[T Float](out *DescentSums, withR []float64, r, diagonal []T, update *PairUpdate[T], keep T, columns *Columns[T], weights []T) {
	descendInSteps(out, withR, r, diagonal, update, keep, columns, weights)
}

func steerChained[T Float](out *StepSums, xNew, x []float64, d, r []T, keep T, columns *Columns[T], weights []T, step float64) {
	steerInSteps(out, xNew, x, d, r, keep, columns, weights, step)
}
