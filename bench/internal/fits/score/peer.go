package score

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"

	"armijo/bench/internal/fits"
)

// Peer holds where another solver ended on each instance, as the scripts in bench/peers print it.
type Peer struct {
	Name     string
	Variants int
	Seed     uint64
	// Each maps an instance's name to the end of its run.
	WithoutGradient, WithGradient map[string]ending
}

type ending struct {
	Success, Overflowed bool
	Calls, ExtraCalls   int
	Message             string
	F                   textNumber
	X, Errors           []textNumber
	// Intervals has both ends for each parameter.
	Intervals [][2]struct {
		Kind  string
		Value textNumber
	}
}

// textNumber comes in quotes, since JSON has no NaN.
type textNumber float64

func (n *textNumber) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	*n = textNumber(value)
	return err
}

func numbers(texts []textNumber) (values []float64) {
	for _, v := range texts {
		values = append(values, float64(v))
	}
	return values
}

// ReadPeer reads a peer's results, which must be for the seed and at least so many variants.
func ReadPeer(path string, variants int, seed uint64) (peer Peer, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return peer, err
	}
	if err := json.Unmarshal(text, &peer); err != nil {
		return peer, fmt.Errorf("%s: %w", path, err)
	}
	if peer.Variants < variants || peer.Seed != seed {
		return peer, fmt.Errorf("%s has %d variants of seed %d, not %d of seed %d", path, peer.Variants, peer.Seed, variants, seed)
	}
	return peer, nil
}

// Runs judges the peer as RunArmijo judges armijo, but for the instances with an L1 term, which no peer takes.
func (p Peer) Runs(instances []*fits.Instance, gradient bool) (runs []Run, err error) {
	for _, in := range instances {
		if in.L1 != 0 {
			continue
		}
		end := p.endings(gradient)[in.Name]
		if len(end.X) != len(in.Start) {
			return nil, fmt.Errorf("%s has no result of %d variables for %s", p.Name, len(in.Start), in.Name)
		}
		run := Run{
			Instance: in, Calls: end.Calls, Message: end.Message, X: numbers(end.X), F: float64(end.F),
			Errors: numbers(end.Errors), ExtraCalls: end.ExtraCalls, Overflowed: end.Overflowed,
		}
		run.Verdict, run.Excess = in.Judge(run.X, run.F, end.Success)
		runs = append(runs, run)
	}
	return runs, nil
}

func (p Peer) endings(gradient bool) map[string]ending {
	if gradient {
		return p.WithGradient
	}
	return p.WithoutGradient
}
