package extract

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// ErrUnknownMethod is wrapped by [ByName]'s error for a name that nobody registered.
var ErrUnknownMethod = errors.New("extract: unknown method")

var (
	registryMu sync.RWMutex
	registry   = map[string]func(arg string) (Method, error){
		"prime":      withPrime(Prime),
		"dijkstra":   withPrime(Dijkstra),
		"vonneumann": plain(VonNeumann),
		"hoeffding":  plain(Hoeffding),
		"elias":      plain(Elias),
		"peres":      plain(Peres),
		"cascade":    plain(Cascade),
	}
)

// Register makes a method known to [ByName], usually from an init function.
// build gets the text after the colon in "name:arg", or "" if there is none.
// Register panics if build is nil, or if name is empty, has a colon or is taken.
// Built-in names never have a dot, so "example.name" cannot clash with a later one.
func Register(name string, build func(arg string) (Method, error)) {
	registryMu.Lock()
	defer registryMu.Unlock()
	if build == nil || name == "" || strings.Contains(name, ":") || registry[name] != nil {
		panic("extract: cannot register the method " + strconv.Quote(name))
	}
	registry[name] = build
}

// Names returns the registered names, sorted.
func Names() []string {
	registryMu.RLock()
	defer registryMu.RUnlock()
	return slices.Sorted(maps.Keys(registry))
}

// ByName returns the method for a name such as "cascade" or "prime:7". Without
// an argument, "prime" and "dijkstra" use blocks of 5. A [Hash] needs more than a
// name, so it comes only from its constructor.
func ByName(name string) (Method, error) {
	kind, arg, hasArg := strings.Cut(name, ":")
	registryMu.RLock()
	build := registry[kind]
	registryMu.RUnlock()
	if build == nil {
		return nil, fmt.Errorf("%w %q; the methods are %s", ErrUnknownMethod, name, strings.Join(Names(), ", "))
	}
	if hasArg && arg == "" {
		return nil, fmt.Errorf("extract: method %q has nothing after its colon; try %s", name, kind)
	}
	return build(arg)
}

func plain(method func() Method) func(string) (Method, error) {
	return func(arg string) (Method, error) {
		m := method()
		if arg != "" {
			return nil, fmt.Errorf("extract: %s takes no argument, but got %q; try %[1]s alone", m.Name(), arg)
		}
		return m, nil
	}
}

func withPrime(method func(p int) (Method, error)) func(string) (Method, error) {
	return func(arg string) (Method, error) {
		if arg == "" {
			return method(defaultPrime)
		}
		p, err := strconv.Atoi(arg)
		if err != nil {
			return nil, fmt.Errorf("extract: block size %q is not a prime from 2 to %d; try %d", arg, MaxPrime, defaultPrime)
		}
		return method(p)
	}
}
