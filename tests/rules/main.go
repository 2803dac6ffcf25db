// Command rules switches off each rule of the core in turn, and lists those that no test misses.
//
// The packages are compiled once, with a switch around every condition. A first run of each test notes the
// rules that take effect in it. Each rule is then tried on those tests alone, the quickest first.
// Those listed in the folder shortcuts are not tried.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// ruled are the packages whose rules are tried, and tested those whose tests may miss them.
var (
	ruled  = []string{"core/internal/verdict", "core/internal/probe", "core/internal/noise", "core/internal/reach", "core/internal/iteration", "core/profile"}
	tested = append(slices.Clone(ruled), "core")
)

const folder, shortcutFiles = "build/rules", "tests/rules/shortcuts/*.txt"

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// writeOverlay instruments the packages, and returns their rules. Each one's number is 1 + its index.
func writeOverlay(overlay string) (rules []rule) {
	replacements := map[string]string{}
	replace := func(path string, source []byte) {
		replacements[path] = filepath.Join(folder, strings.ReplaceAll(path, "/", "-")+".txt")
		check(os.WriteFile(replacements[path], source, 0o644))
	}
	for _, dir := range ruled {
		replace(dir+"/rule_switch.go", fmt.Appendf(nil, switchSource, filepath.Base(dir)))
		for _, path := range must(filepath.Glob(dir + "/*.go")) {
			if !strings.HasSuffix(path, "_test.go") {
				own := must(rulesIn(path))
				replace(path, must(instrument(path, own, 1+len(rules))))
				rules = append(rules, own...)
			}
		}
	}
	check(os.WriteFile(overlay, must(json.Marshal(map[string]any{"Replace": replacements})), 0o644))
	return rules
}

func main() {
	files := flag.String("files", "", "a pattern for the rules to try, matched against FILE:LINE: FUNCTION: TEXT")
	only := flag.String("only", "", "a file with the output of an earlier run, whose rules alone are tried")
	run := flag.String("run", "^Test", "a pattern for the tests to use")
	list := flag.Bool("list", false, "only list the rules with their numbers, which RULE_OFF takes in a program built with -overlay "+folder+"/overlay.json")
	flag.Parse()
	check(os.MkdirAll(folder, 0o755))
	overlay := filepath.Join(folder, "overlay.json")
	rules, pattern := writeOverlay(overlay), regexp.MustCompile(*files)
	shortcuts := must(shortcutsIn(shortcutFiles, rules))
	var tests []test
	if !*list {
		tests = survey(overlay, *run)
	}
	earlier := ""
	if *only != "" {
		earlier = string(must(os.ReadFile(*only)))
	}
	var tried, unnoticed int
	for k, r := range rules {
		if !pattern.MatchString(r.String()) || *only != "" && !strings.Contains(earlier, ": "+r.name()) {
			continue
		}
		if shortcuts[r.name()] && !*list {
			continue
		}
		tried++
		if *list {
			fmt.Println(k+1, r)
		} else if missed, reached := isMissed(k+1, tests); !missed {
			unnoticed++
			fmt.Printf("%v (takes effect in %d tests)\n", r, reached)
		}
	}
	if unnoticed > 0 {
		log.Fatalf("%d of %d rules went unnoticed", unnoticed, tried)
	}
	log.Printf("%d rules", tried)
}
