//go:build !linux && !darwin

package arena

// memoryLimit leaves the decision to the allocator: Windows refuses what it cannot back.
func memoryLimit() float64 { return addressSpace }

func preferHugePages([]byte) {}

// systemGrants asks the foreign allocator, if there is one. Go's own cannot be asked.
func systemGrants(bytes int) bool {
	if Foreign == nil {
		return true
	}
	memory := Foreign.Allocate(bytes)
	if memory != nil {
		Foreign.Free(memory)
	}
	return memory != nil
}
