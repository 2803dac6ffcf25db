package main

import (
	"fmt"
	"slices"
	"testing"

	"armijo/bench/internal/suite"
	"armijo/core"
)

func pick(t *testing.T, all []instance, name string) instance {
	t.Helper()
	at := slices.IndexFunc(all, func(p instance) bool { return p.Name == name })
	if at < 0 {
		t.Fatalf("no instance is named %s", name)
	}
	return all[at]
}

func loadAll(t *testing.T) []instance {
	t.Helper()
	all, err := suite.Load("cutest")
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestTotalsTellTheCasesOfFailureApart(t *testing.T) {
	all := loadAll(t)
	e := experiment{instances: []instance{pick(t, all, "TRIDIA-50"), pick(t, all, "COSINE-100")}}
	for _, maxiter := range []int{1, 4000} {
		if err := e.add(fmt.Sprint(maxiter), core.Options{"maxiter": maxiter}, timed); err != nil {
			t.Fatal(err)
		}
	}
	e.results[0][1].Status = core.NoProgress
	want := [][]string{{"`1`", "2", "1", "1", "0%", "0%", "0%"}, {"`4000`", "0", "0", "0", "100%", "100%", "100%"}}
	if got := e.totals()[1:]; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got totals %q, want %q", got, want)
	}
	if quadratics := e.quadratics(); len(quadratics.instances) != 1 || quadratics.results[0][0].Status != core.IterationLimit {
		t.Errorf("the quadratics are not TRIDIA-50 alone:\n%s", quadratics.byInstance(iterations))
	}
}
