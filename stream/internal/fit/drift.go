package fit

import "github.com/fairbits/fairbits/extract"

// BearsDrift reports whether a method stays exact while the probabilities drift
// slowly within a frame. Only a local method does, and none is local under a
// model, which gathers each sequence from all over the frame.
func BearsDrift(method extract.Method, model extract.Model) bool {
	modelled, err := extract.Modelled(method, model)
	if err != nil {
		return false
	}
	_, isLocal := modelled.NewExtractor().(extract.LocalExtractor)
	return isLocal
}
