package inspect

// progress counts the steps of a report.
type progress struct {
	report      func(done, total int) // or nil
	done, total int
}

// expect adds so many steps to the work.
func (p *progress) expect(steps int) {
	p.total += steps
	p.advance(0)
}

func (p *progress) advance(steps int) {
	p.done += steps
	if p.report != nil {
		p.report(p.done, p.total)
	}
}
