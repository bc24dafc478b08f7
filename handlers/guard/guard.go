// Package guard decides which requests reach the application, and bounds and
// records those that do. It knows nothing of datasets or models.
package guard

import (
	"net"
	"net/http"
	"net/netip"
	"strings"
)

// Refuse answers a request with an error status and a message fit for users.
type Refuse func(w http.ResponseWriter, r *http.Request, status int, message string)

// Middleware wraps a handler.
type Middleware = func(http.Handler) http.Handler

// contentPolicy allows the server's own scripts, styles and images, and nothing inline.
const contentPolicy = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

// Headers tells browsers to load nothing from other sites and to lend nothing to them.
func Headers(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("Cross-Origin-Opener-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("X-Content-Type-Options", "nosniff")
		next.ServeHTTP(w, r)
	})
}

// SameOrigin refuses writes that a page of another site makes a browser send.
func SameOrigin(refuse Refuse) Middleware {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		refuse(w, r, http.StatusForbidden, "This request came from another site, which may not change anything here.")
	}))
	return protection.Handler
}

// LoopbackOnly refuses requests whose Host header is not a loopback name.
// Without it, a site that points its own name at 127.0.0.1 could read a server
// that has no token.
func LoopbackOnly(refuse Refuse) Middleware {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !IsLoopback(r.Host) {
				refuse(w, r, http.StatusForbidden,
					"This server answers only as localhost. To reach it under another name, start it with a token.")
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

// IsLoopback reports whether a host, with or without a port, can only mean this machine.
func IsLoopback(address string) bool {
	host := withoutPort(address)
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.IsLoopback()
	}
	return strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}

func withoutPort(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return strings.Trim(address, "[]")
}
