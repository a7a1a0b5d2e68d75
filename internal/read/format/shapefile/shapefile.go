// Package shapefile reads Esri shapefiles, loose or zipped, as the features of package geojson. It follows the
// "ESRI Shapefile Technical Description" (1998). Like GeoJSON's, the features are held whole.
package shapefile

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// Format reads shapefiles. Any of the .shp, the .shx and the .dbf names the set, and a .dbf alone is a table.
var Format = source.Format{Name: "shapefile", Extensions: []string{".shp", ".shx", ".dbf"}, Match: match, Open: open}

const (
	signature    = "\x00\x00\x27\x0a"
	zipSignature = "PK\x03\x04"
	headerBytes  = 100
	// heldPerByte is the memory that a byte of the files takes once it is read.
	heldPerByte = 4
)

// set gives the member of a shapefile that has an extension, or nil if there is none.
type set func(extension string) ([]byte, error)

func match(name string, head []byte) bool {
	if bytes.HasPrefix(head, []byte(zipSignature)) {
		archive, err := zip.OpenReader(name)
		if err != nil {
			return false
		}
		found := slices.ContainsFunc(archive.File, isShapes)
		return archive.Close() == nil && found
	}
	const version = 1000
	return len(head) >= 32 && string(head[:4]) == signature && binary.LittleEndian.Uint32(head[28:]) == version
}

// isShapes reports whether a member is a .shp file, and not the shadow that macOS gives one.
func isShapes(member *zip.File) bool {
	return strings.EqualFold(path.Ext(member.Name), ".shp") && !strings.HasPrefix(path.Base(member.Name), "._")
}

func open(name string, options source.Options) (*source.File, error) {
	content, err := block.Open(name)
	if err != nil {
		return nil, err
	}
	file := &source.File{Path: name}
	members := loose(file)
	if head, _ := content.Head(4); string(head) == zipSignature { // a fault is met again in the members
		members, err = zipped(file, content, options.Layer)
	}
	if err == nil {
		err = read(file, members, options)
	}
	err = errors.Join(err, content.Close())
	if err != nil {
		return nil, err
	}
	return file, nil
}

func hold(file *source.File, size float64) error {
	return budget.Check(diag.Pos{File: file.Path}, heldPerByte*size, "a shapefile is read whole, and this", "simplify or clip it, as ogr2ogr does")
}

// loose finds the members beside a file. One that has none of their extensions holds the shapes itself.
func loose(file *source.File) set {
	own := strings.ToLower(filepath.Ext(compressed.Bare(file.Path)))
	if own != ".dbf" && own != ".shx" {
		own = ".shp"
	}
	return func(extension string) (b []byte, err error) {
		name := file.Path
		if extension != own {
			name = raster.Beside(file, extension, extension+file.Path[len(compressed.Bare(file.Path)):])
		}
		if name == "" {
			return nil, nil
		}
		content, err := block.OpenDecompressed(name)
		if err != nil {
			return nil, err
		}
		size, err := content.Size(0)
		if err == nil {
			err = hold(file, float64(size))
		}
		if err == nil {
			b, err = content.Head(int(size))
		}
		return b, errors.Join(err, content.Close())
	}
}

// zipped finds the members of one of an archive's shapefiles: the one that is named, or else the largest.
func zipped(file *source.File, content *block.Content, layer string) (set, error) {
	archive, err := zip.NewReader(content, content.StoredSize())
	if err != nil {
		return nil, source.Damaged(file.Path, "it is cut short, or is not a zip archive (%v)", err)
	}
	var stems, names []string
	var sizes []uint64
	for _, member := range archive.File {
		if isShapes(member) {
			stem := member.Name[:len(member.Name)-len(".shp")]
			stems = append(stems, stem)
			names = append(names, path.Base(stem))
			sizes = append(sizes, member.UncompressedSize64)
		}
	}
	if stems == nil {
		return nil, diag.Errorf(diag.Pos{File: file.Path}, "the archive holds no .shp file")
	}
	chosen, err := geojson.ChooseLayer(file, layer, names, slices.Index(sizes, slices.Max(sizes)))
	return func(extension string) ([]byte, error) {
		i := slices.IndexFunc(archive.File, func(m *zip.File) bool { return strings.EqualFold(m.Name, stems[chosen]+extension) })
		if i < 0 {
			return nil, nil
		}
		return unzip(file, archive.File[i])
	}, err
}

func unzip(file *source.File, member *zip.File) (b []byte, err error) {
	if err := hold(file, float64(member.UncompressedSize64)); err != nil {
		return nil, err
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, source.Unsupported(file.Path, "the zip compression %d", member.Method).Fix("unpack it, and name the .shp file")
	}
	if err == nil {
		b, err = io.ReadAll(r)
		err = errors.Join(err, r.Close())
	}
	if err != nil {
		return nil, source.Damaged(file.Path, "its member %q is corrupt (%v)", member.Name, err)
	}
	return b, nil
}

func read(file *source.File, members set, options source.Options) error {
	stored := map[string][]byte{}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".cpg", ".prj"} {
		b, err := members(extension)
		if err != nil {
			return err
		}
		stored[extension] = b
	}
	var records [][]byte
	var err error
	if stored[".shp"] != nil || stored[".dbf"] == nil {
		records, err = splitRecords(file.Path, stored[".shp"], stored[".shx"])
	}
	if err != nil {
		return err
	}
	attributes := &table{count: len(records)}
	if stored[".dbf"] == nil {
		file.Note("there is no .dbf file beside it, so its shapes have no attributes")
	} else {
		attributes, err = readTable(file, stored[".dbf"])
	}
	if err != nil {
		return err
	}
	kept := attributes.kept()
	file.Table, err = attributes.columns(file, kept, string(stored[".cpg"]), options)
	if err != nil || stored[".shp"] == nil {
		return err
	}
	if attributes.count != len(records) {
		return source.Damaged(file.Path, "it has %d shapes, and its .dbf file has %d records", len(records), attributes.count)
	}
	shapes := shapes{file: file}
	for _, i := range kept {
		if err := shapes.add(records[i], i); err != nil {
			return err
		}
	}
	var system raster.System
	if text := strings.TrimSpace(string(stored[".prj"])); text != "" {
		system = raster.SystemOf(text)
	}
	shapes.Fill(file, file.Table, system)
	return nil
}
