// Package regression holds armijo's results on sets of problems against getting
// worse. It has tests only. They time nothing, and run nothing that is held out.
package regression
