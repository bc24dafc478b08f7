package feature

import "sync"

// maxCacheBytes bounds what an Index remembers of patterns' hierarchical labels.
const maxCacheBytes = 64 << 20

// A patternLabel is a hierarchical label of some pattern's vertex, with all
// that it can match in the records. It does not change once it is cached.
type patternLabel struct {
	// serial stands for the label in the keys of those above it.
	serial uint64
	// Below the top level, offers lists the records' labels of the same level.
	// At the top it lists vertices, cheapest first within a record: those of
	// rows[k] are offers[ends[k]:ends[k+1]].
	offers     []offer
	rows, ends []int32
}

func (l *patternLabel) bytes() int { return 2*entryBytes + 16*cap(l.offers) + 8*cap(l.rows) }

// A labelCache keeps the labels used lately, in two generations of half the
// budget each. A label that was dropped is priced again under a new serial.
type labelCache struct {
	mu           sync.RWMutex
	young, old   map[string]*patternLabel
	used, budget int
	serials      uint64
}

func (c *labelCache) get(key []byte) *patternLabel {
	c.mu.RLock()
	l, young := c.young[string(key)]
	if !young {
		l = c.old[string(key)]
	}
	c.mu.RUnlock()
	if young || l == nil {
		return l
	}
	return c.put(key, l)
}

// put caches l and returns it, or the equal label that another goroutine put first.
func (c *labelCache) put(key []byte, l *patternLabel) *patternLabel {
	c.mu.Lock()
	defer c.mu.Unlock()
	if first := c.young[string(key)]; first != nil {
		return first
	}
	if l.serial == 0 {
		c.serials++
		l.serial = c.serials
	}
	size := len(key) + l.bytes()
	if c.young == nil || c.used+size > c.budget/2 {
		c.old, c.young, c.used = c.young, map[string]*patternLabel{}, 0
	}
	c.young[string(key)] = l
	c.used += size
	return l
}
