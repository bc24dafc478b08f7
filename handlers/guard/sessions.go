package guard

import (
	"crypto/rand"
	"crypto/sha256"
	"maps"
	"net/http"
	"sync"
	"time"
)

const (
	cookieName  = "graphmetric_session"
	sessionLife = 7 * 24 * time.Hour
)

// sessions holds the browsers that have signed in. A cookie is a random string,
// so it tells nothing about the token, and it lasts until the server stops at most.
type sessions struct {
	mu     sync.Mutex
	expiry map[[sha256.Size]byte]time.Time
}

func newSessions() *sessions {
	return &sessions{expiry: map[[sha256.Size]byte]time.Time{}}
}

func (s *sessions) begin(w http.ResponseWriter, r *http.Request) {
	value, now := rand.Text(), time.Now()
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.expiry, func(_ [sha256.Size]byte, at time.Time) bool { return now.After(at) })
	s.expiry[sha256.Sum256([]byte(value))] = now.Add(sessionLife)
	setCookie(w, r, value, int(sessionLife/time.Second))
}

func (s *sessions) valid(r *http.Request) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return time.Now().Before(s.expiry[sessionKey(r)])
}

func (s *sessions) end(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.expiry, sessionKey(r))
	setCookie(w, r, "", -1)
}

// sessionKey is a digest of the cookie, so that a look-up's time tells nothing about stored cookies.
func sessionKey(r *http.Request) [sha256.Size]byte {
	cookie, err := r.Cookie(cookieName)
	if err != nil {
		return [sha256.Size]byte{}
	}
	return sha256.Sum256([]byte(cookie.Value))
}

func setCookie(w http.ResponseWriter, r *http.Request, value string, maxAge int) {
	http.SetCookie(w, &http.Cookie{
		Name:     cookieName,
		Value:    value,
		Path:     "/",
		MaxAge:   maxAge,
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
		Secure:   r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}
