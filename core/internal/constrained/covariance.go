package constrained

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"armijo/core/internal/ellipsoid"
	"armijo/core/internal/jacobian"
	"armijo/core/internal/linear"
	"armijo/core/internal/number"
	"armijo/core/message"
	"armijo/internal/arena"
)

// covariance is that of x with the active constraints held fixed. It is found for the variables that those leave free, and the others follow.
type covariance struct {
	*site
	states    []float64
	tangent   tangent
	curvature curvature

	// matrix and errors are nil where the run has none.
	matrix, errors []float64
	axes           ellipsoid.Axes `saved:"-"`
	rank, freedom  int
	remarks        *message.Template
}

func (c *covariance) take(memory *arena.Arena, r *result, slopes *slopes) {
	c.site, c.states = r.site, r.states
	c.curvature = curvature{site: r.site, slopes: slopes, plan: r.plan, tangent: &c.tangent}
	if c.wanted() {
		c.matrix, c.errors, c.axes = arena.TakeSquare(memory, c.n), arena.Take[float64](memory, c.n), ellipsoid.Take(memory, c.n)
	}
}

func (c *covariance) wanted() bool {
	return c.state.Config.Curvature > 0 || c.fits() && c.state.Config.Dense
}

func (c *covariance) blank() {
	if len(c.errors) > 0 {
		number.Fill(c.matrix, math.NaN())
		number.Fill(c.errors, math.NaN())
		c.axes.Blank()
	}
	c.rank, c.freedom, c.remarks = 0, 0, nil
}

// prepare finds the tangent, and makes the question if there is one.
func (c *covariance) prepare() error {
	const exactly = 1e-11
	if err := arena.RequireRoom(4 * 8 * float64(c.n) * float64(c.n)); err != nil {
		return err
	}
	c.tangent = newTangent(c.site, c.states, max(exactly, c.curvature.slopes.doubt()))
	if c.fits() || len(c.tangent.free) == 0 {
		return nil
	}
	return c.curvature.reserve()
}

func (c *covariance) begin() (more bool) {
	err := c.prepare()
	switch {
	case err != nil:
	case c.fits():
		err = c.fromResiduals()
	case len(c.tangent.free) == 0:
		c.spread(nil, ellipsoid.Axes{})
	default:
		return c.curvature.begin() || c.conclude()
	}
	if err != nil {
		c.remarks = message.New("NaN, for lack of memory: %v", err)
	}
	return false
}

func (c *covariance) tell(hasVector bool) (more bool) {
	return c.curvature.tell(hasVector) || c.conclude()
}

func (c *covariance) conclude() (more bool) {
	question := c.curvature.question
	remarks, _ := question.Conclude(c.state.Config.Errordef)
	c.remarks = c.tangent.renumbered(remarks)
	c.spread(question.Matrix, question.Axes)
	c.curvature.release()
	return false
}

// spread makes the result from that of the free variables.
func (c *covariance) spread(ofFree []float64, axes ellipsoid.Axes) {
	c.tangent.spread(c.matrix, ofFree)
	c.tangent.spreadAxes(c.axes, axes)
	var held []int
	for j := range c.errors {
		if c.onBound(j) {
			ellipsoid.Strike(c.matrix, c.n, j)
			held = append(held, j)
		}
	}
	for j := range c.errors {
		c.errors[j] = math.Sqrt(max(c.matrix[j*c.n+j], 0))
	}
	if held != nil {
		c.remarks = message.Join("; ", message.New("NaN at %v, for parameters on a bound (the rest holds with these fixed)", message.Index(held...)), c.remarks)
	}
}

// fromResiduals is that of Gauss and Newton.
func (c *covariance) fromResiduals() error {
	config, k, m := &c.state.Config, len(c.tangent.free), len(c.here.R)
	c.freedom = m
	if k == 0 {
		c.spread(nil, ellipsoid.Axes{})
		return nil
	}
	var model linear.Model
	var system linear.System
	var matrix jacobian.Matrix
	var ofFree, norms []float64
	var axes ellipsoid.Axes
	memory, err := arena.Fit(nil, func(memory *arena.Arena) {
		model.Take(memory, m, k, false)
		matrix, ofFree, norms = jacobian.TakeMatrix(memory, m, k), arena.TakeSquare(memory, k), arena.Take[float64](memory, c.n)
		axes = ellipsoid.Take(memory, k)
		arena.TakeEach(memory, k, &system.Norm, &system.Error)
	})
	if err != nil {
		return err
	}
	defer memory.Release()
	for i := range m {
		for a := range k {
			matrix.Row(i)[a] = floats.Dot(c.here.Slopes.Row(i), c.tangent.move(a))
		}
	}
	matrix.Norms(system.Norm, nil)
	c.here.Slopes.Norms(norms, nil)
	for a, j := range c.tangent.free {
		model.Free[a], model.Size[a], system.Error[a] = 1, c.units.size[j], c.columnError(c.tangent.move(a), norms)/system.Norm[a]
	}
	system.Matrix, system.Pulls, system.Scale, system.Weights = &matrix, c.here.R, jacobian.Norm(c.here.R), c.lossCurvatures()
	system.LeastError = linear.Rounding(m)
	model.Factor(&system)
	c.rank, c.freedom = model.Rank, m-model.Rank
	variance := 2 * config.Errordef
	if config.EstimatesNoise {
		variance = 2 * c.here.F / float64(c.freedom)
	}
	if !number.Finite(variance) {
		variance, c.remarks = math.NaN(), message.Text("NaN, since no degree of freedom is left to estimate the noise from")
	}
	model.Covariance(ofFree, variance)
	model.Axes(axes, variance)
	c.nameLost(model.Lost)
	c.spread(ofFree, axes)
	return nil
}

// columnError is that of the residuals' slopes along a move, given the norms of their columns.
func (c *covariance) columnError(move, norms []float64) (sum float64) {
	const lastBits, byDifferences = 8, 1e-7
	differences := &c.curvature.slopes.differences
	for j, part := range move {
		share := lastBits * number.Epsilon
		if c.curvature.slopes.estimated() {
			share = max(byDifferences, differences.columns.Error[j])
		}
		sum += math.Abs(part) * norms[j] * share
	}
	return sum
}

func (c *covariance) nameLost(lost []float64) {
	var indices []int
	for j := range c.n {
		for a := range lost {
			if lost[a] != 0 && c.tangent.move(a)[j] != 0 {
				indices = append(indices, j)
				break
			}
		}
	}
	if indices != nil {
		c.remarks = message.Join("; ", c.remarks, message.New("NaN at %v, for parameters that the data and the constraints do not determine", message.Index(indices...)))
	}
}
