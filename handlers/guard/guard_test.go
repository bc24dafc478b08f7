package guard

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
)

func plainRefusal(w http.ResponseWriter, _ *http.Request, status int, message string) {
	http.Error(w, message, status)
}

var welcome = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
	_, _ = fmt.Fprintf(w, "welcome, signed in: %t", SignedIn(r.Context()))
})

func record(h http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func TestOnlyLoopbackNamesAreAnswered(t *testing.T) {
	h := LoopbackOnly(plainRefusal)(welcome)
	for host, want := range map[string]int{
		"127.0.0.1:8080":         http.StatusOK,
		"127.8.9.1":              http.StatusOK,
		"[::1]:8080":             http.StatusOK,
		"[::1]":                  http.StatusOK,
		"localhost:8080":         http.StatusOK,
		"LOCALHOST.":             http.StatusOK,
		"":                       http.StatusForbidden,
		":8080":                  http.StatusForbidden,
		"0.0.0.0:8080":           http.StatusForbidden,
		"[::]:8080":              http.StatusForbidden,
		"example.test:8080":      http.StatusForbidden,
		"localhost.example.test": http.StatusForbidden,
		"127.0.0.1.example.test": http.StatusForbidden,
	} {
		r := httptest.NewRequest(http.MethodGet, "/", nil)
		r.Host = host
		if got := record(h, r).Code; got != want {
			t.Errorf("Host %q: status %d, want %d", host, got, want)
		}
	}
}

func TestCrossSiteWritesAreRefused(t *testing.T) {
	h := SameOrigin(plainRefusal)(welcome)
	for _, c := range []struct {
		method, header, value string
		want                  int
	}{
		{http.MethodPost, "Sec-Fetch-Site", "cross-site", http.StatusForbidden},
		{http.MethodPost, "Sec-Fetch-Site", "same-site", http.StatusForbidden},
		{http.MethodDelete, "Origin", "http://other.test", http.StatusForbidden},
		{http.MethodPost, "Origin", "null", http.StatusForbidden},
		{http.MethodPost, "Origin", "http://localhost:8080", http.StatusOK},
		{http.MethodPost, "Sec-Fetch-Site", "same-origin", http.StatusOK},
		{http.MethodPost, "User-Agent", "curl", http.StatusOK},
		{http.MethodGet, "Sec-Fetch-Site", "cross-site", http.StatusOK},
	} {
		r := httptest.NewRequest(c.method, "http://localhost:8080/", nil)
		r.Header.Set(c.header, c.value)
		if got := record(h, r).Code; got != c.want {
			t.Errorf("%s with %s: %s: status %d, want %d", c.method, c.header, c.value, got, c.want)
		}
	}
}
