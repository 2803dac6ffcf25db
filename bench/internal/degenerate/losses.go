package degenerate

// curve is a model's prediction at t.
type curve func(t number, p []number) number

// values evaluates the curve at the times.
func (c curve) values(times []float64, p ...float64) (y []float64) {
	for _, t := range times {
		y = append(y, real(c(num(t), numbers(p))))
	}
	return y
}

// noisy adds normal noise to the values.
func (s *sampler) noisy(values []float64, deviation float64) (y []float64) {
	for _, v := range values {
		y = append(y, real(s.normal(v, deviation)))
	}
	return y
}

// halfChiSquare is for data whose noise has a known deviation.
func halfChiSquare(c curve, times, y []float64, deviation float64) formula {
	return func(p []number) (f number) {
		for i, t := range times {
			f += square((num(y[i]) - c(num(t), p)) / num(deviation))
		}
		return f / 2
	}
}

// measured fits the curve to noisy values of itself at the anchors.
func (s *sampler) measured(c curve, times []float64, deviation float64, parameters ...parameter) fit {
	y := s.noisy(c.values(times, anchors(parameters)...), deviation)
	return fit{parameters: parameters, naive: halfChiSquare(c, times, y, deviation)}
}

// counted fits the curve to Poisson counts about itself at the anchors. None may be 0.
func (s *sampler) counted(c curve, times []float64, parameters ...parameter) fit {
	var counts, logFactorials []number
	var saturated number
	for _, mean := range c.values(times, anchors(parameters)...) {
		n := num(s.poisson(mean))
		counts, logFactorials = append(counts, n), append(logFactorials, logGamma(n+1))
		saturated += n - n*log(n) + logGamma(n+1)
	}
	naive := func(p []number) (f number) {
		for i, t := range times {
			mean := c(num(t), p)
			f += mean - counts[i]*log(mean) + logFactorials[i]
		}
		return f
	}
	return fit{parameters: parameters, naive: naive, clean: func(p []number) number {
		f := saturated
		for i, t := range times {
			surplus := (c(num(t), p) - counts[i]) / counts[i]
			f += counts[i] * (surplus - log1p(surplus))
		}
		return f
	}}
}

// logitLoss takes responses of ±1.
func (s *sampler) logitLoss(rows [][]number, signs []number) formula {
	return func(p []number) (f number) {
		for i, row := range rows {
			f += log(1 + s.exp(-signs[i]*dot(row, p)))
		}
		return f
	}
}

// normalLoss leaves out the constant.
func normalLoss(residual, variance number) number {
	return (log(variance) + square(residual)/variance) / 2
}

func (s *sampler) poissonChance(y int, logMean number) number {
	return s.exp(num(y)*logMean - s.exp(logMean) - logGamma(num(y+1)))
}
