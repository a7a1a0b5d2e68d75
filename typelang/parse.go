package typelang

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/base/textfile"
)

// The limits lie far above real use. Each is checked before the work that it bounds.
const (
	maxBytes     = 4 << 20    // in a file
	maxTokens    = 250_000    // in a file
	maxDepth     = 256        // of brackets, and of a type once references are expanded
	maxTypeSize  = 20_000     // atoms and tuples in a type, once references are expanded
	maxTotalSize = 500_000    // the same, over all TYPE and DATA statements
	maxStates    = 10_000_000 // over all STATES statements
)

// Parse reads and checks the source of one file, however it is encoded. The path labels errors, and
// data paths are relative to its folder. The error lists every mistake found.
func Parse(path string, source []byte) (*File, error) {
	if len(source) > maxBytes {
		return nil, tooLong(path)
	}
	decoded, err := textfile.Decode(path, source, "")
	if err != nil {
		return nil, err
	}
	return check([]*syntax.Source{syntax.NewSource(path, string(decoded), 1)})
}

// Load reads and checks files as one namespace. Each may repeat a declaration of another.
func Load(paths ...string) (*File, error) {
	var (
		sources []*syntax.Source
		errs    []error
	)
	seen := map[string]bool{}
	for _, path := range paths {
		if seen[filepath.Clean(path)] {
			continue
		}
		seen[filepath.Clean(path)] = true
		decoded, err := readFile(path)
		sources = append(sources, syntax.NewSource(path, string(decoded), 1))
		errs = append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return check(sources)
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxBytes {
		return nil, tooLong(path)
	}
	decoded, _, err := textfile.ReadFile(path, "")
	if len(decoded) > maxBytes {
		return nil, tooLong(path)
	}
	return decoded, err
}

func tooLong(path string) error {
	return diag.Errorf(diag.Pos{File: path}, "the file is larger than %d MB, the limit for declarations", maxBytes>>20).
		Fix("keep the data in a file of its own, and name it after FROM")
}

func check(sources []*syntax.Source) (*File, error) {
	c := newChecker()
	var statements []*statement
	for _, source := range sources {
		for split := (splitter{source: source, scanner: source.Scan(0)}); split.more(); {
			tokens, err := split.statement()
			if s := c.parse(source, tokens, err); s != nil {
				statements = append(statements, s)
			}
			if c.report.Full() || split.pastLimit() {
				return nil, c.report.Err()
			}
		}
	}
	c.run(statements)
	if err := c.report.Err(); err != nil {
		return nil, err
	}
	return c.file, nil
}

// parse reads one statement. If it is wrong, the names that it may have declared cause no further errors.
func (c *checker) parse(source *syntax.Source, tokens []syntax.Token, err *diag.Error) *statement {
	if err == nil {
		parsed, wrong := parseStatement(tokens)
		if parsed != nil {
			parsed.source = source
			parsed.tokens = tokens
			return parsed
		}
		err = diagnose(source, tokens, wrong)
	}
	c.report.Add(err)
	switch {
	case syntax.Is(tokens[0], "DATA", "STATES"):
		return nil
	case syntax.Is(tokens[0], "TYPE"):
		tokens = tokens[:min(2, len(tokens))]
	}
	for _, t := range tokens {
		if t.Type == syntax.Name {
			c.doubtful[syntax.Unquote(t)] = true
		}
	}
	return nil
}
