package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
)

// Text is held whole, so a compressed file may expand to at most maxExpansion times its size, or to
// minAllowance if that is more. Tables of real data shrink by 3 to 30 times.
const (
	maxExpansion = 100
	minAllowance = 128 << 20
	maxBytes     = 2 << 30
)

// ReadFile reads a text file, compressed or not, and decodes it as DecodeNoting does.
func ReadFile(path, encoding string) (decoded []byte, notes []string, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a device may have no end, and a pipe no start
		return nil, nil, diag.Errorf(diag.Pos{File: path}, "this is not an ordinary file").Fix("name a file on disk")
	} else if err == nil && info.Size() > maxBytes {
		return nil, nil, diag.Errorf(diag.Pos{File: path}, "the file is larger than 2 GB, the limit for text").Fix("split it, or save it as Parquet or NetCDF")
	} else if err == nil {
		if err := Hold(path, int(info.Size()), 0); err != nil {
			return nil, nil, err
		}
	}
	raw, err := os.ReadFile(path)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return nil, nil, diag.Errorf(diag.Pos{File: path}, "cannot read the file: %v", err)
	}
	if method := compressed.Recognise(raw); method != "" {
		raw, err = decompress(path, method, raw, min(max(minAllowance, maxExpansion*int64(len(raw))), maxBytes))
		if err != nil {
			return nil, nil, err
		}
	}
	return DecodeNoting(path, raw, encoding)
}

// Hold refuses a file whose text, with so many bytes that are made of it, would not fit the memory budget.
func Hold(path string, text, made int) error {
	return budget.Check(diag.Pos{File: path}, float64(text)+float64(made), "text is read whole, and this", "split it, or save it as NetCDF, which is read in parts")
}

func decompress(path string, method compressed.Method, packed []byte, limit int64) ([]byte, error) {
	const partBytes = 1 << 20
	var parts [][]byte // joined only if they keep to the limit, since that doubles their memory
	var size int64
	r, err := method.Open(bytes.NewReader(packed))
	for more := true; more && err == nil && size <= limit; {
		var part []byte
		part, err = io.ReadAll(io.LimitReader(r, partBytes))
		parts = append(parts, part)
		size += int64(len(part))
		more = len(part) == partBytes
	}
	if err != nil {
		return nil, diag.Errorf(diag.Pos{File: path}, "damaged file: cannot decompress it: %v", err).Fix("copy or write the file again")
	}
	if size > limit {
		return nil, diag.Errorf(diag.Pos{File: path}, "the text expands to more than %d MB, the limit for a compressed file of this size", limit>>20).
			Fix("if that is its true size, decompress it first")
	}
	return bytes.Join(parts, nil), nil
}
