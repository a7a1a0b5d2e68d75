// Package mapping holds the display atoms, and the mapping to them that YAML files and flags give.
//
// A zero or nil setting was not given, so its default applies.
package mapping

import "github.com/avid/avid/typelang"

// Mapping says what to show and how.
type Mapping struct {
	Data  []string // paths, already resolved against the YAML file's folder
	Show  []Name
	Hide  []Name // objects that are not drawn, but still count towards the scales
	Where []Name // conditions that a sample must meet, as formulas
	Title string
	Task  Task
	// Definitions add atoms, which are computed from the data's.
	Definitions []Definition
	Entries     []Entry
	Display     map[Atom]*Settings
	At          []Choice
	Worlds      []World // outermost first
	Camera      Camera
	Picture     Picture
	Views       []View

	given places // of its own keys
	eye   places // of the camera's keys
}

// Task says what a display is for. It steers the design of a mapping where no atom is mapped by hand.
type Task string

// The tasks. The default is to explore.
const (
	Explore      Task = "explore"
	Compare      Task = "compare"
	FindExtremes Task = "find-extremes"
)

// Name is a name that the user wrote, and where.
type Name struct {
	Text string
	Pos  typelang.Pos
}

// Entry maps one application atom, or one of its components.
type Entry struct {
	Name      string
	Part      int  // 1, 2 or 3 for name.x, name.y or name.z; 0 for the whole atom
	To        Atom // zero for "none", and for an entry that only has settings
	None      bool // "none" was given, so the atom stays unmapped in an inferred mapping too
	Unit      string
	Join      *bool
	Composite Rule // for a value on an axis: combine it over the unmapped domains first
	Weight    Weight
	Spread    []Spread // about that composite
	Every     string   // pools its states in bins: a width, or for dates a period such as "month" or "10 years"
	Pos       typelang.Pos

	derived   bool // Check found no atom of this name, but count or a part of a date
	given     places
	waiting   *Settings // for whichever display atom the atom comes to be mapped to
	unsettled bool      // Name and Part may be one name with a dot in it; Check decides
}

// Choice selects a state of T or a selector.
type Choice struct {
	Name  string // an application atom, else a display atom
	State string // a number, a date, a label, "[x, y]", or "@" and an index
	Pos   typelang.Pos
}

// Settings are those of one display atom.
type Settings struct {
	States     []Value
	StateCount int
	Linear     bool // resample: linear

	Limits    []Value // range: [low, high]; an end that is null stays automatic
	RangeMode RangeMode
	Scale     Scale
	Label     *string
	Reverse   *bool
	Scan      *bool
	Earth     Earth

	Composite Rule
	// Combine is a Go program's own composite rule, and overrides Composite.
	// It gets all the values at one place, at least one, and may be called concurrently.
	Combine func(values []float64) float64
	Weight  Weight

	As         []As
	Levels     []float64 // level or levels
	LevelCount int
	Classic    bool     // method: classic
	Colormap   []string // one name, or colours
	Legend     *bool
	Opacity    []float64 // one opacity, or a ramp across the range; from 0 to 1
	Maximum    bool      // volume: mip, the maximum-intensity projection
	ByOrder    bool      // colorby: order, an isosurface coloured by its place in the stream
	Seeds      string    // the object at whose positions streamlines start
	Planes     []Plane   // of slices, in place of the three across the axes

	Pos map[string]typelang.Pos // where each key was given; "level" counts as "levels"
}

// Plane passes through a point and is square to a normal. Both are in the units of PX, PY and PZ.
type Plane struct{ Point, Normal [3]float64 }

// Value is a state or a limit as written: a number, or else a date or a label.
type Value struct {
	Text     string // empty for null
	Number   float64
	IsNumber bool
}

// Rule is a composite rule.
type Rule string

// The composite rules. There are also the percentiles, from "p0" to "p100".
const (
	Mean  Rule = "mean"
	Sum   Rule = "sum"
	Min   Rule = "min"
	Max   Rule = "max"
	First Rule = "first"
	Last  Rule = "last"
	Count Rule = "count"

	Median Rule = "median"
	Std    Rule = "std"   // the standard deviation, with n − 1
	Sem    Rule = "sem"   // the standard error of the mean
	Slope  Rule = "slope" // by least squares along the one unmapped domain; per year for dates
)

// Weight says how much each sample counts in a mean or a sum.
type Weight string

// The weights.
const (
	Unweighted Weight = "none"
	ByCell     Weight = "cell"
)

// RangeMode says how limits that are not given come from the data. The default spans all frames.
type RangeMode string

// The range modes.
const (
	PerFrame RangeMode = "frame"
	Robust   RangeMode = "robust"
	All      RangeMode = "all" // every frame, and what the axes' ranges leave out of view too
)

// Scale says how values are spaced along an axis or a colour map.
type Scale string

// The scales.
const (
	LinearScale Scale = "linear"
	Log         Scale = "log"
	Symlog      Scale = "symlog"
	Category    Scale = "category"
)

// As is a way to draw a range atom, or to offer a selector.
type As string

// The ways to draw a range atom.
const (
	Color      As = "color"
	Opacity    As = "opacity"
	Size       As = "size"
	Label      As = "label"
	Contour    As = "contour"
	Bands      As = "bands"
	Slices     As = "slices"
	Vector     As = "vector"
	Streamline As = "streamline"
	RGB        As = "rgb"
	Edges      As = "edges"
)

// The ways to offer a selector.
const (
	Slider As = "slider"
	Menu   As = "menu"
	Panels As = "panels"
)

// Camera places the eye of a 3-D display.
type Camera struct {
	Azimuth, Elevation *float64 // degrees
	Zoom               float64
	Pan                [2]float64 // in heights of the view
	Orthographic       bool       // projection: orthographic
	Aspect             []float64  // relative lengths of the box's X, Y and Z edges
	Turntable          int        // frames in one turn about Z
}

// Picture holds the settings of the output as a whole. In YAML they are top-level keys.
type Picture struct {
	Width, Height int     // size: 800x600
	Scale         float64 // pixels for each unit of size, for dense screens
	Dark          bool    // theme: dark
	FPS           float64
}

// View is one of several displays of the same data in a picture.
type View struct {
	// Mapping adds to the enclosing one. It has no Data, Picture or Views of its own.
	Mapping *Mapping
	// Inset is left, top, width and height, as fractions of the view before it. Without it, views stand side by side.
	Inset []float64
}
