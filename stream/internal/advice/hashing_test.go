package advice

import "testing"

func TestCommand(t *testing.T) {
	claim := Claim{MinEntropy: 2.479}
	for got, want := range map[string]string{
		claim.Command("ints", 12): "fairbits extract -m sha256 --min-entropy 2.47 --width 12",
		claim.Command("u8", 3):    "fairbits extract -m sha256 --min-entropy 2.47 --width 3 --from u8",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
