package server

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/coder/websocket"
)

func TestTheDoor(t *testing.T) {
	s := start(t)
	page, own := "/"+s.token+"/", s.Listener.Addr().String()
	for _, c := range []struct {
		name, method, path, host, origin string
		want                             int
	}{
		{name: "the page", path: page, want: http.StatusOK},
		{name: "without its slash", path: "/" + s.token, want: http.StatusOK},
		{name: "through a tunnel", path: page, host: "localhost:9", origin: "http://localhost:9", want: http.StatusOK},
		{name: "through an IPv6 tunnel", path: page, host: "[::1]:9", want: http.StatusOK},
		{name: "no token", path: "/", want: http.StatusForbidden},
		{name: "part of the token", path: page[:9] + "/", want: http.StatusForbidden},
		{name: "a socket with no token", path: "/socket", want: http.StatusForbidden},
		{name: "another host", path: page, host: "elsewhere.invalid", want: http.StatusForbidden},
		{name: "a host that begins well", path: page, host: "127.0.0.1.elsewhere.invalid", want: http.StatusForbidden},
		{name: "another origin", path: page + "socket", origin: "http://elsewhere.invalid", want: http.StatusForbidden},
		{name: "another local origin", path: page + "socket", origin: "http://127.0.0.1:9", want: http.StatusForbidden},
		{name: "an opaque origin", path: page + "socket", origin: "null", want: http.StatusForbidden},
		{name: "a post", method: http.MethodPost, path: page, origin: "http://" + own, want: http.StatusMethodNotAllowed},
		{name: "a file's name", path: page + "../" + s.path, want: http.StatusNotFound},
	} {
		r, err := http.NewRequestWithContext(t.Context(), c.method, s.URL+c.path, nil)
		check(t, err)
		r.Host = c.host
		if c.origin != "" {
			r.Header.Set("Origin", c.origin)
		}
		answer, err := s.Client().Do(r)
		check(t, err)
		check(t, answer.Body.Close())
		if answer.StatusCode != c.want || !strings.HasPrefix(answer.Header.Get("Content-Security-Policy"), "default-src 'none'; script-src 'sha256-") {
			t.Errorf("%s: got %s with %v, want %d", c.name, answer.Status, answer.Header, c.want)
		}
	}
}

func TestTokensDiffer(t *testing.T) {
	if a, b := start(t).token, start(t).token; a == b || len(a) < 26 {
		t.Errorf("got %q and %q", a, b)
	}
}

func TestBadEventsEndTheirTabAlone(t *testing.T) {
	s := start(t)
	bystander := s.open(t)
	for text, want := range map[string]websocket.StatusCode{
		`{"kind":`: websocket.StatusUnsupportedData,
		`{"text":"` + strings.Repeat("x", mostEvent) + `"}`: websocket.StatusMessageTooBig,
	} {
		c := s.open(t)
		c.send(text)
		if got := c.closed(); got != want {
			t.Errorf("%.20s: closed with %v, want %v", text, got, want)
		}
	}
	bystander.send(`{"kind":"step","delta":1}`)
	bystander.until(func() bool { return bystander.time() == 1 })
}

func TestTabsAreCountedAndFreed(t *testing.T) {
	s := start(t)
	var tabs []*client
	for range mostTabs {
		tabs = append(tabs, s.open(t))
	}
	if got := s.dial(t).closed(); got != websocket.StatusTryAgainLater {
		t.Errorf("one tab too many was closed with %v", got)
	}
	for _, c := range tabs {
		check(t, c.conn.CloseNow())
	}
	s.drain() // it returns only when every tab has closed its viewer
}

func TestServeAnnouncesLoopbackAndStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	source, _ := newSource(t)
	ready, done := make(chan string, 1), make(chan error, 1)
	go func() { done <- Serve(ctx, source, Options{Ready: func(url string) { ready <- url }}) }()
	address, err := url.Parse(<-ready)
	check(t, err)
	if address.Hostname() != "127.0.0.1" {
		t.Errorf("it listens at %v", address)
	}
	c := dial(t, address.String())
	c.until(func() bool { return c.picture != nil })

	r, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	check(t, err)
	r.Header.Set("Cookie", strings.Repeat("x", 2*mostHeaders))
	if answer, err := http.DefaultClient.Do(r); err == nil { // or the server hung up before all was sent
		check(t, answer.Body.Close())
		if answer.StatusCode != http.StatusRequestHeaderFieldsTooLarge {
			t.Errorf("huge headers got %s", answer.Status)
		}
	}

	stop()
	check(t, <-done)
	c.closed()
}

func TestABusyPortIsExplained(t *testing.T) {
	other := httptest.NewServer(nil)
	defer other.Close()
	source, _ := newSource(t)
	port := other.Listener.Addr().(*net.TCPAddr).Port
	err := Serve(t.Context(), source, Options{Port: port})
	if text := fmt.Sprint(err); !strings.Contains(text, "port "+strconv.Itoa(port)) || !strings.Contains(text, "choose another") {
		t.Errorf("got %v", err)
	}
}
