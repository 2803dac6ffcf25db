package degenerate

import . "armijo/bench/internal/fits/dual"

// Poisson counts in the millions, where f is a small difference of large terms.

// twoBackgrounds has one signal in two detectors. The bins of the second have negative numbers.
func twoBackgrounds(s *sampler) fit {
	counts := func(bin Number, p []Number) Number {
		if real(bin) < 0 {
			return p[2] + 0.6*p[0]*s.bell(bin, -5, 1.5)
		}
		return p[1] + p[0]*s.bell(bin, 5, 1.5)
	}
	return s.counted(counts, grid(-9.5, 9.5, 20), determined(8000, s.rough(1000)), determined(4e6, s.rough(3e6)), determined(1.5e6, s.rough(1e6)))
}

func peakOnBackground(s *sampler) fit {
	counts := func(energy Number, p []Number) Number {
		return p[0]*s.exp(-p[1]*(energy-662)) + p[2]*s.bell(energy, 662, 4)
	}
	return s.counted(counts, grid(640, 684, 23), determined(3e7, s.rough(2e7)), determined(0.004, 0), determined(4e4, s.rough(1e4)))
}

func decayOnBackground(s *sampler) fit {
	counts := func(minutes Number, p []Number) Number { return p[0] + p[1]*s.exp(-minutes/p[2]) }
	return s.counted(counts, grid(0, 58, 30), determined(8e6, s.near(8e6, 1e5)), determined(2e5, s.rough(1e5)), determined(12, s.rough(10)))
}
