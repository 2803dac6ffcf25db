//go:build !(amd64 || arm64) || purego

package kernel

// There are no vector kernels here, so these are never called.

func projectVector(*PathSums, []float64, Stored, *Face, Stored, float64, float64, float64) {}

func maskVector([]float64, []float64, *Face, *Move, bool) {}

func orientVector(*Face, *Face, []float64) {}

func weightedNormVector(*float64, []float64, []float64) {}

func measureMaskedVector[T Float](*MeasureSums, []float64, []float64, *Columns[T], []T, []T, *Step[T], *Ends, float64, Place) {
}
