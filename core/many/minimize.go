package many

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"armijo/core"
	"armijo/internal/fault"
)

// Problems are functions of one size that are evaluated together.
type Problems struct {
	// N is the number of variables of each.
	N int
	// Evaluate fills in a round. It runs on the caller's goroutine, and an error from it stops them all.
	Evaluate func(Round) error
	// WithGradient says that it can fill in G.
	WithGradient bool
	// Lower and Upper, if set, are k by n.
	Lower, Upper []float64
	// Output receives what option disp prints. nil means os.Stdout.
	Output io.Writer
}

// Minimize minimizes each problem from its row of x0. New says how the options apply.
//
// Check each problem's status. The error is that of the context or of Evaluate, with the finished rows
// in the results, or a *core.Error for a fault that concerns them all, with no results.
func Minimize(ctx context.Context, problems Problems, x0 []float64, options core.Options) (*Result, error) {
	return problems.solve(ctx, x0, options, (*Batch).RefuseFits)
}

// Residuals are fits of one size that are evaluated together.
type Residuals struct {
	// N is the number of variables of each, and M that of its residuals.
	N, M int
	// Evaluate fills in a round, and may mark points as Missing. It runs on the caller's goroutine, and an error from it stops them all.
	Evaluate func(Round) error
	// WithJacobian says that it can fill in G.
	WithJacobian bool
	// KeepResiduals asks for those at each fit's end.
	KeepResiduals bool
	// Lower, Upper and Output are as in Problems.
	Lower, Upper []float64
	Output       io.Writer
}

// LeastSquares is Minimize for sums of squares. Each fit has the bits that core.LeastSquares gives it, with its covariance.
func LeastSquares(ctx context.Context, fits Residuals, x0 []float64, options core.Options) (*Result, error) {
	problems := Problems{fits.N, fits.Evaluate, fits.WithJacobian, fits.Lower, fits.Upper, fits.Output}
	return problems.solve(ctx, x0, options, func(b *Batch) error {
		b.KeepResiduals(fits.KeepResiduals)
		return b.SetResiduals(fits.M)
	})
}

func (p *Problems) solve(ctx context.Context, x0 []float64, options core.Options, prepare func(*Batch) error) (*Result, error) {
	if p.N < 1 || p.Evaluate == nil {
		return nil, fault.Errorf(core.BadArgument, "the problems need an N of at least 1, and a function Evaluate")
	}
	settings := core.NewSolver(p.N)
	if err := settings.SetAll(options); err != nil {
		return nil, err
	}
	b := New(settings, len(x0)/p.N)
	err := cmp.Or(prepare(b), b.SetBounds(p.Lower, p.Upper))
	if err == nil {
		err = b.Start(x0, p.WithGradient)
	}
	for err == nil && b.Status() == core.Running {
		p.print(b.Display())
		if err = ctx.Err(); err == nil {
			err = p.Evaluate(b.Ask())
		}
		if err == nil {
			err = b.Tell()
		}
	}
	b.Stop()
	p.print(b.Display())
	if errors.Is(err, core.ErrStop) {
		err = nil
	}
	return b.Result(), err
}

func (p *Problems) print(text string) {
	if p.Output == nil {
		p.Output = os.Stdout
	}
	if text != "" {
		_, _ = io.WriteString(p.Output, text) // a closed terminal must not cost the run
	}
}
