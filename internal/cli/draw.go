package cli

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

type drawing struct {
	*run
	in          inputFlags
	method      methodFlags
	out         outputFlags
	count       number
	least       string
	recycle     bool
	namedMethod func() bool

	n       uint64
	printer *printer
	summary *summary
	drawn   int64
}

func (r *run) drawCommand() *cobra.Command {
	d := &drawing{run: r, count: numberFlag(1, 0, math.MaxInt64)}
	cmd := &cobra.Command{
		Use:   "draw N [FILE]",
		Short: "Write exactly uniform integers below N",
		Long: `Write exactly uniform integers from 0 to N-1, one a line. N is at most 2^64 - 1.

By default a draw costs at least the sum of N's prime factors in flips. With
--recycle, a method or a model, it costs about log2(N) of the method's fair bits.`,
		Example: `  fairbits draw 6 capture.txt --min 1 --count 10
  fairbits draw 1000003 capture.txt --recycle -m cascade`,
		Args: cobra.RangeArgs(1, 2),
		RunE: r.action(d.draw),
	}
	flags := cmd.Flags()
	flags.Var(&d.count, "count", "how many to draw; 0 is all that the input gives")
	flags.StringVar(&d.least, "min", "0", "add `M` to each, which may be negative")
	flags.BoolVar(&d.recycle, "recycle", false, "draw from fair bits, and keep what each draw leaves unused")
	d.in.add(cmd)
	d.method.add(cmd)
	d.in.addHealth(cmd)
	d.out.add(cmd)
	r.report.addFlags(flags)
	d.namedMethod = func() bool { return flags.Changed("method") }
	return cmd
}

func (d *drawing) draw(args []string) (err error) {
	if d.n, err = parseUint64("N", args[0], 1); err != nil {
		return err
	}
	if d.n == 1 && d.count.value == 0 {
		return usageError("draws below 1 use no input, so all of them would never end", "give --count a number above 0")
	}
	offset, err := parseOffset(d.least, d.n)
	if err != nil {
		return err
	}
	method, err := d.method.method(&d.in)
	if err != nil {
		return err
	}
	all, err := d.newInputs(&d.in, args[1:])
	if err != nil {
		return err
	}
	out, err := d.openOutput(d.out, all.infos, false)
	if err != nil {
		return err
	}
	if !out.terminal {
		d.report.showProgress("reading", &all.count, all.size())
	}
	opts := d.method.options()
	if d.recycle || d.namedMethod() {
		opts = append(opts, stream.WithMethod(method))
	}
	d.printer, d.summary = &printer{out: out, offset: offset}, newSummary(method.Name())
	err = d.drawFile(all, opts)
	if errors.Is(err, errInterrupted) {
		err = d.short(0, 0, "draw")
	}
	if printErr := d.printer.flush(); printErr != nil {
		err = printErr
	}
	d.summary.Draws, d.summary.Interrupted, d.report.summary = &d.drawn, d.interrupt.happened(), d.summary
	return out.finish(err)
}

func (d *drawing) drawFile(all *inputs, opts []stream.Option) error {
	in, err := all.open(all.names[0])
	if err != nil {
		return err
	}
	defer in.close()
	drawer, err := stream.NewDrawer(in, opts...)
	if err != nil {
		return badModel(err)
	}
	if !drawer.Recycles() {
		d.summary.Method = "A3"
		if _, err := extract.NewA3(d.n); err != nil {
			return err
		}
	}
	defer func() { d.summary.add(in, drawer) }()

	// A batch would hold back its first draws while a live source stalls.
	batch := make([]uint64, 4096)
	if in.mayBlock() {
		batch = batch[:1]
	}
	for err == nil && (d.count.value == 0 || d.drawn < d.count.value) {
		if d.count.value != 0 {
			batch = batch[:min(int64(len(batch)), d.count.value-d.drawn)]
		}
		var n int
		n, err = drawer.Fill(batch, d.n)
		in.passOnDoubts(d.method.tolerated(drawer.Misfit()))
		if err := d.printer.print(batch[:n]); err != nil {
			return err
		}
		if d.drawn += int64(n); d.n == 1 && d.interrupt.happened() {
			err = io.EOF // these draws read nothing that the interrupt could end
		}
	}
	switch {
	case err != nil && err != io.EOF:
		return in.explain(err)
	case d.drawn < max(d.count.value, 1):
		return d.short(d.drawn, d.count.value, "draw", d.savingHint(drawer))
	}
	return nil
}

func (d *drawing) savingHint(drawer *stream.Drawer) string {
	if !drawer.Recycles() {
		cost, _ := extract.DrawCost(d.n, 0.5) // n is valid by now
		return fmt.Sprintf("each draw costs %s flips or more; --recycle -m cascade needs about %.1f of a fair coin",
			humanize.CommafWithDigits(cost, 1), math.Log2(float64(d.n)))
	}
	return yieldHint(d.summary.Method, "lower --count")
}
