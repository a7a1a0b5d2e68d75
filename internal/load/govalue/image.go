package govalue

import (
	"image"
	"image/color"
	"reflect"
	"unsafe"

	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

// mostPixels refuses images such as image.Uniform, which have no end.
const mostPixels = 1 << 28

// colour is the Caption of an image's red, green and blue.
const colour = "red, green and blue"

// Colours names the atoms of an object that hold the colours of an image.
func Colours(o *data.Object) (names []string) {
	var visit func(t *typelang.Type, n *data.Node)
	visit = func(t *typelang.Type, n *data.Node) {
		switch {
		case t.IsArray():
			visit(t.Range, n.Range)
		case t.IsScalar() && n.Fields[0].Caption == colour:
			names = append(names, t.Atom.Name)
		}
		for i, e := range t.Elems {
			visit(e, n.Elems[i])
		}
	}
	if o != nil && o.Root != nil {
		visit(o.Type, o.Root)
	}
	return names
}

// picture is an image, as a grid of grey or of colours.
type picture struct {
	*array
	pixels *column
}

func isImage(t reflect.Type) bool {
	return t.Implements(reflect.TypeFor[image.Image]()) && t != reflect.TypeFor[image.Rectangle]() && t != reflect.TypeFor[*image.Rectangle]()
}

func deriveImage(t reflect.Type, at place) (part, error) {
	domain := at.enter("position")
	if at.over != nil {
		return nil, at.errorf("over names %q, but an image takes one name, for its REAL2D domain", at.over[0].name)
	}
	sample := reflect.TypeFor[[3]uint8]()
	switch t {
	case reflect.TypeFor[*image.Gray]():
		sample = reflect.TypeFor[uint8]()
	case reflect.TypeFor[*image.Gray16]():
		sample = reflect.TypeFor[uint16]()
	}
	pixels := newColumn(sample, at.tag)
	if pixels.width() == 3 {
		pixels.quantity.Caption = colour
	}
	grid := &array{domain: domain.atom(pointClass(2)), rank: 2, downward: true, elements: &scalar{pixels}, path: at.path}
	return picture{grid, pixels}, nil
}

func (p picture) extend(other part) { p.array.extend(other.(picture).array) }

func (p picture) add(v reflect.Value) error {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		p.skip()
		return nil
	}
	source := v.Interface().(image.Image)
	r := source.Bounds()
	if r.Empty() {
		p.skip()
		return nil
	}
	if float64(r.Dx())*float64(r.Dy()) > mostPixels {
		return place{path: p.path}.errorf("the image is %d by %d, which is more than %d pixels", r.Dx(), r.Dy(), mostPixels).Fix("show a part of it")
	}
	p.boxes = append(p.boxes, box{[3]int{r.Min.X, r.Min.Y}, [3]int{r.Dx(), r.Dy(), 1}})
	p.pixels.reserve(r.Dx() * r.Dy())
	for y := r.Min.Y; y < r.Max.Y; y++ {
		p.addRow(source, r.Min.X, r.Max.X, y)
	}
	return nil
}

func (p picture) addRow(source image.Image, left, right, y int) {
	if p.pixels.width() == 3 {
		p.addColours(source, left, right, y)
		return
	}
	switch grey := source.(type) {
	case *image.Gray:
		p.pixels.copyFrom(unsafe.Pointer(&grey.Pix[grey.PixOffset(left, y)]), right-left)
	case *image.Gray16:
		for x := left; x < right; x++ {
			level := grey.Gray16At(x, y).Y
			p.pixels.copyFrom(unsafe.Pointer(&level), 1)
		}
	}
}

// addColours copies a row. A clear pixel is MISSING, and any other counts as opaque.
func (p picture) addColours(source image.Image, left, right, y int) {
	direct, _ := source.(image.RGBA64Image)
	var rgb [3]uint8
	for x := left; x < right; x++ {
		var c color.RGBA64
		if direct != nil {
			c = direct.RGBA64At(x, y)
		} else {
			c = color.RGBA64Model.Convert(source.At(x, y)).(color.RGBA64)
		}
		if c.A == 0 {
			p.pixels.skip()
			continue
		}
		for i, v := range [3]uint16{c.R, c.G, c.B} {
			rgb[i] = uint8(min((uint32(v)*0xff+uint32(c.A)/2)/uint32(c.A), 0xff))
		}
		p.pixels.copyFrom(unsafe.Pointer(&rgb), 1)
	}
}
