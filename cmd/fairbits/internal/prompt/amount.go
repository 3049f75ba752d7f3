package prompt

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/device"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/forecast"
	"github.com/fairbits/fairbits/cmd/fairbits/internal/ui"
)

// commonSides is the die that is assumed until a flag names another.
const commonSides = 6

// Announce greets the user, and says how much to type for a job that is to make the
// given fair bits. If those are 0, the job makes all that it can.
func (k *Keyboard) Announce(job forecast.Job, wantedBits float64) {
	k.job = job
	k.greet()
	if wantedBits == 0 || k.report.Quiet {
		return
	}
	var needs []string
	if rolls := job.SamplesFor(wantedBits, k.die()); rolls > 0 && k.notation.named != typedFlips {
		needs = append(needs, fmt.Sprintf("%s of a fair die with %d sides", ui.Counted(rolls, "roll"), k.die().Sides))
	}
	if flips := job.SamplesFor(wantedBits, k.coin()); flips > 0 && k.notation.format() == typedFlips {
		needs = append(needs, ui.Counted(flips, "flip")+" of a fair coin")
	}
	if len(needs) > 0 {
		k.say("that takes about " + strings.Join(needs, ", or "))
	}
}

// AskForMore starts a batch, as those so far gave madeBits and left lackingBits
// to make. It reports false if the user gives up.
func (k *Keyboard) AskForMore(madeBits int64, lackingBits float64) bool {
	if k.batch.count == 0 {
		return false
	}
	k.earlier = append(k.earlier, k.batch.count)
	like := k.die()
	if k.notation.format() == typedFlips {
		like = k.coin()
	}
	amount := "more"
	relativeYield := k.job.RelativeYield(madeBits, k.earlier, like)
	if more := k.job.SamplesFor(lackingBits/relativeYield, like); more > 0 {
		amount = "about " + humanize.Comma(more) + " more"
	}
	k.say(fmt.Sprintf("that is %s short; type %s %ss and %s, or %[4]s alone to give up",
		ui.Counted(int64(math.Ceil(lackingBits)), "fair bit"), amount, k.notation.noun(), device.EndKeys))
	k.batch = batch{}
	for k.batch.count == 0 && k.batch.end == nil {
		k.readLine()
	}
	return k.batch.count > 0
}

func (k *Keyboard) coin() forecast.FairSource { return forecast.FairSource{Width: k.notation.width} }

func (k *Keyboard) die() forecast.FairSource {
	if k.notation.sides == 0 {
		return forecast.FairSource{Sides: commonSides}
	}
	return forecast.FairSource{Sides: k.notation.sides}
}
