package score

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"

	"armijo/bench/internal/degenerate"
)

// Peer holds where Minuit ended on each instance, as bench/degenerate_peer.py prints it.
type Peer struct {
	Variants                      int
	Seed                          uint64
	WithoutGradient, WithGradient map[string]ending
}

type ending struct {
	Success, Overflowed bool
	Calls               int
	F                   textNumber
	X                   []textNumber
}

// textNumber comes in quotes, since JSON has no NaN.
type textNumber float64

func (n *textNumber) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	*n = textNumber(value)
	return err
}

// ReadPeer reads Minuit's results, which must be for the seed and at least so many variants.
func ReadPeer(path string, variants int, seed uint64) (*Peer, error) {
	var peer Peer
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &peer)
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", path, err)
	}
	if peer.Variants < variants || peer.Seed != seed {
		return nil, fmt.Errorf("%s has %d variants of seed %d, not %d of seed %d", path, peer.Variants, peer.Seed, variants, seed)
	}
	return &peer, nil
}

// Runs judges Minuit as RunArmijo judges armijo, but for the instances with an L1 term, which it cannot take.
func (p *Peer) Runs(instances []*degenerate.Instance, gradient bool) (runs []Run, err error) {
	endings := map[bool]map[string]ending{false: p.WithoutGradient, true: p.WithGradient}[gradient]
	for _, in := range instances {
		if in.L1 != 0 {
			continue
		}
		end := endings[in.Name]
		run := Run{Instance: in, Calls: end.Calls, F: float64(end.F), Overflowed: end.Overflowed}
		for _, v := range end.X {
			run.X = append(run.X, float64(v))
		}
		if len(run.X) != len(in.Start) {
			return nil, fmt.Errorf("the peer has no result of %d variables for %s", len(in.Start), in.Name)
		}
		run.Verdict, run.Excess = in.Judge(run.X, run.F, end.Success)
		runs = append(runs, run)
	}
	return runs, nil
}
