package igml

import (
	"context"
	"fmt"

	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/learn"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/neighbor"
)

// start is the pairs that a path learns from, by training row.
type start struct {
	neighbors []loss.Neighbors
	warnings  []string
}

// startingKernel is the variant of a kernel whose k-NN did best on validation, and its k.
type startingKernel struct {
	family     *neighbor.Kernel
	variant, k int
}

// start returns the user's pairs, or else each training record's neighbours under the starting kernel.
func (t *task) start(ctx context.Context) (*start, error) {
	if t.config.Neighbors != "" {
		return t.givenStart()
	}
	space, err := t.kernelSpace(ctx, t.training)
	if err != nil {
		return nil, err
	}
	k := t.config.neighborCount()
	neighbors, err := space.Pairs(ctx, k, t.lots(), t.config.Threads)
	if err != nil {
		return nil, err
	}
	var small []string
	for class, size := range t.training.classSizes() {
		if size <= k {
			small = append(small, t.training.classes[class])
		}
	}
	s := &start{neighbors: neighbors}
	if len(small) > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("too few training records for %d neighbours each in class %s, so all that there are serve", k, quoteSome(small)))
	}
	return s, nil
}

// lots returns a distinct key for each training record that depends on its
// content and the seed but not on its position.
func (t *task) lots() []uint64 {
	keys := make([]uint64, len(t.training.records))
	copies := map[uint64]uint64{}
	for row, r := range t.training.records {
		content := digest.Pair(r.Fingerprint(t.data.Kind), digest.Text(r.Class))
		keys[row] = digest.Pair(digest.Pair(content, copies[content]), uint64(t.config.Seed))
		copies[content]++
	}
	return keys
}

// kernelSpace returns the distances from a part to the training records under the starting kernel.
func (t *task) kernelSpace(ctx context.Context, queries *part) (*neighbor.Space, error) {
	if t.kernel == nil {
		var err error
		if t.kernel, err = t.chooseKernel(ctx); err != nil {
			return nil, err
		}
	}
	v := t.kernel.variant
	return t.kernel.family.Space(ctx, v, v+1, t.training.references(), t.training.records, queries.records, t.config.Threads)
}

func (t *task) chooseKernel(ctx context.Context) (*startingKernel, error) {
	family := neighbor.StartingKernel(t.data.Kind, t.config.Positional, t.training.records)
	chosen := &startingKernel{family: family, variant: family.Default, k: defaultVoters}
	if len(t.validation.records) == 0 {
		return chosen, nil
	}
	if family.Bytes > t.config.MaxMemory {
		return nil, learn.ErrMemory
	}
	space, err := family.Space(ctx, 0, len(family.Names), t.training.references(), t.training.records, t.validation.records, t.config.Threads)
	if err != nil {
		return nil, err
	}
	verdicts, err := t.validateIn(ctx, space)
	if err != nil {
		return nil, err
	}
	chosen.variant = 0
	for variant, v := range verdicts {
		if t.config.beats(v.score, verdicts[chosen.variant].score) {
			chosen.variant = variant
		}
	}
	chosen.k = verdicts[chosen.variant].k
	return chosen, nil
}

// bytesPerTerm is about what a term of the loss takes while it is built and solved.
const bytesPerTerm = 100

// loss returns the loss over the given neighbours.
func (c Config) loss(neighbors []loss.Neighbors) (*loss.Loss, error) {
	build := loss.Pairwise
	var terms, apart int64
	for _, nb := range neighbors {
		same, different := int64(len(nb.Same)), int64(len(nb.Different))
		if c.Loss == lossTriplet {
			build, same, different = loss.Triplet, 0, same*different
		}
		terms, apart = terms+same+different, apart+different
	}
	switch {
	case apart == 0 && c.Loss == lossTriplet:
		return nil, dataError("no training record has neighbours both in its own class and in another, which triplets need")
	case apart == 0:
		return nil, dataError("no pair joins training records of different classes, so there is nothing to learn")
	case terms*bytesPerTerm > c.MaxMemory:
		return nil, learn.ErrMemory
	}
	return build(neighbors), nil
}
