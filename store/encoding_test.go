package store

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

func oddRecords() *dataset.Dataset {
	return &dataset.Dataset{
		Kind: dataset.Graphs, Molecules: true, Reading: map[string]string{"degree_labels": "true", "": ""},
		Records: []dataset.Record{
			{ID: "a\x00\xff", Class: "-1", Graph: dataset.Graph{Vertices: []string{"C", "", "Ω"}, Edges: []dataset.Edge{{U: 2, V: 0, Label: "ar"}, {U: 0, V: 1}}}},
			{},
			{ID: strings.Repeat("long", 100), Items: []string{"C", "C", "-1"}},
		},
	}
}

func TestRecordsSurviveEncoding(t *testing.T) {
	for _, d := range []*dataset.Dataset{
		oddRecords(), {Kind: dataset.Itemsets},
		dataset.Example(dataset.Graphs), dataset.Example(dataset.Itemsets), dataset.Example(dataset.Sequences),
	} {
		got, err := decodeRecords(encodeRecords(d))
		if err != nil || !reflect.DeepEqual(got, d) {
			t.Errorf("%d %s records came back changed; error %v", len(d.Records), d.Kind, err)
		}
	}
}

func TestEncodingKnowsEveryField(t *testing.T) {
	for typ, want := range map[reflect.Type]int{
		reflect.TypeFor[dataset.Dataset](): 5, reflect.TypeFor[dataset.Record](): 4,
		reflect.TypeFor[dataset.Graph](): 2, reflect.TypeFor[dataset.Edge](): 3,
	} {
		if typ.NumField() != want {
			t.Errorf("%v has %d fields and the encoding knows %d: store the new one, in a new version", typ, typ.NumField(), want)
		}
	}
}

func TestDamagedRecordsAreRefused(t *testing.T) {
	whole := encodeRecords(oddRecords())
	for i := range whole {
		flipped := slices.Clone(whole)
		flipped[i] ^= 4
		for _, data := range [][]byte{flipped, whole[:i]} {
			if _, err := decodeRecords(data); !errors.Is(err, ErrUnreadable) {
				t.Fatalf("damage at byte %d: error %v", i, err)
			}
		}
	}
}

func TestNewerRecordsAreRefusedByName(t *testing.T) {
	data := encodeRecords(oddRecords())
	data[len(recordsMagic)] = 7
	if _, err := decodeRecords(data); err == nil || !strings.Contains(err.Error(), "format version 7") {
		t.Errorf("error %v", err)
	}
}

// FuzzDecodeRecords gives any body a valid checksum, to reach the checks behind it.
func FuzzDecodeRecords(f *testing.F) {
	whole := encodeRecords(oddRecords())
	body := whole[len(recordsMagic)+1 : len(whole)-crc32.Size]
	f.Add(body)
	f.Add(body[:len(body)/2])
	f.Add([]byte{0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 0x7f})
	f.Fuzz(func(t *testing.T, body []byte) {
		data := slices.Concat([]byte(recordsMagic), []byte{recordsVersion}, body)
		d, err := decodeRecords(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
		if err != nil {
			return
		}
		if again, err := decodeRecords(encodeRecords(d)); err != nil || !reflect.DeepEqual(again, d) {
			t.Errorf("what was read does not survive encoding; error %v", err)
		}
	})
}
