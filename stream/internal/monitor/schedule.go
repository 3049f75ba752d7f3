package monitor

import "math/bits"

// fullTestPeriod is the distance between the scheduled frames of a long input.
const fullTestPeriod = 4096

// isScheduled reports whether a frame gets the full test without a screening hit:
// frame 0, the powers of 4, and then every fullTestPeriod-th.
func isScheduled(frame int64) bool {
	powerOfFour := frame&(frame-1) == 0 && bits.Len64(uint64(frame))%2 == 1
	return frame%fullTestPeriod == 0 || powerOfFour
}
