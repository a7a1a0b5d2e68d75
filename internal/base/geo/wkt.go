package geo

// Well-known text, as .prj files and CF's crs_wkt have it: version 1 (OGC 01-009) in the dialects of GDAL
// and of Esri, and version 2 (ISO 19162).

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// ParseWKT reads a coordinate system. Easting comes first, whatever order it states.
// Its error names what it does not know, as a phrase.
func ParseWKT(text string) (*Projection, error) {
	root := readWKT(text)
	if root == nil {
		return nil, errors.New("its coordinate system is not in well-known text")
	}
	system := root.find("PROJCS", "PROJCRS", "PROJECTEDCRS")
	if system == nil {
		system = root.find("GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS")
	}
	if system == nil {
		return nil, fmt.Errorf("the coordinate system %q does not lie on the earth", root.children[0].word(0))
	}
	if extension := system.child("EXTENSION"); extension.word(0) == "PROJ4" { // it corrects what the rest cannot say
		return Parse(extension.word(1))
	}
	return system.projection()
}

// wktNode is KEYWORD[words and nodes]. A nil one has neither.
type wktNode struct {
	keyword  string
	words    []string
	children []*wktNode
}

var wktToken = regexp.MustCompile(`"(?:[^"]|"")*"|\w+\s*[\[(]|[\])]|[^\s,"\[\]()]+`)

// readWKT gives a node whose children are the outermost ones, or nil if there are none or their brackets do not match.
func readWKT(text string) *wktNode {
	const deepest, mostTokens = 32, 10_000
	open := []*wktNode{{}}
	for _, token := range wktToken.FindAllString(text, mostTokens) {
		inner := open[len(open)-1]
		switch last := token[len(token)-1]; last {
		case '[', '(':
			node := &wktNode{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))}
			inner.children = append(inner.children, node)
			open = append(open, node)
		case ']', ')':
			open = open[:len(open)-1]
		default:
			inner.words = append(inner.words, strings.Trim(token, `"`))
		}
		if len(open) == 0 || len(open) > deepest {
			return nil
		}
	}
	if len(open) > 1 || open[0].children == nil {
		return nil
	}
	return open[0]
}

func (n *wktNode) word(i int) string {
	if n == nil || i >= len(n.words) {
		return ""
	}
	return n.words[i]
}

// number is NaN for a word that is no number, which Parse then refuses.
func (n *wktNode) number(i int) float64 {
	x, err := strconv.ParseFloat(n.word(i), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func (n *wktNode) child(keywords ...string) *wktNode {
	if n == nil {
		return nil
	}
	for _, c := range n.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
	}
	return nil
}

// find gives the first node, at any depth, that has one of some keywords.
func (n *wktNode) find(keywords ...string) *wktNode {
	for _, c := range n.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
		if found := c.find(keywords...); found != nil {
			return found
		}
	}
	return nil
}

// unit gives the size of a node's own unit, or of its axes', in metres or radians.
func (n *wktNode) unit(otherwise float64) float64 {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
	if unit := cmp.Or(n.child(keywords...), n.child("AXIS").child(keywords...)); unit != nil {
		return unit.number(1)
	}
	return otherwise
}

// inDegrees converts an angle, and leaves one that is in degrees exactly as it is.
func inDegrees(angle, radians float64) float64 {
	if math.Abs(radians/Degree-1) < 1e-6 {
		return angle
	}
	return angle * radians / Degree
}

func (n *wktNode) projection() (*Projection, error) {
	terms := map[string]float64{}
	if e := n.find("SPHEROID", "ELLIPSOID"); e != nil {
		terms["a"] = e.number(1) * e.unit(1)
		terms["rf"] = e.number(2)
	}
	if prime := n.find("PRIMEM", "PRIMEMERIDIAN"); prime != nil && prime.number(1) != 0 {
		terms["pm"] = inDegrees(prime.number(1), prime.unit(Degree))
	}
	conversion := cmp.Or(n.child("CONVERSION", "DERIVINGCONVERSION"), n)
	method := conversion.child("PROJECTION", "METHOD")
	if method == nil {
		if inDegrees(1, n.unit(Degree)) != 1 || n.child("CS").word(0) == "Cartesian" {
			return nil, fmt.Errorf("the coordinate system %q is not in degrees", n.word(0))
		}
		return Compose("longlat", terms)
	}
	kind, known := wktMethods[plainName(method.word(0))]
	if !known {
		return nil, fmt.Errorf("the projection %s is not known", strings.ReplaceAll(method.word(0), "_", " "))
	}
	if err := n.readParameters(conversion, terms); err != nil {
		return nil, err
	}
	if plainName(method.word(0)) == "polerotationnetcdfcfconvention" {
		terms["lon_0"] += 180
	}
	return Compose(kind, terms)
}

