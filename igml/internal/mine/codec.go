package mine

import (
	"encoding/binary"
	"math"
	"slices"

	"graphmetric/igml/internal/feature"
)

// codec packs a column into bytes: the gaps between its rows as varints, then
// any values. A whole number v is the varint 2v; any other value is a 1 and its
// eight bytes. Equal columns give equal bytes.
type codec struct {
	// valued is unset for features whose every value is 1.
	valued bool
	// logarithm turns a stored count x into log(1 + x) on reading.
	logarithm bool
}

func (c codec) pack(dst []byte, column feature.Column) []byte {
	last := int32(0)
	for _, row := range column.Rows {
		if gap := row - last; gap < 0x80 {
			dst = append(dst, byte(gap))
		} else {
			dst = binary.AppendUvarint(dst, uint64(gap))
		}
		last = row
	}
	if !c.valued {
		return dst
	}
	for k := range column.Rows {
		if v := column.Value(k); v == float64(uint32(v)) {
			dst = binary.AppendUvarint(dst, 2*uint64(v))
		} else {
			dst = binary.LittleEndian.AppendUint64(append(dst, 1), math.Float64bits(v))
		}
	}
	return dst
}

// unpack reads a column of n rows into dst, whose slices it reuses.
func (c codec) unpack(dst *feature.Column, data []byte, n int) {
	if cap(dst.Rows) < n {
		dst.Rows = make([]int32, n, 2*n)
	}
	rows := dst.Rows[:n]
	dst.Rows = rows
	row, at := int32(0), 0
	for k := range rows {
		b := data[at]
		at++
		row += int32(b & 0x7f)
		for shift := uint(7); b >= 0x80; shift += 7 {
			b = data[at]
			at++
			row += int32(b&0x7f) << (shift & 31)
		}
		rows[k] = row
	}
	if !c.valued {
		return
	}
	dst.Values = dst.Values[:0]
	for range n {
		code, width := binary.Uvarint(data[at:])
		at += width
		v := float64(code / 2)
		switch {
		case code == 1:
			v = math.Float64frombits(binary.LittleEndian.Uint64(data[at:]))
			at += 8
		case c.logarithm:
			v = logCount(code / 2)
		}
		dst.Values = append(dst.Values, v)
	}
}

// peakOf returns the greatest value of a column, rounded up. The greatest uint16 stands for any more.
func peakOf(column feature.Column) uint16 {
	if len(column.Values) == 0 {
		return 1
	}
	return uint16(min(math.Ceil(slices.Max(column.Values)), math.MaxUint16))
}

// bound returns the greatest value that unpack can give for a column with this peak.
func (c codec) bound(peak uint16) float64 {
	switch {
	case peak == math.MaxUint16:
		return math.MaxUint32
	case c.logarithm:
		return logCount(uint64(peak))
	}
	return float64(peak)
}

var smallLogCounts = func() (table [256]float64) {
	for count := range table {
		table[count] = math.Log1p(float64(count))
	}
	return table
}()

func logCount(count uint64) float64 {
	if count < uint64(len(smallLogCounts)) {
		return smallLogCounts[count]
	}
	return math.Log1p(float64(count))
}
