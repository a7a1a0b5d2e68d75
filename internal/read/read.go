package read

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/csv"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/raw"
	"github.com/avid/avid/internal/read/format/shapefile"
	"github.com/avid/avid/internal/read/source"
)

// headBytes is how much of a file each format's Match sees.
const headBytes = 1024

// Open opens a file or a folder. Its format is the one that the options name; else raw, if they give a
// shape; else the first whose signature it has; else the one that its extension stands for; else, for text, a table.
func Open(path string, options source.Options) (*source.File, error) {
	format, err := formatOf(path, options)
	if err != nil {
		return nil, err
	}
	file, err := format.Open(path, options)
	if err != nil {
		return nil, err
	}
	if _, features := file.Tree.(*geojson.Collection); file.Table != nil && !features {
		cells.AddMoments(file.Table)
	}
	if options.Layer != "" && !slices.Contains([]string{geojson.TopoJSON.Name, shapefile.Format.Name}, cmp.Or(file.Format, format.Name)) {
		file.Note("it has no layers to choose from")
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
	if f, ok := firstMatch(signed, path, head); ok {
		return f, nil
	}
	if info.IsDir() {
		return source.Format{}, diag.Errorf(at, "this folder is neither a Zarr store, a series of DICOM slices nor the parts of a Parquet table").
			Fix("name a file in it, or several with a pattern such as %q", filepath.Join(path, "*.nc"))
	}
	return unsignedFormatOf(path, head)
}

// unsignedFormatOf settles a file that has the signature of no reader.
func unsignedFormatOf(path string, head []byte) (source.Format, error) {
	extension := strings.ToLower(filepath.Ext(compressed.Bare(path)))
	if err := refuseForeign(path, extension, head); err != nil {
		return source.Format{}, err
	}
	if f, ok := firstMatch(loose, path, head); ok {
		return f, nil
	}
	if f, ok := formatWithExtension(extension); ok {
		return f, nil
	}
	if isText(head) {
		return csv.Format, nil
	}
	return source.Format{}, diag.Errorf(diag.Pos{File: path}, "the file's format is not one that avid recognises").
		Fix(`name it in a .avid file, as WITH (format = "…"), or give raw samples a shape; the formats are %s`, strings.Join(FormatNames(), ", "))
}

func firstMatch(formats []source.Format, path string, head []byte) (source.Format, bool) {
	for _, f := range formats {
		if f.Match != nil && f.Match(path, head) {
			return f, true
		}
	}
	return source.Format{}, false
}

// isText reports whether the start of a file has no control characters but those that lay text out.
func isText(head []byte) bool {
	return !bytes.ContainsFunc(textfile.Peek(head), func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\f' })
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

// readHead reads the start of a file or, if it is compressed, of its content.
func readHead(path string) ([]byte, error) {
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return nil, err
	}
	head, err := content.Head(headBytes)
	if err == nil && len(head) == 0 {
		err = diag.Errorf(diag.Pos{File: path}, "the file is empty once decompressed").Fix("copy or write the file again")
	}
	return head, errors.Join(err, content.Close())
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
