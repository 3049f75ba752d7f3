package cli

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/output"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
	"github.com/fairbits/fairbits/extract"
	"github.com/fairbits/fairbits/stream"
)

// drawBatch is how many draws are made at once from a file.
const drawBatch = 4096

// A drawing is a run of the draw command.
type drawing struct {
	*job
	choices
	printer *output.DrawPrinter
	shuffle *sparseShuffle // for distinct draws with no weights, or nil
	urn     *stream.Urn    // for those with weights, or nil
	drawer  *stream.Drawer // nil before the first input, and the same for all
	drawn   int64
}

type drawFlags struct {
	choice  choiceFlags
	recycle bool
	in      inputFlags
	method  methodFlags
	out     outputFlags
}

func drawCommand(r *run) *cobra.Command {
	f := new(drawFlags)
	cmd := &cobra.Command{
		Use:   "draw {N | --items LIST | --weights W,W,... | --float} [FILE...]",
		Short: "Write exactly uniform integers below N, or lines of a list",
		Long: `Write exactly uniform integers from 0 to N-1, one a line. N is at most 2^64 - 1.
With --items, write lines of a list instead. With --weights or --weighted, each has
exactly the chance that its weight gives it. With - as FILE at a terminal, you are
prompted for rolls or flips. If a FILE falls short, the draws go on in the next.

By default a draw costs at least the sum of N's prime factors in flips. With
--recycle, it costs about log2(N) of a method's fair bits. A method, a model,
--auto, --distinct and each flag that takes the place of N turn that on too.`,
		Example: `  fairbits draw 6 capture.txt --min 1 --count 10
  fairbits draw 1000003 capture.txt --recycle -m cascade
  fairbits draw --weights 1,1,2.5 capture.txt --auto --count 10
  fairbits draw 49 capture.txt --min 1 --count 6 --distinct
  fairbits draw --items words.txt - --sides 6 --count 6 -m cascade`,
		RunE: r.action(func(args []string) error { return runDraw(r, f, args) }),
	}
	f.choice.add(cmd.Flags())
	cmd.Flags().BoolVar(&f.recycle, "recycle", false, "draw from fair bits, and keep what each draw leaves unused")
	f.in.add(cmd)
	f.in.addSides(cmd)
	f.method.add(cmd)
	f.in.addHealth(cmd)
	f.out.add(cmd)
	addSummaryFlags(cmd, r.report)
	return cmd
}

func runDraw(r *run, f *drawFlags, args []string) error {
	chosen, names, err := f.choice.parse(args)
	if err != nil {
		return r.explainBound(err, args)
	}
	r.bound = args[:len(args)-len(names)]
	j, err := newJob(r, &f.in, &f.method, names)
	if err != nil {
		return err
	}
	d := &drawing{job: j, choices: chosen}
	out, err := d.prepareOutput(f)
	if errors.Is(err, device.ErrInterrupted) {
		return j.shortfall(0, 0, "draw")
	} else if err != nil {
		return err
	}
	if err := j.followBestRoute(); err != nil {
		return out.Finish(err)
	}
	// With no method and no model, a Drawer takes its draws from the flips themselves, by A3.
	wantsFairBits := f.recycle || r.given.Changed("method") || len(f.choice.standIns()) > 0 || d.distinct
	if wantsFairBits {
		j.streamOptions = append(j.streamOptions, stream.WithMethod(j.method))
	}
	switch {
	case d.distinct && d.weights != nil:
		d.urn = d.weights.NewUrn()
	case d.distinct:
		d.shuffle = newSparseShuffle(d.n, d.wanted)
	}
	d.printer = &output.DrawPrinter{Out: out, Items: d.items, Offset: d.offset, AsFloats: d.areFloats}
	j.start()
	err = d.drawAll(out)
	if printErr := d.printer.Flush(); printErr != nil {
		err = printErr
	}
	j.summary.Draws = &d.drawn
	if d.areFloats {
		j.summary.DrawNoun = "number"
	}
	j.finish(j.summary.BitsOut)
	return out.Finish(err)
}

// prepareOutput reads the list, if there is one, and then opens the output.
func (d *drawing) prepareOutput(f *drawFlags) (*output.Output, error) {
	protected := d.protectedFiles()
	if f.choice.listed() {
		listed, info, err := f.choice.fromList(d.inputs)
		if err != nil {
			return nil, err
		}
		d.choices = listed
		protected = append(protected, info)
	}
	return d.openOutput(f.out.request(protected))
}

// drawAll makes the draws that are wanted, or says why they fall short.
func (d *drawing) drawAll(out *output.Output) (err error) {
	if d.typist == nil {
		err = d.fromFiles()
	} else {
		err = d.fromTypist(out)
	}
	switch {
	case errors.Is(err, device.ErrInterrupted):
		return d.shortfall(d.drawn, d.wanted, "draw")
	case err == nil && d.fallsShort():
		return d.shortfall(d.drawn, d.wanted, "draw", d.savingHint())
	}
	return err
}

