package kernel

import "math"

// The functions in this file define what each kernel computes. They also serve
// processors without vector kernels.
//
// Cutting the slices to one length spares the checks of each index. Sums are
// variables of their own, since Go keeps a struct of more than four in memory.

func productsPlain(out *ProductSums, g, gNew, d []float64, scale float64) {
	g, gNew = g[:len(d)], gNew[:len(d)]
	gg, gd, gy, dy, yy, dd, gMax := out.GG, out.GD, out.GY, out.DY, out.YY, out.DD, out.GMax
	for i, di := range d {
		u := scale * gNew[i]
		y := u - scale*g[i]
		gg += u * u
		gd += u * di
		gy += u * y
		dy += di * y
		yy += y * y
		dd += di * di
		gMax = larger(gMax, gNew[i])
	}
	*out = ProductSums{gg, gd, gy, dy, yy, dd, gMax}
}

func turnPlain(out *StepSums, xNew, x, d, z []float64, keep, pull, step float64) {
	z = z[:len(d)]
	for i := range d {
		d[i] = keep*d[i] + pull*z[i]
	}
	advancePlain(out, xNew, x, d, step)
}

func advancePlain[T Float](out *StepSums, xNew, x []float64, d []T, step float64) {
	xNew, x = xNew[:len(d)], x[:len(d)]
	sums := *out
	for i := range d {
		di, xi := float64(d[i]), x[i]
		xNew[i] = xi + step*di
		sums.DD += di * di
		sums.DMax = larger(sums.DMax, di)
		sums.XMax = larger(sums.XMax, xi)
	}
	*out = sums
}

func sharePlain(out *float64, xNew, x, least []float64) {
	xNew, least = xNew[:len(x)], least[:len(x)]
	share := *out
	for i, xi := range x {
		share = larger(share, (xNew[i]-xi)/larger(least[i], xi))
	}
	*out = share
}

func narrowPlain[T Float](out *GradientSums, y, r []T, g, gNew []float64, scale float64) {
	y, g, gNew = y[:len(r)], g[:len(r)], gNew[:len(r)]
	sums := *out
	for i, gi := range gNew {
		u := scale * gi
		r[i] = T(u)
		y[i] = T(u - scale*g[i])
		sums.GG += u * u
		sums.GMax = larger(sums.GMax, gi)
	}
	*out = sums
}

func curvaturePlain[T Float](out *CurvatureSums, d, y, diagonal []T) {
	y, diagonal = y[:len(d)], diagonal[:len(d)]
	yy, dd, ywy, dbd, absDY := out.YY, out.DD, out.YWY, out.DBD, out.AbsDY
	for i := range d {
		di, yi, w := float64(d[i]), float64(y[i]), float64(diagonal[i])
		yy += yi * yi
		dd += di * di
		ywy += yi * w * yi
		dbd += di / w * di
		absDY += math.Abs(di * yi)
	}
	*out = CurvatureSums{yy, dd, ywy, dbd, absDY}
}

func rescalePlain[T Float](out *float64, diagonal, d, y []T, factor, raise, lower T) {
	d, y = d[:len(diagonal)], y[:len(diagonal)]
	sum, limit := 0.0, DiagonalLimit[T]()
	for i, w := range diagonal {
		square := w * (w + raise*d[i]*d[i]) / (1 + lower*y[i]*y[i]*w)
		w = factor * T(math.Sqrt(float64(square)))
		if w < 1/limit || math.IsNaN(float64(w)) {
			w = 1 / limit
		}
		diagonal[i] = min(w, limit)
		sum += float64(y[i]) * float64(diagonal[i]) * float64(y[i])
	}
	*out += sum
}

func weighPlain[T Float](out *float64, r, diagonal []T) {
	diagonal = diagonal[:len(r)]
	sum := 0.0
	for i, q := range r {
		r[i] = diagonal[i] * q
		sum += float64(q) * float64(r[i])
	}
	*out += sum
}

// threeColumns are worked on together, so that an addition need not wait for the last. Each sum keeps its order.
func threeColumns[T Float](columns []T, stride, first, n int) (a, b, c []T) {
	return columns[first*stride:][:n], columns[(first+1)*stride:][:n], columns[(first+2)*stride:][:n]
}

func dotsPlain[T Float](out []float64, columns []T, stride int, v []T) {
	j := 0
	for ; j+3 <= len(out); j += 3 {
		a, b, c := threeColumns(columns, stride, j, len(v))
		var av, bv, cv float64
		for i := range v {
			vi := float64(v[i])
			av, bv, cv = av+float64(a[i])*vi, bv+float64(b[i])*vi, cv+float64(c[i])*vi
		}
		out[j], out[j+1], out[j+2] = out[j]+av, out[j+1]+bv, out[j+2]+cv
	}
	for ; j < len(out); j++ {
		column := columns[j*stride:][:len(v)]
		sum := 0.0
		for i, vi := range v {
			sum += float64(column[i]) * float64(vi)
		}
		out[j] += sum
	}
}

func doubleDotsPlain[T Float](outV, outW []float64, columns []T, stride int, v, w []T) {
	w = w[:len(v)]
	j := 0
	for ; j+3 <= len(outV); j += 3 {
		a, b, c := threeColumns(columns, stride, j, len(v))
		var av, bv, cv, aw, bw, cw float64
		for i := range v {
			ai, bi, ci, vi, wi := float64(a[i]), float64(b[i]), float64(c[i]), float64(v[i]), float64(w[i])
			av, bv, cv = av+ai*vi, bv+bi*vi, cv+ci*vi
			aw, bw, cw = aw+ai*wi, bw+bi*wi, cw+ci*wi
		}
		outV[j], outV[j+1], outV[j+2] = outV[j]+av, outV[j+1]+bv, outV[j+2]+cv
		outW[j], outW[j+1], outW[j+2] = outW[j]+aw, outW[j+1]+bw, outW[j+2]+cw
	}
	if j < len(outV) {
		dotsPlain(outV[j:], columns[j*stride:], stride, v)
		dotsPlain(outW[j:], columns[j*stride:], stride, w)
	}
}

// combinePlain takes four elements at a time through the columns, and the last few singly, by the same arithmetic.
func combinePlain[T Float](dst, src []T, keep T, columns []T, stride int, weights []T) {
	i := 0
	for ; i+4 <= len(dst); i += 4 {
		from, to := src[i:i+4:i+4], dst[i:i+4:i+4]
		a, b, c, d := keep*from[0], keep*from[1], keep*from[2], keep*from[3]
		at := i
		for _, weight := range weights {
			column := columns[at : at+4 : at+4]
			a, b, c, d = a+weight*column[0], b+weight*column[1], c+weight*column[2], d+weight*column[3]
			at += stride
		}
		to[0], to[1], to[2], to[3] = a, b, c, d
	}
	for ; i < len(dst); i++ {
		sum := keep * src[i]
		for j, weight := range weights {
			sum += weight * columns[j*stride+i]
		}
		dst[i] = sum
	}
}

// larger ignores NaN, as the vector instruction does. The sums reveal it.
func larger(bound, v float64) float64 {
	v = math.Abs(v)
	if v > bound {
		return v
	}
	return bound
}
