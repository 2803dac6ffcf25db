// Fits runs armijo on everyday models in awkward units, in noise and in float32,
// and prints in Markdown how often it is right and what that costs.
//
// Each argument is a file of a peer's results, which `make bench-fits` takes
// first, for the same variants and seed. Calls are also given against the first.
package main

import (
	"flag"
	"fmt"
	"log"
	"strings"

	"armijo/bench/internal/fits"
	"armijo/bench/internal/fitscore"
	"armijo/bench/internal/scoring"
)

func main() {
	conditions := flag.String("conditions", strings.Join(fits.Conditions(), " "), "the conditions, separated by spaces or commas")
	part := flag.String("part", string(fitscore.Tuning), "the models: tuning, or for a release held-out or all")
	variants := flag.Int("variants", fits.DefaultVariants, "the variants of each model")
	seed := flag.Uint64("seed", fits.DefaultSeed, "the seed of the variants")
	options := flag.String("options", "default", `armijo's options, such as "memory=10,tau=0.1"`)
	verbose := flag.Bool("v", false, "list each of armijo's runs that is not right")
	flag.Parse()
	log.SetFlags(0)

	c := comparison{
		conditions: strings.Fields(strings.ReplaceAll(*conditions, ",", " ")),
		parts:      []fitscore.Part{fitscore.Part(*part)},
		variants:   *variants, seed: *seed, verbose: *verbose,
	}
	if c.parts[0] == fitscore.All {
		c.parts = []fitscore.Part{fitscore.Tuning, fitscore.HeldOut}
	}
	var err error
	if c.name, c.options, err = scoring.ParseRow(*options); err != nil {
		log.Fatal(err)
	}
	for _, path := range flag.Args() {
		peer, err := fitscore.ReadPeer(path)
		if err != nil {
			log.Fatal(err)
		}
		c.peers = append(c.peers, peer)
	}
	for _, gradient := range []bool{false, true} {
		section, err := c.section(gradient)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(section)
	}
}
