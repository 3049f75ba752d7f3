package sniff

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
	"github.com/fairbits/fairbits/source/internal/report"
)

// A tree is what a prefix shows of JSON: its values, by their path.
type tree struct {
	all    []*column
	byPath map[string]*branch
	// tallies counts, by the path of their object, the numbers whose keys are outcomes.
	tallies      map[string]int
	indexes      indexes
	dropsIndexes bool
	hasKeys      bool
	hasGaps      bool // some value is null or NaN
	hasLoose     bool // some value stands outside all brackets
	faulty       bool // the text stops being JSON, or passes a limit
	broken       bool // it does so outside all brackets, or before any key
}

type branch struct {
	column
	inList bool
	quoted bool
}

// size is the number of values, or its like for a single long string.
func (b *branch) size() int {
	if len(b.cells) == 1 && b.quoted {
		return len(b.cells[0].text)/lex.LongList + 1
	}
	return len(b.cells)
}

func findJSON(d *document, req plan.Request) (*finding, error) {
	named := req.Format == plan.JSON
	first, titles, found := startOfJSON(d)
	if !found && !named {
		return nil, nil
	}
	t := readTree(d.from(first), d.whole, false)
	// A list without keys is read as any other, and JSON may be only a title.
	if isTitle := t.hasLoose || t.broken && len(t.lists()) == 0; !named && (isTitle || !t.hasKeys && (!t.hasGaps || t.broken || req.SkipLines)) {
		return nil, nil
	}
	if req.Column == "" && t.isEncodedByQiskit() {
		return nil, qiskitError()
	}
	f, err := t.finding(d.whole, req)
	if (err != nil || f.Text.Keys.IsLate) && t.indexes.areRows(req) {
		f, err = readTree(d.from(first), d.whole, true).finding(d.whole, req)
	}
	if err != nil {
		return nil, t.indexes.offerRows(err)
	}
	f.Text.FirstLine, f.Text.Titles = int64(first), titles
	return f, nil
}

func (t *tree) finding(whole bool, req plan.Request) (*finding, error) {
	f := &finding{}
	f.Text = plan.Text{Layout: plan.InJSON, Keys: plan.Keys{DropsIndexes: t.dropsIndexes}}
	var picked []*column
	var err error
	if req.Column != "" {
		picked, err = t.named(&f.Text.Keys, whole, req)
	} else {
		picked, err = t.choose(&f.Text.Keys, req)
	}
	if err != nil && t.faulty {
		picked = []*column{{}} // the fault is the likelier cause, and the decoder gives its place
	} else if err != nil {
		return nil, err
	}
	for _, c := range picked {
		if !f.Text.Keys.Unseen {
			f.Text.Keys.Paths = append(f.Text.Keys.Paths, c.name)
		}
	}
	f.Select.Lanes = len(f.Text.Keys.Paths)
	if paths := f.Text.Keys.Paths; paths[0] != "" {
		f.Notes = []string{"the values of " + report.Quoted(paths)}
	}
	t.takeValues(f, picked, req)
	return f, nil
}

// takeValues gives a finding the values of some keys, and their notation if JSON itself shows it.
func (t *tree) takeValues(f *finding, picked []*column, req plan.Request) {
	f.values = valuesOf(picked)
	f.settled = t.areNumbers(picked) && (req.Format == plan.JSON || req.Format == "")
	if f.settled {
		f.take(numbers)
		f.Warnings = doubtCounting(f.values, req)
	}
	f.takeClock(picked, req)
}

// AwaitsKey reports a plan for JSON whose notation cannot be known before its key has come.
func AwaitsKey(p *plan.Plan, req plan.Request) bool {
	return p.Text.Keys.IsLate && (req.Format == "" || req.Format == plan.JSON) && req.WordBits == 0
}

