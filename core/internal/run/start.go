package run

import (
	"fmt"
	"math/rand/v2"

	"armijo/core/internal/machine"
	"armijo/core/internal/number"
	"armijo/core/internal/option"
	"armijo/core/internal/ranks"
	"armijo/core/internal/status"
	"armijo/internal/arena"
)

// Setup is what a rank brings to a run.
type Setup struct {
	N       int
	Builder *machine.Builder
	Options *option.Values
	Reduce  ranks.Reduction
	// Refusal is what has already gone wrong on this rank. It fails the others too.
	Refusal error
	// Spent, unless nil, points to the memory of an earlier run. The new one takes it over, and leaves nil.
	Spent **arena.Arena
	// Earlier, unless nil, is the run that this Solver has just retired. It need not work out the same options again.
	Earlier *Run
	// Near, unless nil, is a run whose metric the new one begins with, if it can.
	Near *Run
}

// Start begins a run at x0, on every rank or on none.
func Start(setup Setup, x0 []float64) (*Run, error) {
	r, xMax, err := agreeToStart(&setup, x0)
	if err != nil {
		return nil, err
	}
	if heir, ok := r.Machine.(machine.Metric); ok && setup.Near != nil {
		heir.Inherit(setup.Near.Machine)
	}
	r.advance(r.Machine.Begin(xMax))
	if err := r.saveEverywhere(); err != nil {
		r.Release()
		return nil, err
	}
	return r, nil
}

// Withdraw takes the place of Start or Resume on a rank with a Refusal, which it returns.
func Withdraw(setup Setup) error { return new(ranks.Agreement).Exchange(setup.Reduce, setup.Refusal) }

func agreeToStart(setup *Setup, x0 []float64) (r *Run, xMax float64, err error) {
	options := setup.Options
	opening := ranks.Agreement{Bounded: number.Truth(options.Bounded()), Size: float64(setup.N)}
	if setup.Reduce != nil {
		opening.Fingerprint = options.Fingerprint()
		opening.SetReports(options.Limits(true).AskIterations)
		diagonal := options.Given(option.Preconditioner)
		opening.Diagonal, opening.LacksDiagonal = number.Truth(diagonal && setup.N > 0), number.Truth(!diagonal && setup.N > 0)
		opening.Token = 1 + float64(rand.Uint32())
	}
	token := opening.Token
	if err := opening.Exchange(setup.Reduce, setup.Refusal); err != nil {
		return nil, 0, err
	}
	if setup.Builder.SharesX {
		opening.Size = float64(setup.N)
	}
	if setup.N == 0 {
		options.AssumeDiagonal(opening.Diagonal > 0)
	}
	var ready ranks.Agreement
	r, err = configure(setup, len(x0), &opening, token)
	if err == nil {
		ready.XMax, err = r.Machine.Prepare(x0)
	}
	if err := ready.Exchange(setup.Reduce, err); err != nil {
		if r != nil {
			r.Release()
		}
		return nil, 0, err
	}
	r.edition = options.Edition()
	r.Group.SetTokens(token, opening.Token)
	r.AnyReports, r.AllReport = opening.Reporting()
	return r, ready.XMax, nil
}

func configure(setup *Setup, length int, opening *ranks.Agreement, token float64) (*Run, error) {
	switch {
	case setup.N < 0 || opening.Size < 1:
		return nil, status.Errorf(status.BadArgument, "n is %d; there must be at least one variable", setup.N)
	case length != setup.N:
		return nil, status.Errorf(status.BadArgument, "the starting point has %d entries, but n is %d", length, setup.N)
	}
	if e := setup.Earlier; e != nil && setup.Reduce == nil && !e.Group.Distributed() && e.builder == setup.Builder && e.edition == setup.Options.Edition() {
		config := e.Config // the new run may take its place
		return allocate(setup, &config)
	}
	if err := setup.Options.Vet(setup.Builder.Kind); err != nil {
		return nil, err
	}
	splitsX := setup.Reduce != nil && !setup.Builder.SharesX
	config := setup.Options.Config(opening.Size, splitsX && opening.Token != token)
	if config.Fits && config.Residuals == 0 && setup.Reduce == nil {
		return nil, status.Errorf(status.BadArgument, "there must be at least one residual")
	}
	config.Bounded = opening.Bounded > 0
	if adapt := setup.Builder.Adapt; adapt != nil {
		adapted := config // which alone escapes to the heap
		adapt(&adapted)
		config = adapted
	}
	if err := setup.Options.Conflict(&config, splitsX); err != nil {
		return nil, err
	}
	return allocate(setup, &config)
}

// allocate takes everything, so that iterations allocate nothing.
func allocate(setup *Setup, config *option.Config) (*Run, error) {
	params := &config.Direction
	params.Bounded, params.Differenced = config.Bounded, config.Differenced()
	var spent *arena.Arena
	if setup.Spent != nil {
		spent, *setup.Spent = *setup.Spent, nil
	}
	var r *Run
	memory, err := arena.Fit(spent, func(memory *arena.Arena) {
		r = arena.Part[Run](memory)
		r.Config = *config
		r.Machine = setup.Builder.Take(memory, setup.N, &r.State, setup.Reduce)
	})
	if err != nil {
		size := fmt.Sprintf("memory = %d", params.Memory)
		if config.Fits {
			size = fmt.Sprintf("%d residuals", config.Residuals)
		}
		return nil, status.Errorf(status.OutOfMemory, "out of memory for n = %d with %s: %v", setup.N, size, err)
	}
	r.n, r.builder, r.memory = setup.N, setup.Builder, memory
	r.resumable, _ = r.Machine.(machine.Resumable)
	r.settle(status.Outcome{Code: status.Running})
	if reserve := setup.Builder.Reserve; reserve != nil {
		if err := reserve(r.Machine); err != nil {
			r.Release()
			return nil, err
		}
	}
	r.Follow(setup.Options)
	return r, nil
}
