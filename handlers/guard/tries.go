package guard

import (
	"maps"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// A client may get the token wrong tryBurst times at once, and then once every tryInterval.
	tryBurst    = 10
	tryInterval = 6 * time.Second
	// maxClients bounds the table of clients that got it wrong. Any more share one allowance.
	maxClients = 4096
)

// tries limits the rate of wrong tokens from each client.
type tries struct {
	mu      sync.Mutex
	clients map[netip.Prefix]*rate.Limiter
}

func newTries() *tries {
	return &tries{clients: map[netip.Prefix]*rate.Limiter{}}
}

// allow reports whether the client may learn the outcome of its try. A client
// with no tries left is refused the right token too, or it could go on guessing.
func (t *tries) allow(remoteAddr string, right bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	client := clientOf(remoteAddr)
	if t.clients[client] == nil && t.full() {
		client = netip.Prefix{}
	}
	limiter := t.clients[client]
	if right {
		return limiter == nil || limiter.Tokens() >= 1
	}
	if limiter == nil {
		limiter = rate.NewLimiter(rate.Every(tryInterval), tryBurst)
		t.clients[client] = limiter
	}
	return limiter.Allow()
}

// full reports whether the table has no room, even without the clients whose allowance is whole again.
func (t *tries) full() bool {
	if len(t.clients) >= maxClients {
		maps.DeleteFunc(t.clients, func(_ netip.Prefix, l *rate.Limiter) bool { return l.Tokens() >= tryBurst })
	}
	return len(t.clients) >= maxClients
}

// clientOf is an IPv4 address, or the /64 of an IPv6 address: one machine can have all of that.
func clientOf(remoteAddr string) netip.Prefix {
	ip, err := netip.ParseAddr(withoutPort(remoteAddr))
	if err != nil {
		return netip.Prefix{}
	}
	ip = ip.Unmap()
	return netip.PrefixFrom(ip, min(ip.BitLen(), 64)).Masked()
}
