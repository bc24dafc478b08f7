// Package igml learns an interpretable distance between graphs, itemsets or
// sequences:
//
//	d(G, G′) = Σ weight·(φ(G) − φ(G′))²
//
// where each φ says whether, or how often, a record contains one pattern, and
// only a few of all possible patterns get a weight.
//
// [Fit] solves a whole path of such metrics, from no pattern to many, and picks
// the one whose nearest-neighbour classifier does best on validation records.
// The resulting [Model] predicts, transforms and explains, and is saved with
// [Model.WriteJSON] and loaded with [ReadModel]. Package format reads files
// into the datasets that all of these take.
package igml
