package service

import (
	"container/list"
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"
)

// loadTime bounds a load, which no request can cancel.
const loadTime = 10 * time.Minute

// cache keeps the values used last, up to a total of their estimated sizes, and
// always the very last. A key must stand for a value that never changes: nothing
// is ever invalidated, which is why processes that share a database need not tell each other.
type cache struct {
	// life ends the loads under way. They outlast the request that began them, since others may be waiting.
	life    context.Context
	flights singleflight.Group

	mu      sync.Mutex
	free    int64
	entries map[string]*list.Element
	recent  list.List
}

type cacheEntry struct {
	key   string
	value any
	size  int64
}

func newCache(life context.Context, bytes int64) *cache {
	return &cache{life: life, free: bytes, entries: map[string]*list.Element{}}
}

// cached returns the value of a key. If need be it calls load, once for all who ask at the same time.
func cached[T any](ctx context.Context, c *cache, key string, size func(T) int64, load func(context.Context) (T, error)) (T, error) {
	if value, ok := c.get(key); ok {
		return value.(T), nil
	}
	flight := c.flights.DoChan(key, func() (_ any, err error) {
		defer func() { // singleflight would let a panic end the process
			if r := recover(); r != nil {
				err = fmt.Errorf("loading %s: panic: %v\n%s", key, r, debug.Stack())
			}
		}()
		if value, ok := c.get(key); ok {
			return value, nil
		}
		ctx, cancel := context.WithTimeout(c.life, loadTime)
		defer cancel()
		value, err := load(ctx)
		if err == nil {
			c.put(cacheEntry{key, value, size(value)})
		}
		return value, err
	})
	var none T
	select {
	case <-ctx.Done():
		return none, context.Cause(ctx)
	case result := <-flight:
		if result.Err != nil {
			return none, result.Err
		}
		return result.Val.(T), nil
	}
}

func (c *cache) get(key string) (any, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	element, ok := c.entries[key]
	if !ok {
		return nil, false
	}
	c.recent.MoveToFront(element)
	return element.Value.(cacheEntry).value, true
}

func (c *cache) put(entry cacheEntry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries[entry.key] = c.recent.PushFront(entry)
	c.free -= entry.size
	for c.free < 0 && c.recent.Len() > 1 {
		oldest := c.recent.Remove(c.recent.Back()).(cacheEntry)
		delete(c.entries, oldest.key)
		c.free += oldest.size
	}
}
