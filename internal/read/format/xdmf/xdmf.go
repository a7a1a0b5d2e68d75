// Package xdmf reads XDMF 2 and 3: markup that says how arrays, most often in HDF5, make meshes and grids.
//
// Every uniform grid has a time or none. The grids of one time that share a mesh pool their attributes, as FEniCS
// writes a series for each function, and the others are its blocks. A grid with no time is there at every time.
package xdmf

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// Format reads XDMF.
var Format = source.Format{
	Name:       "xdmf",
	Extensions: []string{".xdmf", ".xmf", ".xdmf2", ".xdmf3", ".xmf2", ".xmf3"},
	Match: func(_ string, head []byte) bool {
		return bytes.HasPrefix(bytes.TrimSpace(textfile.Peek(head)), []byte("<")) && bytes.Contains(head, []byte("<Xdmf"))
	},
	Open: unstructured.Reader(Read).Open,
}

// deepest bounds how grids nest and references lead on, which ends any circle.
const deepest = 32

// reader keeps its first fault in err, and then gives empty things.
type reader struct {
	path    string
	root    *node
	paths   map[string][]*node
	heavies heavies
	types   map[string]func() ([]unstructured.Type, error)
	leaves  []leaf
	visits  int64 // how many more grids may be met
	found   *unstructured.Description
	err     error
}

// leaf is a uniform grid.
type leaf struct {
	unstructured.Piece
	time   float64
	timed  bool
	mesh   string // where its topology and its geometry are stored
	series *node  // its temporal collection, if any
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = source.Damaged(r.path, format, args...)
	}
}

func (r *reader) refuse(what string) {
	if r.err == nil {
		r.err = source.Unsupported(r.path, "%.80s", what).Fix("open it in ParaView, and save it as .vtu")
	}
}

// Read describes a file.
func Read(content *block.Content) (*unstructured.Description, error) {
	root, err := parse(content)
	if err != nil {
		return nil, err
	}
	r := &reader{path: content.Path, root: root, paths: map[string][]*node{}, heavies: heavies{}, visits: content.StoredSize() / 16}
	r.types = map[string]func() ([]unstructured.Type, error){}
	r.found = &unstructured.Description{Detached: true, Closer: r.heavies}
	for _, domain := range r.children(root, "Domain") {
		for _, grid := range r.children(domain, "Grid") {
			r.visit(grid, leaf{}, 0)
		}
	}
	if r.err != nil {
		return nil, errors.Join(r.err, r.heavies.Close())
	}
	r.found.Moments = r.moments()
	return r.found, nil
}

// visit finds the leaves of a grid, which have the time and the series of l unless they state their own.
func (r *reader) visit(grid *node, l leaf, depth int) {
	r.visits--
	if depth > deepest || r.visits < 0 {
		r.fail("its grids run in a circle")
	}
	if r.err != nil {
		return
	}
	time := r.child(grid, "Time")
	if text := time.get("Value"); text != "" {
		var err error
		l.time, err = strconv.ParseFloat(text, 64)
		l.timed = true
		if err != nil {
			r.fail("the time %.40q is not a number", text)
		}
	}
	members := r.children(grid, "Grid")
	switch kind := grid.word("GridType"); {
	case kind == "subset":
		r.found.Note("the subset %q is left out", grid.get("Name"))
	case members == nil && kind != "collection" && kind != "tree":
		l.Piece, l.mesh = r.piece(grid)
		r.leaves = append(r.leaves, l)
	case grid.word("CollectionType") == "temporal":
		l.series = grid
		for i, t := range r.times(time, len(members)) {
			l.time, l.timed = t, true
			r.visit(members[i], l, depth+1)
		}
	default:
		for _, member := range members {
			r.visit(member, l, depth+1)
		}
	}
}

// times gives those that a collection lists for its n members, or else counts them.
func (r *reader) times(time *node, n int) (times []float64) {
	start, step := 0.0, 1.0
	if kind := time.word("TimeType", "Type"); kind == "list" || kind == "hyperslab" {
		listed := r.numbers(r.child(time, "DataItem"))
		switch {
		case kind == "list" && len(listed) >= n:
			return listed[:n]
		case kind == "hyperslab" && len(listed) == 3:
			start, step = listed[0], listed[1]
		default:
			r.fail("it lists %d times for %d grids", len(listed), n)
		}
	}
	for i := range n {
		times = append(times, start+float64(float64(i)*step))
	}
	return times
}

func (r *reader) moments() (moments []unstructured.Moment) {
	var always []leaf
	at := map[float64][]leaf{}
	for _, l := range r.leaves {
		if !l.timed {
			always = append(always, l)
			continue
		}
		if at[l.time] == nil {
			moments = append(moments, unstructured.Moment{Time: l.time, Timed: true})
		}
		at[l.time] = append(at[l.time], l)
		r.found.Series = r.found.Series || l.series != nil
	}
	if moments == nil {
		return []unstructured.Moment{{Pieces: pool(always)}}
	}
	// A grid with no values beside a series is the mesh that the series refers to.
	always = slices.DeleteFunc(always, func(l leaf) bool { return l.Arrays == nil })
	for i, m := range moments {
		moments[i].Pieces = pool(slices.Concat(at[m.Time], always))
	}
	return moments
}

// pool gives a piece for each mesh.
func pool(leaves []leaf) (pieces []unstructured.Piece) {
	var firsts []leaf
	for _, l := range leaves {
		i := slices.IndexFunc(firsts, l.sharesMeshWith)
		if i < 0 {
			firsts = append(firsts, l)
			l.Block = len(pieces)
			pieces = append(pieces, l.Piece)
			continue
		}
		pieces[i].Arrays = slices.Concat(pieces[i].Arrays, l.Arrays)
		if l.mesh != firsts[i].mesh {
			pieces[i] = insistOnOneMesh(pieces[i], l.Piece)
		}
	}
	return pieces
}

// sharesMeshWith holds too for the meshes of two series that are of one size, as FEniCS writes each function's again.
func (l leaf) sharesMeshWith(other leaf) bool {
	repeats := slices.ContainsFunc(l.Arrays, func(a unstructured.Array) bool {
		return slices.ContainsFunc(other.Arrays, func(b unstructured.Array) bool { return a.Name == b.Name })
	})
	twins := l.series != other.series && l.series != nil && other.series != nil && l.Layout == nil && other.Layout == nil
	return !repeats && l.Nodes == other.Nodes && l.Cells == other.Cells && (l.mesh == other.mesh || twins)
}

// insistOnOneMesh has a piece check, when it is read, that another has its points.
func insistOnOneMesh(p, twin unstructured.Piece) unstructured.Piece {
	own := p.Points
	p.Points = func() ([3][]float64, error) {
		points, err := own()
		others, otherErr := twin.Points()
		if err := cmp.Or(err, otherErr); err != nil {
			return points, err
		}
		if !slices.EqualFunc(points[:], others[:], slices.Equal) {
			return points, source.Unsupported(p.Path, "two series on different meshes of one size").Fix("write each series to a file of its own")
		}
		return points, nil
	}
	return p
}

// storedAt spells out where an element's numbers are.
func (r *reader) storedAt(n *node) string {
	var text strings.Builder
	for _, item := range r.children(n, "DataItem") {
		for _, part := range append(r.children(item, "DataItem"), item) {
			text.WriteString(strings.TrimSpace(part.Text) + "\n")
		}
	}
	return text.String()
}
