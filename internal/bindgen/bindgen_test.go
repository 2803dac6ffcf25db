package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

const sample = `/* A comment; with armijo_ghost(int x); in it. */
#include <stddef.h>
#ifdef __cplusplus
extern "C" {
#endif
typedef struct armijo_solver armijo_solver;
typedef int armijo_status;
enum { ARMIJO_OK = 0, /* fine */
       ARMIJO_BAD_OPTION = -2 };
typedef struct {
    size_t count; // rows
    const char *display;
} armijo_wide_round;
typedef int (*armijo_value_fn)(size_t n, const double *x, void *user);
ARMIJO_API const char *armijo_version(void);
ARMIJO_API void armijo_free(armijo_solver *solver);
ARMIJO_API armijo_status armijo_run(const armijo_solver *solver,
                                    double level, armijo_value_fn f);
#ifdef __cplusplus
}
#endif
`

func parsed(t *testing.T, more string) *header {
	t.Helper()
	h, err := parseHeader(sample + more)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func fortranOf(t *testing.T, more string, exceptions map[string]form) string {
	t.Helper()
	text, err := fortranDeclarations(parsed(t, more), exceptions)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func wantIn(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, piece := range wanted {
		if !strings.Contains(text, piece) {
			t.Errorf("no %q in:\n%s", piece, text)
		}
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

func TestPythonHasEveryKindOfDeclaration(t *testing.T) {
	wantIn(t, pythonModule(parsed(t, "")), "\nOK = 0\nBAD_OPTION = -2\n", "class WideRound(Structure):", `
        ("count", c_size_t),
        ("display", c_char_p),
`, `
    "value_fn": (c_int, c_size_t, c_void_p, c_void_p),
}
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "free": (None, c_void_p),
    "run": (c_int, c_void_p, c_double, c_void_p),
}
`)
}

func TestFortranHasEveryKindOfDeclaration(t *testing.T) {
	wantIn(t, fortranOf(t, "", nil), "integer, parameter, public :: armijo_bad_option = -2\n", `
    type, bind(c) :: c_wide_round
        integer(c_size_t) :: count = 0
        type(c_ptr) :: display = c_null_ptr
    end type
`, `
    interface
        type(c_ptr) function c_version() bind(c, name='armijo_version')
            import
        end function
        subroutine c_free(solver) bind(c, name='armijo_free')
            import
            type(c_ptr), value :: solver
        end subroutine
        integer(c_int) function c_run(solver, level, f) bind(c, name='armijo_run')
`)
}

func TestHowEachTypeIsPassed(t *testing.T) {
	for _, c := range []struct{ c, python, fortran string }{
		{"armijo_status p", "c_int", "integer(c_int), value :: p"},
		{"size_t p", "c_size_t", "integer(c_size_t), value :: p"},
		{"double p", "c_double", "real(c_double), value :: p"},
		{"armijo_value_fn p", "c_void_p", "type(c_funptr), value :: p"},
		{"const void *p", "c_void_p", "type(c_ptr), value :: p"},
		{"const char *p", "c_char_p", "character(kind=c_char), intent(in) :: p(*)"},
		{"char *p", "c_void_p", "character(kind=c_char), intent(inout) :: p(*)"},
		{"const double *p", "c_void_p", "real(c_double), intent(in) :: p(*)"},
		{"double* p", "c_void_p", "real(c_double), intent(inout) :: p(*)"},
		{"const size_t *p", "c_void_p", "integer(c_size_t), intent(in) :: p(*)"},
		{"size_t *p", "c_void_p", "integer(c_size_t), intent(out) :: p"},
		{"const double **p", "c_void_p", "type(c_ptr), intent(out) :: p"},
		{"const char *const *p", "c_void_p", "type(c_ptr), intent(in) :: p(*)"},
		{"armijo_wide_round *p", "c_void_p", "type(c_wide_round), intent(inout) :: p"},
	} {
		t.Run(c.c, func(t *testing.T) {
			added := "ARMIJO_API void armijo_added(" + c.c + ");"
			wantIn(t, pythonModule(parsed(t, added)), `"added": (None, `+c.python+"),")
			wantIn(t, fortranOf(t, added, nil), " "+c.fortran+"\n")
		})
	}
}

func TestAnExceptionAppliesToOneParameterThatMustExist(t *testing.T) {
	added := "ARMIJO_API void armijo_added(const double *p, const double *q);"
	exceptions := map[string]form{"added p": nullable}
	wantIn(t, fortranOf(t, added, exceptions), "type(c_ptr), value :: p\n", "intent(in) :: q(*)\n")
	_, err := fortranDeclarations(parsed(t, ""), exceptions)
	wantError(t, err, "added p")
}

func TestLongDeclarationsAreWrapped(t *testing.T) {
	added := "ARMIJO_API void armijo_added(" + strings.Repeat("double quite_a_long_name, ", 12) + "int last);"
	fortran, python := fortranOf(t, added, nil), pythonModule(parsed(t, added))
	wantIn(t, fortran, "quite_a_long_name, &\n            quite_a_long_name")
	wantIn(t, python, "        c_double,\n        c_int,\n    ),\n")
	for text, width := range map[string]int{fortran: 132, python: pythonWidth} {
		for _, line := range strings.Split(text, "\n") {
			if len(line) > width {
				t.Errorf("longer than %d: %s", width, line)
			}
		}
	}
}

func TestWhatIsNotUnderstoodIsRefused(t *testing.T) {
	for source, words := range map[string]string{
		"int armijo_unmarked(void);":                          "unknown form",
		"ARMIJO_API int armijo_unfinished(void)":              "unknown form",
		"ARMIJO_API float armijo_added(void);":                `unknown type "float"`,
		"ARMIJO_API int armijo_added(unsigned int n);":        "unknown type",
		"ARMIJO_API int armijo_added(size_t);":                "not a type and a name",
		"ARMIJO_API int armijo_added(double x[2]);":           "not a type and a name",
		"ARMIJO_API int armijo_added(armijo_wide_round all);": "only by pointer",
		"enum { ARMIJO_FIRST = 0, ARMIJO_NEXT };":             "ARMIJO_NEXT",
	} {
		_, err := parseHeader(sample + source)
		wantError(t, err, words)
	}
}

func someParts() fstest.MapFS {
	return fstest.MapFS{
		"module.f90": {Data: []byte("module m\n    include 'armijo.h'\n    include 'b.f90'\n    include 'a.f90'\ncontains\nend module\n")},
		"a.f90":      {Data: []byte("type a\n    contains\nend type\n\ncontains\n\nprocedures of a\n")},
		"b.f90":      {Data: []byte("procedures of b\n")},
	}
}

func TestDeclarationsComeBeforeAllProcedures(t *testing.T) {
	got, err := assemble(someParts(), "from C\n")
	want := fortranNotice + "module m\nfrom C\n\ntype a\n    contains\nend type\n\ncontains\n\nprocedures of b\n\nprocedures of a\nend module\n"
	if err != nil || got != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func TestAPartThatIsMissingOrForgottenIsNamed(t *testing.T) {
	parts := someParts()
	parts["forgotten.f90"] = parts["b.f90"]
	_, err := assemble(parts, "")
	wantError(t, err, "forgotten.f90")

	delete(parts, "b.f90")
	_, err = assemble(parts, "")
	wantError(t, err, "b.f90")
}