func (d *drawing) fallsShort() bool { return d.drawn < max(d.wanted, 1) }

// fromFiles draws from each file in turn, until there is enough.
func (d *drawing) fromFiles() error {
	d.showReading()
	return d.eachFile(func(in *input) (bool, error) {
		err := d.drawFrom(in)
		return d.wanted != 0 && !d.fallsShort(), err
	})
}

// fromTypist draws from one typed batch after another, until there is enough or the user gives up.
func (d *drawing) fromTypist(out *output.Output) error {
	d.printer.Unbuffered = true
	if d.wanted != 0 {
		out.Hold()
	}
	d.streamOptions = d.typist.announce(d.forecast(), d.bitsOf(d.wanted))
	for {
		in, err := d.typist.open()
		if err != nil {
			return err
		}
		if err := d.drawFrom(in); err != nil {
			return err
		}
		madeBits := d.summary.BitsOut
		if !d.fallsShort() || !d.typist.askForMore(madeBits, d.lackingBits(d.drawn, madeBits)) {
			return nil
		}
	}
}

// forecast describes the drawing to package forecast.
func (d *drawing) forecast() forecast.Job {
	const margin = 1.25 // over the mean cost, which would fall short every other time
	job := forecast.Job{Options: d.streamOptions}
	trial, err := stream.NewDrawer(nil, d.streamOptions...)
	if err == nil && !trial.Recycles() && d.n > 1 {
		cost, _ := extract.DrawCost(d.n, 0.5) // 0 for an n that A3 will refuse
		job.FlipsPerBit = margin * cost / math.Log2(float64(d.n))
	}
	return job
}

// drawFrom draws from an input until it ends or there is enough, and closes it.
func (d *drawing) drawFrom(in *input) error {
	defer in.close()
	flips, opts, err := d.streamOf(in)
	if err != nil {
		return err
	}
	if err := d.feedDrawer(flips, opts); err != nil {
		return err
	}
	defer d.record(in, d.drawer)
	check := d.newCheck(in, d.drawer)
	defer check.end()
	if err := check.checkNamedOnce(); err != nil {
		return err
	}
	stop := d.showWait(in, opts)
	defer stop()
	if in.isLive() {
		return d.printDraws(1, check) // a batch would hold back its first draws while the source stalls
	}
	return d.printDraws(drawBatch, check)
}

// feedDrawer gives the Drawer its next input, and names in the summary how it draws.
func (d *drawing) feedDrawer(flips io.Reader, opts []stream.Option) (err error) {
	if d.drawer == nil {
		d.drawer, err = stream.NewDrawer(flips, opts...)
	} else {
		err = d.drawer.Continue(flips)
	}
	if err != nil {
		return ui.AsUsage(err)
	}
	if d.drawer.Recycles() {
		d.summary.Method = d.method.Name()
		return nil
	}
	d.summary.Method = "A3"
	_, err = extract.NewA3(d.n) // refuses an n that is too costly, before any flip is spent
	return err
}

func (d *drawing) printDraws(batchSize int, check *check) error {
	batch := make([]uint64, batchSize)
	for d.wanted == 0 || d.drawn < d.wanted {
		if d.wanted != 0 {
			batch = batch[:min(int64(len(batch)), d.wanted-d.drawn)]
		}
		n, drawErr := d.fill(batch)
		check.passOnWarnings()
		if err := d.printer.Print(batch[:n]); err != nil {
			return err
		}
		d.drawn += int64(n)
		readsNothing := d.possible() == 1 // so an interrupt cannot end these draws by ending the input
		if drawErr == io.EOF || readsNothing && d.interrupt.Happened() {
			return nil
		}
		if drawErr != nil {
			return check.explain(drawErr)
		}
	}
	return nil
}

// fill puts the next draws in batch, and returns how many it has put.
func (d *drawing) fill(batch []uint64) (int, error) {
	switch {
	case d.shuffle != nil:
		return d.shuffle.fill(d.drawer, batch)
	case d.urn != nil:
		return d.fillFromUrn(batch)
	case d.weights != nil:
		return d.drawer.FillWeighted(batch, d.weights)
	}
	return d.drawer.Fill(batch, d.n)
}

func (d *drawing) fillFromUrn(batch []uint64) (n int, err error) {
	for ; n < len(batch); n++ {
		batch[n], err = d.drawer.DrawFrom(d.urn)
		if err != nil {
			break
		}
	}
	return n, err
}

// savingHint says how to get more draws from an input.
func (d *drawing) savingHint() string {
	if d.drawer.Recycles() {
		return d.yieldHint("lower --count")
	}
	cost, _ := extract.DrawCost(d.n, 0.5) // feedDrawer has accepted n
	return fmt.Sprintf("each draw costs %s flips or more; --recycle -m cascade needs about %.1f of a fair coin",
		humanize.CommafWithDigits(cost, 1), math.Log2(float64(d.n)))
}
