package zarr

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"sync/atomic"
	"syscall"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

const (
	mostNodes         = 100_000
	mostNesting       = 32
	mostDocumentBytes = 64 << 20
)

// store is a tree of files. A key is a path within it, and "." is its top.
type store struct {
	files fs.FS
	path  string
	// consolidated has the copies of documents that the top keeps. They go stale, so the originals come first.
	consolidated map[string]json.RawMessage
	listed       map[string][]string // the names in each group, according to those copies
	levels       map[string]omeLevel // by the array's key
	notes        []string
	textBytes    atomic.Int64 // of the strings read from arrays so far
}

// pathOf names a key in a message.
func (s *store) pathOf(key string) string { return filepath.Join(s.path, filepath.FromSlash(key)) }

// with calls use on a file's content, unless there is no such file.
func (s *store) with(key string, use func(*io.SectionReader) error) (err error) {
	info, err := fs.Stat(s.files, key)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil
	} else if err != nil {
		return block.CannotRead(s.pathOf(key), err)
	} else if !info.Mode().IsRegular() { // opening a pipe could wait for ever
		return source.Damaged(s.pathOf(key), "this is not an ordinary file")
	}
	file, err := s.files.Open(key)
	if err != nil {
		return block.CannotRead(s.pathOf(key), err)
	}
	defer func() { err = cmp.Or(err, file.Close()) }()
	return use(io.NewSectionReader(file.(io.ReaderAt), 0, info.Size()))
}

// bareWords finds strings, and the words that Python writes for numbers which JSON lacks.
var bareWords = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// document reads a JSON document, and reports whether there is one.
func (s *store) document(key string, into any) (found bool, err error) {
	text := []byte(s.consolidated[key])
	err = s.with(key, func(r *io.SectionReader) (err error) {
		if r.Size() > mostDocumentBytes {
			return source.Unsupported(s.pathOf(key), "metadata of over %d MB", mostDocumentBytes>>20)
		}
		text, err = io.ReadAll(r)
		if err != nil {
			return block.CannotRead(s.pathOf(key), err)
		}
		return nil
	})
	if err != nil || text == nil {
		return false, err
	}
	if !json.Valid(text) {
		text = bareWords.ReplaceAllFunc(text, func(word []byte) []byte {
			if word[0] == '"' {
				return word
			}
			return strconv.AppendQuote(nil, string(word))
		})
	}
	if err := json.Unmarshal(text, into); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return false, source.Damaged(s.pathOf(key), "it is not JSON at byte %d: %v", syntax.Offset, err)
		} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return false, source.Damaged(s.pathOf(key), "%q cannot be a %s, as it is at byte %d", wrong.Field, wrong.Value, wrong.Offset)
		}
		return false, source.Damaged(s.pathOf(key), "%v", err)
	}
	return true, nil
}

func (s *store) readConsolidated() error {
	type copies struct{ Metadata map[string]json.RawMessage }
	var v2 copies
	var v3 struct {
		Copies copies `json:"consolidated_metadata"`
	}
	_, err2 := s.document(".zmetadata", &v2)
	_, err3 := s.document("zarr.json", &v3)
	s.consolidated = map[string]json.RawMessage{}
	s.listed = map[string][]string{}
	add := func(key string, text json.RawMessage) {
		if node := path.Dir(key); fs.ValidPath(key) {
			s.consolidated[key] = text
			if node != "." {
				s.listed[path.Dir(node)] = append(s.listed[path.Dir(node)], path.Base(node))
			}
		}
	}
	for key, text := range v2.Metadata {
		add(key, text)
	}
	for key, text := range v3.Copies.Metadata {
		add(key+"/zarr.json", text)
	}
	return cmp.Or(err2, err3)
}

// list finds the top's attributes and all the arrays, the shallowest first.
func (s *store) list() (top cf.Attributes, arrays []*array, err error) {
	if err := s.readConsolidated(); err != nil {
		return nil, nil, err
	}
	level := []string{"."}
	count := 0
	for depth := 0; len(level) > 0; depth++ {
		var next []string
		for _, key := range level {
			m, err := s.metadata(key)
			if err != nil {
				return nil, nil, err
			}
			if depth == 0 {
				top = attributesOf(m.Attributes)
			}
			if m.NodeType == "array" {
				a, err := s.array(key, m)
				if err != nil {
					return nil, nil, err
				}
				arrays = append(arrays, a)
				continue
			}
			s.readOME(key, m.Attributes)
			children, err := s.children(key)
			if err != nil {
				return nil, nil, err
			}
			next = append(next, children...)
			count += len(children)
			if count > mostNodes || depth > mostNesting {
				return nil, nil, source.Unsupported(s.path, "a store of over %d folders, or one nested over %d deep,", mostNodes, mostNesting)
			}
		}
		level = next
	}
	return top, arrays, nil
}

// children lists the keys of what may be in a group. Early writers of version 3 gave groups no document.
func (s *store) children(group string) ([]string, error) {
	entries, err := fs.ReadDir(s.files, group)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, block.CannotRead(s.pathOf(group), err)
	}
	var keys []string
	for _, name := range s.listed[group] {
		keys = append(keys, path.Join(group, name))
	}
	for _, entry := range entries {
		key := path.Join(group, entry.Name())
		if info, err := fs.Stat(s.files, key); err == nil && info.IsDir() && entry.Name()[0] != '.' {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys), nil
}

// attributesOf keeps the attributes that are texts, numbers, or lists of them.
func attributesOf(values map[string]any) cf.Attributes {
	attributes := cf.Attributes{}
	for name, value := range values {
		list, ok := value.([]any)
		if !ok {
			list = []any{value}
		}
		var a cf.Attribute
		for _, item := range list {
			switch item := item.(type) {
			case string:
				a.Texts = append(a.Texts, item)
			case bool:
				a.Texts = append(a.Texts, strconv.FormatBool(item))
			case float64:
				a.Numbers, a.Texts = append(a.Numbers, item), append(a.Texts, strconv.FormatFloat(item, 'g', -1, 64))
			}
		}
		if len(a.Numbers) == len(a.Texts) { // else some are words, such as "Infinity"
			a.Texts = nil
		}
		attributes[name] = a
	}
	return attributes
}
