package read

import (
	"github.com/avid/avid/internal/read/format/obj"
	"github.com/avid/avid/internal/read/format/ply"
	"github.com/avid/avid/internal/read/format/stl"
	"github.com/avid/avid/internal/read/format/vtk"
	"github.com/avid/avid/internal/read/format/xdmf"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

var meshReaders = map[string]unstructured.Reader{
	vtk.Format.Name: vtk.Legacy, vtk.XMLFormat.Name: vtk.XML, xdmf.Format.Name: xdmf.Read,
	ply.Format.Name: ply.Read, stl.Format.Name: stl.Read, obj.Format.Name: obj.Read,
}

// openMeshes reads files of meshes as a series in time, whose cells may change. It gives nil for other files.
func openMeshes(pattern string, paths []string, options source.Options) (*source.File, error) {
	format, _ := formatOf(paths[0], options)
	read := meshReaders[format.Name]
	if read == nil || len(paths) == 1 {
		return nil, nil
	}
	file, err := read.OpenAll(pattern, paths, options)
	if file != nil {
		file.Format = format.Name
	}
	return file, err
}
