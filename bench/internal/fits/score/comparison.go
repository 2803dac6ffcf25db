package score

import (
	"fmt"
	"math"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/scoring"
	"armijo/core"
)

// Comparison sets armijo beside its peers.
type Comparison struct {
	// Name and Options are armijo's, and Run is how it runs.
	Name    string
	Options core.Options
	Run     func(instances []*fits.Instance, gradient bool, options core.Options) ([]Run, error)
	Peers   []Peer
}

// NewComparison takes armijo's options as scoring.ParseRow does, and the files of the peers' results.
func NewComparison(row string, peerFiles []string, variants int, seed uint64) (c Comparison, err error) {
	c.Run = RunArmijo
	c.Name, c.Options, err = scoring.ParseRow(row)
	if err != nil {
		return c, err
	}
	for _, path := range peerFiles {
		peer, err := ReadPeer(path, variants, seed)
		if err != nil {
			return c, err
		}
		c.Peers = append(c.Peers, peer)
	}
	return c, nil
}

// Row is one solver's runs on one selection.
type Row struct {
	Solver string
	Runs   []Run
	// Against is the Ratio to the first peer, as a table shows it. It is empty without peers.
	Against string
}

// Rows has armijo's row, and then one for each peer.
func (c Comparison) Rows(s fits.Selection, gradient bool) ([]Row, error) {
	instances, err := s.Instances()
	if err != nil {
		return nil, err
	}
	ours, err := c.Run(instances, gradient, c.Options)
	if err != nil {
		return nil, err
	}
	rows := []Row{{Solver: c.Name, Runs: ours}}
	for _, peer := range c.Peers {
		theirs, err := peer.Runs(instances, gradient)
		if err != nil {
			return nil, err
		}
		rows = append(rows, Row{Solver: peer.Name, Runs: theirs})
	}
	if len(c.Peers) > 0 {
		for k, row := range rows {
			rows[k].Against = formatRatio(Ratio(row.Runs, rows[1].Runs))
		}
	}
	return rows, nil
}

func formatRatio(ratio float64) string {
	if math.IsNaN(ratio) {
		return "–"
	}
	return fmt.Sprintf("%.2f", ratio)
}

// Form says in words whether runs have a gradient.
func Form(gradient bool) string {
	if gradient {
		return "with a gradient"
	}
	return "without a gradient"
}
