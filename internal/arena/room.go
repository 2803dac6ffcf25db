package arena

import (
	"fmt"
	"math"
)

// heapMargin is what Go's heap needs to grow at all: it reserves 64 MiB at a time, and twice that to align them.
const heapMargin = 128 << 20

// RequireRoom returns an error unless Go's heap can take so many bytes more. It is for what an Arena cannot hold.
func RequireRoom(bytes float64) error {
	if bytes <= smallGrowth {
		return nil
	}
	if err := requireMachineHolds(bytes); err != nil {
		return err
	}
	if !systemGrants(int(bytes) + heapMargin) {
		return refusal(bytes)
	}
	return nil
}

// requireMachineHolds returns an error if so many bytes exceed all the memory that there is.
func requireMachineHolds(bytes float64) error {
	if bytes <= smallRequest {
		return nil
	}
	if limit := min(memoryLimit(), math.MaxInt/2); bytes > limit {
		return fmt.Errorf("%s are needed, and the limit on this machine is %s", describe(bytes), describe(limit))
	}
	return nil
}

func refusal(bytes float64) error {
	return fmt.Errorf("%s are needed, and the system refused them", describe(bytes))
}

// Growth checks for room on behalf of many allocations that are each too small to be checked.
type Growth struct {
	// Spare is the bytes that are to be left beside them.
	Spare     float64
	unchecked float64
}

// Stride is the most bytes that are to be announced at once, if there is a choice.
const Stride = 32 << 20

// Announce comes before allocations of at most so many bytes.
func (g *Growth) Announce(bytes float64) error {
	g.unchecked += bytes
	if g.unchecked < Stride {
		return nil
	}
	g.unchecked = bytes
	return RequireRoom(max(bytes, Stride) + g.Spare)
}
