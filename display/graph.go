package display

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// The kinds of node in a display's graph, in the order of the flow. The axes and legends are volatile.
const (
	readNode       = "read"       // a frame: its slab, resampled and transformed
	surveyNode     = "survey"     // the extents that scales need
	encodeNode     = "encode"     // scales, levels and colours
	binNode        = "bin"        // crowded marks as grids
	densityNode    = "density"    // the extents of binned values, over all frames
	holdNode       = "hold"       // a volume in memory
	sketchNode     = "sketch"     // a large grid or mesh with fewer samples, for coarse pictures
	mapNode        = "map"        // a map's outlines, or the table from its pixels to a grid's cells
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

// inputs is all that the output of a node depends on. What it does not depend on is left zero.
type inputs struct {
	from      any // a view, or the output of an earlier node
	encoding  *encode.Encoding
	selection dataflow.List[int]
	frames    dataflow.List[measured]
	atoms     dataflow.List[mapping.Atom]
	hidden    dataflow.List[string]

	window dataflow.List[dataflow.Floats] // the ranges of the axes, or their bins
	levels dataflow.List[dataflow.Floats]
	ways   dataflow.List[setting] // of every channel, as one's can change another's colours
	scales dataflow.List[setting]
	dark   bool

	room   float64
	area   scene.Rect
	detail float64
	coarse bool
	rank   int
	box    solid.Setting
	look   atlas.Look
}

// setting is some of what decides how one atom is drawn.
type setting struct {
	limits, levels dataflow.Floats
	extent         dataflow.Floats
	colormap       dataflow.List[string]
	as             dataflow.List[mapping.As]
	scale          mapping.Scale
}

func (st *stage) siteOf(panel int, l *transforms.Layer) site {
	return site{view: st.view, panel: panel, object: l.Object, series: l.Series}
}

// read gives a frame. It follows on from the last one, whose objects stay unless their own selectors moved.
func (v *view) read(ctx context.Context, panel int, selection transforms.Selection) (*transforms.Frame, error) {
	return dataflow.Node[*transforms.Frame]{
		Kind: readNode, Site: site{view: v, panel: panel}, Inputs: inputs{from: v.View, selection: dataflow.ListOf(selection...)}, Bytes: frameBytes,
		Fire: func(last *transforms.Frame) (*transforms.Frame, error) { return v.FrameAfter(ctx, last, selection) },
	}.Output(ctx, v.graph)
}

// encodeBy encodes the view with the extents of a survey, which it also returns.
func (st *stage) encodeBy(ctx context.Context, survey dataflow.Node[*transforms.Extents], dimensions encode.Dimensions, cast encode.Cast) (transforms.Extents, error) {
	v := st.view
	survey.Equal = func(last, next *transforms.Extents) bool { return reflect.DeepEqual(last, next) }
	extents, err := survey.Output(ctx, v.graph)
	if err != nil {
		return nil, err
	}
	style := st.style
	style.Room /= float64(len(st.selections))
	style.Look = st.mapLook()
	in := inputs{from: extents, room: style.Room, dark: style.Theme.Dark, look: style.Look}
	for _, d := range dimensions {
		a := st.state.Adjust[d.Atom]
		in.scales = in.scales.With(setting{
			limits: dataflow.FloatsOf(a.Range...), levels: dataflow.FloatsOf(a.Levels...),
			colormap: dataflow.ListOf(a.Colormap...), as: dataflow.ListOf(a.As...), scale: a.Scale,
		})
	}
	st.encoding, err = dataflow.Node[*encode.Encoding]{
		Kind: encodeNode, Site: survey.Site, Inputs: in,
		Fire: func(*encode.Encoding) (*encode.Encoding, error) { return encode.New(dimensions, cast, *extents, style) },
	}.Output(ctx, v.graph)
	return *extents, err
}

func (st *stage) window() (ranges dataflow.List[dataflow.Floats]) {
	for _, a := range st.encoding.Axes {
		if a != nil {
			ranges = ranges.With(dataflow.FloatsOf(a.Scale.Min, a.Scale.Max))
		}
	}
	return ranges
}

// traced gives what a layer's geometry depends on, with the levels of its channels that are drawn in some ways.
func (st *stage) traced(l *transforms.Layer, ways ...mapping.As) inputs {
	in := inputs{from: l}
	for _, c := range st.encoding.All(l, ways...) {
		in.levels = in.levels.With(dataflow.FloatsOf(c.Levels...))
	}
	for _, c := range st.encoding.Channels {
		in.ways = in.ways.With(setting{as: dataflow.ListOf(c.As...), scale: c.Settings.Scale})
	}
	return in
}

// styled adds all else that can change how the layer is drawn, so that another object's range leaves it alone.
func (st *stage) styled(l *transforms.Layer, ways ...mapping.As) inputs {
	in := st.traced(l, ways...)
	in.window = st.window()
	in.look = st.encoding.Look
	in.dark = st.style.Theme.Dark
	for _, c := range st.encoding.Channels {
		if encode.Components(l, c) == nil {
			continue
		}
		a, x := st.state.Adjust[c.Atom], c.Extent
		in.scales = in.scales.With(setting{
			limits: dataflow.FloatsOf(a.Range...), colormap: dataflow.ListOf(a.Colormap...),
			extent: dataflow.FloatsOf(c.Scale.Min, c.Scale.Max, x.Min, x.Max, x.Low, x.High),
		})
		if c.Has(mapping.Size) {
			in.room = st.encoding.Room
		}
	}
	return in
}

// open gives a view its frames. If it differs from an earlier one only in how they are looked at, the two
// share them, and so share their nodes.
func (d *Display) open(v *view, open func(*mapping.Mapping) (*transforms.View, error)) (err error) {
	m := v.mapping
	bare := mapping.Mapping{Show: m.Show, Entries: m.Entries, Display: m.Display, At: m.At, Worlds: m.Worlds, Where: m.Where, Definitions: m.Definitions}
	ownRule := slices.ContainsFunc(slices.Collect(maps.Values(bare.Display)), func(s *mapping.Settings) bool { return s.Combine != nil })
	if bare.Mapped() && !ownRule { // a design may depend on anything, and functions cannot be compared
		v.essence = string(bare.YAML())
	}
	for _, like := range d.views {
		if v.essence != "" && like.essence == v.essence {
			v.View = like.View
			m.Where = like.mapping.Where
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
