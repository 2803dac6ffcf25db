package ranks

import (
	"math"

	"armijo/core/internal/number"
	"armijo/core/internal/status"
)

// Agreement is the reduction with which the ranks open a run. Its shape is
// fixed, since they may not yet agree on the shape of a tally.
type Agreement struct {
	Fingerprint             float64 // of all that must be alike on every rank
	Bounded                 float64
	Diagonal, LacksDiagonal float64 // an empty rank says neither
	XMax                    float64
	Size, Token             float64 // summed; the others are maxima

	reports, silent float64 // this rank hears of iterations, or does not
	shared          bool    // there may be other ranks
}

// SetReports says whether this rank hears of iterations.
func (a *Agreement) SetReports(reports bool) {
	a.reports, a.silent = number.Truth(reports), number.Truth(!reports)
}

// Reporting says whether some of several ranks hear of iterations, and whether all do.
func (a *Agreement) Reporting() (some, all bool) {
	return a.shared && a.reports > 0, a.shared && a.silent == 0
}

// Exchange combines a with those of the other ranks. It returns local, which is
// what has gone wrong here, or else an error that says what did elsewhere.
func (a *Agreement) Exchange(reduce Reduction, local error) error {
	a.shared = reduce != nil
	if !a.shared {
		return local
	}
	failure, negated := 0.0, -a.Fingerprint
	if local != nil {
		failure = -float64(status.Of(local))
	}
	fields := []*float64{&failure, &a.Fingerprint, &negated, &a.Bounded, &a.Diagonal, &a.LacksDiagonal, &a.reports, &a.silent, &a.XMax, &a.Size, &a.Token}
	values := make([]float64, len(fields))
	for i, field := range fields {
		values[i] = *field
	}
	if err := reduce(values, len(values)-2); err != nil {
		return status.Errorf(status.RankFailed, "the reduction over the ranks failed: %v", err)
	}
	for i, field := range fields {
		*field = values[i]
	}
	// No witness checks these sums. They are of whole numbers, so rounding makes them alike.
	a.Size, a.Token = math.Round(a.Size), math.Round(a.Token)
	switch {
	case local != nil:
		return local
	case failure > 0:
		return status.Errorf(status.RankFailed, "another rank could not start (%v); its own message gives the cause", status.Code(-failure))
	case a.Fingerprint != -negated || a.Diagonal+a.LacksDiagonal == 2:
		return status.Errorf(status.RankFailed, "the ranks differ in their options, or in the checkpoints that they resume from; give every rank the same options")
	}
	return nil
}
