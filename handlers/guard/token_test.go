package guard

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const testToken = "a-token-for-these-tests"

func gated() http.Handler {
	return RequireToken(TokenOptions{
		Token:  testToken,
		Public: func(r *http.Request) bool { return r.URL.Path == "/healthz" },
		IsPage: func(r *http.Request) bool { return !strings.HasPrefix(r.URL.Path, "/api/") },
		SignInPage: func(w http.ResponseWriter, _ *http.Request, status int, next, message string) {
			http.Error(w, "sign in for "+next+": "+message, status)
		},
		Refuse: plainRefusal,
	})(welcome)
}

func request(method, target, header, value string) *http.Request {
	r := httptest.NewRequest(method, target, nil)
	r.Header.Set(header, value)
	return r
}

func bearer(token string) *http.Request {
	return request(http.MethodGet, "/api/x", "Authorization", "Bearer "+token)
}

func signInRequest(token, next string) *http.Request {
	r := httptest.NewRequest(http.MethodPost, signInPath, strings.NewReader(url.Values{"token": {token}, "next": {next}}.Encode()))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return r
}

func TestWhoIsAdmitted(t *testing.T) {
	for name, c := range map[string]struct {
		request  *http.Request
		status   int
		location string
	}{
		"bearer":                {bearer(testToken), http.StatusOK, ""},
		"scheme in lower case":  {request(http.MethodGet, "/", "Authorization", "bearer "+testToken), http.StatusOK, ""},
		"public path":           {httptest.NewRequest(http.MethodGet, "/healthz", nil), http.StatusOK, ""},
		"part of the token":     {bearer(testToken[1:]), http.StatusUnauthorized, ""},
		"empty bearer":          {bearer(""), http.StatusUnauthorized, ""},
		"token in the query":    {httptest.NewRequest(http.MethodGet, "/api/x?token="+testToken, nil), http.StatusUnauthorized, ""},
		"token as the cookie":   {request(http.MethodGet, "/api/x", "Cookie", cookieName+"="+testToken), http.StatusUnauthorized, ""},
		"page":                  {httptest.NewRequest(http.MethodGet, "/models/1?step=2", nil), http.StatusSeeOther, "/sign-in?next=%2Fmodels%2F1%3Fstep%3D2"},
		"form":                  {httptest.NewRequest(http.MethodPost, "/datasets", nil), http.StatusSeeOther, "/sign-in"},
		"wrong sign-in":         {signInRequest("guess", "/"), http.StatusUnauthorized, ""},
		"sign-in":               {signInRequest(testToken+"\n", "/models/1?step=2"), http.StatusSeeOther, "/models/1?step=2"},
		"next on another site":  {signInRequest(testToken, "https://other.test/"), http.StatusSeeOther, "/"},
		"next with two slashes": {signInRequest(testToken, "//other.test/"), http.StatusSeeOther, "/"},
		"next with a backslash": {signInRequest(testToken, `/\other.test/`), http.StatusSeeOther, "/"},
		"next with a tab":       {signInRequest(testToken, "/\t/other.test/"), http.StatusSeeOther, "/"},
	} {
		w := record(gated(), c.request)
		if location := w.Header().Get("Location"); w.Code != c.status || location != c.location {
			t.Errorf("%s: status %d to %q, want %d to %q", name, w.Code, location, c.status, c.location)
		}
	}
}

func TestCookieWorksUntilSignOutOrExpiry(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := gated()
		signIn := func() string {
			cookie, err := http.ParseSetCookie(record(h, signInRequest(testToken, "/")).Header().Get("Set-Cookie"))
			if err != nil || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode {
				t.Fatalf("cookie %v, error %v", cookie, err)
			}
			return cookie.Name + "=" + cookie.Value
		}
		admitted := func(cookie string) bool {
			return record(h, request(http.MethodGet, "/api/x", "Cookie", cookie)).Body.String() == "welcome, signed in: true"
		}
		first, second := signIn(), signIn()
		if !admitted(first) {
			t.Error("a fresh cookie was refused")
		}
		record(h, request(http.MethodPost, signOutPath, "Cookie", first))
		if admitted(first) || !admitted(second) {
			t.Error("signing out must end that browser's cookie and no other")
		}
		time.Sleep(sessionLife)
		if admitted(second) {
			t.Error("an expired cookie was admitted")
		}
	})
}

func TestWrongTokensAreRateLimited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := gated()
		expect := func(what string, r *http.Request, want int) {
			t.Helper()
			if got := record(h, r).Code; got != want {
				t.Fatalf("%s: status %d, want %d", what, got, want)
			}
		}
		for range tryBurst {
			expect("right tokens use up nothing", bearer(testToken), http.StatusOK)
			expect("within the allowance", bearer("guess"), http.StatusUnauthorized)
		}
		expect("past the allowance", bearer("guess"), http.StatusTooManyRequests)
		expect("the form shares the allowance", signInRequest("guess", "/"), http.StatusTooManyRequests)
		expect("a right guess tells nothing", bearer(testToken), http.StatusTooManyRequests)
		other := bearer(testToken)
		other.RemoteAddr = "127.0.0.2:1000"
		expect("another client", other, http.StatusOK)
		time.Sleep(tryInterval + time.Millisecond)
		expect("after the wait", bearer(testToken), http.StatusOK)
	})
}

func TestTableOfClientsIsBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		table, allowed := newTries(), 0
		for i := range maxClients + 3*tryBurst {
			if table.allow(fmt.Sprintf("127.0.%d.%d:1000", i/256, i%256), false) {
				allowed++
			}
		}
		if allowed != maxClients+tryBurst || len(table.clients) != maxClients+1 {
			t.Errorf("%d tries allowed and %d clients kept", allowed, len(table.clients))
		}
	})
}

func TestAnIPv6NetworkIsOneClient(t *testing.T) {
	if a, b := clientOf("[2001:db8::1]:1"), clientOf("[2001:db8::2]:2"); a != b || a == clientOf("[2001:db8:1::1]:1") {
		t.Errorf("clients %v and %v", a, b)
	}
}
