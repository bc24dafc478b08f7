package mine

import (
	"sync/atomic"
	"unsafe"

	"graphmetric/igml/internal/feature"
)

// Budget counts the bytes that a search holds against a limit. It is safe for concurrent use.
type Budget struct {
	limit int64
	used  atomic.Int64
}

// NewBudget returns a budget of so many bytes, where 0 means no limit.
func NewBudget(limit int64) *Budget { return &Budget{limit: limit} }

// Charge books bytes that are about to be allocated, or gives back a negative
// number of them. Past the limit it returns feature.ErrMemory.
func (b *Budget) Charge(bytes int64) error {
	if used := b.used.Add(bytes); b.limit > 0 && bytes > 0 && used > b.limit {
		return feature.ErrMemory
	}
	return nil
}

// reserve returns s with room for extra more elements, charging for any growth.
// The old array stays on the books, since the collector may not have freed it yet.
func reserve[T any](b *Budget, s []T, extra int) ([]T, error) {
	if len(s)+extra <= cap(s) {
		return s, nil
	}
	size := max(2*cap(s), len(s)+extra)
	if err := b.Charge(int64(size) * sizeOf[T]()); err != nil {
		return s, err
	}
	return append(make([]T, 0, size), s...), nil
}

func sizeOf[T any]() int64 {
	var zero T
	return int64(unsafe.Sizeof(zero))
}

const (
	slabChunkBits = 14
	slabChunk     = 1 << slabChunkBits
	slabChunks    = 1 << 16
)

// slab is a growing array whose elements never move, so that readers need no
// lock and growth needs no copy. Writers must exclude each other.
type slab[T any] struct {
	chunks [slabChunks]*[slabChunk]T
	len    int32
}

func (s *slab[T]) at(i int32) *T { return &s.chunks[i>>slabChunkBits][i&(slabChunk-1)] }

// add appends a zero element and returns its index.
func (s *slab[T]) add(b *Budget) (int32, error) {
	if s.len&(slabChunk-1) == 0 {
		if s.len>>slabChunkBits == slabChunks {
			return 0, feature.ErrMemory
		}
		if err := b.Charge(slabChunk * sizeOf[T]()); err != nil {
			return 0, err
		}
		s.chunks[s.len>>slabChunkBits] = new([slabChunk]T)
	}
	s.len++
	return s.len - 1, nil
}
