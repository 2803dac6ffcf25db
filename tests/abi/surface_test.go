//go:build abi

package abi

import (
	"debug/elf"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ebitengine/purego"

	"armijo/core"
	"armijo/core/profile"
)

const header = "../../include/armijo.h"

// find returns the matches of a pattern in the files that a glob names, and fails if there are none.
func find(t *testing.T, pattern, glob string) (matches [][]string) {
	t.Helper()
	paths, err := filepath.Glob(glob)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		matches = append(matches, regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1)...)
	}
	if len(matches) == 0 {
		t.Fatalf("nothing in %s matches %s", glob, pattern)
	}
	return matches
}

func declaredFunctions(t *testing.T) (names []string) {
	for _, match := range find(t, `(?m)^ARMIJO_API [^(]*\b(armijo_\w+)\(`, header) {
		names = append(names, match[1])
	}
	return names
}

func TestEveryDeclaredFunctionIsExported(t *testing.T) {
	lib := load(t)
	for _, name := range declaredFunctions(t) {
		if _, err := purego.Dlsym(lib.handle, name); err != nil {
			t.Error(err)
		}
	}
}

func TestEveryDeclaredFunctionIsTestedFromC(t *testing.T) {
	called := map[string]bool{}
	for _, match := range find(t, `\b(armijo_\w+)\(`, "../c/*.c") {
		called[match[1]] = true
	}
	for _, name := range declaredFunctions(t) {
		if !called[name] {
			t.Errorf("no program in tests/c calls %s", name)
		}
	}
}

func TestNothingElseIsExportedAndNoMPIIsLinked(t *testing.T) {
	lib := load(t)
	if filepath.Ext(lib.path) != ".so" {
		t.Skip("the library is not an ELF file")
	}
	file, err := elf.Open(lib.path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	symbols, err := file.DynamicSymbols()
	if err != nil {
		t.Fatal(err)
	}
	declared := declaredFunctions(t)
	for _, symbol := range symbols {
		exported := symbol.Section != elf.SHN_UNDEF && elf.ST_BIND(symbol.Info) != elf.STB_LOCAL
		if exported && !slices.Contains(declared, symbol.Name) || strings.Contains(symbol.Name, "MPI_") {
			t.Errorf("the library has the dynamic symbol %s", symbol.Name)
		}
	}
	if sonames, err := file.DynString(elf.DT_SONAME); err != nil || !slices.Equal(sonames, []string{"libarmijo.so.0"}) {
		t.Errorf("the soname is %q (%v)", sonames, err)
	}
}

func TestTheHeadersConstantsAreTheCores(t *testing.T) {
	want := map[string]int{
		"OK": int(core.Converged), "DONE": int(core.Done), "NEED_VALUE": int(core.NeedValue),
		"NEED_GRADIENT": int(core.NeedGradient), "NEED_BOTH": int(core.NeedBoth),
		"NEED_PRECONDITIONER": int(core.NeedPreconditioner), "STARTED": int(core.Started), "ITERATED": int(core.Iterated),
		"NEED_RESIDUALS": int(core.NeedResiduals), "NEED_JACOBIAN": int(core.NeedJacobian),
		"NEED_CONSTRAINTS": int(core.NeedConstraints), "NEED_CONSTRAINT_JACOBIAN": int(core.NeedConstraintJacobian),
		"NEED_QUANTITIES": int(core.NeedQuantities),
		"INACTIVE":        core.Inactive, "ACTIVE": core.Active, "VIOLATED": core.Violated,
	}
	for _, row := range core.StatusTable() {
		want[strings.ToUpper(row.Name)] = int(row.Status)
	}
	for kind := profile.NotAsked; kind.String() != ""; kind++ {
		want["END_"+strings.ToUpper(kind.String())] = int(kind)
	}
	got := map[string]int{}
	for _, match := range find(t, `(?m)^\s+ARMIJO_(\w+) = (-?\d+)`, header) {
		got[match[1]], _ = strconv.Atoi(match[2]) // the pattern admits only numbers
	}
	if !maps.Equal(got, want) {
		t.Errorf("the header has\n%v\nand the core\n%v", got, want)
	}
}

func TestTheLibrarysTablesAreTheCores(t *testing.T) {
	lib := load(t)
	if got := lib.version(); got != core.Version() {
		t.Errorf("version %q, want %q", got, core.Version())
	}
	for _, row := range core.StatusTable() {
		if name, help := lib.statusName(int32(row.Status)), lib.statusHelp(int32(row.Status)); name != row.Name || help != row.Help {
			t.Errorf("%s: %s, want %+v", name, help, row)
		}
	}
	for i, want := range append(core.OptionTable(), core.OptionInfo{}) { // NULL after the last row reads as empty
		field := func(name string) string { return lib.optionInfo(uintptr(i), name) }
		got := core.OptionInfo{
			Name: field("name"), Type: field("type"), Range: field("range"),
			Default: field("default"), Help: field("help"), Live: field("live") == "1",
			AppliesTo: field("applies_to"),
		}
		if got != want {
			t.Errorf("row %d is %+v, want %+v", i, got, want)
		}
	}
}
