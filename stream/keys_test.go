package stream

import (
	"bytes"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"io"
	"testing"
)

// The package's doc says so, and must change if Go does.
func TestGosKeyGeneratorsIgnoreTheirReader(t *testing.T) {
	for name, generate := range map[string]func(io.Reader) (any, error){
		"ecdsa": func(r io.Reader) (any, error) { return ecdsa.GenerateKey(elliptic.P256(), r) },
		"ecdh":  func(r io.Reader) (any, error) { return ecdh.X25519().GenerateKey(r) },
		"rsa":   func(r io.Reader) (any, error) { return rsa.GenerateKey(r, 1024) },
		"prime": func(r io.Reader) (any, error) { return rand.Prime(r, 64) },
	} {
		if _, err := generate(open(bytes.NewReader(nil))); err != nil {
			t.Errorf("%s noticed that its Reader is empty: %v", name, err)
		}
	}
}