// AtKey completes such a plan from a prefix that starts at the key.
func AtKey(p plan.Plan, prefix Prefix, req plan.Request) (plan.Plan, plan.Request, error) {
	d := tokenise(prefix)
	t := readTree(d.text, d.whole, p.Text.Keys.DropsIndexes)
	f := &finding{Plan: p}
	t.takeValues(f, filter(t.all, func(c *column) bool { return lex.EndsPath([]byte(c.name), p.Text.Keys.Paths[0]) }), req)
	if !f.settled {
		if err := f.findNotation(d, req); err != nil {
			return p, req, err
		}
	}
	f.Format = plan.JSON
	if f.Text.Notation.IsNumbers() && req.LowBits == 0 {
		// Format version 1 gives late numbers the full width, and hashed output depends on that.
		req.Width = cmp.Or(req.Width, plan.MaxWidth)
	}
	return f.Plan, req, nil
}

// isEncodedByQiskit reports a result whose shots are a compressed NumPy array in base64.
func (t *tree) isEncodedByQiskit() bool {
	return slices.ContainsFunc(t.all, func(c *column) bool {
		isBitArray := func(cell token) bool { return string(cell.text) == "BitArray" }
		return lex.EndsPath([]byte(c.name), "__type__") && slices.ContainsFunc(c.cells, isBitArray)
	})
}

func qiskitError() error {
	return report.Refuse("the input is a result that Qiskit has encoded, whose shots are compressed within the JSON",
		"load it in Qiskit with RuntimeDecoder, and save what get_bitstrings gives, one shot a line")
}

// startOfJSON returns the line of the first bracket. Below titles, a square one must
// open a list of records, as it may also start a log's time.
func startOfJSON(d *document) (first, titles int, found bool) {
	for i, l := range d.lines {
		text := bytes.TrimSpace(l.text)
		if len(text) == 0 || text[0] == '#' {
			continue
		}
		isRecords := text[0] == '[' && (titles == 0 || len(text) == 1 || text[1] == '{')
		if text[0] == '{' || isRecords {
			return i, titles, true
		}
		titles++
		if l.hasValues || titles > lex.MaxTitles {
			break
		}
	}
	return 0, 0, false
}

func readTree(text []byte, whole, dropsIndexes bool) *tree {
	t := &tree{byPath: map[string]*branch{}, tallies: map[string]int{}, indexes: indexes{}, dropsIndexes: dropsIndexes}
	walker := lex.JSONWalker{DropsIndexes: dropsIndexes, SeeKey: t.indexes.see}
	visit := func(v *lex.JSONValue) (int, *report.Fault) {
		t.hasLoose = t.hasLoose || !walker.Nested()
		if v.Last || len(v.Text) >= lex.MaxNumber {
			t.add(v)
		}
		return len(v.Text), nil
	}
	_, fault := walker.Walk(text, whole, visit)
	t.hasKeys, t.broken = t.hasKeys || len(walker.Path()) > 0, fault != nil && !walker.Nested()
	t.faulty = fault != nil
	if t.faulty && !t.hasKeys {
		t.broken = true
	}
	for _, c := range t.all {
		c.measure(len(c.cells))
	}
	return t
}

func (t *tree) add(v *lex.JSONValue) {
	t.hasKeys, t.hasGaps = t.hasKeys || len(v.Path) > 0, t.hasGaps || !v.Quoted && lex.IsMissing(v.Text)
	dot := bytes.LastIndexByte(v.Path, '.')
	if key := (lex.Cell{Text: v.Path[dot+1:]}); !v.InList && !v.Quoted && key.StartsWithNumber() {
		t.tallies[string(v.Path[:max(dot, 0)])]++
		return
	}
	b := t.byPath[string(v.Path)]
	if b == nil {
		b = &branch{column: column{name: string(v.Path)}}
		t.all, t.byPath[b.name] = append(t.all, &b.column), b
	}
	b.inList, b.quoted = b.inList || v.InList, b.quoted || v.Quoted
	text := v.Text
	// A shot of several registers has spaces between them.
	if v.Quoted && bytes.IndexByte(text, ' ') > 0 && len(bytes.Trim(text, "01 ")) == 0 {
		text = bytes.ReplaceAll(text, []byte(" "), nil)
	}
	b.cells = append(b.cells, newToken(text, 0))
}

