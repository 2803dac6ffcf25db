//go:build !(amd64 || arm64) || purego

package kernel

// There are no vector kernels here, so these are never called.

func (a *Rows) gramVector(out, weights []float64) { a.gramPlain(out, weights) }

func (a *Rows) transposedVector(out, v []float64) { a.transposedPlain(out, v) }

func (a *Rows) predictVector(rows int, out, plus, minus, d []float64) float64 {
	return (&Rows{a.Entries, a.N, rows}).predictPlain(0, out, plus, minus, d)
}

func (a *Rows) addOuterVector(u, v []float64) { a.addOuterPlain(u, v) }

func differenceVector(out, a, b []float64) float64 { return differencePlain(out, a, b) }

func squaresVector(v []float64) float64 { return squaresPlain(v) }
