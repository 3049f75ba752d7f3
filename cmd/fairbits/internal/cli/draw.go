package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

type drawing struct {
	*run
	choice      choiceFlags
	in          inputFlags
	method      methodFlags
	out         outputFlags
	recycle     bool
	namedMethod func() bool

	choices
	printer    *printer
	summary    *summary
	methodName string
	drawer     *stream.Drawer
	undealt    deck
	drawn      int64
}

func (r *run) drawCommand() *cobra.Command {
	d := &drawing{run: r}
	cmd := &cobra.Command{
		Use:   "draw {N | --items LIST} [FILE]",
		Short: "Write exactly uniform integers below N, or lines of a list",
		Long: `Write exactly uniform integers from 0 to N-1, one a line. N is at most 2^64 - 1.
With --items, write lines of a list instead. With - as FILE at a terminal, you
are prompted for rolls or flips.

By default a draw costs at least the sum of N's prime factors in flips. With
--recycle, --items, --distinct, a method or a model, it costs about log2(N) of
the method's fair bits.`,
		Example: `  fairbits draw 6 capture.txt --min 1 --count 10
  fairbits draw 1000003 capture.txt --recycle -m cascade
  fairbits draw 49 capture.txt --min 1 --count 6 --distinct
  fairbits draw --items words.txt - --sides 6 --count 6 -m cascade`,
		Args: cobra.MaximumNArgs(2),
		RunE: r.action(d.draw),
	}
	flags := cmd.Flags()
	d.choice.add(flags)
	flags.BoolVar(&d.recycle, "recycle", false, "draw from fair bits, and keep what each draw leaves unused")
	d.in.add(cmd)
	d.in.addSides(flags)
	d.method.add(cmd)
	d.in.addHealth(cmd)
	d.out.add(cmd)
	r.report.addFlags(flags)
	d.namedMethod = func() bool { return flags.Changed("method") }
	return cmd
}

func (d *drawing) draw(args []string) (err error) {
	if d.choices, args, err = d.choice.parse(args); err != nil {
		return err
	}
	all, method, err := d.method.resolve(d.run, &d.in, args)
	if err != nil {
		return err
	}
	out, err := d.prepareOutput(all)
	if errors.Is(err, errInterrupted) {
		return d.short(0, 0, "draw")
	} else if err != nil {
		return err
	}
	if all.keyboard == nil {
		d.report.showProgress("reading", &all.count, all.size())
	}
	opts := append(d.method.options(), stream.WithHistory(new(stream.History)))
	if d.recycle || d.namedMethod() || d.choice.listed() || d.choice.distinct {
		opts = append(opts, stream.WithMethod(method))
	}
	d.printer, d.summary, d.methodName = &printer{out: out, choices: d.choices}, newSummary(method.Name()), method.Name()
	err = d.drawAll(all, d.prepareTyping(all.keyboard, out, opts))
	if errors.Is(err, errInterrupted) {
		err = d.short(d.drawn, d.wanted, "draw")
	}
	if printErr := d.printer.flush(); printErr != nil {
		err = printErr
	}
	d.summary.Draws, d.summary.Interrupted, d.report.summary = &d.drawn, d.interrupt.happened(), d.summary
	d.method.hasher.stateGuarantee(d.summary, &d.report)
	return out.finish(err)
}

// prepareOutput reads the list, if there is one, and then opens the output.
func (d *drawing) prepareOutput(all *inputs) (*output, error) {
	precious := d.method.precious(all)
	if d.choice.listed() {
		choices, info, err := d.choice.fromList(all)
		if err != nil {
			return nil, err
		}
		d.choices, precious = choices, append(slices.Clip(precious), info)
	}
	return d.openOutput(d.out, precious, false)
}

func (d *drawing) drawAll(all *inputs, opts []stream.Option) error {
	err := d.drawFile(all, opts)
	for err == nil && d.fallsShort() && all.keyboard.askForMore(d.summary.BitsOut, d.lackingBits()) {
		err = d.drawFile(all, opts)
	}
	if err == nil && d.fallsShort() {
		return d.short(d.drawn, d.wanted, "draw", d.savingHint())
	}
	return err
}

func (d *drawing) fallsShort() bool { return d.drawn < max(d.wanted, 1) }

// drawFile draws from the input until there is enough, or it ends.
func (d *drawing) drawFile(all *inputs, opts []stream.Option) error {
	in, err := all.open(all.names[0])
	if err != nil {
		return err
	}
	defer in.close()
	if opts, err = d.method.fitted(opts, in); err != nil {
		return err
	}
	flips, err := all.forStream(in)
	if err != nil {
		return err
	}
	if d.drawer == nil {
		d.drawer, err = stream.NewDrawer(flips, opts...)
	} else {
		err = d.drawer.Continue(flips)
	}
	if err != nil {
		return badModel(err)
	}
	drawer := d.drawer
	if d.summary.Method = d.methodName; !drawer.Recycles() {
		d.summary.Method = "A3"
		if _, err := extract.NewA3(d.n); err != nil {
			return err
		}
	}
	defer d.summary.add(in, drawer)
	check := all.newCheck(in, drawer, d.method.strict)
	defer check.end()
	defer d.method.showFrameWait(in, opts)()

	// A batch would hold back its first draws while a live source stalls.
	batch := make([]uint64, 4096)
	if in.mayBlock() {
		batch = batch[:1]
	}
	for err == nil && (d.wanted == 0 || d.drawn < d.wanted) {
		if d.wanted != 0 {
			batch = batch[:min(int64(len(batch)), d.wanted-d.drawn)]
		}
		var n int
		if d.choice.distinct {
			n, err = d.undealt.deal(drawer, batch, d.n)
		} else {
			n, err = drawer.Fill(batch, d.n)
		}
		check.passOnDoubts()
		if err := d.printer.print(batch[:n]); err != nil {
			return err
		}
		if d.drawn += int64(n); d.n == 1 && d.interrupt.happened() {
			err = io.EOF // these draws read nothing that the interrupt could end
		}
	}
	if err == io.EOF {
		return nil
	}
	return check.explain(err)
}

func (d *drawing) savingHint() string {
	if !d.drawer.Recycles() {
		cost, _ := extract.DrawCost(d.n, 0.5) // n is valid by now
		return fmt.Sprintf("each draw costs %s flips or more; --recycle -m cascade needs about %.1f of a fair coin",
			humanize.CommafWithDigits(cost, 1), math.Log2(float64(d.n)))
	}
	return d.method.yieldHint("lower --count")
}
