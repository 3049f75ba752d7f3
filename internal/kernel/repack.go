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
	pairSpread                   [64]byte // moves two groups to the ends of 32 bytes each, behind zeros
}

// A Repacker turns groups of uniform base-p digits into fair bits.
type Repacker struct {
	tier Tier
	p    uint64
	plan repackPlan
}

// NewRepacker returns a Repacker whose groups are the longest that have at most
// limit values. Output is defined for the largest limit; tests lower it.
func (t Tier) NewRepacker(base int, limit uint64) Repacker {
	p := uint64(base)
	group, size := uint64(1), p
	for size <= limit/p {
		group, size = group+1, size*p
	}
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
	for i := range plan.pairSpread {
		plan.pairSpread[i] = 0xff
		if digit := i%32 + int(group) - 32; digit >= 0 {
			plan.pairSpread[i] = byte(i/32*int(group) + digit)
		}
	}
	return Repacker{t, p, plan}
}

// GroupBytes returns the size of the digits of one group.
func (r *Repacker) GroupBytes() int { return int(r.plan.group) * DigitBytes(int(r.p)) }

// Groups appends the bits of the whole groups in digits[:n] and returns the
// number of bytes used. DigitSlack must follow n.
func (r *Repacker) Groups(dst *Buffer, digits []byte, n int) int {
	stride := r.GroupBytes()
	groups, done := n/stride, 0
	digits = digits[:n+DigitSlack]
	if r.p <= maxByteBase {
		done = r.tier.repackFast(dst, digits, groups, &r.plan)
	}
	// Folding and writing are apart so that each loop keeps its state in registers.
	var batch [64]uint64
	for ; done < groups; done += len(batch) {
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
	return groups * stride
}

func putUniform(dst *Buffer, values []uint64, size uint64) {
	c := dst.open(len(values) * bits.Len64(size))
	for _, value := range values {
		c = c.put(uniformRun(value, size))
	}
	dst.close(c)
}

// foldNarrow reads groups as numbers, eight digits at a time. Each product adds
// every field, scaled, to the one above it.
func (r *Repacker) foldNarrow(values []uint64, digits unchecked) {
	p2, group, p8 := r.p*r.p, uint(r.plan.group), r.plan.byP8
	by8, by16, by32, lead := r.p<<8|1, p2<<16|1, p2*p2<<32|1, (group-1)%8+1
	fold := func(x uint64) uint64 { return (x * by8 >> 8 & evenBytes * by16 >> 16 & evenPairs * by32) >> 32 }
	if group > 24 && group <= 32 {
		// Base 5 is the default, and its four words fold side by side.
		p16, skip := r.plan.byP16, (64-8*lead)&63
		for i, at := 0, uint(0); i < len(values); i, at = i+1, at+group {
			high := fold(digits.littleEndian(at)<<skip)*p8 + fold(digits.littleEndian(at+lead))
			values[i] = high*p16 + fold(digits.littleEndian(at+lead+8))*p8 + fold(digits.littleEndian(at+lead+16))
		}
		return
	}
	for i, at := 0, uint(0); i < len(values); i++ {
		value, end := fold(digits.littleEndian(at)<<((64-8*lead)&63)), at+group
		for at += lead; at < end; at += 8 {
			value = value*p8 + fold(digits.littleEndian(at))
		}
		values[i] = value
	}
}

// foldBytes is foldNarrow for digits whose products would spill into the next field.
func (r *Repacker) foldBytes(values []uint64, digits unchecked) {
	p, p2, group := r.p, r.p*r.p, uint(r.plan.group)
	p4, p8, lead := r.plan.byP4, r.plan.byP8, (group-1)%8+1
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
	p, p2, p4, stride := r.p, r.p*r.p, r.plan.byP4, 2*uint(r.plan.group)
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

// Rest appends the bits of digits as one last, short group.
func (r *Repacker) Rest(dst *Buffer, digits []byte) {
	value, size, step := uint64(0), uint64(1), DigitBytes(int(r.p))
	for ; len(digits) > 0; digits = digits[step:] {
		digit := uint64(digits[0])
		if step == 2 {
			digit |= uint64(digits[1]) << 8
		}
		value, size = value*r.p+digit, size*r.p
	}
	dst.PutUniform(value, size)
}
