package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/source"
	"github.com/fairbits/fairbits/stream"
)

// cutLineBytes is the length, with its newline, to which Linux cuts a typed line in silence.
const cutLineBytes = 4096

// A keyboard takes flips or rolls that are typed at the user's own terminal. They
// come in batches, each of which ends at Ctrl-D and is read as a file would be.
//
// Exactness rests on this: nothing that it shows or asks for depends on more than
// counts of samples and the output lengths of whole batches. In particular it never
// says "enough" within a batch, which would end the frame at a point that
// depends on the rolls.
type keyboard struct {
	*run
	lines  *bufio.Reader
	screen io.Writer

	notation notation
	greeted  bool
	batch

	forecast forecast
	earlier  []int // the count of each batch before this one
}

// A batch is the lines that were accepted since the last Ctrl-D.
type batch struct {
	text   []byte   // as typed
	words  []string // in digits
	count  int      // flips or rolls
	starts lineStarts
	end    error // io.EOF once it is over, unless a read failed

	passedOn int // words that Read has put in unread
	unread   strings.Reader
}

// show writes to the screen. There is nowhere to report that this failed.
func (k *keyboard) show(text string) { _, _ = io.WriteString(k.screen, text) }

func (k *keyboard) say(text string) { k.show("fairbits: " + printable(text) + "\n") }

// guide says what --quiet leaves out.
func (k *keyboard) guide(text string) {
	if !k.report.quiet {
		k.say(text)
	}
}

// prepare readies a run that is to make the given fair bits, or all that it can
// if that is 0, and returns the options for its streams.
func (k *keyboard) prepare(f forecast, wantedBits float64) []stream.Option {
	f.options = append(f.options, stream.WithConcurrency(1)) // a worker would prompt ahead
	k.forecast = f
	if k.greet(); wantedBits == 0 || k.report.quiet {
		return f.options
	}
	var needs []string
	if rolls := f.samplesFor(wantedBits, k.die()); rolls > 0 && k.notation.named != typedFlips {
		needs = append(needs, fmt.Sprintf("%s of a fair die with %d sides", counted(rolls, "roll"), k.die().sides))
	}
	if flips := f.samplesFor(wantedBits, k.coin()); flips > 0 && k.notation.format() == typedFlips {
		needs = append(needs, counted(flips, "flip")+" of a fair coin")
	}
	if len(needs) > 0 {
		k.say("that takes about " + strings.Join(needs, ", or "))
	}
	return f.options
}

func (k *keyboard) coin() fairSource { return fairSource{width: k.notation.width} }

func (k *keyboard) die() fairSource {
	if k.notation.sides == 0 {
		return fairSource{sides: 6}
	}
	return fairSource{sides: k.notation.sides}
}

func (k *keyboard) greet() {
	if k.greeted {
		return
	}
	k.greeted = true
	what := "rolls, or flips as 0 and 1 or H and T"
	if k.notation.named == typedFlips {
		what = "flips as 0 and 1 or H and T"
	} else if k.notation.named != "" {
		what = "rolls"
	}
	k.guide("type " + what + ", as many on a line as you like; " + endKeys + " ends them")
}

// readLine prompts for a line, and adds it to the batch unless it is mistyped.
func (k *keyboard) readLine() {
	if !k.report.quiet {
		k.show(fmt.Sprintf("%d so far> ", k.count))
	}
	var line string
	if line, k.end = k.lines.ReadString('\n'); k.end != nil && (line != "" || !k.report.quiet) {
		k.show("\n")
	}
	if errors.Is(k.end, errInterrupted) {
		line, k.end = "", io.EOF // a line that was not entered may end inside a number
	}
	next, words, err := k.notation.read(line)
	if len(line) == cutLineBytes {
		err = errors.New("the terminal may have cut so long a line")
	}
	if err != nil {
		k.say(fmt.Sprintf("warning: %v; that whole line is left out, so type it again%s", err, k.reassurance()))
		return
	}
	if len(words) > 0 {
		k.accept(line, words, next)
	}
}

func (k *keyboard) accept(line string, words []string, next notation) {
	k.text = append(k.text, line...)
	k.starts.add(words[0])
	before := k.notation
	k.notation, k.words, k.count = next, append(k.words, words...), k.count+len(next.values(words))
	if next.format() != before.format() {
		k.count = len(next.values(k.words))
	}
	if guessesNumbers(next) && !guessesNumbers(before) {
		k.say("taking each number for one roll, whatever its digits; for dice of up to 9 sides, start again with --sides")
	}
}

func guessesNumbers(n notation) bool {
	return n.named == "" && n.grouping == typedNumbers && n.format() == typedNumbers
}

func (k *keyboard) reassurance() string {
	if k.count == 0 && k.earlier == nil {
		return ", or pipe in text of another kind"
	}
	return "; the lines before it are kept"
}

// capture returns the bytes of an open input, and the options that read them. Those
// of a keyboard are its next batch.
func (all *inputs) capture(d *device) (io.Reader, []source.Option, error) {
	k := all.keyboard
	if k == nil {
		all.doubtCooking(d)
		return d, all.options, nil
	}
	k.greet()
	if k.notation.named == typedFlips {
		return k, all.options, nil // a local method need not wait for their end
	}
	for k.end == nil {
		k.readLine()
	}
	switch {
	case k.end != io.EOF:
		return nil, nil, k.end
	case k.starts.showTable():
		return bytes.NewReader(k.text), all.options, nil
	case k.starts.lookNumbered():
		k.report.warn("the lines start with numbers that count up, which were taken for rolls; if they only number the lines, the output is not uniform, so type the rolls alone")
	}
	text, opts := k.notation.capture(k.words)
	return strings.NewReader(text), slices.Concat(all.options, opts), nil
}

// Read gives the batch as it is typed.
func (k *keyboard) Read(p []byte) (int, error) {
	for k.unread.Len() == 0 {
		switch {
		case k.passedOn < len(k.words):
			k.unread.Reset(strings.Join(k.words[k.passedOn:], " ") + "\n")
			k.passedOn = len(k.words)
		case k.end != nil:
			return 0, k.end
		default:
			k.readLine()
		}
	}
	return k.unread.Read(p)
}

// askForMore starts a batch, as those so far gave madeBits and left lackingBits
// to make. It reports false if the user gives up, or if nobody is typing.
func (k *keyboard) askForMore(madeBits int64, lackingBits float64) bool {
	if k == nil || k.count == 0 || k.interrupt.happened() {
		return false
	}
	k.earlier = append(k.earlier, k.count)
	like := k.die()
	if k.notation.format() == typedFlips {
		like = k.coin()
	}
	amount := "more"
	if more := k.forecast.samplesFor(lackingBits/k.forecast.share(madeBits, k.earlier, like), like); more > 0 {
		amount = "about " + humanize.Comma(more) + " more"
	}
	k.say(fmt.Sprintf("that is %s short; type %s %ss and %s, or %[4]s alone to give up",
		counted(int64(math.Ceil(lackingBits)), "fair bit"), amount, k.notation.noun(), endKeys))
	k.batch = batch{}
	for k.count == 0 && k.end == nil {
		k.readLine()
	}
	return k.count > 0
}
