package parts

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// receipt says that a part, or the join, is done. It is written after the files that it lists.
type receipt struct {
	Fingerprint string
	Files       []entry
}

type entry struct {
	Name string // from the folder that has the output
	Size int64
	CRC  uint32
}

// joined names the receipt of the join.
const joined = "joined"

// state is that of a part. The text says what is wrong with it.
type state string

const (
	done    state = ""
	missing state = "missing"
	stale   state = "stale (made from other data, another mapping, another version or a small --memory)"
	damaged state = "damaged (a file has been changed or removed)"
)

func (o Output) sign(ctx context.Context, name, fingerprint string, files []string) error {
	r := receipt{Fingerprint: fingerprint}
	for _, path := range files {
		relative, err := filepath.Rel(filepath.Dir(o.path), path)
		if err != nil {
			return err
		}
		e, err := o.describe(filepath.ToSlash(relative))
		if err != nil {
			return err
		}
		r.Files = append(r.Files, e)
	}
	return o.store(ctx, name, r)
}

// inspect reads a receipt, and the files that it lists.
func (o Output) inspect(name, fingerprint string) (r receipt, _ state) {
	switch err := o.load(name, &r); {
	case errors.Is(err, fs.ErrNotExist):
		return r, missing
	case err != nil:
		return r, damaged
	case r.Fingerprint != fingerprint:
		return r, stale
	}
	for _, want := range r.Files {
		if got, err := o.describe(want.Name); err != nil || got != want {
			return r, damaged
		}
	}
	return r, done
}

func (o Output) pathOf(name string) string {
	return filepath.Join(filepath.Dir(o.path), filepath.FromSlash(name))
}

func (o Output) describe(name string) (entry, error) {
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return entry{}, fs.ErrInvalid
	}
	crc := crc32.NewIEEE()
	size, err := copyFile(crc, o.pathOf(name))
	return entry{name, size, crc.Sum32()}, err
}

func copyFile(w io.Writer, path string) (int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	n, err := io.Copy(w, file)
	return n, errors.Join(err, file.Close())
}
