package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func (s *MeasureSums) all() []float64 {
	return []float64{s.GG, s.GMax, s.YY, s.DD, s.YWY, s.DBD, s.AbsDY, s.DLastY[0]}
}

// addPasses runs the passes against their definitions.
func addPasses[T Float](all map[string]func(b *bench[T], vector bool) []float64) {
	for _, count := range []int{0, 1, 6, mostFusedColumns} {
		columnsOf := func(b *bench[T]) *Columns[T] {
			data, stride := b.columns(count + 1)
			return &Columns[T]{data, stride, count}
		}
		all[fmt.Sprint("measure/", count)] = func(b *bench[T], vector bool) []float64 {
			s := MeasureSums{GradientSums{1, 0.2}, CurvatureSums{3, 4, 5, 6, 7}, [1]float64{8}}
			withR, withY, columns, y, r := b.doubles(count), b.doubles(count), columnsOf(b), b.v(), b.v()
			if step := (&Step[T]{b.v(), b.v(), b.diagonal()}); vector {
				Measure(&s, withR, withY, columns, y, r, step, b.x(), b.x(), 0.25, b.place)
			} else {
				measureInSteps(&s, withR, withY, columns, y, r, step, b.x(), b.x(), 0.25)
			}
			return s.all()
		}
		for parts := range 4 {
			all[fmt.Sprint("descend/", count, "/", parts)] = func(b *bench[T], vector bool) []float64 {
				s, columns := DescentSums{1, 2}, columnsOf(b)
				update := &PairUpdate[T]{
					D: b.v(), Y: columns.Data[:b.n], Rescales: parts&1 > 0, Factor: 0.5, Raise: 0.2, Lower: 0.1,
					Corrects: parts&2 > 0, LastD: b.v(), LastY: b.v(), OfLastD: 0.3, OfLastY: -0.1,
				}
				if withR := b.doubles(count); vector {
					Descend(&s, withR, b.v(), b.diagonal(), update, 0.3, columns, b.between(count, -2), b.place)
				} else {
					descendInSteps(&s, withR, b.v(), b.diagonal(), update, 0.3, columns, b.between(count, -2))
				}
				return []float64{s.QR / float64(count+1), s.YWY}
			}
		}
		all[fmt.Sprint("steer/", count)] = func(b *bench[T], vector bool) []float64 {
			s, columns := StepSums{1, 0.2, 0.3}, columnsOf(b)
			if vector {
				Steer(&s, b.x(), b.x(), columns.Data[:b.n], b.v(), 0.3, columns, b.between(count, -2), 1.1, true, b.place)
			} else {
				steerInSteps(&s, b.x(), b.x(), columns.Data[:b.n], b.v(), 0.3, columns, b.between(count, -2), 1.1)
			}
			return []float64{s.DD, s.DMax, s.XMax}
		}
	}
}

// bits runs a call, and spells out all that it has returned and written.
func bits[T Float](call func(*bench[T], bool) []float64, vector bool, n int, place Place) string {
	b := &bench[T]{n: n, place: place, random: rand.New(rand.NewPCG(uint64(n), 1))}
	return fmt.Sprint(call(b, vector), b.wide, b.narrow)
}

func TestPassesInDoublePrecisionHaveTheBitsOfTheirSteps(t *testing.T) {
	passes := map[string]func(b *bench[float64], vector bool) []float64{}
	addPasses(passes)
	for name, call := range passes {
		for n := range 40 {
			if bits(call, true, n, Cache) != bits(call, false, n, Cache) {
				t.Fatalf("%s has other bits with n = %d", name, n)
			}
		}
	}
}

// maskAndMeasure does so in one loop, or in two. If wild, some slopes are not finite.
func maskAndMeasure(count int, wild bool) func(*bench[float32], bool) []float64 {
	return func(b *bench[float32], inOne bool) []float64 {
		var s MeasureSums
		data, stride := b.columns(count)
		withR, withY, columns, y, r := b.doubles(count), b.doubles(count), &Columns[float32]{data, stride, count}, b.v(), b.v()
		step, ends := &Step[float32]{b.v(), b.v(), b.diagonal()}, &Ends{To: *b.face(), G: b.x(), GNew: b.x(), ExcuseFixed: b.n%3 == 0}
		clear(step.D[:b.n/2])
		for i := 0; i+1 < b.n && wild; i += 5 {
			ends.To.G[i], ends.To.G[i+1] = math.NaN(), math.Inf(1)
		}
		if inOne {
			MeasureMasked(&s, withR, withY, columns, y, r, step, ends, 0.25, b.place)
		} else {
			before, after := make([]float64, b.n), make([]float64, b.n)
			Mask(before, after, &ends.To, &Move{ends.G, ends.GNew, Store(step.D)}, ends.ExcuseFixed)
			Measure(&s, withR, withY, columns, y, r, step, before, after, 0.25, b.place)
		}
		return s.all()
	}
}

func TestMaskingWithinThePassKeepsTheBits(t *testing.T) {
	if !MasksInPass[float32](mostFusedColumns) {
		t.Skip("this processor has no vector kernels")
	}
	for _, count := range []int{1, 6, mostFusedColumns} {
		for _, place := range []Place{Cache, Memory} {
			for n := range 100 {
				if call := maskAndMeasure(count, n%2 == 1); bits(call, true, n, place) != bits(call, false, n, place) {
					t.Fatalf("other bits with %d columns, n = %d and Memory %v", count, n, place)
				}
			}
		}
	}
}
