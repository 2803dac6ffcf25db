package many

import (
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
	if problems.N < 1 || problems.Evaluate == nil {
		return nil, fault.Errorf(core.BadArgument, "the problems need an N of at least 1, and a function Evaluate")
	}
	settings := core.NewSolver(problems.N)
	if err := settings.SetAll(options); err != nil {
		return nil, err
	}
	b := New(settings, len(x0)/problems.N)
	err := b.SetBounds(problems.Lower, problems.Upper)
	if err == nil {
		err = b.Start(x0, problems.WithGradient)
	}
	for err == nil && b.Status() == core.Running {
		problems.print(b.Display())
		if err = ctx.Err(); err == nil {
			err = problems.Evaluate(b.Ask())
		}
		if err == nil {
			err = b.Tell()
		}
	}
	b.Stop()
	problems.print(b.Display())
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
