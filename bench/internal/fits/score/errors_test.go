package score

import (
	"math"
	"testing"
)

func TestCountErrors(t *testing.T) {
	instances := firstVariants(t, "scaled")
	in := instances[0]
	run := func(lastTimes, excess float64, extra int) Run {
		errors := in.StandardErrors()
		for i := range errors {
			errors[i] /= math.Sqrt(in.Factor)
		}
		errors[len(errors)-1] *= lastTimes
		return Run{Instance: in, Errors: errors, Excess: excess, ExtraCalls: extra}
	}
	got := CountErrors([]Run{run(1.009, 0, 2), run(0.989, 0, 8), run(2, 1, 4), run(math.NaN(), 0, 4), {Instance: in}})
	if got != (ErrorTally{1, 2, 1, 1, got.ExtraCalls}) || !(math.Abs(got.ExtraCalls-4) < 1e-12) {
		t.Errorf("got %+v", got)
	}
}

func TestRunCovarianceCountsOnlyWhatItAdds(t *testing.T) {
	instances := firstVariants(t, "plain")
	runs, err := RunCovariance(instances[:1], true, nil)
	if err != nil {
		t.Fatal(err)
	}
	if run, n := runs[0], len(instances[0].Start); !(run.Deviation() <= ErrorTolerance) || run.ExtraCalls < 2 || run.ExtraCalls > 6*n {
		t.Errorf("off by %g after %d more calls for %d variables", run.Deviation(), run.ExtraCalls, n)
	}
}
