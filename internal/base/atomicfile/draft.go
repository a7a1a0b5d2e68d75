package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// draft is an output that is not yet in its place.
type draft struct {
	file      *os.File
	target    string
	temporary string // empty for a device or a pipe, which is written directly
	nameless  bool   // the file gets its temporary name only when it is closed
	closed    bool
}

func newDraft(path string) (*draft, error) {
	earlier, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case earlier.IsDir():
		return nil, errFolder
	case !earlier.Mode().IsRegular():
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &draft{file: file, target: path}, err
	case earlier.Mode()&0o222 == 0:
		return nil, fs.ErrPermission
	default: // a link stays a link
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return nil, err
		}
	}

	folder, _ := filepath.Split(path)
	d := &draft{target: path, temporary: folder + fmt.Sprintf(".avid-%016x.tmp", rand.Uint64())}
	d.file, d.nameless = createNameless(folder + ".")
	if !d.nameless {
		d.file, err = os.OpenFile(d.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
	}
	if earlier != nil {
		_ = d.file.Chmod(earlier.Mode().Perm()) // not every file system has permissions
	}
	return d, nil
}

func (d *draft) close() error {
	if d.closed {
		return nil
	}
	d.closed = true
	if d.nameless {
		if err := giveName(d.file, d.temporary); err != nil {
			return err
		}
	}
	return d.file.Close()
}

func (d *draft) commit() error {
	if d.temporary == "" {
		return nil
	}
	return os.Rename(d.temporary, d.target)
}

// discard cleans up after a failure, which is the error worth reporting.
func (d *draft) discard() {
	_ = d.file.Close()
	if d.temporary != "" {
		_ = os.Remove(d.temporary)
	}
}
