package kernel

import "math/bits"

// maxNarrowBase is the largest base whose two digits fit a byte, and whose four
// fit a signed 16-bit field. That allows a shorter way to fold them.
const maxNarrowBase = 13

// repackPlan holds the constants of the repack kernels, in the order that
// their generator lists them. A group is a lead of 1 to 16 digits, then chunks of 16.
type repackPlan struct {
	group, chunks, lead uint64
	size                uint64 // p to the power of group
	narrow              uint64 // 1 up to maxNarrowBase
	// The factors of each folding step, laid out for its instruction.
	byP, byP2, byP4, byP8, byP16 uint64
	leadShuffle                  [16]byte // moves the lead to the end of a chunk, behind zeros
}

// pairFactors holds the factors of the repackPairs kernel, for each step that
// joins two fields. A vector has a group at the end of its low half, and one at the
// start of its high half.
type pairFactors struct {
	twos             [64]uint8
	fours, eights    [32]uint16
	sixteens, groups [8]uint64
}

func newPairFactors(powers []uint64) *pairFactors {
	f, group := new(pairFactors), len(powers)
	// shift is the factor that makes room for so many bytes from at on, by the digits among them.
	shift := func(at, size int) uint64 { return powers[max(0, min(at+size, 32+group)-max(at, 32-group))] }
	for at := 32 - group; at < 32+group; at++ {
		f.twos[at] = uint8(shift(at+1, 1-at%2))
	}
	for i := range 32 {
		f.fours[i] = uint16(shift(2*i+2, 2-i%2*2))
		// From here on, every 16 bytes hold the same fields of two vectors.
		f.eights[i] = uint16(shift(i/8*16+i%4*4+4, 4-i%2*4))
	}
	for i := range 8 {
		f.sixteens[i], f.groups[i] = shift(i/2*16+8, 8), shift(i%2*32+16, 16)
	}
	return f
}

// A Repacker turns groups of uniform base-p digits into fair bits.
type Repacker struct {
	tier   Tier
	p      uint64
	plan   repackPlan
	powers []uint64     // of p, below a group's size
	pairs  *pairFactors // on AVX-512, for groups of 17 to 32 digits
	folds  *foldFactors // on NEON, for a narrow base
}

// NewRepacker returns a Repacker whose groups are the longest that have at most
// limit values. Output is defined for the largest limit; tests lower it.
func (t Tier) NewRepacker(base int, limit uint64) Repacker {
	p := uint64(base)
	powers, size := append(make([]uint64, 0, 64), 1), p
	for size <= limit/p {
		powers, size = append(powers, size), size*p
	}
	group := uint64(len(powers))
	lead, p4 := (group-1)%16+1, p*p*p*p
	plan := repackPlan{
		group: group, chunks: (group - lead) / 16, lead: lead, size: size,
		byP: (1<<8 | p) * 0x0001000100010001, byP2: (1<<16 | p*p) * (1<<32 + 1), byP4: p4, byP8: p4 * p4, byP16: p4 * p4 * p4 * p4,
	}
	if p <= maxNarrowBase {
		plan.narrow, plan.byP4 = 1, (1<<16|p4)*(1<<32+1)
	}
	for i := range plan.leadShuffle {
		plan.leadShuffle[i] = byte(i + int(lead) - 16)
	}
	r := Repacker{tier: t, p: p, plan: plan, powers: powers}
	switch isa := t.isa(repackKernel); {
	case isa == isaAVX512 && plan.chunks == 1:
		r.pairs = newPairFactors(powers)
	case isa == isaNEON && p <= maxNarrowBase:
		r.folds = newFoldFactors(p, &plan)
	}
	return r
}

// GroupBytes returns the size of the digits of one group.
func (r *Repacker) GroupBytes() int { return int(r.plan.group) * DigitBytes(int(r.p)) }

// Groups appends the bits of the whole groups in n bytes of digits, and returns
// the number of bytes used. The digits have DigitSlack on either side in padded.
// ahead is the input that will be labelled next, to be fetched meanwhile.
func (r *Repacker) Groups(dst *Buffer, padded []byte, n int, ahead []byte) int {
	stride := r.GroupBytes()
	if n < stride {
		return 0
	}
	groups := n / stride
	done := 0
	digits := padded[DigitSlack:][:n+DigitSlack]
	if r.p <= maxByteBase {
		done = r.repackFast(dst, digits, groups, ahead)
	}
	if done < groups {
		r.repackSingly(dst, digits[done*stride:], groups-done)
	}
	return groups * stride
}

func (r *Repacker) repackSingly(dst *Buffer, digits []byte, groups int) {
	stride := r.GroupBytes()
	// Folding and writing are apart so that each loop keeps its state in registers.
	var batch [64]uint64
	for done := 0; done < groups; done += len(batch) {
		values := batch[:min(groups-done, len(batch))]
		switch rest := uncheck(digits[done*stride:]); {
		case r.p <= maxNarrowBase:
			r.foldNarrow(values, rest)
		case r.p <= maxByteBase:
			r.foldBytes(values, rest)
		default:
			r.foldPairs(values, rest)
		}
		putUniform(dst, values, r.plan.size)
	}
}

