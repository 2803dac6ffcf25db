//go:build (amd64 || arm64) && !purego

package kernel

// tiled returns all that the tiles read.
func (a *Rows) tiled() []float64 { return a.Entries[:a.Count*a.N+Slack] }

func (a *Rows) gramVector(out, weights []float64) {
	entries, width := a.tiled(), Padded(a.N)
	out = out[:width*width]
	for i := 0; i < a.N && a.Count > 0; i += TileSide {
		for j := i; j < a.N; j += TileSide {
			if weights == nil {
				gramTileAsm(&out[i*width+j], 8*width, &entries[i], &entries[j], 8*a.N, a.Count)
			} else {
				weightedGramTileAsm(&out[i*width+j], 8*width, &entries[i], &entries[j], 8*a.N, a.Count, p64(weights, a.Count))
			}
		}
	}
}

func (a *Rows) transposedVector(out, v []float64) {
	entries := a.tiled()
	for j := 0; j < a.N && a.Count > 0; j += TileSide {
		transposedTileAsm(p64(out[j:], TileSide), &entries[j], 8*a.N, a.Count, p64(v, a.Count))
	}
}

func (a *Rows) predictVector(rows int, out, plus, minus, d []float64) (squares float64) {
	subtracts, width := minus != nil, Padded(a.N)
	if !subtracts {
		minus = plus
	}
	predictAsm(&squares, p64(out, rows), p64(plus, rows), p64(minus, rows), subtracts, &a.tiled()[0], 8*a.N, rows, p64(d, width), width)
	return squares
}

func (a *Rows) addOuterVector(u, v []float64) {
	if a.Count > 0 {
		addOuterAsm(p64(a.Entries, a.Count*a.N), 8*a.N, a.Count, p64(u, a.Count), p64(v, a.N), a.N)
	}
}

func differenceVector(out, a, b []float64) (squares float64) {
	n := len(out)
	differenceAsm(&squares, p64(out, n), p64(a, n), p64(b, n), n)
	return squares
}

func squaresVector(v []float64) (squares float64) {
	squaresAsm(&squares, p64(v, len(v)), len(v))
	return squares
}
