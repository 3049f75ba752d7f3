// Package prompt takes flips or rolls that are typed at the user's own terminal. They
// come in batches, each of which ends at Ctrl-D and is then read as a file would be.
//
// Exactness rests on this: nothing that it shows or asks for depends on more than
// counts of samples and the output lengths of whole batches. In particular it never
// says "enough" within a batch, which would end the frame at a point that
// depends on the rolls.
package prompt

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strings"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/source"
)

// cutLineBytes is the length, with its newline, to which Linux cuts a typed line in silence.
const cutLineBytes = 4096

// Settings are what the flags say of typed input. A field that is zero is left open.
type Settings struct {
	Format string // as package source names it
	Sides  int    // of the die
	Width  int    // bits in a sample
}

// AreTypable reports whether people type input in such a format.
func (s Settings) AreTypable() bool {
	_, typable := notationOf(s.Format, s.Sides, s.Width)
	return typable
}

// Screen returns where to talk to someone who types, or nil. That is never a log,
// which nobody watches and which must not keep their rolls.
func Screen(report *ui.Reporter) io.Writer {
	if terminal := report.Terminal(); terminal != nil {
		return terminal
	}
	if own, err := device.OpenOwnScreen(); err == nil {
		return own
	}
	return nil
}

// A Keyboard prompts for lines, and gathers them into batches.
type Keyboard struct {
	lines  *bufio.Reader
	screen io.Writer
	report *ui.Reporter

	notation notation
	greeted  bool
	batch    batch

	job     forecast.Job
	earlier []int // the count of each batch before this one
}

// A batch is the lines that were accepted since the last Ctrl-D.
type batch struct {
	text   []byte   // as typed
	words  []string // in digits
	count  int      // flips or rolls
	starts lineStarts
	end    error // io.EOF once it is over, unless a read failed
}

// NewKeyboard returns a Keyboard that reads from keys and prompts on screen. The settings must be typable.
func NewKeyboard(s Settings, keys io.Reader, screen io.Writer, report *ui.Reporter) *Keyboard {
	n, _ := notationOf(s.Format, s.Sides, s.Width)
	return &Keyboard{lines: bufio.NewReader(keys), screen: screen, report: report, notation: n}
}

// FixWidth gives all batches one width, where it would otherwise change with the
// highest roll of each. It returns that width, or 0 if the settings leave it open.
func (k *Keyboard) FixWidth() int {
	n := &k.notation
	if n.width == 0 && n.named == typedFlips {
		return 1
	}
	if n.width == 0 {
		n.width = bits.Len(uint(n.sides))
	}
	return n.width
}

// Batch returns the text of the present batch, and the options that read it as it was meant.
func (k *Keyboard) Batch() (io.Reader, []source.Option, error) {
	k.greet()
	var opts []source.Option
	if k.notation.width != 0 {
		opts = append(opts, source.WithWidth(k.notation.width))
	}
	if k.notation.named == typedFlips {
		return &liveBatch{keyboard: k}, opts, nil // a local method need not wait for their end
	}
	for k.batch.end == nil {
		k.readLine()
	}
	switch {
	case k.batch.end != io.EOF:
		return nil, nil, k.batch.end
	case k.batch.starts.showTable():
		return bytes.NewReader(k.batch.text), opts, nil
	case k.batch.starts.lookNumbered():
		k.report.Warn("the lines start with numbers that count up, which were taken for rolls; if they only number the lines, the output is not uniform, so type the rolls alone")
	}
	text, textOpts := k.notation.capture(k.batch.words)
	return strings.NewReader(text), append(opts, textOpts...), nil
}

// A liveBatch gives a batch as it is typed.
type liveBatch struct {
	keyboard *Keyboard
	passedOn int // words that have been put in unread
	unread   strings.Reader
}

func (l *liveBatch) Read(p []byte) (int, error) {
	b := &l.keyboard.batch
	for l.unread.Len() == 0 {
		switch {
		case l.passedOn < len(b.words):
			l.unread.Reset(strings.Join(b.words[l.passedOn:], " ") + "\n")
			l.passedOn = len(b.words)
		case b.end != nil:
			return 0, b.end
		default:
			l.keyboard.readLine()
		}
	}
	return l.unread.Read(p)
}

// show writes to the screen. There is nowhere to report that this failed.
func (k *Keyboard) show(text string) { _, _ = io.WriteString(k.screen, text) }

func (k *Keyboard) say(text string) { k.show(ui.Message(text)) }

func (k *Keyboard) greet() {
	if k.greeted || k.report.Quiet {
		return
	}
	k.greeted = true
	what := "rolls, or flips as 0 and 1 or H and T"
	if k.notation.named == typedFlips {
		what = "flips as 0 and 1 or H and T"
	} else if k.notation.named != "" {
		what = "rolls"
	}
	k.say("type " + what + ", as many on a line as you like; " + device.EndKeys + " ends them")
}

// readLine prompts for a line, and adds it to the batch unless it is mistyped.
func (k *Keyboard) readLine() {
	prompts := !k.report.Quiet
	if prompts {
		k.show(fmt.Sprintf("%d so far> ", k.batch.count))
	}
	line, end := k.lines.ReadString('\n')
	if endsMidLine := end != nil && (prompts || line != ""); endsMidLine {
		k.show("\n")
	}
	if errors.Is(end, device.ErrInterrupted) {
		line, end = "", io.EOF // a line that was not entered may end inside a number
	}
	k.batch.end = end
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

// accept adds a line to the batch. next is the notation with that line taken in.
func (k *Keyboard) accept(line string, words []string, next notation) {
	b := &k.batch
	b.text = append(b.text, line...)
	b.starts.add(words[0])
	b.words = append(b.words, words...)
	if next.format() == k.notation.format() {
		b.count += len(next.values(words))
	} else {
		b.count = len(next.values(b.words))
	}
	if next.guessesNumbers() && !k.notation.guessesNumbers() {
		k.say("taking each number for one roll, whatever its digits; for dice of up to 9 sides, start again with --sides")
	}
	k.notation = next
}

// reassurance ends the warning about a mistyped line.
func (k *Keyboard) reassurance() string {
	if k.batch.count == 0 && k.earlier == nil {
		return ", or pipe in text of another kind"
	}
	return "; the lines before it are kept"
}
