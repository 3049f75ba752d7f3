package lex

// A Vocabulary is a pair of names for the two sides. A text keeps to one, so
// that a message such as "1" among H and T is never taken for a flip.
type Vocabulary string

// The vocabularies.
const (
	ZeroOne    Vocabulary = "0 or 1"
	headsTails Vocabulary = "H, T, heads or tails"
	trueFalse  Vocabulary = "true or false"
)

// A FlipWord is a word for one side.
type FlipWord struct {
	Text       string
	Flip       uint64
	Vocabulary Vocabulary
}

// flipWords has each word before those that it starts with.
var flipWords = []FlipWord{
	{"heads", 1, headsTails}, {"head", 1, headsTails}, {"h", 1, headsTails},
	{"tails", 0, headsTails}, {"tail", 0, headsTails}, {"true", 1, trueFalse}, {"t", 0, headsTails},
	{"false", 0, trueFalse},
}

// MatchFlipWord returns the word at the start of text, in any case. It reports
// undecided if more text could make that a longer word.
func MatchFlipWord(text []byte, final bool) (word *FlipWord, undecided bool) {
	for i := range flipWords {
		word, n := &flipWords[i], 0
		for n < len(word.Text) && n < len(text) && text[n]|0x20 == word.Text[n] {
			n++
		}
		if n == len(word.Text) {
			return word, false
		} else if n == len(text) && !final {
			return nil, true
		}
	}
	return nil, false
}

// IsFlipWords reports whether a token is nothing but words for flips.
func IsFlipWords(token []byte) bool {
	for len(token) > 0 {
		word, _ := MatchFlipWord(token, true)
		if word == nil {
			return false
		}
		token = token[len(word.Text):]
	}
	return true
}