// lists returns the branches that are long enough, beside the longest, to be the capture.
func (t *tree) lists() []*column {
	all := filter(t.all, func(c *column) bool {
		b := t.byPath[c.name]
		isRun := b.quoted && len(b.cells[0].text) >= lex.LongList
		return (len(c.cells) > 1 || b.inList || isRun) && (c.values || c.decimals || c.trend != noTrend || c.isRisingClock())
	})
	longest := 0
	for _, c := range all {
		longest = max(longest, t.byPath[c.name].size())
	}
	return filter(all, func(c *column) bool {
		size := t.byPath[c.name].size()
		return size >= lex.LongList || 4*size >= longest
	})
}

func (t *tree) choose(keys *plan.Keys, req plan.Request) ([]*column, error) {
	lists := t.lists()
	for _, n := range t.tallies {
		if isLong := func(c *column) bool { return t.byPath[c.name].size() >= lex.LongList }; n > 1 && !slices.ContainsFunc(lists, isLong) {
			return nil, countsError()
		}
	}
	data, err := dataColumns(lists, req)
	if changing := filter(data, func(c *column) bool { return c.changes > 0 || len(c.cells) == 1 }); len(changing) > 0 {
		data = changing
	}
	switch {
	case err != nil:
		return nil, err
	case len(data) > 1:
		return nil, severalColumns("the JSON", data, lists)
	case len(data) == 0 && len(t.all) > 0:
		return nil, report.Refuse("the start of the JSON has no list of flips or numbers; it has "+names(t.all), "give --column the key that holds the samples")
	case len(data) == 0:
		data = []*column{{}} // the decoder says what is wrong, if anything is
	}
	keys.Chosen = true
	for _, c := range t.all {
		if len(c.cells) >= lex.LongList {
			keys.Known = append(keys.Known, c.name)
		}
	}
	return data, nil
}

func (t *tree) named(keys *plan.Keys, whole bool, req plan.Request) ([]*column, error) {
	find := byName(t.all, func(c *column, name string) bool { return lex.EndsPath([]byte(c.name), name) })
	if len(find(req.Column)) == 0 {
		req.Column = string(lex.Unescape([]byte(req.Column))) // it may have been copied from the file
	}
	if found := find(req.Column); len(found) >= lex.LongList {
		// Each record stands under a key of its own.
		keys.Paths, keys.Unseen = []string{req.Column}, true
		return found, nil
	}
	picked, missing, err := lookUp(req.Column, find)
	if missing == "" {
		if err == nil {
			err = refuseTrend(picked, req)
		}
		return picked, err
	}
	for path := range t.tallies {
		if lex.EndsPath([]byte(path), missing) {
			return nil, countsError()
		}
	}
	if whole || strings.Contains(req.Column, ",") {
		return nil, report.Refuse(fmt.Sprintf("the JSON has no key %q; it has %s", missing, names(t.all)), "give one of those to --column")
	}
	keys.Paths = []string{req.Column}
	keys.Unseen, keys.IsLate = true, true
	for _, c := range t.all {
		keys.Known = append(keys.Known, c.name)
	}
	return nil, nil
}

// areNumbers reports whether JSON itself says so, or the values are as Python's
// hex writes them.
func (t *tree) areNumbers(picked []*column) bool {
	e := gather(valuesOf(picked))
	quoted := slices.ContainsFunc(picked, func(c *column) bool { return t.byPath[c.name] != nil && t.byPath[c.name].quoted })
	return !quoted && !e.isSpelt() || e.isPrefixed() && e.leadingZero == 0 && e.longest <= lex.HexRun
}
