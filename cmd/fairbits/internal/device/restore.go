package device

import "sync"

// rawPort holds how to undo what was done to the port being read. It belongs to
// the process, as a signal must restore the port before the process ends.
var rawPort struct {
	sync.Mutex
	restore func()
}

// swapRestore restores the last port, if any, and remembers how to restore the next.
func swapRestore(next func()) {
	rawPort.Lock()
	defer rawPort.Unlock()
	if rawPort.restore != nil {
		rawPort.restore()
	}
	rawPort.restore = next
}

func restorePort() { swapRestore(nil) }
