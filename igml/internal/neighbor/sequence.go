package neighbor

import (
	"cmp"
	"math"
	"math/bits"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/digest"
)

// The mismatch and spectrum kernels compare runs of these lengths.
const shortestRun, longestRun = 3, 5

// runLayers gives layer l a term for each run of shortest + l letters. key names
// a run, given its place and the code of each of its letters.
func runLayers(shortest int, code func(string) uint64, key func(at int, run []uint64) uint64) func(dataset.Record, int, int) [][]term {
	return func(r dataset.Record, first, end int) [][]term {
		letters := make([]uint64, len(r.Items))
		for i, item := range r.Items {
			letters[i] = code(item)
		}
		layers := make([][]term, end-first)
		for l := range layers {
			for at, length := 0, shortest+first+l; at+length <= len(letters); at++ {
				layers[l] = append(layers[l], term{key(at, letters[at:at+length]), 1, 1})
			}
		}
		return layers
	}
}

func hashRun(h uint64, run []uint64) uint64 {
	for _, letter := range run {
		h = digest.Pair(h, letter)
	}
	return h
}

// spectrum counts the runs that two sequences share exactly.
func spectrum(letters int64) *Kernel {
	names := variantNames("spectrum, runs of %d", shortestRun, longestRun)
	return &Kernel{
		Names: names, Default: 1, Bytes: letters * int64(len(names)) * bytesPerTerm, distance: normalized,
		layers: runLayers(shortestRun, digest.Text, func(_ int, run []uint64) uint64 { return hashRun(0, run) }),
	}
}

// alignedRuns counts the runs, up to some length, that two sequences share at the same place.
func alignedRuns(letters int64) *Kernel {
	names := variantNames("aligned runs of up to %d", 1, longestRun)
	return &Kernel{
		Names: names, Default: 2, Bytes: letters * int64(len(names)) * bytesPerTerm, cumulative: true, distance: normalized,
		layers: runLayers(1, digest.Text, func(at int, run []uint64) uint64 { return hashRun(uint64(at), run) }),
	}
}

const (
	// The mismatch kernel packs a run into a key, with letterBits for each letter.
	// The code 0 is a blank, and unseenLetter any letter that training lacks.
	letterBits   = 12
	unseenLetter = 1<<letterBits - 1
	// blurTerms is the number of terms that a run blurs into, over all three lengths.
	blurTerms = 7 + 11 + 16
	// mostRuns is the most distinct runs that may have to be blurred.
	mostRuns = 400_000
)

// mismatch is the kernel with one mismatch, or nil where the alphabet makes it too large.
func mismatch(letters int64, training []dataset.Record) *Kernel {
	codes := map[string]uint64{}
	for _, r := range training {
		for _, item := range r.Items {
			if codes[item] == 0 {
				codes[item] = uint64(len(codes) + 1)
			}
		}
	}
	alphabet := max(2, len(codes))
	runs := int64(min(float64(letters), math.Pow(float64(alphabet), longestRun)))
	if alphabet >= unseenLetter || runs > mostRuns {
		return nil
	}
	k := spectrum(letters)
	k.Names = variantNames("mismatch, runs of %d", shortestRun, longestRun)
	k.Bytes += runs * blurTerms * bytesPerTerm
	k.layers = runLayers(shortestRun, func(item string) uint64 { return cmp.Or(codes[item], unseenLetter) }, packRun)
	k.blur = func(terms []term) []term { return blankLetters(terms, alphabet) }
	return k
}

func packRun(_ int, run []uint64) (key uint64) {
	for _, letter := range run {
		key = key<<letterBits | letter
	}
	return key
}

// blankLetters blurs runs. Two runs of k letters score the number of runs within
// one letter of both. For an alphabet of A letters that is 1 + k(A − 1) if they
// are equal, A if they differ in one place and 2 if in two. The same numbers
// come from matching the runs whole, with one letter blanked and with two, under
// the weights below, at a cost that does not grow with A.
func blankLetters(runs []term, alphabet int) []term {
	var terms []term
	for _, run := range runs {
		k := (bits.Len64(run.key) + letterBits - 1) / letterBits
		terms = append(terms, term{run.key, run.count, float32((k - 1) * (k - 1))})
		for i := range k {
			once := run.key &^ (unseenLetter << (i * letterBits))
			terms = append(terms, term{once, run.count, float32(alphabet - 2*(k-1))})
			for j := range i {
				terms = append(terms, term{once &^ (unseenLetter << (j * letterBits)), run.count, 2})
			}
		}
	}
	return terms
}
