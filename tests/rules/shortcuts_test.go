package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAShortcutMustNameARule(t *testing.T) {
	rules := []rule{{function: "sum", text: "n == 0"}, {function: "sum", text: "n > 1", off: true}}
	read := func(text string) (map[string]bool, error) {
		path := filepath.Join(t.TempDir(), "some.txt")
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return shortcutsIn(path, rules)
	}
	if names, err := read("sum: n == 0 -> false  # the loop is empty\n\n"); err != nil || len(names) != 1 || !names[rules[0].name()] {
		t.Errorf("got %v and %v", names, err)
	}
	if _, err := read("\nsum: n > 1 -> false  # the wrong value\n"); err == nil || !strings.Contains(err.Error(), "some.txt:2") {
		t.Errorf("got %v", err)
	}
}
