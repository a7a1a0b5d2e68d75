package lattice

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/source"
)

// NameVariables calls a lone variable value, with its own name as its caption and alias. Several keep
// their names, numbered where they would repeat one, and value is an alias of the main one.
func NameVariables(grid *source.Grid, main *source.Var) {
	vars := grid.Vars
	if grid.Cells != nil {
		vars = slices.Concat(vars, grid.Cells.Vars)
	}
	taken := map[string]bool{"position": true}
	for _, d := range grid.Dims {
		taken[d.Name] = true
	}
	if len(vars) == 1 {
		if main.Name != "scalars" && main.Name != "arr_0" { // what VTK and NumPy call an array that has no name
			main.Caption = main.Name
		}
		if !taken[main.Name] && main.Name != ValueName {
			main.Alias = main.Name
		}
		main.Name = ValueName
		return
	}
	for _, v := range vars {
		for name, rank := v.Name, 1; taken[v.Name]; rank++ {
			v.Name = Numbered(name, rank)
		}
		taken[v.Name] = true
	}
	if !taken[ValueName] {
		main.Alias = ValueName
	}
}

// SharedChannels finds a grid's dimension of n such channels, or adds it.
func SharedChannels(grid *source.Grid, n int, caption string) *source.Dim {
	rank := 0
	for _, d := range grid.Dims {
		if strings.HasPrefix(d.Name, ChannelName) {
			rank++
			if d.Len == n && d.Coord.Caption == caption {
				return d
			}
		}
	}
	dim := Channels(n, caption).dim(Numbered(ChannelName, rank))
	grid.Dims = append(grid.Dims, dim)
	return dim
}

// Monotonic reports whether numbers are finite, and rise throughout or fall throughout.
func Monotonic(numbers []float64) bool {
	for i := 1; i < len(numbers); i++ {
		if numbers[i] == numbers[i-1] || (numbers[i] > numbers[i-1]) != (numbers[1] > numbers[0]) {
			return false
		}
	}
	return finite(numbers...)
}
