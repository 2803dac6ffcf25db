package everyday

import (
	"math"
	"math/rand/v2"
	"slices"

	. "armijo/bench/internal/fits/dual"
)

// covariate is a normal column of a design matrix.
type covariate struct{ mean, deviation float64 }

func standardized(count int) []covariate { return slices.Repeat([]covariate{{0, 1}}, count) }

// design draws rows of a 1 and the covariates, any two of which have the given correlation.
func design(random *rand.Rand, points int, correlation float64, covariates []covariate) [][]float64 {
	rows := make([][]float64, points)
	for i := range rows {
		rows[i] = []float64{1}
		shared := math.Sqrt(correlation) * random.NormFloat64()
		for _, c := range covariates {
			rows[i] = append(rows[i], c.mean+c.deviation*(shared+math.Sqrt(1-correlation)*random.NormFloat64()))
		}
	}
	return rows
}

// respond draws a response to each row from its true linear predictor.
func respond[T any](rows [][]float64, parameters []parameter, draw func(predictor float64) T) []T {
	truth, responses := truths(parameters), make([]T, len(rows))
	for i, row := range rows {
		responses[i] = draw(real(Predictor(row, truth)))
	}
	return responses
}

// logistic draws from the standard logistic distribution.
func logistic(random *rand.Rand) float64 { return math.Log(random.ExpFloat64() / random.ExpFloat64()) }
