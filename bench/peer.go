package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// peer is a running script of bench/peers. It answers each line that it is sent with a line of JSON.
type peer struct {
	command *exec.Cmd
	in      io.WriteCloser
	out     *json.Decoder
}

// answer is what one run of a peer's work cost.
type answer struct{ Seconds, Bytes float64 }

// peer is the time of the work that a function of a script prepares from the arguments, which go as JSON.
// Neither the interpreter's start nor the preparation counts.
func (b *bench) peer(script, function string, args ...any) side {
	ask := b.asker(script, function, args)
	return func() (float64, error) {
		a, err := ask()
		return a.Seconds, err
	}
}

// peerMemory is the peak resident memory of that work in a new process, beyond what the interpreter
// holds once the work is prepared.
func (b *bench) peerMemory(script, function string, args ...any) side {
	return func() (float64, error) {
		defer b.stopPeers()
		a, err := b.asker(script, function, args)()
		return a.Bytes, err
	}
}

// asker starts a peer when it is first called.
func (b *bench) asker(script, function string, args []any) func() (answer, error) {
	var p *peer
	return func() (a answer, err error) {
		if p == nil {
			p, err = b.startPeer(script, function, args)
		}
		if err == nil {
			_, err = fmt.Fprintln(p.in)
		}
		if err == nil {
			err = p.out.Decode(&a)
		}
		if err != nil {
			return a, fmt.Errorf("the peer %s in %s failed: %w", function, script, err)
		}
		return a, nil
	}
}

func (b *bench) startPeer(script, function string, args []any) (*peer, error) {
	encoded, err := json.Marshal(append([]any{}, args...))
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(b.ctx, b.python, "-B", filepath.Join(b.root, "bench", "peers", script), function, string(encoded))
	command.Dir = b.scratch
	command.Stderr = os.Stderr
	in, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &peer{command, in, json.NewDecoder(bufio.NewReader(out))}
	b.peers = append(b.peers, p)
	return p, nil
}

// stopPeers ends those that are running. It follows every case, and a case may call it sooner.
func (b *bench) stopPeers() {
	for _, p := range b.peers {
		// A peer that failed has been reported already.
		_ = p.in.Close()
		_ = p.command.Wait()
	}
	b.peers = nil
}
