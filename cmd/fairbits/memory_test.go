// The race detector multiplies the memory that this file limits.
//go:build linux && !race

package main

import "testing"

func TestManyThreadsOnTheLargestFramesStayInMemory(t *testing.T) {
	t.Parallel()
	const limited = "ulimit -v 2500000 && GOMAXPROCS=2 MALLOC_ARENA_MAX=1 exec fairbits "
	if program(t, "bash", "-c", limited+"version").Run() != nil {
		t.Skip("this build cannot start under a limit on its address space")
	}
	program(t, "bash", "-c", limited+"extract -j 1024 --frame 64Mi --width 16 --from packed /dev/zero -o /dev/null").start(t).end(t, nil, 3, "is stuck")
}
