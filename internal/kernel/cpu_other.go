//go:build !(amd64 || arm64) || !gc || purego

package kernel

// detectFeatures finds none, as this build has no assembly.
func detectFeatures() feature { return 0 }
