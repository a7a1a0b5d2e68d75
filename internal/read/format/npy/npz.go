package npy

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Archive reads .npz.
var Archive = source.Format{Name: "npz", Extensions: []string{".npz"}, Match: isArchive, Open: block.Reader(readArchive).Open}

// mostArrays bounds the members of an archive.
const mostArrays = 4096

// isArchive recognises a zip file whose first member is an array.
func isArchive(_ string, head []byte) bool {
	const nameAt = 30
	if len(head) < nameAt || string(head[:4]) != "PK\x03\x04" {
		return false
	}
	end := nameAt + int(head[26]) + int(head[27])<<8
	return end <= len(head) && strings.HasSuffix(string(head[nameAt:end]), ".npy")
}

func readArchive(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, content.StoredSize())
	if err != nil {
		return nil, source.Damaged(content.Path, "it is cut short, or is not a zip archive (%v)", err)
	}
	if len(archive.File) > mostArrays {
		return nil, source.Unsupported(content.Path, "an archive of over %d arrays", mostArrays)
	}
	var arrays []array
	var notes []string
	for _, member := range archive.File {
		a, err := openMember(content, member)
		refusal, _ := errors.AsType[*diag.Error](err)
		switch {
		case refusal != nil && len(archive.File) > 1 && strings.HasPrefix(refusal.Cause, "valid"):
			notes = append(notes, fmt.Sprintf("%q is left out: it is %s", member.Name, refusal.Cause))
		case err != nil:
			return nil, err
		case a.count() > 0:
			arrays = append(arrays, a)
			if member.Method == zip.Store && member.UncompressedSize64 > block.KeptBytes {
				notes = append(notes, fmt.Sprintf("%s is large and is read in parts, so its checksum is not checked", a.name))
			}
		}
	}
	file, err := gather(content.Path, arrays, options)
	if err == nil {
		file.Notes = append(notes, file.Notes...)
	}
	return file, err
}

// openMember reads a member's header. One of modest size is read whole when first needed, and its checksum checked.
func openMember(content *block.Content, member *zip.File) (a array, err error) {
	const deflateRatio = 1032
	damaged := func(err error) error {
		return source.Damaged(content.Path, "its member %q is corrupt (%v)", member.Name, err)
	}
	if member.Method != zip.Store && member.Method != zip.Deflate || !strings.HasSuffix(member.Name, ".npy") {
		return a, source.Unsupported(content.Path, "a member that is not a stored or deflated array")
	}
	offset, err := member.DataOffset()
	if err != nil {
		return a, damaged(err)
	}
	r, err := member.Open()
	if err != nil {
		return a, damaged(err)
	}
	a.name = strings.TrimSuffix(member.Name, ".npy")
	a.header, err = readHeader(content.Path, r)
	if errors.Join(err, r.Close()) != nil {
		return a, cmp.Or(err, damaged(zip.ErrFormat))
	}
	stored := content.Section(offset, int64(member.CompressedSize64))
	room := stored.StoredSize()
	if member.Method == zip.Deflate {
		stored = stored.Inflate(&member.FileHeader)
		room = deflateRatio * room
	}
	if a.end() > room || uint64(a.end()) > member.UncompressedSize64 {
		return a, damaged(fmt.Errorf("it cannot hold an array of %v", a.shape))
	}
	a.content = sync.OnceValues(func() (*block.Content, error) {
		if member.UncompressedSize64 > block.KeptBytes {
			return stored, stored.Need(int64(member.UncompressedSize64))
		}
		r, err := member.Open()
		if err != nil {
			return nil, damaged(err)
		}
		whole, err := io.ReadAll(r)
		err = errors.Join(err, r.Close())
		if err != nil {
			return nil, damaged(err)
		}
		return block.FromBytes(content.Path, whole), nil
	})
	return a, nil
}

