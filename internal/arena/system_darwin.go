package arena

import "golang.org/x/sys/unix"

// memoryLimit is twice the machine's memory, since macOS grows its swap on demand.
func memoryLimit() float64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return addressSpace
	}
	return 2 * float64(bytes)
}

func preferHugePages([]byte) {}

// systemGrants is true, since macOS enforces no limit on a process's address space.
func systemGrants(int) bool { return true }