func putUniform(dst *Buffer, values []uint64, size uint64) {
	c := dst.open(len(values) * bits.Len64(size))
	for _, value := range values {
		c = c.put(uniformRun(value, size))
	}
	dst.close(c)
}

// A narrowFolder reads digits as a number, eight at a time. Each product adds
// every field, scaled, to the one above it.
type narrowFolder struct{ by8, by16, by32, p8 uint64 }

func (r *Repacker) narrowFolder() narrowFolder {
	p2 := r.p * r.p
	return narrowFolder{r.p<<8 | 1, p2<<16 | 1, p2*p2<<32 | 1, r.plan.byP8}
}

func (f narrowFolder) eight(x uint64) uint64 {
	return (x * f.by8 >> 8 & evenBytes * f.by16 >> 16 & evenPairs * f.by32) >> 32
}

// number reads n digits, at least one.
func (f narrowFolder) number(digits unchecked, n uint) uint64 {
	at := (n-1)%8 + 1
	value := f.eight(digits.littleEndian(0) << (-(8 * at) & 63))
	for ; at < n; at += 8 {
		value = value*f.p8 + f.eight(digits.littleEndian(at))
	}
	return value
}

// foldNarrow reads groups as numbers.
func (r *Repacker) foldNarrow(values []uint64, digits unchecked) {
	f, group := r.narrowFolder(), uint(r.plan.group)
	lead := (group-1)%8 + 1
	if group > 24 && group <= 32 {
		// Base 5 is the default, and its four words fold side by side.
		p16, skip := r.plan.byP16, (64-8*lead)&63
		for i, at := 0, uint(0); i < len(values); i, at = i+1, at+group {
			high := f.eight(digits.littleEndian(at)<<skip)*f.p8 + f.eight(digits.littleEndian(at+lead))
			values[i] = high*p16 + f.eight(digits.littleEndian(at+lead+8))*f.p8 + f.eight(digits.littleEndian(at+lead+16))
		}
		return
	}
	for i, at := 0, uint(0); i < len(values); i++ {
		value, end := f.eight(digits.littleEndian(at)<<((64-8*lead)&63)), at+group
		for at += lead; at < end; at += 8 {
			value = value*f.p8 + f.eight(digits.littleEndian(at))
		}
		values[i] = value
	}
}

// foldBytes is foldNarrow for digits whose products would spill into the next field.
func (r *Repacker) foldBytes(values []uint64, digits unchecked) {
	p, p2 := r.p, r.p*r.p
	p4, p8 := r.plan.byP4, r.plan.byP8
	group := uint(r.plan.group)
	lead := (group-1)%8 + 1
	fold := func(x uint64) uint64 {
		x = x&evenBytes*p + x>>8&evenBytes
		x = x&evenPairs*p2 + x>>16&evenPairs
		return uint64(uint32(x))*p4 + x>>32
	}
	for i, at := 0, uint(0); i < len(values); i++ {
		value, end := fold(digits.littleEndian(at)<<((64-8*lead)&63)), at+group
		for at += lead; at < end; at += 8 {
			value = value*p8 + fold(digits.littleEndian(at))
		}
		values[i] = value
	}
}

// foldPairs is foldBytes for two-byte digits, four at a time.
func (r *Repacker) foldPairs(values []uint64, digits unchecked) {
	p, p2 := r.p, r.p*r.p
	p4 := r.plan.byP4
	stride := 2 * uint(r.plan.group)
	lead := (stride-1)%8 + 1
	fold := func(x uint64) uint64 {
		x = x&evenPairs*p + x>>16&evenPairs
		return uint64(uint32(x))*p2 + x>>32
	}
	for i, at := 0, uint(0); i < len(values); i++ {
		value, end := fold(digits.littleEndian(at)<<((64-8*lead)&63)), at+stride
		for at += lead; at < end; at += 8 {
			value = value*p4 + fold(digits.littleEndian(at))
		}
		values[i] = value
	}
}

// Rest appends the bits of digits[:n] as one last group, which is short but not
// empty. DigitSlack must follow n.
func (r *Repacker) Rest(dst *Buffer, digits []byte, n int) {
	in := uncheck(digits[:n+DigitSlack])
	if r.p <= maxNarrowBase {
		dst.PutUniform(r.narrowFolder().number(in, uint(n)), r.powers[n])
		return
	}
	value, step := uint64(0), DigitBytes(int(r.p))
	for at := 0; at < n; at += step {
		value = value*r.p + in.littleEndian(uint(at))&(1<<(8*step)-1)
	}
	dst.PutUniform(value, r.powers[n/step])
}
