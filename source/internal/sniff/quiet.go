package sniff

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/fairbits/fairbits/source/internal/lex"
	"github.com/fairbits/fairbits/source/internal/plan"
)

// Quiet readings of 16 bits lie close together, at any level. Their top bits need not
// be constant, and their bytes may even spell text.

const (
	// quietPairs is how many neighbours are compared.
	quietPairs = 512
	// quietStep is the most that half of the readings differ from the one before.
	quietStep = 1 << 11
	// narrowSpan is the most that readings span if they could pass for text.
	narrowSpan = 1 << 8
)

func wordsOf(prefix []byte, format plan.Format) (words []uint16) {
	order := binary.ByteOrder(binary.LittleEndian)
	if format == plan.U16BE {
		order = binary.BigEndian
	}
	for ; len(prefix) >= 2 && len(words) <= quietPairs; prefix = prefix[2:] {
		words = append(words, order.Uint16(prefix))
	}
	return words
}

// stepsBetween returns the sizes of the differences, which wrap around as those of signed samples do.
func stepsBetween(words []uint16) (sizes []int) {
	for i := 1; i < len(words); i++ {
		step := int(int16(words[i] - words[i-1]))
		sizes = append(sizes, max(step, -step))
	}
	return sizes
}

// quietFormat returns the byte order in which 16-bit words lie close together, or "".
//
// It is a sign test. If the bytes at even and odd places are alike, as those of
// flips and of single bytes are, a step is as likely to be smaller in either order.
func quietFormat(prefix []byte) plan.Format {
	const dominance = 7 // times as many steps are smaller
	little, big := stepsBetween(wordsOf(prefix, plan.U16LE)), stepsBetween(wordsOf(prefix, plan.U16BE))
	var wins, losses int
	for i := range little {
		if little[i] < big[i] {
			wins++
		} else if little[i] > big[i] {
			losses++
		}
	}
	format, steps := plan.U16LE, little
	if losses > wins {
		format, steps = plan.U16BE, big
		wins, losses = losses, wins
	}
	// Neighbouring steps share a word, so only half of them count.
	lead := float64(wins-losses) / 2
	surprise := lead * lead / float64(wins+losses+1) / math.Ln2
	slices.Sort(steps)
	if wins < dominance*losses || surprise < suspicious || steps[len(steps)/2] > quietStep {
		return ""
	}
	return format
}

// isNarrow reports words that all lie within narrowSpan, as those of a text with a title do not.
func isNarrow(words []uint16) bool { return slices.Max(words)-slices.Min(words) < narrowSpan }

// spellValues reports words that are nearly all one digit or flip, with a separator or a zero.
func spellValues(words []uint16) bool {
	const wordsPerSlip = 64
	slips := 0
	for _, word := range words {
		high, low := byte(word>>8), byte(word)
		isFiller := high == '0' || lex.Is(high, lex.Separator) || high == '\n' || high == '\r'
		if !isFiller || !lex.Is(low, lex.HexDigit|lex.Separator) && low != '\n' && low != '\r' && !lex.IsFlipWords([]byte{low}) {
			slips++
		}
	}
	return wordsPerSlip*slips <= len(words)
}
