package inspect

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// mostThreads bounds the memory, as each thread has tables of its own.
const mostThreads = 8

func allThreads() int { return min(runtime.GOMAXPROCS(0), mostThreads) }

// inOrder does the tasks from 0 to n-1 on so many threads. It hands their results to
// take in order, on the caller's goroutine, until that wants no more. So no outcome
// depends on the threads. It returns once no task is under way.
func inOrder[T any](threads, n int, task func(i int) T, take func(i int, result T) (more bool)) {
	if min(threads, n) <= 1 {
		for i := range n {
			if !take(i, task(i)) {
				return
			}
		}
		return
	}
	results := make([]chan T, n)
	for i := range results {
		results[i] = make(chan T, 1)
	}
	var begun atomic.Int64
	var workers sync.WaitGroup
	defer workers.Wait()
	defer begun.Store(int64(n))
	for range min(threads, n) {
		workers.Go(func() {
			for i := begun.Add(1) - 1; i < int64(n); i = begun.Add(1) - 1 {
				results[i] <- task(int(i))
			}
		})
	}
	for i, result := range results {
		if !take(i, <-result) {
			return
		}
	}
}
