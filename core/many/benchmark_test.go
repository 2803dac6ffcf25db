package many_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"armijo/core"
	"armijo/core/many"
)

const peakFits, peakPoints = 10000, 32

func peakTime(j int) float64 { return 10*float64(j)/(peakPoints-1) - 5 }

func peakData() (data [][peakPoints]float64, starts []float64) {
	random, data := rand.New(rand.NewPCG(1, 2)), make([][peakPoints]float64, peakFits)
	for i := range data {
		height, centre, width, floor := 1+4*random.Float64(), 4*random.Float64()-2, 0.5+random.Float64(), random.Float64()/2
		for j := range peakPoints {
			data[i][j] = height*math.Exp(-math.Pow((peakTime(j)-centre)/width, 2)/2) + floor + random.NormFloat64()/10
		}
		top := slices.Max(data[i][:])
		starts = append(starts, top, peakTime(slices.Index(data[i][:], top)), 1, 0.4)
	}
	return data, starts
}

func peakMisfit(x []float64, j int, y float64) (r float64, slopes [4]float64) {
	z := (peakTime(j) - x[1]) / x[2]
	bell := math.Exp(-z * z / 2)
	return x[0]*bell + x[3] - y, [4]float64{bell, x[0] * bell * z / x[2], x[0] * bell * z * z / x[2], 1}
}

// timePeaks gives the solver's own time for a bounded peak. It is for profiling; make bench-many has the peers.
func timePeaks(b *testing.B, options core.Options, evaluate func(round many.Round, r int, data *[peakPoints]float64)) {
	data, starts := peakData()
	for _, exact := range []bool{true, false} {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprint("gradient=", exact, "/threads=", threads), func(b *testing.B) {
				settings := core.NewSolver(4)
				options["threads"], options["lower"], options["upper"] = threads, []float64{0, -5, 0.2, 0}, []float64{20, 5, 5, 5}
				least, err := time.Hour, settings.SetAll(options)
				for b.Loop() && err == nil {
					batch, began, inF := many.New(settings, peakFits), time.Now(), time.Duration(0)
					for err = batch.Start(starts, exact); err == nil && batch.Status() == core.Running; err = batch.Tell() {
						round, asked := batch.Ask(), time.Now()
						for r, i := range round.Problems {
							evaluate(round, r, &data[i])
						}
						inF += time.Since(asked)
					}
					least = min(least, time.Since(began)-inF)
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(least.Seconds()*1e6/peakFits, "µs/fit")
			})
		}
	}
}

func BenchmarkPeaks(b *testing.B) {
	timePeaks(b, core.Options{}, func(round many.Round, r int, data *[peakPoints]float64) {
		f, g := 0.0, [4]float64{}
		for j, y := range data {
			e, slopes := peakMisfit(round.X[4*r:], j, y)
			f, g[0], g[1], g[2], g[3] = f+e*e/2, g[0]+e*slopes[0], g[1]+e*slopes[1], g[2]+e*slopes[2], g[3]+e
		}
		if round.F[r] = f; round.G != nil {
			copy(round.G[4*r:], g[:])
		}
	})
}

func BenchmarkPeaksFromResiduals(b *testing.B) {
	timePeaks(b, core.Options{"residuals": peakPoints}, func(round many.Round, r int, data *[peakPoints]float64) {
		for j, y := range data {
			e, slopes := peakMisfit(round.X[4*r:], j, y)
			if round.F[r*peakPoints+j] = e; round.G != nil {
				copy(round.G[(r*peakPoints+j)*4:], slopes[:])
			}
		}
	})
}
