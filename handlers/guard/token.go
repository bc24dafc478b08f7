package guard

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const (
	signInPath  = "/sign-in"
	signOutPath = "/sign-out"

	maxSignInBytes = 16 << 10

	wrongToken   = "That is not this server's token."
	tooManyTries = "Too many wrong tokens came from this address. Wait a minute and try again."
)

// TokenOptions configures RequireToken.
type TokenOptions struct {
	Token string
	// Public reports whether a request needs no token.
	Public func(*http.Request) bool
	// IsPage reports whether a request without credentials should be sent to the sign-in page.
	IsPage func(*http.Request) bool
	// SignInPage writes a form that posts "token" and "next" to /sign-in.
	SignInPage func(w http.ResponseWriter, r *http.Request, status int, next, message string)
	Refuse     Refuse
}

// RequireToken admits requests that carry the token as a bearer, or the cookie
// that a browser gets for it at /sign-in. It also serves /sign-out.
func RequireToken(opts TokenOptions) Middleware {
	g := &gate{TokenOptions: opts, digest: sha256.Sum256([]byte(opts.Token)), sessions: newSessions(), tries: newTries()}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { g.serve(w, r, next) })
	}
}

type signedInKey struct{}

// SignedIn reports whether the request of ctx came with a sign-in cookie.
func SignedIn(ctx context.Context) bool { return ctx.Value(signedInKey{}) != nil }

type gate struct {
	TokenOptions
	digest   [sha256.Size]byte
	sessions *sessions
	tries    *tries
}

func (g *gate) serve(w http.ResponseWriter, r *http.Request, next http.Handler) {
	scheme, bearer, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	switch {
	case g.Public(r):
		next.ServeHTTP(w, r)
	case r.URL.Path == signInPath && r.Method == http.MethodPost:
		g.signIn(w, r)
	case r.URL.Path == signInPath:
		g.SignInPage(w, r, http.StatusOK, localPath(r.URL.Query().Get("next")), "")
	case r.URL.Path == signOutPath && r.Method == http.MethodPost:
		g.sessions.end(w, r)
		http.Redirect(w, r, signInPath, http.StatusSeeOther)
	case g.sessions.valid(r):
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), signedInKey{}, true)))
	case strings.EqualFold(scheme, "Bearer"):
		if status, message := g.try(w, r, bearer); status != http.StatusOK {
			g.Refuse(w, r, status, message)
			return
		}
		next.ServeHTTP(w, r)
	case g.IsPage(r):
		target := signInPath
		if r.Method == http.MethodGet {
			target += "?next=" + url.QueryEscape(r.URL.RequestURI())
		}
		http.Redirect(w, r, target, http.StatusSeeOther)
	default:
		w.Header().Set("WWW-Authenticate", "Bearer")
		g.Refuse(w, r, http.StatusUnauthorized, `This server needs its token: send the header "Authorization: Bearer TOKEN".`)
	}
}

func (g *gate) signIn(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxSignInBytes)
	next := localPath(r.PostFormValue("next"))
	if status, message := g.try(w, r, r.PostFormValue("token")); status != http.StatusOK {
		g.SignInPage(w, r, status, next, message)
		return
	}
	g.sessions.begin(w, r)
	http.Redirect(w, r, next, http.StatusSeeOther)
}

// try checks one candidate for the token, and sets the headers that go with a refusal.
// Digests are compared, so that the time taken does not even tell the token's length.
func (g *gate) try(w http.ResponseWriter, r *http.Request, candidate string) (status int, message string) {
	digest := sha256.Sum256([]byte(strings.TrimSpace(candidate)))
	right := subtle.ConstantTimeCompare(digest[:], g.digest[:]) == 1
	switch {
	case !g.tries.allow(r.RemoteAddr, right):
		w.Header().Set("Retry-After", strconv.Itoa(int(tryInterval/time.Second)))
		return http.StatusTooManyRequests, tooManyTries
	case !right:
		w.Header().Set("WWW-Authenticate", `Bearer error="invalid_token"`)
		return http.StatusUnauthorized, wrongToken
	}
	return http.StatusOK, ""
}

// localPath returns target if it is a path on this server, and otherwise "/".
// Browsers read a backslash as a slash, so "/\host" would leave it.
func localPath(target string) string {
	_, err := url.Parse(target)
	if err != nil || !strings.HasPrefix(target, "/") || strings.HasPrefix(target, "//") || strings.Contains(target, `\`) {
		return "/"
	}
	return target
}
