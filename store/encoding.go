package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
)

// Stored records are the magic, one byte of version, the body, and a big-endian
// CRC-32 of all that. Numbers in the body are unsigned varints, and a list is its
// length and then its elements. A word is a number in a table of strings: the
// first number not yet used adds an entry, whose length and bytes follow.
//
//	body    kind:word molecules:number reading:list(key:word value:word) list(record)
//	record  id:word class:word vertices:list(word) edges:list(u v label:word) items:list(word)
//
// Display names can change, and are kept apart.
const (
	recordsMagic   = "igml-records"
	recordsVersion = 1
)

var errDamaged = fmt.Errorf("%w: they are damaged", ErrUnreadable)

type encoder struct {
	data  []byte
	words map[string]int
}

func encodeRecords(d *dataset.Dataset) []byte {
	e := encoder{data: append([]byte(recordsMagic), recordsVersion), words: map[string]int{}}
	e.word(string(d.Kind))
	molecules := 0
	if d.Molecules {
		molecules = 1
	}
	e.number(molecules)
	e.number(len(d.Reading))
	for _, key := range slices.Sorted(maps.Keys(d.Reading)) {
		e.word(key)
		e.word(d.Reading[key])
	}
	e.number(len(d.Records))
	for _, r := range d.Records {
		e.word(r.ID)
		e.word(r.Class)
		e.list(r.Graph.Vertices)
		e.number(len(r.Graph.Edges))
		for _, edge := range r.Graph.Edges {
			e.number(edge.U)
			e.number(edge.V)
			e.word(edge.Label)
		}
		e.list(r.Items)
	}
	return binary.BigEndian.AppendUint32(e.data, crc32.ChecksumIEEE(e.data))
}

func (e *encoder) number(n int) { e.data = binary.AppendUvarint(e.data, uint64(n)) }

func (e *encoder) word(w string) {
	if n, known := e.words[w]; known {
		e.number(n)
		return
	}
	e.number(len(e.words))
	e.words[w] = len(e.words)
	e.number(len(w))
	e.data = append(e.data, w...)
}

func (e *encoder) list(words []string) {
	e.number(len(words))
	for _, w := range words {
		e.word(w)
	}
}

// decoder reads zeros once it has met damage.
type decoder struct {
	data    []byte
	words   []string
	damaged bool
}

func decodeRecords(data []byte) (*dataset.Dataset, error) {
	body, ok := bytes.CutPrefix(data, []byte(recordsMagic))
	if !ok || len(body) < 1+crc32.Size {
		return nil, errDamaged
	}
	if body[0] > recordsVersion {
		return nil, fmt.Errorf("%w: they have format version %d, which is newer than this release's %d: upgrade graphmetric",
			ErrUnreadable, body[0], recordsVersion)
	}
	end := len(data) - crc32.Size
	if crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, errDamaged
	}
	in := decoder{data: body[1 : len(body)-crc32.Size]}
	d := &dataset.Dataset{Kind: dataset.Kind(in.word()), Molecules: in.below(2) == 1}
	if n := in.length(); n > 0 {
		d.Reading = map[string]string{}
		for range n {
			key := in.word()
			d.Reading[key] = in.word()
		}
	}
	d.Records = decodeList(&in, in.record)
	if in.damaged || len(in.data) > 0 {
		return nil, errDamaged
	}
	return d, nil
}

func (in *decoder) record() dataset.Record {
	r := dataset.Record{ID: in.word(), Class: in.word()}
	r.Graph.Vertices = decodeList(in, in.word)
	n := len(r.Graph.Vertices)
	r.Graph.Edges = decodeList(in, func() dataset.Edge { return dataset.Edge{U: in.below(n), V: in.below(n), Label: in.word()} })
	r.Items = decodeList(in, in.word)
	return r
}

// below reads a number that must be less than limit.
func (in *decoder) below(limit int) int {
	n, size := binary.Uvarint(in.data)
	if size <= 0 || n >= uint64(limit) {
		in.data, in.damaged = nil, true
		return 0
	}
	in.data = in.data[size:]
	return int(n)
}

// length reads a count of things that each take at least a byte of what is left.
func (in *decoder) length() int {
	_, size := binary.Uvarint(in.data)
	return in.below(len(in.data) - max(size, 0) + 1)
}

func (in *decoder) word() string {
	n := in.below(len(in.words) + 1)
	if n == len(in.words) {
		size := in.length()
		in.words, in.data = append(in.words, string(in.data[:size])), in.data[size:]
	}
	return in.words[n]
}

func decodeList[T any](in *decoder, element func() T) []T {
	n := in.length()
	if n == 0 {
		return nil
	}
	list := make([]T, n)
	for i := range list {
		list[i] = element()
	}
	return list
}
