package stream

import "fmt"

// Shuffle puts n elements in an order that is exactly uniform among all n! of
// them. swap exchanges the elements i and j, as for math/rand/v2.
//
// Place i, from 0 up, gets the element at i + Draw(n-i). So a recycling Drawer
// uses close to log2(n!) fair bits, while under A3 the cost grows nearly as n².
//
// The error is as for [Drawer.Fill], and leaves the later places unshuffled. It
// is safe to shuffle such elements again from the start.
func (d *Drawer) Shuffle(n int, swap func(i, j int)) error {
	if n < 0 {
		return fmt.Errorf("stream: cannot shuffle %d elements", n)
	}
	for i := range n - 1 {
		ahead, err := d.Draw(uint64(n - i))
		if err != nil {
			return err
		}
		swap(i, i+int(ahead))
	}
	return nil
}
