package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// slowest is the most that a test may take and still count. A rule's test should be a small one.
const slowest = 400 * time.Millisecond

type test struct {
	program, dir, name string
	took               time.Duration
	effective          []int // the rules that take effect in it
}

// passes runs some tests of one package.
func (t *test) passes(pattern, setting string, limit time.Duration) bool {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	command := exec.CommandContext(ctx, t.program, "-test.failfast", "-test.run", "^("+pattern+")$")
	command.Dir, command.Env = t.dir, append(os.Environ(), setting, "GOMAXPROCS=1", "RAPID_NOFAILFILE=true")
	return command.Run() == nil
}

// survey builds the tests, and returns the quick ones in order of time.
func survey(overlay, pattern string) (tests []test) {
	logPath := must(filepath.Abs(filepath.Join(folder, "effective.log")))
	for _, dir := range tested {
		program := must(filepath.Abs(filepath.Join(folder, filepath.Base(dir)+".test")))
		if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", program, "./"+dir).CombinedOutput(); err != nil {
			log.Fatalf("%v\n%s", err, out)
		}
		for name := range strings.FieldsSeq(string(must(exec.Command(program, "-test.list", pattern).Output()))) {
			t, began := test{program: program, dir: dir, name: name}, time.Now()
			check(os.WriteFile(logPath, nil, 0o644))
			passed := t.passes(name, "RULE_LOG="+logPath, slowest)
			t.took = time.Since(began)
			for number := range strings.FieldsSeq(string(must(os.ReadFile(logPath)))) {
				t.effective = append(t.effective, must(strconv.Atoi(number)))
			}
			if passed || t.took < slowest && t.passes(name, "RULE_LOG=", slowest) { // the log allocates, which some tests forbid
				tests = append(tests, t)
			} else if t.took < slowest {
				log.Fatalf("%s in %s fails with every rule on", name, dir)
			}
		}
	}
	slices.SortFunc(tests, func(a, b test) int { return cmp.Compare(a.took, b.took) })
	return tests
}

// isMissed says whether some test fails without a rule, or takes far longer. reached counts those in which the rule takes effect.
func isMissed(number int, tests []test) (missed bool, reached int) {
	const batch, patience = 12, 3 * time.Second // tests in one process, and the time beyond ten times their own
	for _, dir := range tested {
		own := slices.DeleteFunc(slices.Clone(tests), func(t test) bool { return t.dir != dir || !slices.Contains(t.effective, number) })
		reached += len(own)
		for some := range slices.Chunk(own, batch) {
			names, limit := make([]string, len(some)), patience
			for k, t := range some {
				names[k], limit = t.name, limit+10*t.took
			}
			if !some[0].passes(strings.Join(names, "|"), fmt.Sprint("RULE_OFF=", number), limit) {
				return true, reached
			}
		}
	}
	return false, reached
}
