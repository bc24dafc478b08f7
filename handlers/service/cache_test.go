package service

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"graphmetric/store/storetest"
)

func length(s string) int64 { return int64(len(s)) }

func TestCacheDropsWhatWasUsedLongestAgo(t *testing.T) {
	c := newCache(t.Context(), 4)
	var loaded []string
	for key := range strings.FieldsSeq("aa bb aa cc aa bb toolarge toolarge bb") {
		storetest.Must(cached(t.Context(), c, key, length, func(context.Context) (string, error) {
			loaded = append(loaded, key)
			return key, nil
		}))
	}
	if got, want := strings.Join(loaded, " "), "aa bb cc bb toolarge bb"; got != want {
		t.Errorf("loaded %q, want %q", got, want)
	}
}

func TestLoadOutlastsTheRequestThatBeganIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, loads := newCache(t.Context(), 100), 0
		slow := func(ctx context.Context) (string, error) {
			loads++
			time.Sleep(time.Minute)
			return "value", ctx.Err()
		}
		impatient, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := cached(impatient, c, "key", length, slow); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("error %v", err)
		}
		if got, err := cached(t.Context(), c, "key", length, slow); got != "value" || err != nil || loads != 1 {
			t.Errorf("%q after %d loads, error %v", got, loads, err)
		}
	})
}

func TestPanicInALoadIsAnError(t *testing.T) {
	c := newCache(t.Context(), 100)
	wantCode(t, refusal(cached(t.Context(), c, "key", length, func(context.Context) (string, error) { panic("bug") })), CodeInternal, "")
	if got, err := cached(t.Context(), c, "key", length, func(context.Context) (string, error) { return "fine", nil }); got != "fine" {
		t.Errorf("the failure was kept: %v", err)
	}
}
