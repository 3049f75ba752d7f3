//go:build amd64 && gc && !purego

package kernel

// The kernels that split samples take all of their input or none of it, and report
// which. Those that transpose report how many rows.

func (t Tier) divideFast(zeros, ones, data, mask *byte, n int) (count int, done bool) {
	isa := t.isa(divideKernel)
	switch {
	case isa == noAssembly:
		return 0, false
	case isa == isaAVX512 && n >= 8*minVectorRuns:
		return divideAVX512(zeros, ones, data, mask, (n+511)/512, -n&511), true
	default:
		const stepBits = 56
		steps := int(uint(n-1)/stepBits) + 1
		return divideAVX2(zeros, ones, data, mask, steps, stepBits*steps-n), true
	}
}

func (t Tier) planeFast(dst, samples []byte, n, bit int) (done bool) {
	switch t.isa(planeKernel) {
	case isaAVX512:
		planeAVX512(&dst[0], &samples[0], (n+63)/64, uint64(7-bit))
	case isaAVX2:
		planeAVX2(&dst[0], &samples[0], (n+63)/64, uint64(7-bit))
	default:
		return false
	}
	return true
}

func (t Tier) partitionFast(zeros, ones, samples, plane []byte, n, bit int) (done bool) {
	switch t.isa(partitionKernel) {
	case isaAVX512:
		partitionAVX512(&zeros[0], &ones[0], &samples[0], (n+63)/64, lowBits<<bit)
	case isaAVX2:
		partitionAVX2(&zeros[0], &ones[0], &samples[0], &plane[0], (n+31)/32)
	default:
		return false
	}
	return true
}

func (t Tier) columnsFast(dst [][]byte, src []byte, pos, stride, rows int) (done int) {
	if stride > 8 || pos+len(dst) > stride {
		return t.squaresFast(dst, src[pos>>3:], pos&7, stride, rows)
	}
	isa := t.isa(columnsKernel)
	if isa == noAssembly {
		return 0
	}
	reach := 7*stride + 8
	if isa == isaAVX512 {
		reach = 64
	}
	steps := min((rows+63)/64, stepsWithin(len(src), 8*stride, reach))
	if steps == 0 {
		return 0
	}
	var starts [8]*byte
	for c, column := range dst {
		starts[c] = &column[:8*steps][0]
	}
	if isa == isaAVX512 {
		columnsAVX512(&starts[0], len(dst), &src[0], steps, stride, pos)
	} else {
		columnsAVX2(&starts[0], len(dst), &src[0], steps, stride, pos, uint64(byte(0xff<<(8-stride)))*lowBits)
	}
	return 64 * steps
}

func (t Tier) squaresFast(dst [][]byte, src []byte, skip, stride, rows int) (done int) {
	const leastRows = 4 * 64 // a square for each lane of AVX2
	widest := t.isa(squaresKernel)
	if widest == noAssembly || rows < leastRows {
		return 0
	}
	// A row is read as eight bytes, which hold at least this many of its bits.
	columns := 64 - skip
	if stride%8 != 0 {
		columns = 57
	}
	if len(dst) > columns {
		pos := skip + columns
		return min(t.squaresFast(dst[:columns], src, skip, stride, rows), t.squaresFast(dst[columns:], src[pos>>3:], pos&7, stride, rows))
	}
	var starts [64]*byte
	readable := min(rows, stepsWithin(8*len(src)-skip, stride, 64))
	// AVX2 takes a step from what AVX-512 leaves.
	for isa := widest; isa >= isaAVX2; isa-- {
		step := leastRows << (isa - isaAVX2)
		steps := (readable - done) / step
		if steps == 0 {
			continue
		}
		for c, column := range dst {
			starts[c] = &column[done/8:][:steps*step/8][0]
		}
		if isa == isaAVX512 {
			squaresAVX512(&starts[0], len(dst), &src[done/8*stride], steps, stride, skip)
		} else {
			squaresAVX2(&starts[0], len(dst), &src[done/8*stride], steps, stride, skip)
		}
		done += steps * step
	}
	return done
}
