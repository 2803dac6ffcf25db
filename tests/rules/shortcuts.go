package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// shortcutsIn returns the names of the rules that only save time, so that no test can miss them.
// Each line of the files is FUNCTION: TEXT -> VALUE  # why, and must name one of the rules.
func shortcutsIn(pattern string, rules []rule) (names map[string]bool, err error) {
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, err
	}
	names = map[string]bool{}
	var unknown []error
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for k, line := range strings.Split(string(text), "\n") {
			entry, _, _ := strings.Cut(line, "#")
			name := strings.TrimSpace(entry)
			if slices.ContainsFunc(rules, func(r rule) bool { return r.name() == name }) {
				names[name] = true
			} else if name != "" {
				unknown = append(unknown, fmt.Errorf("%s:%d: there is no rule %q", path, k+1, name))
			}
		}
	}
	return names, errors.Join(unknown...)
}
