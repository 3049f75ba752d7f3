package sniff

import (
	"bytes"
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
	tallies  map[string]int
	hasKeys  bool
	hasGaps  bool // some value is null or NaN
	hasLoose bool // some value stands outside all brackets
	faulty   bool // the text stops being JSON, or passes a limit
	broken   bool // it does so outside all brackets, or before any key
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
	t := readTree(d.from(first), d.whole)
	// A list without keys is read as any other, and JSON may be only a title.
	if isTitle := t.hasLoose || t.broken && len(t.lists()) == 0; !named && (isTitle || !t.hasKeys && (!t.hasGaps || t.broken || req.SkipLines)) {
		return nil, nil
	}
	f := &finding{}
	f.Text = plan.Text{Layout: plan.InJSON, FirstLine: int64(first), Titles: titles}
	var picked []*column
	var err error
	if req.Column != "" {
		picked, err = t.named(&f.Text.Keys, d.whole, req)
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
	f.values, f.Select.Lanes = valuesOf(picked), len(f.Text.Keys.Paths)
	if paths := f.Text.Keys.Paths; paths[0] != "" {
		f.Notes = []string{"the values of " + report.Quoted(paths)}
	}
	f.settled = t.areNumbers(picked) && (named || req.Format == "")
	if f.settled {
		f.take(numbers)
		f.Warnings = doubtCounting(f.values, req)
	}
	return f, nil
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

func readTree(text []byte, whole bool) *tree {
	t := &tree{byPath: map[string]*branch{}, tallies: map[string]int{}}
	var walker lex.JSONWalker
	visit := func(v *lex.JSONValue) (int, *report.Fault) {
		t.hasLoose = t.hasLoose || !walker.Nested()
		if v.Last || len(v.Text) >= lex.MaxNumber {
			t.add(v, walker.InList())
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

func (t *tree) add(v *lex.JSONValue, inList bool) {
	t.hasKeys, t.hasGaps = t.hasKeys || len(v.Path) > 0, t.hasGaps || !v.Quoted && lex.IsMissing(v.Text)
	dot := bytes.LastIndexByte(v.Path, '.')
	if key := (lex.Cell{Text: v.Path[dot+1:]}); !inList && !v.Quoted && key.StartsWithNumber() {
		t.tallies[string(v.Path[:max(dot, 0)])]++
		return
	}
	b := t.byPath[string(v.Path)]
	if b == nil {
		b = &branch{column: column{name: string(v.Path)}}
		t.all, t.byPath[b.name] = append(t.all, &b.column), b
	}
	b.inList, b.quoted = b.inList || inList, b.quoted || v.Quoted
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
		return (len(c.cells) > 1 || b.inList || isRun) && (c.values || c.decimals || c.trend != noTrend)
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
		return nil, severalColumns("the JSON", data, "")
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
	keys.Paths, keys.Unseen = []string{req.Column}, true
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
