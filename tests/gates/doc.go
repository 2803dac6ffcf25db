// Package gates holds armijo's results on sets of problems against getting
// worse. It has tests only. They time nothing, and run nothing that is held out.
// Package bench/tuning takes the measurements, and the limits are here.
package gates
