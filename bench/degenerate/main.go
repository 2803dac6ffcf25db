// Degenerate runs armijo on fits that are not identified, and on curves from (1, 1, 1),
// and prints in Markdown how often it is right and what that costs.
//
// The argument, if any, is the file of Minuit's results that `make bench-degenerate` takes first.
package main

import (
	"flag"
	"fmt"
	"log"

	"armijo/bench/internal/degenerate"
	"armijo/bench/internal/degenerate/score"
	"armijo/bench/internal/fitscore"
	"armijo/bench/internal/scoring"
)

var parts = map[fitscore.Part][]fitscore.Part{
	fitscore.Tuning: {fitscore.Tuning}, fitscore.HeldOut: {fitscore.HeldOut}, fitscore.All: {fitscore.Tuning, fitscore.HeldOut},
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	var c comparison
	flag.IntVar(&c.variants, "variants", degenerate.DefaultVariants, "the variants of each model")
	flag.Uint64Var(&c.seed, "seed", degenerate.DefaultSeed, "the seed of the data and the starts")
	flag.BoolVar(&c.covariance, "covariance", false, "also judge option covariance")
	flag.BoolVar(&c.verbose, "v", false, "list each of armijo's tuning runs that has a fault")
	part := flag.String("part", string(fitscore.All), "the models: tuning, held-out or all")
	options := flag.String("options", "default", `armijo's options, such as "memory=10,tau=0.1"`)
	only := flag.String("only", "", `show the iterations on one tuning model or instance, such as "softmax" or "softmax/3"`)
	flag.Parse()

	if c.parts = parts[fitscore.Part(*part)]; c.parts == nil {
		return fmt.Errorf("the part is tuning, held-out or all, not %q", *part)
	}
	if c.name, c.options, err = scoring.ParseRow(*options); err != nil {
		return err
	}
	if *only != "" {
		return c.trace(*only)
	}
	if flag.NArg() > 0 {
		if c.minuit, err = score.ReadPeer(flag.Arg(0), c.variants, c.seed); err != nil {
			return err
		}
	}
	return c.print()
}
