package display

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// The kinds of node in a display's graph, in the order of the flow. The axes and legends are volatile.
const (
	readNode       = "read"       // a frame: its slab, resampled and transformed
	surveyNode     = "survey"     // the extents that scales need
	encodeNode     = "encode"     // scales, levels and colours
	binNode        = "bin"        // crowded marks as grids
	sketchNode     = "sketch"     // a large grid or mesh with fewer samples, for coarse pictures
	indexNode      = "index"      // the span space of a grid
	extractNode    = "extract"    // one layer's contours, or its solids
	paintNode      = "paint"      // the colours of one grid's cells
	tessellateNode = "tessellate" // the paths and marks of a flat panel
)

// SetBudget lets the display keep so many bytes of earlier frames and geometry, and index its grids for
// changes of level. That suits a viewer. By default it keeps only what its last picture was made of.
func (d *Display) SetBudget(bytes int64) { d.graph.SetBudget(bytes) }

// site is the place of a node in a picture.
type site struct {
	view           *view
	panel          int
	object, series string
	atom           mapping.Atom
	coarse, binned bool
}

func (st *stage) siteOf(panel int, l *transforms.Layer) site {
	return site{view: st.view, panel: panel, object: l.Object, series: l.Series}
}

// read gives a frame. It follows on from the last one, whose objects stay unless their own selectors moved.
func (v *view) read(ctx context.Context, panel int, selection transforms.Selection) (*transforms.Frame, error) {
	return dataflow.Node[*transforms.Frame]{
		Kind: readNode, Site: site{view: v, panel: panel}, Inputs: [...]any{v.View, fmt.Sprint(selection)}, Bytes: frameBytes,
		Fire: func(last *transforms.Frame) (*transforms.Frame, error) { return v.FrameAfter(ctx, last, selection) },
	}.Output(ctx, v.graph)
}

// encodeBy surveys the extents that some inputs determine, and encodes the view with them.
func (st *stage) encodeBy(ctx context.Context, at site, inputs any, survey func() (transforms.Extents, error)) error {
	v := st.view
	style := encode.Style{Theme: st.view.theme, Captions: v.Captions, Room: st.room / float64(len(st.panels))}
	extents, err := dataflow.Node[*transforms.Extents]{
		Kind: surveyNode, Site: at, Inputs: inputs,
		Fire: func(*transforms.Extents) (*transforms.Extents, error) {
			found, err := survey()
			return &found, err
		},
		Equal: func(last, next *transforms.Extents) bool { return fmt.Sprint(*last) == fmt.Sprint(*next) }, // NaN equals itself
	}.Output(ctx, v.graph)
	if err != nil {
		return err
	}
	st.extents = *extents
	st.encoding, err = dataflow.Node[*encode.Encoding]{
		Kind: encodeNode, Site: at, Inputs: [...]any{v.View, extents, fmt.Sprint(st.state.Adjust), style.Room},
		Fire: func(*encode.Encoding) (*encode.Encoding, error) {
			return encode.New(v.adjusted(st.state.Adjust), st.cast, *extents, style)
		},
	}.Output(ctx, v.graph)
	return err
}

// window spells the ranges of the axes.
func (st *stage) window() string {
	var b strings.Builder
	for _, a := range st.encoding.Axes {
		if a != nil {
			fmt.Fprintln(&b, a.Scale.Min, a.Scale.Max)
		}
	}
	return b.String()
}

// levels spells those of a layer's channels that are drawn in some ways.
func (st *stage) levels(l *transforms.Layer, ways ...mapping.As) string {
	var b strings.Builder
	for _, c := range st.encoding.All(l, ways...) {
		fmt.Fprintln(&b, c.Levels)
	}
	return b.String()
}

// style spells all else that can change how a layer is drawn, so that a change to another object leaves it alone.
func (st *stage) style(l *transforms.Layer) string {
	var b strings.Builder
	for _, c := range st.encoding.Channels {
		if encode.Components(l, c) == nil {
			continue
		}
		a := st.state.Adjust[c.Atom]
		fmt.Fprintln(&b, c.Scale.Min, c.Scale.Max, c.Extent, a.Range, a.Colormap)
		if c.Has(mapping.Size) {
			fmt.Fprintln(&b, st.encoding.Room)
		}
	}
	return st.window() + b.String()
}

// open gives a view its frames. If it differs from an earlier one only in how they are looked at, the two
// share them, and so share their nodes.
func (d *Display) open(v *view, open func(*mapping.Mapping) (*transforms.View, error)) (err error) {
	m := v.mapping
	bare := mapping.Mapping{Show: m.Show, Entries: m.Entries, Display: m.Display, At: m.At, Worlds: m.Worlds}
	ownRule := slices.ContainsFunc(slices.Collect(maps.Values(bare.Display)), func(s *mapping.Settings) bool { return s.Combine != nil })
	if bare.Mapped() && !ownRule { // a design may depend on anything, and functions cannot be compared
		v.essence = string(bare.YAML())
	}
	for _, like := range d.views {
		if v.essence != "" && like.essence == v.essence {
			v.View = like.View
			m.Merge(&mapping.Mapping{Entries: like.mapping.Entries, Display: like.mapping.Display})
			return nil
		}
	}
	v.View, err = open(m)
	return err
}

func frameBytes(f *transforms.Frame) (n int64) {
	for _, l := range f.Layers {
		n += layerBytes(l)
	}
	return n
}

// layerBytes leaves out volumes that are read on demand.
func layerBytes(l *transforms.Layer) (n int64) {
	for _, c := range slices.Concat(l.Space[:]...) {
		n += columnBytes(c)
	}
	for _, v := range l.Values {
		if c, held := v.Source.(data.Column); held {
			n += columnBytes(c)
		} else if len(l.Shape) < 3 && !l.Crowded {
			n += 8 * int64(encode.Samples(l))
		}
	}
	return n
}

func columnBytes(c data.Column) int64 {
	if c.Len() == 0 {
		return 0
	}
	axes := len(c.Shape())
	n := int64(reflect.TypeOf(c.Slice(make([]int, axes), slices.Repeat([]int{1}, axes)).Native()).Elem().Size())
	for axis, length := range c.Shape() {
		if c.Varies(axis) {
			n *= int64(length)
		}
	}
	return n
}
