package source

// tableLines is how many lines show the shape of a table whose format is named.
const tableLines = maxTitles + 8

// openText opens UTF-8 text, and detects its format if that is not named.
func (r *Reader) openText(in *peeker) error {
	var t *table
	var err error
	switch {
	case r.format == nil:
		t, err = r.detectText(in)
	case r.options.column != "":
		text := peekLines(in, tableLines)
		t, err = findTable(text, in.whole() && len(text) == len(in.window), &r.options)
	case r.format.samples:
		in = newPeeker(&watch{src: in, look: r.doubtTable})
	}
	if err != nil {
		return err
	}
	if t != nil {
		r.details = append(r.details, t.about)
		r.lines.titles.Add(int64(t.titles))
	}

	// Each trial run has counts of its own.
	counts, wholeBytes := new(lineCounts), false
	f := r.format
	newDecoder := func(out *sink) decoder {
		d := &textDecoder{grammar: f.grammar(out), out: out, counts: counts, skips: r.options.skipLines}
		if g, ok := d.grammar.(*hexGrammar); ok {
			g.wholeBytes = wholeBytes
		}
		if t != nil {
			d.firstLine, d.started = t.firstLine, true
			if t.columns != nil {
				d.grammar, d.rows = &tableGrammar{grammar: d.grammar, table: t, out: out, single: f == intsFormat}, true
			}
		}
		d.shortcut, _ = d.grammar.(lineScanner)
		return d
	}
	out, inner := new(sink), packedFormat
	if f.samples {
		out = r.sampleSink(in, newDecoder, MaxWidth, true)
	} else if f == hexFormat && r.options.format == nil {
		// Hex is only a way to write bytes, which may be samples as well as flips.
		trial := new(sink)
		_, _ = newDecoder(trial).decode(in.window, in.whole()) // the real run meets any error again
		inner, _ = r.options.binaryFormat(trial.Bytes()[:trial.Len()/8])
	}
	counts, wholeBytes = &r.lines, inner != packedFormat || r.options.lsbFirst
	if inner != packedFormat {
		r.details = append(r.details, "written in hex")
		return r.openAs(inner, newPeeker(&stage{in: in, decoder: newDecoder(out), out: out}))
	}
	r.startPacked(&stage{in: in, decoder: newDecoder(out), out: out})
	return r.options.suit(f)
}

// peekLines returns the first n lines that are neither blank nor comments, with
// those among them that are.
func peekLines(in *peeker, n int) []byte {
	for at, blank := 0, true; ; at++ {
		text := in.peek(at + 1)
		if len(text) <= at {
			return text
		}
		if c := text[at]; c == '\n' || c == '\r' {
			if blank = true; n == 0 {
				return text
			}
		} else if blank {
			if blank = false; c != '#' {
				n--
			}
		}
	}
}
