// Package profile finds profile-likelihood intervals: for each chosen parameter, the values on both
// sides at which the minimum of f over the others has risen by a given amount.
//
// Call Intervals, or drive a Search through Ask and Tell. Both are built from whole runs of package core.
package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"armijo/core"
	"armijo/core/message"
)

// Kind says how one end of an interval was found.
type Kind int

// The kinds.
const (
	// NotAsked is that of a parameter that was not chosen. The value is NaN.
	NotAsked Kind = 0
	// Crossing is where the profile has risen to the level.
	Crossing Kind = 1
	// Bound is the parameter's bound, at which the profile is still below the level.
	Bound Kind = 2
	// Unlimited says that the profile levels off below it. The value is infinite.
	Unlimited Kind = 3
	// Failed comes with a Cause. The value is NaN.
	Failed Kind = 4
)

var kindNames = [...]string{NotAsked: "not_asked", Crossing: "crossing", Bound: "bound", Unlimited: "unlimited", Failed: "failed"}

// String returns the name that the kind has in every language, or "" for an unknown one.
func (k Kind) String() string {
	if k < 0 || int(k) >= len(kindNames) {
		return ""
	}
	return kindNames[k]
}

// End is one end of an interval.
type End struct {
	Value float64
	Kind  Kind
	Cause string
}

// Point is a value of a parameter, and how far the least f over the others lies above the minimum there.
type Point struct{ Value, Rise float64 }

// Interval is what was found for one parameter. Its Profile is in ascending order.
type Interval struct {
	Lower, Upper End
	Profile      []Point
}

// Result describes a search, during it or after it.
type Result struct {
	// Status is Converged if every end was found, and NoProgress if some failed or a lower minimum turned up.
	// After a limit or a stop, the ends that were found so far stand.
	Status  core.Status
	Message string

	// X and F are the minimum. If FoundLowerMinimum, they are a lower one than was given, and every end has failed.
	X                 []float64
	F                 float64
	FoundLowerMinimum bool
	// GivenF is f at the given point.
	GivenF float64

	// Rise is that of f at the ends, which Level and Errordef ask for. Where Errordef was estimated
	// from residuals, it follows Student's t with so many DegreesOfFreedom. Otherwise those are infinite.
	Level, Errordef, Rise, DegreesOfFreedom float64
	// Intervals has an entry for each variable, or for each quantity if there are any. So have Values,
	// which are theirs at the given minimum, and StandardErrors, which are those of the parabola there, or NaN.
	Intervals              []Interval
	Values, StandardErrors []float64

	Evaluations, Gradients int
}

// ends lists those that were asked for.
func (r *Result) ends() (asked []*End) {
	for i := range r.Intervals {
		if interval := &r.Intervals[i]; interval.Lower.Kind != NotAsked {
			asked = append(asked, &interval.Lower, &interval.Upper)
		}
	}
	return asked
}

// withdraw fails them all.
func (r *Result) withdraw(cause string) {
	for _, end := range r.ends() {
		*end = End{Value: math.NaN(), Kind: Failed, Cause: cause}
	}
}

func (interval *Interval) note(point Point) {
	profile := &interval.Profile
	if k, known := slices.BinarySearchFunc(*profile, point, func(a, b Point) int { return cmp.Compare(a.Value, b.Value) }); known {
		(*profile)[k].Rise = min((*profile)[k].Rise, point.Rise)
	} else {
		*profile = slices.Insert(*profile, k, point)
	}
}

// summarize sums up a search in which every end has been dealt with.
func (r *Result) summarize(ofQuantities bool) (core.Status, *message.Template) {
	var counts [len(kindNames)]int
	var firstFailure *message.Template
	for i, interval := range r.Intervals {
		for k, end := range []End{interval.Lower, interval.Upper} {
			counts[end.Kind]++
			if end.Kind == Failed && firstFailure == nil {
				which := message.New("at %v", message.Index(i))
				if ofQuantities {
					which = message.New("of quantity %d (counting from 0)", i)
				}
				firstFailure = message.New("the %s end %v: %s", []string{"lower", "upper"}[k], which, end.Cause)
			}
		}
	}
	found := counts[Crossing] + counts[Bound] + counts[Unlimited]
	text := fmt.Sprintf("found %d of %d ends at level %g", found, found+counts[Failed], r.Level)
	if !math.IsInf(r.DegreesOfFreedom, 1) {
		text += fmt.Sprintf(", by Student's t with %.0f degrees of freedom", r.DegreesOfFreedom)
	}
	if counts[Bound] > 0 {
		text += fmt.Sprintf("; %d on a bound", counts[Bound])
	}
	if counts[Unlimited] > 0 {
		text += fmt.Sprintf("; %d not limited by the data", counts[Unlimited])
	}
	if counts[Failed] > 0 {
		return core.NoProgress, message.New("%s; the first to fail was %v", text, firstFailure)
	}
	return core.Converged, message.Text(text)
}
