package probe

// Depth says how much is measured.
type Depth int

// The depths.
const (
	// Scales is that of a Survey.
	Scales Depth = iota
	// Diagonal is what a Test needs, at the least cost.
	Diagonal
	// Hessian predicts the decrease by the whole Hessian.
	Hessian
	// Errors and Matrix are for a Curvature: the Hessian in the variables that no bound holds, and in all.
	Errors
	Matrix
)

// Order is what a measurement is asked for.
type Order struct {
	Depth Depth
	// Range is a change in f over which it is presumably far from a parabola, and Tolerance one that is too small to matter.
	Range, Tolerance float64
	// Framed says that the axes hold the run's own metric, which the measurement is to start from.
	Framed bool
	// Rough measures the Hessian once, and leaves any valley that this does not resolve to the iterations.
	Rough bool
	// Jump is the largest change in f that the slopes at the ends of a short step have not explained, or 0.
	Jump float64

	doubted bool // a Hessian of this measurement has met noise that it did not expect
}

// Estimate is what was measured, in scalars.
type Estimate struct {
	// Decrease is what f can still lose, by its slopes and curvatures, and Step is the largest move on the way.
	Decrease, Step float64
	// Complete says that Decrease rests on a whole Hessian, and Definite that this was clearly positive at the first attempt.
	Complete, Definite bool
	// Updated says that the Hessian was measured a short step away.
	Updated bool
	// Far says that the step is long against the size of some variable, and Narrow that the point is in a narrow valley.
	CurvesDown, Far, Narrow bool
	// Sizable says that the step changes the leading digits of some variable, however small that is.
	Sizable bool
	Shape   Shape
	// Noise is the level in f, and Resolution what f changes when x changes by its last bit.
	Noise, Resolution float64
	// Jumps says that the noise is made of them.
	Jumps bool
	// Blur is the Decrease that differences would show at a minimum that is much steeper on one side.
	Blur float64
	// GradientNoise is the least entry that differences can tell from 0.
	GradientNoise float64
	// Flat counts the directions in which f is. Pinned says that some variable stays put, since f has levelled off in it.
	Flat   int
	Pinned bool
	// Levelled is 1 + the index of a variable that has come far and no longer matters, or 0.
	Levelled int
	// Stuck says that the step did not help. Diagnosed says that the noise and the shape have been measured along it.
	Stuck, Diagnosed bool
	// The slopes of f along that step, over its length. They are 0 unless they clearly differ.
	GivenSlope, MeasuredSlope float64
}
