// Package read opens data files of any format that avid knows, one at a time or many as one.
package read

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/raw"
	"github.com/avid/avid/internal/read/source"
)

// headBytes is how much of a file each format's Match sees.
const headBytes = 1024

// Open opens a file or a folder. Its format is the one that the options name; else raw, if they give a
// shape; else the first whose signature it has; else the one that its extension stands for.
func Open(path string, options source.Options) (*source.File, error) {
	format, err := formatOf(path, options)
	if err != nil {
		return nil, err
	}
	file, err := format.Open(path, options)
	if err != nil {
		return nil, err
	}
	if file.Table != nil && file.Format != geojson.Format.Name {
		cells.AddMoments(file.Table)
	}
	file.Path = path
	if file.Format == "" {
		file.Format = format.Name
	}
	return file, nil
}

// FormatNames lists the formats, as WITH spells them.
func FormatNames() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.Name)
	}
	return names
}

func formatOf(path string, options source.Options) (source.Format, error) {
	at := diag.Pos{File: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return source.Format{}, notFound(path)
	case err != nil:
		return source.Format{}, block.CannotRead(path, err)
	case info.Mode().IsRegular() && info.Size() == 0:
		return source.Format{}, diag.Errorf(at, "the file is empty").Fix("copy or write the file again")
	case options.Format != "":
		return formatNamed(path, options.Format)
	case len(options.Shape) > 0:
		return raw.Format, nil
	}
	var head []byte
	if !info.IsDir() {
		head, err = readHead(path)
		if err != nil {
			return source.Format{}, err
		}
	}
	for _, f := range formats {
		if f.Match != nil && f.Match(path, head) {
			return f, nil
		}
	}
	if info.IsDir() {
		return source.Format{}, diag.Errorf(at, "this folder is neither a Zarr store, a series of DICOM slices nor the parts of a Parquet table").
			Fix("name a file in it, or several with a pattern such as %q", filepath.Join(path, "*.nc"))
	}
	if f, ok := formatWithExtension(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))); ok {
		return f, nil
	}
	return source.Format{}, diag.Errorf(at, "the file's format is not one that avid recognises").
		Fix(`name it in a .avid file, as WITH (format = "…"), or give raw samples a shape; the formats are %s`, strings.Join(FormatNames(), ", "))
}

func formatNamed(path, name string) (source.Format, error) {
	lower := strings.ToLower(name)
	if i := slices.Index(FormatNames(), lower); i >= 0 {
		return formats[i], nil
	}
	if f, ok := formatWithExtension("." + lower); ok {
		return f, nil
	}
	return source.Format{}, diag.Errorf(diag.Pos{File: path}, "no format is named %q", name).Suggest(name, FormatNames())
}

func formatWithExtension(extension string) (source.Format, bool) {
	for _, f := range formats {
		if slices.Contains(f.Extensions, extension) {
			return f, true
		}
	}
	return source.Format{}, false
}

// readHead reads the start of a file or, if it is gzipped, of its content.
func readHead(path string) (head []byte, err error) {
	content, err := block.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	if !content.Gzipped() {
		return content.Head(headBytes)
	}
	inflated, err := gzip.NewReader(content.Reader(0))
	if err == nil {
		head, err = io.ReadAll(io.LimitReader(inflated, headBytes))
	}
	switch {
	case err != nil && (len(head) == 0 || !errors.Is(err, gzip.ErrHeader)): // padding may follow the data
		return nil, source.Damaged(path, "its gzip data is cut short or corrupt (%v)", err)
	case len(head) == 0:
		return nil, diag.Errorf(diag.Pos{File: path}, "the file is empty once decompressed").Fix("copy or write the file again")
	}
	return head, nil
}

// notFound reports a missing file, with the closest name in its folder.
func notFound(path string) *diag.Error {
	e := diag.Errorf(diag.Pos{File: path}, "no such file")
	folder := filepath.Dir(path)
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return e.Fix("the folder %q does not exist either", folder)
	}
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if near := diag.Nearest(filepath.Base(path), names); near != "" {
		return e.Fix("the closest name in its folder is %q", near)
	}
	return e
}
