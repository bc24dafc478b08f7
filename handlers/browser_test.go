package handlers

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a page of a headless browser. The test fails if it reports an error
// on its console or asks anything of a host other than the site.
type tab struct {
	site
	ctx context.Context
}

func findBrowser(tb testing.TB) string {
	tb.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	tb.Skip("needs Chromium or Chrome on PATH")
	return ""
}

func openTab(s site) tab {
	s.tb.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(s.tb)), chromedp.DisableGPU,
		chromedp.WindowSize(1280, 900), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root otherwise
	}
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	var faults faultLog
	s.tb.Cleanup(func() {
		closeTab()
		stop()
		for _, fault := range faults.all() {
			s.tb.Error(fault)
		}
	})
	if err := chromedp.Listen(ctx, func(event any) { faults.note(event, s.url) }); err != nil {
		s.tb.Fatal(err)
	}
	return tab{s, ctx}
}

type faultLog struct {
	mu     sync.Mutex
	faults []string
}

func (l *faultLog) note(event any, origin string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, origin+"/") {
			l.faults = append(l.faults, "request to another host: "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		if e.Entry.Level == log.EntryLevelError {
			l.faults = append(l.faults, "console error: "+e.Entry.Text+" at "+e.Entry.URL)
		}
	case *runtime.EventExceptionThrown:
		l.faults = append(l.faults, fmt.Sprintf("exception in %s, line %d", e.ExceptionDetails.URL, e.ExceptionDetails.LineNumber+1))
	}
}

func (l *faultLog) all() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.faults
}

// inTab runs an action in a tab, and fails the test if it cannot be done in time.
func inTab[T any](t tab, action chromedp.Action[T]) T {
	t.tb.Helper()
	ctx, cancel := context.WithTimeout(t.ctx, 2*time.Minute)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		t.tb.Fatal(err)
	}
	return result
}

func (t tab) visit(path string) {
	t.tb.Helper()
	inTab(t, chromedp.Navigate(t.url+path))
}

// await waits, across navigations, until a loaded page has an element that a selector finds.
func (t tab) await(selector string) {
	t.tb.Helper()
	found := "document.readyState === 'complete' && !!document.querySelector(`" + selector + "`)"
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		if ok, err := chromedp.Run(t.ctx, chromedp.Evaluate[bool](found)); err == nil && ok {
			return
		}
	}
	t.tb.Fatalf("nothing matches %s on a page that says:\n%s", selector, t.text("main"))
}

func (t tab) click(selector string) {
	t.tb.Helper()
	t.await(selector)
	inTab(t, chromedp.Click(chromedp.CSS(selector)))
}

func (t tab) text(selector string) string {
	t.tb.Helper()
	return inTab(t, chromedp.Text(chromedp.CSS(selector)))
}

func (t tab) says(selector, want string) {
	t.tb.Helper()
	t.await(selector)
	if got := t.text(selector); !strings.Contains(got, want) {
		t.tb.Errorf("%s says %q, want %q in it", selector, got, want)
	}
}

// save clicks an element and returns the file that the browser then downloads.
func (t tab) save(selector string) []byte {
	t.tb.Helper()
	folder := t.tb.TempDir()
	if _, err := chromedp.CallBrowser(t.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllowAndName, DownloadPath: folder, EventsEnabled: new(true),
	}); err != nil {
		t.tb.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.ctx, time.Minute)
	defer cancel()
	events := chromedp.BrowserEvents(ctx, browser.DownloadProgress)
	t.click(selector)
	for progress, err := range events {
		if err != nil {
			t.tb.Fatal(err)
		}
		if progress.State == browser.DownloadProgressStateCompleted {
			content, err := os.ReadFile(filepath.Join(folder, progress.GUID))
			if err != nil {
				t.tb.Fatal(err)
			}
			return content
		}
	}
	return nil
}
