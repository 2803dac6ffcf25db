package arena

import (
	"os"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// memoryLimit is the memory and swap of the machine, or of the container if
// that is less. Linux would grant more, and kill the process on first use.
func memoryLimit() float64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return addressSpace
	}
	limit := float64(info.Totalram) * float64(info.Unit)
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	return limit + float64(info.Totalswap)*float64(info.Unit)
}

// preferHugePages spares a large block most of its page faults and TLB misses.
func preferHugePages(block []byte) {
	const hugePage = 2 << 20
	if len(block) >= 2*hugePage {
		start := -uintptr(unsafe.Pointer(&block[0])) % uintptr(os.Getpagesize())
		_ = unix.Madvise(block[start:], unix.MADV_HUGEPAGE) // only advice
	}
}

// systemGrants tries a mapping, which costs no memory until it is used. ulimit and strict overcommit refuse it.
func systemGrants(bytes int) bool {
	block, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	return err == nil && unix.Munmap(block) == nil
}
