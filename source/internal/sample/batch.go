package sample

// PutBatch is PutInt for many numbers, which it overwrites. It takes none, and
// reports false, if any is at fault or the selection must see them one by one.
func (s *Sink) PutBatch(numbers []int64) bool {
	sel := &s.selection
	if s.probe != nil || sel.Step.Size != 0 || sel.Diff || sel.WordBits != 0 {
		return false
	}
	count := int64(len(numbers))
	if sel.Channel != 0 {
		kept := numbers[:0]
		for i := (sel.Channel - 1 + sel.Lanes - int(s.progress.numbers%int64(sel.Lanes))) % sel.Lanes; i < len(numbers); i += sel.Lanes {
			kept = append(kept, numbers[i])
		}
		numbers = kept
	}
	if !s.admit(numbers) {
		return false
	}
	shift, width := uint(sel.Shift)&63, uint(sel.Width)&63
	for perWord := 64 / sel.Width; len(numbers) > 0; {
		n := min(perWord, len(numbers))
		var word uint64
		for _, v := range numbers[:n] {
			word = word<<width | uint64(v>>shift)&(1<<width-1)
		}
		s.Put(word, n*sel.Width)
		numbers = numbers[n:]
	}
	s.progress.numbers += count
	return true
}

// admit does the checks and the bookkeeping of pack for all the numbers at once.
func (s *Sink) admit(numbers []int64) bool {
	var ones, zeros, magnitudes int64
	for _, v := range numbers {
		ones |= v
		zeros |= ^v
		magnitudes |= v ^ v>>63
	}
	t := &s.progress
	shift := s.selection.Shift
	width := s.selection.Width
	if s.selection.Masks {
		t.ones, t.zeros = t.ones|ones>>shift, t.zeros|zeros>>shift
		return true
	}
	top := magnitudes >> shift >> (width - 1)
	negative, large := t.negative || ones < 0, t.large || top != 0
	if top > 1 || negative && large {
		return false
	}
	t.negative, t.large = negative, large
	return true
}
