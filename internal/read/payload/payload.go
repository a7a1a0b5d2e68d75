// Package payload is what the formats with a header of text share: its fields, and the samples that
// follow it or lie in the files that it names.
package payload

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	// Largest bounds any length or offset in a header.
	Largest = 1 << 50
	// mostFiles bounds the files that one header names.
	mostFiles = 1 << 18
)

// Storage says how samples are written.
type Storage struct {
	Sample       block.Sample
	Compression  compressed.Method // "" if not compressed
	Decimal, Hex bool
	Lines        int // to skip first
	// Skip is the bytes to skip next, counted after decompression. -1 means all but the samples at the end.
	Skip int64
	// Lead is the bytes to skip before compressed data starts.
	Lead int64
}

// Source gives the array in flat content, after checking that it is all there.
func (s Storage) Source(c *block.Content, shape []int) (data.Source, error) {
	samples := block.Block{Sample: s.Sample, Shape: shape, Content: c}
	size, err := samples.End()
	if err != nil {
		return nil, err
	}
	scanner := NewScanner(c)
	for range s.Lines {
		if _, err := scanner.Line(); errors.Is(err, io.EOF) {
			return nil, source.Damaged(c.Path, "it is cut short: it lacks the %d lines to be skipped", s.Lines)
		} else if err != nil {
			return nil, err
		}
	}
	c = c.Section(scanner.Offset+s.Lead, -1)
	switch {
	case s.Decimal:
		return NewScanner(c.Section(s.Skip, -1)).Numbers(s.Sample.Kind, shape)
	case s.Hex:
		c, err = fromHex(c.Section(s.Skip, -1))
		s.Skip = 0
	case s.Compression == compressed.Zlib && c.Compression() == compressed.Gzip:
		c = c.Decompress(compressed.Gzip)
	default:
		c = c.Decompress(s.Compression)
	}
	if s.Skip < 0 {
		s.Skip, err = c.Size(size)
		s.Skip = max(0, s.Skip-size)
	}
	if err != nil {
		return nil, err
	}
	samples.Content = c
	samples.Offset = s.Skip
	return samples, samples.Check()
}

func fromHex(c *block.Content) (*block.Content, error) {
	text, err := c.Bytes(0, c.StoredSize())
	if err != nil {
		return nil, err
	}
	text = slices.DeleteFunc(text, func(b byte) bool { return b <= ' ' })
	n, err := hex.Decode(text, text)
	if err != nil {
		return nil, source.Damaged(c.Path, "its hexadecimal samples are cut short or corrupt after %d bytes", n)
	}
	return block.FromBytes(c.Path, bytes.Clone(text[:n])), nil
}

// Detached gives an array that lies in other files, which share its slowest axes equally. It adds them
// to the header's Others. A single file stays open until the header's is closed; several are opened at each read.
func (s Storage) Detached(header *source.File, names []string, shape []int) (data.Source, error) {
	if err := Locate(header, names); err != nil {
		return nil, err
	}
	paths := header.Others
	if len(paths) == 1 {
		content, samples, err := s.open(paths[0], shape)
		if err != nil {
			return nil, namedBy(header, err)
		}
		block.CloseWith(header, content)
		return samples, nil
	}
	var each []int
	joined, ok := share(shape, len(paths), &each, func(part int, start, count []int) (data.Column, error) {
		content, samples, err := s.open(paths[part], each)
		if err != nil {
			return data.Column{}, namedBy(header, err)
		}
		box, err := samples.Read(start, count)
		return box, errors.Join(err, content.Close())
	})
	if !ok {
		return nil, source.Damaged(header.Path, "it names %d files, which cannot share an array of %v equally", len(paths), shape)
	}
	for _, path := range paths {
		content, _, err := s.open(path, each)
		if err == nil {
			err = content.Close()
		}
		if err != nil {
			return nil, namedBy(header, err)
		}
	}
	return joined, nil
}

