// Package digest has 64-bit hashes that are the same in every process and
// release, because splits and tie-breaks depend on them. They are not
// cryptographic.
package digest

// Text hashes a label.
func Text(s string) uint64 {
	h := uint64(14695981039346656037) // FNV-1a
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * 1099511628211
	}
	return Mix(h)
}

// Mix scrambles the bits of h, as SplitMix64 does. A sum of mixed values hashes a multiset.
func Mix(h uint64) uint64 {
	h += 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// Pair hashes a followed by b.
func Pair(a, b uint64) uint64 { return Mix(Mix(a) + b) }
