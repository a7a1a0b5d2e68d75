package catalog

import (
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// lendMesh gives the file of a DATA statement the mesh in another.
func (c *Catalog) lendMesh(file *source.File, d *typelang.Data, path string) error {
	lender, err := c.open(pathOf(&typelang.Data{Dir: d.Dir, Path: path}), source.Options{})
	if err != nil {
		return err
	}
	cf.LendMeshes([]*source.File{lender, file})
	if file.Grid == nil || file.Grid.MeshFile == "" {
		return diag.Errorf(d.FromPos, "%s has no mesh for the values of %s", path, d.Path).
			Fix("name the file of the mesh that they were computed on, which has as many cells or nodes")
	}
	return nil
}
