//go:build !purego

package kernel

import (
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

func TestPassesGiveTheSameBitsInEveryWidthAndPlace(t *testing.T) {
	if !vectorized {
		t.Skip("this processor has no vector kernels")
	}
	widths := []bool{false, wide}
	t.Cleanup(func() { wide = widths[1] })
	passes := map[string]func(b *bench[float32], vector bool) []float64{}
	addPasses(passes)
	addBoxKernels(passes)
	passes["masked"] = maskAndMeasure(6, false)
	for name, call := range passes {
		for _, n := range []int{0, 7, 8, 16, 31, 32, 63, 64, 95, 141, 1000, 4096} {
			for _, shift := range []int{0, 3} { // only aligned vectors are written past the caches
				var want []any
				for _, wide = range widths {
					for _, place := range []Place{Cache, Memory} {
						b := &bench[float32]{n: n, shift: shift, place: place, random: rand.New(rand.NewPCG(uint64(n), 1))}
						got := []any{call(b, true), b.wide, b.narrow}
						if want == nil {
							want = got
						} else if !reflect.DeepEqual(got, want) {
							t.Fatalf("%s, n = %d, shift %d: other bits with AVX-512 %v and Memory %v", name, n, shift, wide, place)
						}
					}
				}
			}
		}
	}
}

// avo hands out registers 16 to 31 without a word, and they exist only with AVX-512.
func TestAVX2KernelsKeepToItsRegisters(t *testing.T) {
	assembly, err := os.ReadFile("avx_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	foreign := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+)\b`)
	for _, function := range strings.Split(string(assembly), "TEXT ·")[1:] {
		name, _, _ := strings.Cut(function, "(")
		if found := foreign.FindString(function); found != "" && !strings.HasSuffix(name, "512") {
			t.Errorf("%s uses %s", name, found)
		}
	}
}
