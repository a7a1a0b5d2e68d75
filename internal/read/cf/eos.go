package cf

// The grids of HDF-EOS, which a text in the Object Description Language places.

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// eosGrid is what the text says of one grid.
type eosGrid struct {
	keys   Attributes
	fields map[string][]string // the names of each field's dimensions
}

// parseEOS reads the lines of key=value that describe grids.
func parseEOS(text string) (grids []*eosGrid) {
	var grid *eosGrid
	field := ""
	for line := range strings.Lines(strings.NewReplacer(`"`, "", "(", "", ")", "").Replace(text)) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		if key == "GridName" {
			grid = &eosGrid{Attributes{}, map[string][]string{}}
			grids = append(grids, grid)
		}
		switch {
		case grid == nil:
		case key == "END_GROUP" && value == "GridStructure":
			grid = nil
		case key == "DataFieldName":
			field = value
		case key == "DimList":
			grid.fields[field] = strings.Split(value, ",")
		default:
			grid.keys[key] = Attribute{Texts: []string{value}}
		}
	}
	return grids
}

// placeEOSGrids adds the coordinates of the cells' centres.
func (d *decoder) placeEOSGrids() {
	structure := d.byName["HDFEOS INFORMATION/StructMetadata.0"]
	if structure.Var == nil || len(structure.Labels) != 1 {
		return
	}
	structure.Auxiliary = true
	placed := map[*source.Dim]bool{}
	for _, grid := range parseEOS(structure.Labels[0]) {
		projection := grid.keys.Text("Projection")
		geographic := strings.HasSuffix(projection, "_GEO")
		for _, v := range d.vars {
			names := grid.fields[path.Base(v.Name)]
			if path.Dir(v.Name) != path.Join("HDFEOS/GRIDS", grid.keys.Text("GridName"), "Data Fields") || len(names) != len(v.Dims) {
				continue
			}
			if !geographic {
				v.caveat("lies in the projection %s, which is not applied, so it is shown in that projection's metres", projection)
			}
			for side, name := range []string{"XDim", "YDim"} {
				if at := slices.Index(names, name); at >= 0 && v.Dims[at].Phony && !placed[v.Dims[at]] {
					placed[v.Dims[at]] = true
					d.placeEOSSide(grid, side, v.Dims[at], geographic)
				}
			}
		}
	}
}

func (d *decoder) placeEOSSide(grid *eosGrid, side int, dim *source.Dim, geographic bool) {
	from, to := grid.keys.Numbers("UpperLeftPointMtrs"), grid.keys.Numbers("LowerRightMtrs")
	if len(from) != 2 || len(to) != 2 {
		return
	}
	ends := []float64{from[side], to[side]}
	name := []string{"x", "y"}[side]
	unit := "m"
	if geographic {
		ends = []float64{packedDegrees(ends[0]), packedDegrees(ends[1])}
		name = []string{"longitude", "latitude"}[side]
		unit = "degrees"
	}
	// The origin names the corner of the first sample, as in HE5_HDFE_GD_LL.
	if _, corner, _ := strings.Cut(grid.keys.Text("GridOrigin"), "_GD_"); len(corner) == 2 && corner[1-side] == "RL"[side] {
		slices.Reverse(ends)
	}
	step := (ends[1] - ends[0]) / float64(dim.Len)
	if d.byName[name].Var != nil {
		name = path.Join(grid.keys.Text("GridName"), name)
	}
	v := d.derive(name, dim, data.Steps{Start: ends[0] + step/2, Step: step})
	v.Unit = unit
	setGeographicRole(v)
}

// packedDegrees reads an angle whose digits are DDDMMMSSS.
func packedDegrees(x float64) float64 {
	digits := math.Abs(x)
	return math.Copysign(math.Floor(digits/1e6)+math.Floor(math.Mod(digits, 1e6)/1e3)/60+math.Mod(digits, 1e3)/3600, x)
}
