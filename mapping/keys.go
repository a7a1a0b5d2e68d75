package mapping

import "slices"

// The tables in this file drive parsing, flags, merging, checking, writing and the JSON Schema.

var (
	onAll      = []Kind{Selector, Time, Space, Range}
	onDomains  = []Kind{Selector, Time, Space}
	onScales   = []Kind{Space, Range, Member}
	onColors   = []Kind{Range, Member}
	onAxes     = []Kind{Space}
	onRanges   = []Kind{Range}
	rangeAs    = []As{Color, Opacity, Size, Label, Contour, Bands, Slices, Vector, Streamline, RGB, Edges}
	selectorAs = []As{Slider, Menu, Panels, Box, Treemap, Sunburst}

	weight = oneOf(Unweighted, ByCell)
)

// perAxis lists the settings of PXY or P3 that may be given as a list of one value for each axis.
var perAxis = []string{"states", "range", "label", "scale", "reverse", "resample"}

var settingKeys = slices.Concat(table[Settings]{
	field(about{name: "as", on: []Kind{Selector, Range}, example: "[color, contour]", doc: "How to draw a range atom, or to offer or lay out a selector."},
		several(oneOf(slices.Concat(rangeAs, selectorAs)...), len(rangeAs)), func(s *Settings) *[]As { return &s.As }),
	computed(about{name: "states", on: onAll, example: "[0, 10, 20]", doc: "The states to resample to: a list, or a count across the range."},
		listOr(stateList, whole(1, maxStates)),
		func(s *Settings) either[Value, int] { return either[Value, int]{s.States, s.StateCount} },
		func(s *Settings, e either[Value, int]) {
			s.States = e.list
			s.StateCount = e.single
		}),
	field(about{name: "resample", on: onDomains, example: "linear", doc: "How values between samples are found."},
		toggle("nearest", "linear"), func(s *Settings) *bool { return &s.Linear }),
	computed(about{name: "range", on: []Kind{Selector, Time, Space, Range, Member}, example: "[-30, 40]", doc: "Limits, of which either may be null; or how to find them."},
		listOr(limitPair, oneOf(PerFrame, Robust, All)),
		func(s *Settings) either[Value, RangeMode] { return either[Value, RangeMode]{s.Limits, s.RangeMode} },
		func(s *Settings, e either[Value, RangeMode]) {
			s.Limits = e.list
			s.RangeMode = e.single
		}),
	field(about{name: "scale", on: onScales, example: "log", doc: "How values are spaced."},
		oneOf(LinearScale, Log, Symlog, Category), func(s *Settings) *Scale { return &s.Scale }),
	field(about{name: "label", on: onScales, example: `"Depth [m]"`, doc: "The caption."},
		optional(text), func(s *Settings) **string { return &s.Label }),
	field(about{name: "reverse", on: onAxes, example: "true", doc: "Draws the axis the other way."},
		optional(boolean), func(s *Settings) **bool { return &s.Reverse }),
	field(about{name: "scan", on: onAxes, example: "false", doc: "false keeps a tuple of positions from being filled in as one shape."},
		optional(boolean), func(s *Settings) **bool { return &s.Scan }),
	computed(about{name: "composite", on: onColors, example: "max", doc: "How values that end at one place are combined."},
		rule, func(s *Settings) Rule { return s.Composite }, func(s *Settings, r Rule) {
			s.Composite = r
			s.Combine = nil
		}),
	field(about{name: "weight", on: onRanges, example: "cell", doc: "How much each sample counts in a mean or a sum."},
		weight, func(s *Settings) *Weight { return &s.Weight }),
	computed(about{name: "levels", on: onRanges, example: "[0, 10, 20]", doc: "Contour levels: a list, or a count of them."},
		listOr(levelList, whole(1, maxList)),
		func(s *Settings) either[float64, int] { return either[float64, int]{s.Levels, s.LevelCount} },
		func(s *Settings, e either[float64, int]) {
			s.Levels = e.list
			s.LevelCount = e.single
		}),
	computed(about{name: "level", as: "levels", on: onRanges, example: "20", doc: "One contour level."},
		several(number, 1),
		func(s *Settings) []float64 { return s.Levels }, func(s *Settings, one []float64) {
			s.Levels = one
			s.LevelCount = 0
		}),
	field(about{name: "method", on: onRanges, example: "classic", doc: "How ambiguous cells are contoured."},
		toggle("mc33", "classic"), func(s *Settings) *bool { return &s.Classic }),
	field(about{name: "colormap", on: onColors, example: `["#0000ff", "#ff0000"]`, doc: "The name of a colour map, or a list of colours."},
		several(text, maxList), func(s *Settings) *[]string { return &s.Colormap }),
	field(about{name: "legend", on: onColors, example: "false", doc: "false hides the legend."},
		optional(boolean), func(s *Settings) **bool { return &s.Legend }),
	field(about{name: "opacity", on: onRanges, example: "[0, 0.2, 1]", doc: "One opacity, or a ramp across the range."},
		several(between(0, 1), maxList), func(s *Settings) *[]float64 { return &s.Opacity }),
	field(about{name: "volume", on: onRanges, example: "mip", doc: "mip shows the greatest value along each ray through a volume."},
		toggle("blend", "mip"), func(s *Settings) *bool { return &s.Maximum }),
	field(about{name: "colorby", on: onRanges, example: "order", doc: "order colours an isosurface by its place in the stream."},
		toggle("value", "order"), func(s *Settings) *bool { return &s.ByOrder }),
	field(about{name: "seeds", on: onRanges, example: "rake", doc: "The object at whose positions streamlines start."},
		text, func(s *Settings) *string { return &s.Seeds }),
	field(about{name: "planes", on: onRanges, example: "[{point: [0, 0, 40], normal: [1, 1, 0]}]", doc: "The planes of slices."},
		several(onePlane, maxPlanes), func(s *Settings) *[]Plane { return &s.Planes }),
}, earthKeys)