// gather makes a table if the largest array is a list and others are as long, and otherwise a grid.
func gather(path string, arrays []array, options source.Options) (*source.File, error) {
	if len(arrays) == 0 {
		return nil, diag.Errorf(diag.Pos{File: path}, "the archive holds no array of numbers")
	}
	largest := slices.MaxFunc(arrays, func(a, b array) int { return cmp.Compare(a.count(), b.count()) })
	fits := array.numeric
	build := func(arrays []array) (*source.File, error) { return grid(path, arrays, largest, options) }
	if len(largest.shape) == 1 || !largest.numeric() {
		fits = func(a array) bool { return slices.Equal(a.shape, largest.shape) }
		build = func(arrays []array) (*source.File, error) { return table(path, arrays, options) }
	}
	var kept []array
	var others []string
	for _, a := range arrays {
		if fits(a) {
			kept = append(kept, a)
		} else {
			others = append(others, a.name)
		}
	}
	if len(kept) == 1 {
		build = func([]array) (*source.File, error) { return largest.file(options) }
	}
	file, err := build(kept)
	if err == nil && others != nil {
		file.Notes = append(file.Notes, fmt.Sprintf("left out what does not fit beside %q: %s", largest.name, diag.List(others)))
	}
	return file, err
}

// coordinateNames gives the dimension that a list of each name has the states of.
var coordinateNames = map[string]string{
	"x": "x", "lon": "x", "lons": "x", "longitude": "x", "y": "y", "lat": "y", "lats": "y", "latitude": "y", "z": "z", "t": "t", "time": "t",
}

// grid gives the largest array's dimensions to those of its shape, or of the end of it. A list that is
// named like a dimension gives its states. Other arrays have dimensions of their own.
func grid(path string, arrays []array, largest array, options source.Options) (file *source.File, err error) {
	file = &source.File{Path: path}
	file.Grid, err = largest.layout().Grid(file, options)
	if err != nil {
		return nil, err
	}
	g := file.Grid
	shared := slices.Clone(file.Grid.Dims)
	var main *source.Var
	for _, a := range arrays {
		v := a.variable()
		v.Dims = a.dimsAmong(shared)
		if v.Dims == nil {
			for i, n := range a.layout().Shape() {
				v.Dims = append(v.Dims, &source.Dim{Name: fmt.Sprintf("%s_dim_%d", a.name, i), Len: n})
			}
			g.Dims = append(g.Dims, v.Dims...)
		}
		if a.name == largest.name {
			main = &v
		} else if placed, err := a.giveStates(v); err != nil {
			return nil, err
		} else if placed {
			continue
		}
		if err := lattice.MarkMissing(path, options, &v); err != nil {
			return nil, err
		}
		g.Vars = append(g.Vars, &v)
	}
	lattice.NameVariables(g, main)
	return file, nil
}

// giveStates makes the array's variable the states of its dimension, and reports whether it could.
func (a array) giveStates(v source.Var) (bool, error) {
	d := v.Dims[0]
	name := strings.ToLower(a.name)
	if len(v.Dims) != 1 || d.Name != coordinateNames[name] {
		return false, nil
	}
	states, err := data.Load(a, a.shape)
	if err != nil || !lattice.Monotonic(states.Floats()) {
		return false, err
	}
	v.Auxiliary, d.Coord = true, &v
	switch {
	case strings.HasPrefix(name, "lon"):
		v.Role = data.Longitude
		v.Unit = "degrees_east"
	case strings.HasPrefix(name, "lat"):
		v.Role = data.Latitude
		v.Unit = "degrees_north"
	}
	return true, nil
}

// dimsAmong picks the dimensions that an array runs along, or gives nil if that is not clear.
func (a array) dimsAmong(dims []*source.Dim) []*source.Dim {
	shape := a.layout().Shape()
	if len(shape) == 1 {
		alike := slices.DeleteFunc(slices.Clone(dims), func(d *source.Dim) bool { return d.Len != shape[0] })
		if i := slices.IndexFunc(alike, func(d *source.Dim) bool { return d.Name == coordinateNames[strings.ToLower(a.name)] }); i >= 0 {
			return alike[i : i+1]
		} else if len(alike) == 1 {
			return alike
		}
		return nil
	}
	if last := dims[max(0, len(dims)-len(shape)):]; slices.EqualFunc(last, shape, func(d *source.Dim, n int) bool { return d.Len == n }) {
		return slices.Clone(last)
	}
	return nil
}
