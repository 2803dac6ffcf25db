package option

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"armijo/core/internal/constraint"
	"armijo/core/internal/number"
	"armijo/core/internal/record"
	"armijo/core/internal/status"
)

// This file is what checkpoints and other ranks need of the options.

// local marks what belongs to the process and not to the run. Above all,
// opening a checkpoint must never make a program write to a path found in it.
func (id ID) local() bool { return id == Checkpoint || id == Resume || id == Threads }

// Saved lists options by name and value. The entries of a vector come later.
type Saved [][2]string

const savedVector = "vector"

// Visit lists them for a checkpoint.
func (s *Saved) Visit(v record.Visitor) {
	length := len(*s)
	v.Int("options", &length)
	for i := range min(length, int(count)) {
		if i == len(*s) {
			*s = append(*s, [2]string{})
		}
		v.Text("option", &(*s)[i][0])
		v.Text("value", &(*s)[i][1])
	}
}

// Vectors counts those that have n entries.
func (s *Saved) Vectors() (vectors int) {
	for _, option := range *s {
		if option[1] == savedVector {
			vectors++
		}
	}
	return vectors
}

// Saved returns the options that belong to the run.
func (all *Values) Saved() (saved Saved) {
	for id := range count {
		o, given := &table[id], &all.of[id]
		text := number.Format(given.number)
		switch {
		case !given.given || id.local() || id == AskIterations && given.implied:
			continue
		case given.isVector(o):
			text = savedVector
		case o.Type == "choice":
			text = o.choices[int(given.number)]
		}
		saved = append(saved, [2]string{o.Name, text})
	}
	return saved
}

// WriteVectors writes the entries that Saved left out.
func (all *Values) WriteVectors(w record.Visitor) {
	for id := range count {
		if all.of[id].isVector(&table[id]) {
			w.Floats(table[id].Name, all.of[id].vector)
		}
	}
	all.constraints.Visit(w)
}

// Read takes saved options, and reads the n entries of each vector, and then the constraints.
func (all *Values) Read(saved Saved, sizes constraint.Sizes, n int, reader *record.Reader) error {
	for _, option := range saved {
		id, err := find(option[0])
		if err != nil || id.local() || all.of[id].given {
			reader.Refuse("it cannot hold option %q", option[0])
			break
		}
		o, loaded := &table[id], &all.of[id]
		if !o.takesVector() || option[1] != savedVector {
			*loaded, err = o.parseText(option[1])
		} else {
			*loaded, err = newVector(o.Name, n)
			if err != nil {
				return err
			}
			reader.Floats(o.Name, loaded.vector)
			err = o.checkVector(loaded.vector)
		}
		if err != nil {
			reader.Refuse("%v", err)
		}
	}
	set, err := constraint.Read(sizes, n, reader)
	all.constraints = set
	return err
}

// Adopt replaces the options by those of a loaded run, except live ones that were given.
// It refuses a run that is not the one that they describe. whole says that they describe all its constraints, even if there are none.
func (all *Values) Adopt(loaded *Values, totalSize float64, whole bool) error {
	if (all.constraints != nil || whole) && !all.constraints.Equal(loaded.constraints) {
		return status.Errorf(status.BadCheckpoint, "the constraints differ from those of the saved run; only limits and reporting can change")
	}
	for id := range count {
		o, mine, theirs := &table[id], &all.of[id], &loaded.of[id]
		stated := mine.given || all.bothSides && (id == Lower || id == Upper)
		if o.Live || !stated || mine.equal(theirs) || mine.isNoBound(id) && theirs.isNoBound(id) {
			continue
		}
		if mine.isVector(o) || theirs.isVector(o) || mine.number != loaded.resolve(id, totalSize, false) {
			return status.Errorf(status.BadCheckpoint, "option %s differs from that of the saved run; only limits and reporting can change", o.Name)
		}
	}
	for id := range count {
		if table[id].Live && all.of[id].given {
			loaded.of[id] = all.of[id]
		}
	}
	for _, id := range []ID{Differences, AskPreconditioner, ResidualCount} {
		// These suit the saved run's functions, and must not bind the next run's.
		loaded.of[id].implied = !all.of[id].given || all.of[id].implied
	}
	all.Release()
	*all = *loaded
	return nil
}

// isNoBound says that it is a side of the bounds that holds nothing, whether it was given or not.
func (a *value) isNoBound(id ID) bool {
	free := math.Inf(1)
	if id == Lower {
		free = -free
	}
	return (id == Lower || id == Upper) && !slices.ContainsFunc(a.vector, func(bound float64) bool { return bound != free })
}

// Fingerprint covers the options that steer a run, and any further numbers.
func (all *Values) Fingerprint(more ...float64) float64 {
	for id := range count {
		switch id {
		case Lower, Upper, L1, Preconditioner, TypicalX, Maxtime, CheckpointInterval, Threads, Disp, AskIterations:
			// These may differ from rank to rank.
		case Checkpoint, MaxStep, ResidualCount:
			more = append(more, number.Truth(all.of[id].given))
		default:
			more = append(more, all.resolve(id, 0, true))
		}
	}
	// These two have defaults that depend on the size, which is not known yet.
	more = append(more, number.Truth(all.of[Memory].given), number.Truth(all.of[PairPrecision].given))
	hash := fnv.New64a()
	for _, v := range more {
		_, _ = hash.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(v))) // a hash never fails
	}
	return float64(hash.Sum64() >> 11)
}