var entryKeys = table[Entry]{
	computed(about{name: "to", example: "R1", doc: "The display atom, or none."}, target,
		func(e *Entry) destination { return destination{e.To, e.None && e.To == Atom{}} },
		func(e *Entry, to destination) {
			e.To = to.atom
			e.None = to.none
		}),
	field(about{name: "unit", example: "degC", doc: "The unit to show."},
		text, func(e *Entry) *string { return &e.Unit }),
	field(about{name: "join", example: "true", doc: "Whether neighbours along this domain are connected."},
		optional(boolean), func(e *Entry) **bool { return &e.Join }),
	field(about{name: "composite", example: "mean", doc: "For a value on an axis: combines it over the unmapped domains first."},
		rule, func(e *Entry) *Rule { return &e.Composite }),
	field(about{name: "weight", example: "cell", doc: "How much each sample counts in that composite."},
		weight, func(e *Entry) *Weight { return &e.Weight }),
	field(about{name: "spread", example: "std", doc: "Bands, error bars or boxes about that composite: std, sem, a pair of rules, or a list of those."},
		spreads, func(e *Entry) *[]Spread { return &e.Spread }),
	field(about{name: "every", example: "month", doc: "Pools the atom's states in bins: a width, or for dates a period such as 10 years."},
		binWidth, func(e *Entry) *string { return &e.Every }),
}

var cameraKeys = table[Camera]{
	field(about{name: "azimuth", example: "30", doc: "Degrees about the Z axis."},
		optional(between(-1e6, 1e6)), func(c *Camera) **float64 { return &c.Azimuth }),
	field(about{name: "elevation", example: "25", doc: "Degrees above the XY plane."},
		optional(between(-90, 90)), func(c *Camera) **float64 { return &c.Elevation }),
	field(about{name: "zoom", example: "1.5", doc: "Magnification; 1 frames the subject."},
		between(0.001, 1000), func(c *Camera) *float64 { return &c.Zoom }),
	field(about{name: "pan", example: "[0.1, 0]", doc: "A shift across the screen, in heights of the view."},
		convert(listOf(between(-1000, 1000), 2, 2), func(p []float64) [2]float64 { return [2]float64(p) }, func(p [2]float64) []float64 { return p[:] }),
		func(c *Camera) *[2]float64 { return &c.Pan }),
	field(about{name: "projection", example: "orthographic", doc: "Whether distant things look smaller."},
		toggle("perspective", "orthographic"), func(c *Camera) *bool { return &c.Orthographic }),
	field(about{name: "aspect", example: "[1, 1, 0.5]", doc: "The relative lengths of the box's X, Y and Z edges."},
		listOf(between(1e-6, 1e6), 3, 3), func(c *Camera) *[]float64 { return &c.Aspect }),
	field(about{name: "turntable", example: "72", doc: "The number of frames in one turn about Z."},
		whole(0, 36000), func(c *Camera) *int { return &c.Turntable }),
}

var dataKeys = table[Mapping]{
	field(about{name: "data", example: "weather.avid", doc: "The .avid or data files, relative to this file."},
		several(dataPath, maxNodes), func(m *Mapping) *[]string { return &m.Data }),
}

// viewKeys are those that a view has too.
var viewKeys = table[Mapping]{
	field(about{name: "show", example: "[weather, edges]", doc: "The objects to show."},
		several(objectName, maxNodes), func(m *Mapping) *[]Name { return &m.Show }),
	field(about{name: "hide", example: "[edges]", doc: "Objects that are not drawn, but still count towards ranges and colours."},
		several(objectName, maxNodes), func(m *Mapping) *[]Name { return &m.Hide }),
	whereKey,
	field(about{name: "title", example: `"Surface wind"`, doc: "The heading."},
		text, func(m *Mapping) *string { return &m.Title }),
	field(about{name: "task", example: "compare", doc: "What the display is for; it steers a mapping that is inferred."},
		oneOf(Explore, Compare, FindExtremes), func(m *Mapping) *Task { return &m.Task }),
	field(about{name: "worlds", example: "[{axes: [rate, volatility], grid: [3, 3]}]", doc: "Worlds around the display, outermost first, whose axes are selectors."},
		worldList, func(m *Mapping) *[]World { return &m.Worlds }),
}

var pictureKeys = table[Mapping]{
	computed(about{name: "size", example: "800x600", doc: "The picture's width and height."}, pictureSize,
		func(m *Mapping) [2]int { return [2]int{m.Picture.Width, m.Picture.Height} },
		func(m *Mapping, size [2]int) { m.Picture.Width, m.Picture.Height = size[0], size[1] }),
	field(about{name: "scale", example: "2", doc: "Pixels for each unit of size, for dense screens and print."},
		between(0.1, 16), func(m *Mapping) *float64 { return &m.Picture.Scale }),
	field(about{name: "theme", example: "dark", doc: "The colours of the page."},
		toggle("light", "dark"), func(m *Mapping) *bool { return &m.Picture.Dark }),
	field(about{name: "fps", example: "12", doc: "Frames a second, in an animation."},
		between(0.01, 240), func(m *Mapping) *float64 { return &m.Picture.FPS }),
}

var insetKeys = table[View]{
	field(about{name: "inset", example: "[0.6, 0.05, 0.35, 0.35]", doc: "Left, top, width and height, as fractions of the view before this one."},
		inset, func(v *View) *[]float64 { return &v.Inset }),
}
