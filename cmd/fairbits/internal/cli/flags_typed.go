package cli

import (
	"bufio"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/fairbits/fairbits/source"
)

// newKeyboard returns nil unless the only input is typed, in a format that people type.
func (all *inputs) newKeyboard() (*keyboard, error) {
	n, typable := all.flags.notation(len(all.options))
	var screen io.Writer
	if typable && len(all.names) == 1 && namesOwnTerminal(all.names[0], all.infos[0]) {
		screen = all.report.screen()
	}
	if screen == nil {
		if all.flags.sides.given {
			return nil, usageError("--sides is only for rolls that are typed at the terminal, as digits or numbers",
				"leave out --sides, or give - as the only input, with no other input flag")
		}
		return nil, nil
	}
	d, err := openDevice(all.names[0], all.interrupt, &all.count)
	if err != nil {
		return nil, err
	}
	return &keyboard{run: all.run, lines: bufio.NewReader(d), screen: screen, notation: n}, nil
}

func (f *inputFlags) addSides(flags *pflag.FlagSet) {
	f.sides = numberFlag(0, 2, 1<<source.MaxWidth-1)
	flags.Var(&f.sides, "sides", "rolls that are typed must be from 1 to N")
}

// notation returns what the flags say of typed input. It is not typable if any of
// their source options, such as a column, asks for more than plain values.
func (f *inputFlags) notation(options int) (n notation, typable bool) {
	n = notation{sides: int(f.sides.value), width: int(f.width.value)}
	switch from := f.from.value; {
	case from == typedDigits || from == typedNumbers || from == typedFlips && n.sides == 0:
		n.named = from
	case from != "auto":
		return n, false
	case n.sides > 9:
		n.named = typedNumbers
	case n.sides > 0:
		n.named = typedDigits
	}
	plainOptions := 1 // the format
	if f.width.given {
		plainOptions++
	}
	return n, options == plainOptions
}

// screen returns where to talk to someone who types, or nil. That is never a log,
// which nobody watches and which must not keep their rolls.
func (r *reporter) screen() io.Writer {
	if !r.json && isTerminal(r.stderr) {
		return r.stderr
	}
	if f, err := os.OpenFile(ownScreen, os.O_WRONLY, 0); err == nil {
		return f
	}
	return nil
}
