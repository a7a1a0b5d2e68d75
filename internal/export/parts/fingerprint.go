package parts

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/mapping"
)

// stamp tells whether an input has changed.
type stamp struct {
	Path   string // absolute
	Digest string // empty if there is no such file, as for a pattern
}

func stampAll(paths []string) ([]stamp, error) {
	stamps := make([]stamp, len(paths))
	for i, path := range paths {
		s := &stamps[i]
		err := error(nil)
		s.Path, err = filepath.Abs(path)
		if err == nil {
			s.Digest, err = digest(s.Path)
		}
		if err != nil {
			return nil, err
		}
	}
	return stamps, nil
}

// digest sums up types and mappings by their text, and data, which is too large to read for this, by the
// name, size and time of each of its files.
func digest(path string) (string, error) {
	if _, err := os.Stat(path); err != nil {
		return "", nil
	}
	if slices.Contains([]string{".avid", ".yaml", ".yml"}, strings.ToLower(filepath.Ext(path))) {
		text, err := os.ReadFile(path)
		return sum(string(text)), err
	}
	root, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", err
	}
	var lines []string
	err = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := os.Stat(file)
		if errors.Is(err, fs.ErrNotExist) { // a broken link
			return nil
		}
		if err == nil {
			name := filepath.Base(path) + filepath.ToSlash(file[len(root):])
			lines = append(lines, fmt.Sprint(name, " ", info.Size(), info.ModTime().UnixNano()))
		}
		return err
	})
	return sum(lines...), err
}

// fingerprint leaves out the folders of the inputs, which machines may mount in different places.
func fingerprint(version string, m *mapping.Mapping, inputs []stamp) string {
	var digests []string
	for _, s := range inputs {
		digests = append(digests, s.Digest)
	}
	slices.Sort(digests)
	m = m.Clone()
	for i, path := range m.Data {
		m.Data[i] = filepath.Base(path)
	}
	return sum(append(slices.Compact(digests), version, string(m.YAML()), min(budget.Total(), budget.Ample).String())...)
}

func sum(texts ...string) string {
	digest := sha256.Sum256(fmt.Appendf(nil, "%q", texts))
	return fmt.Sprintf("%x", digest[:12])
}