// readParameters adds a conversion's parameters to terms, in degrees and metres.
func (n *wktNode) readParameters(conversion *wktNode, terms map[string]float64) error {
	metres := n.unit(1)
	radians := n.child("GEOGCS").unit(Degree)
	if conversion.keyword != "DERIVINGCONVERSION" {
		terms["to_meter"] = metres
	}
	for _, p := range conversion.children {
		if p.keyword != "PARAMETER" {
			continue
		}
		switch term := wktParameters[plainName(p.word(0))]; term {
		case "":
			if p.number(1) != 0 {
				return fmt.Errorf("the projection's parameter %q is not known", p.word(0))
			}
		case "k_0":
			terms[term] = p.number(1) * p.unit(1)
		case "x_0", "y_0", "h":
			terms[term] = p.number(1) * p.unit(metres)
		default:
			terms[term] = inDegrees(p.number(1), p.unit(radians))
		}
	}
	return nil
}

// plainName keeps a name's letters and digits, in lower case, since the dialects differ in the rest.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// byName turns lists of names inside out.
func byName(lists map[string]string) map[string]string {
	meanings := map[string]string{}
	for meaning, names := range lists {
		for _, name := range strings.Fields(names) {
			meanings[name] = meaning
		}
	}
	return meanings
}

var wktMethods = byName(map[string]string{
	"tmerc":   "transversemercator gausskruger",
	"merc":    "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb",
	"webmerc": "popularvisualisationpseudomercator mercatorauxiliarysphere",
	"eqc":     "equirectangular platecarree equidistantcylindrical equidistantcylindricalspherical",
	"cea":     "cylindricalequalarea lambertcylindricalequalarea lambertcylindricalequalareaspherical behrmann",
	"lcc":     "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp lambertconicconformal1sp lambertconicconformal2sp",
	"aea":     "albers albersconicequalarea albersequalarea",
	"laea":    "lambertazimuthalequalarea lambertazimuthalequalareaspherical",
	"aeqd":    "azimuthalequidistant modifiedazimuthalequidistant",
	"stere":   "stereographic",
	"sterea":  "obliquestereographic doublestereographic",
	Polar:     "polarstereographic polarstereographicvarianta polarstereographicvariantb stereographicnorthpole stereographicsouthpole",
	"ortho":   "orthographic",
	"sinu":    "sinusoidal",
	"moll":    "mollweide",
	"robin":   "robinson",
	"eqearth": "equalearth",
	"geos":    "geostationarysatellite geostationarysatellitesweepy",

	"geos +sweep=x":           "geostationarysatellitesweepx",
	"ob_tran +o_proj=longlat": "polerotationnetcdfcfconvention projobtranoprojlonglat",
})

var wktParameters = byName(map[string]string{
	"lon_0":   "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin longitudeoffalseorigin lon0 gridnorthpolelongitudenetcdfcfconvention",
	"lat_0":   "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin",
	"lat_1":   "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel",
	"lat_2":   "standardparallel2 latitudeof2ndstandardparallel",
	"k_0":     "scalefactor scalefactoratnaturalorigin",
	"x_0":     "falseeasting eastingatfalseorigin",
	"y_0":     "falsenorthing northingatfalseorigin",
	"h":       "satelliteheight height",
	"o_lat_p": "olatp gridnorthpolelatitudenetcdfcfconvention",
	"o_lon_p": "olonp northpolegridlongitudenetcdfcfconvention",
})

// Polar is the kind, for Compose, of a stereographic projection about whichever pole its latitude is nearer.
const Polar = "polar"

// Compose makes a projection from PROJ's name for its kind and from terms in degrees and metres, which it may change.
// The terms are as WKT and GeoTIFF have them, where lat_1 is any standard parallel.
func Compose(kind string, terms map[string]float64) (*Projection, error) {
	parallel, hasParallel := terms["lat_1"]
	switch kind {
	case "longlat":
		if terms["pm"] == 0 {
			return LonLat, nil
		}
	case "merc", "cea", "eqc":
		if hasParallel {
			terms["lat_ts"] = parallel
		}
	case "lcc":
		if !hasParallel {
			terms["lat_1"] = terms["lat_0"]
		}
	case Polar:
		kind = "stere"
		if !hasParallel {
			parallel = terms["lat_0"]
		}
		terms["lat_0"] = math.Copysign(90, parallel)
		if math.Abs(parallel) != 90 {
			terms["lat_ts"] = parallel
		}
	}
	if kind != "lcc" && kind != "aea" {
		delete(terms, "lat_1")
	}
	if terms["to_meter"] == 1 {
		delete(terms, "to_meter")
	}
	text := "+proj=" + kind
	for _, term := range slices.Sorted(maps.Keys(terms)) {
		text += " +" + term + "=" + strconv.FormatFloat(terms[term], 'f', -1, 64)
	}
	return Parse(text)
}
