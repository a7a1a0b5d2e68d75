// Package server shows a viewer's pictures in a browser on this machine, or at the far end of an SSH tunnel.
//
// It serves two things, both under a random token: the page, and a WebSocket for each tab. A tab has a
// viewer of its own, which lasts as long as its socket. Nothing that a browser sends is used as a path.
package server

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/coder/websocket"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

// What a browser may ask for.
const (
	mostTabs    = 16
	mostHeaders = 64 << 10 // bytes; other programs on localhost leave cookies
	mostEvent   = 16 << 10
)

// Options say how to serve.
type Options struct {
	Port  int              // zero for any free one
	Ready func(url string) // called once the page can be opened; may be nil
}

// Serve listens on loopback until the context ends, and then closes every tab and returns nil.
func Serve(ctx context.Context, source *viewer.Source, options Options) error {
	h, err := newHandler(source)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(options.Port)))
	if err != nil {
		if e, ok := errors.AsType[*net.OpError](err); ok {
			err = e.Err
		}
		return diag.Errorf(diag.Pos{}, "cannot listen on port %d: %v", options.Port, err).Fix("choose another port, or 0 for any free one")
	}
	ctx, stop := context.WithCancel(ctx)
	defer h.drain()
	defer stop()
	s := &http.Server{
		Handler: h, MaxHeaderBytes: mostHeaders, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	context.AfterFunc(ctx, func() { _ = s.Close() }) // Serve reports what matters
	if options.Ready != nil {
		options.Ready(fmt.Sprintf("http://%s/%s/", listener.Addr(), h.token))
	}
	if err := s.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// handler guards the door.
type handler struct {
	source *viewer.Source
	token  string
	page   []byte
	policy string

	seats chan struct{} // one entry for each open tab
}

func newHandler(source *viewer.Source) (*handler, error) {
	var document bytes.Buffer
	page := web.Live()
	if err := errors.Join(page.Begin(&document, "", ""), page.End(&document, nil)); err != nil {
		return nil, err
	}
	return &handler{
		source: source, token: strings.ToLower(rand.Text()), seats: make(chan struct{}, mostTabs),
		page: document.Bytes(), policy: page.Policy() + "; frame-ancestors 'none'",
	}, nil
}

// drain waits for the open tabs to end, and admits no more.
func (h *handler) drain() {
	for range cap(h.seats) {
		h.seats <- struct{}{}
	}
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", h.policy)
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")

	token, resource, slashed := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch {
	case !isLocal(r.Host):
		http.Error(w, "avid answers only to 127.0.0.1 and localhost. From another machine, use ssh -L.", http.StatusForbidden)
	case !isOwnOrigin(r):
		http.Error(w, "avid answers only to its own page.", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(token), []byte(h.token)) != 1:
		http.Error(w, "Open the whole address that avid printed. Its last part is a key, which is new at each start.", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "The page is only read.", http.StatusMethodNotAllowed)
	case !slashed:
		http.Redirect(w, r, "/"+h.token+"/", http.StatusFound)
	case resource == "":
		header.Set("Content-Type", "text/html; charset=utf-8")
		_, _ = w.Write(h.page) // the browser has gone
	case resource == "socket":
		h.socket(w, r)
	default:
		http.NotFound(w, r)
	}
}

// isLocal reports whether a Host header names this machine, which defeats DNS rebinding. Any port will
// do, since a tunnel has its own.
func isLocal(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && address.IsLoopback()
}

// isOwnOrigin reports whether a request comes from the page itself, or from no page at all.
func isOwnOrigin(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	return origin == "" || strings.EqualFold(origin, "http://"+r.Host)
}

func (h *handler) socket(w http.ResponseWriter, r *http.Request) {
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return // Accept has answered
	}
	select {
	case h.seats <- struct{}{}:
		defer func() { <-h.seats }()
	default:
		// A browser hides the status of a refused socket from the page, but not the reason for closing one.
		_ = conn.Close(websocket.StatusTryAgainLater, fmt.Sprintf("avid shows at most %d tabs at once. Close one, and reload this page.", mostTabs))
		return
	}
	conn.SetReadLimit(mostEvent)
	serveTab(r.Context(), conn, h.source)
}