// share divides an array among files, and sets the shape of each one's part.
func share(shape []int, files int, each *[]int, parts block.Parts) (data.Source, bool) {
	for rank, n := 1, 1; rank <= len(shape) && n <= files && shape[rank-1] <= files; rank++ {
		n *= shape[rank-1]
		if n == files {
			*each = append([]int{}, shape[rank:]...)
			return block.Stack{Outer: shape[:rank], Parts: parts}, true
		}
	}
	if files == 0 || shape[0]%files != 0 {
		return nil, false
	}
	*each = slices.Concat([]int{shape[0] / files}, shape[1:])
	chain := block.Chain{Parts: parts}
	for i := range files + 1 {
		chain.Offsets = append(chain.Offsets, i*(*each)[0])
	}
	return chain, true
}

func (s Storage) open(path string, shape []int) (*block.Content, data.Source, error) {
	content, err := block.Open(path)
	if err != nil {
		return nil, nil, err
	}
	if s.Compression == "" && compressed.Bare(path) != path {
		s.Compression = content.Compression()
	}
	samples, err := s.Source(content, shape)
	if err != nil {
		return nil, nil, errors.Join(err, content.Close())
	}
	return content, samples, nil
}

// Locate turns the names in a header into its Others, and notes any that lead out of its folder.
func Locate(header *source.File, names []string) error {
	folder := filepath.Dir(header.Path)
	noted := false
	for _, name := range names {
		path := filepath.FromSlash(name)
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		path, found := block.Find(path)
		if !found {
			return diag.Errorf(diag.Pos{File: header.Path}, "its samples are in %q, and there is no such file", path).
				Fix("keep a header and its samples together")
		}
		if target, inside := within(folder, path); !inside && !noted {
			header.Notes = append(header.Notes, fmt.Sprintf("its samples come from %q, outside its own folder", target))
			noted = true
		}
		header.Others = append(header.Others, path)
	}
	return nil
}

// within follows links from a path, and reports whether they end inside a folder.
func within(folder, path string) (target string, inside bool) {
	resolve := func(path string) string {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		if target, err := filepath.EvalSymlinks(path); err == nil {
			return target
		}
		return path
	}
	target = resolve(path)
	relative, err := filepath.Rel(resolve(folder), target)
	return target, err == nil && filepath.IsLocal(relative)
}

func namedBy(header *source.File, err error) error {
	if e, ok := errors.AsType[*diag.Error](err); ok {
		e.Cause += fmt.Sprintf(" (it holds the samples of %s)", header.Path)
	}
	return err
}

var numbering = regexp.MustCompile(`^([^%]*)(%0?\d?(?:\.\d)?)[diu]([^%]*?)\s+(-?\d{1,9})\s+(-?\d{1,9})(?:\s+(-?\d{1,9}))?(?:\s+\d+)?$`)

// Names expands "slice%03d.raw first last step" into names. Any other text is the name of one file.
func Names(path, text string) ([]string, error) {
	m := numbering.FindStringSubmatch(text)
	if m == nil {
		return []string{text}, nil
	}
	numbers := [3]int{2: 1}
	for i, word := range m[4:] {
		if n, err := strconv.Atoi(word); err == nil { // only the step can be absent
			numbers[i] = n
		}
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	if step == 0 || (last-first)*step < 0 || (last-first)/step >= mostFiles {
		return nil, source.Damaged(path, "its files are numbered from %d to %d by %d, which gives none or over %d", first, last, step, mostFiles)
	}
	names := make([]string, (last-first)/step+1)
	for i := range names {
		names[i] = m[1] + fmt.Sprintf(m[2]+"d", first+i*step) + m[3]
	}
	return names, nil
}

// Abandon closes what a file that will not be returned has opened, and passes on the reason.
func Abandon(file *source.File, reason error) error {
	if file.Close == nil {
		return reason
	}
	return errors.Join(reason, file.Close())
}
