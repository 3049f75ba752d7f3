// Package fit tests whether one window of samples fits a model, measures how
// well, and searches for a model that fits better.
//
// Under a model, each bit of the input has a context (its lane, the state of
// its chain, and the bits of its sample above it), and all bits of one context
// share a bias. A misfit is a predictor: something known before the bit, such as
// an earlier bit, its position or the time, that tells more than its context does.
//
// The evidence for a predictor is a likelihood ratio: a Krichevsky-Trofimov
// mixture that uses it, against the best biases that the model could have had.
// Under the model that ratio has a mean of at most 1, which makes it an e-value.
// By Markov's inequality it passes 1/alpha with a chance of at most alpha, at any
// length and bias. Whatever is chosen by looking at the samples (the predictor,
// the size of its table, the prior) comes from a list that is fixed beforehand,
// and a union bound pays for the whole list.
//
// The files build on each other in this order:
//
//   - model.go has the limits of the tables. stretch.go, planes.go and series.go hold
//     the input, and numbering.go gives each bit its context.
//   - cell.go, counts.go and parts.go count bits. patterns.go and bylane.go do so faster
//     for flips with few contexts, and weigh.go turns counts into evidence.
//   - lags.go, nearlags.go, strongest.go and far.go screen many lags at once, to choose
//     which to weigh. Under a model they compare the input with simulation.go's.
//   - tester.go holds the Tester, and each family of predictors has a file of
//     its methods: recent.go, trend.go, periodic.go, drift.go, shareddrift.go,
//     lineends.go and echo.go. cost.go measures a model, and sorted.go recognises sorted input.
//   - fulltest.go runs the families as one test.
//   - predictors.go sets the codes of package predict against a model or a claim.
//   - search.go looks for a model, and diagnose.go completes a finding with it.
package fit
