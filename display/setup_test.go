package display

import (
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/read"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// dataset is the objects of a .avid text.
type dataset struct {
	file    *typelang.File
	objects []*data.Object
}

// load reads declarations. Files has the contents of those that they name.
func load(t testing.TB, declarations string, files map[string]string) dataset {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	set := dataset{file: must(typelang.Parse(filepath.Join(dir, "test.avid"), []byte(declarations)))(t)}
	stored := map[string]*data.Object{}
	for _, d := range set.file.Data {
		if d.Path == "" {
			continue
		}
		path := d.Path
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		file := must(read.Open(path, must(bind.Options(d))(t)))(t)
		stored[d.Name] = must(bind.Object(d, set.file.States, file))(t)
	}
	computed := must(formula.Objects(set.file, stored))(t)
	for _, d := range set.file.Data {
		if stored[d.Name] == nil {
			stored[d.Name] = computed[d.Name]
		}
		set.objects = append(set.objects, stored[d.Name])
	}
	return set
}

func (set dataset) open(t testing.TB, yaml string) (*Display, error) {
	m, err := mapping.Parse("test.yaml", []byte(yaml))
	if err != nil {
		return nil, err
	}
	if err := m.Check(set.file.Atoms); err != nil {
		return nil, err
	}
	return New(t.Context(), m, func(m *mapping.Mapping) (*transforms.View, error) {
		objects := set.objects
		if m.Show != nil {
			objects = nil
			for _, name := range m.Show {
				objects = append(objects, set.objects[slices.IndexFunc(set.objects, func(o *data.Object) bool { return o.Name == name.Text })])
			}
		}
		return transforms.NewView(t.Context(), objects, m)
	})
}

func (set dataset) display(t testing.TB, yaml string) *Display {
	t.Helper()
	return must(set.open(t, yaml))(t)
}

// picture is a state of a display, drawn.
type picture struct {
	*image.RGBA
	scene  *scene.Scene
	panels []Panel
}

func draw(t testing.TB, d *Display, s State) picture {
	t.Helper()
	p := picture{scene: sealed.Open(must(d.Draw(t.Context(), s))(t)), panels: must(d.Panels(t.Context(), s))(t)}
	p.RGBA = must(raster.Draw(t.Context(), p.scene, s.Scale))(t)
	return p
}

func (set dataset) picture(t testing.TB, yaml string) picture {
	t.Helper()
	d := set.display(t, yaml)
	return draw(t, d, d.Start())
}

// colorAt is the colour at a place of the first panel, in data coordinates.
func (p picture) colorAt(x, y float64) color.RGBA {
	px, py := p.panels[0].ToPicture([2]float64{x, y})
	return p.RGBAAt(int(px), int(py))
}

// count counts the pixels of one colour in the first panel.
func (p picture) count(c color.RGBA) (n int) {
	area := p.panels[0].Area
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if p.RGBAAt(x, y) == c {
				n++
			}
		}
	}
	return n
}

// itemsOf lists the items of one type, at any depth.
func itemsOf[T scene.Item](items []scene.Item) (found []T) {
	for _, item := range items {
		if own, ok := item.(T); ok {
			found = append(found, own)
		}
		if group, ok := item.(*scene.Group); ok {
			found = append(found, itemsOf[T](group.Items)...)
		}
	}
	return found
}

// words has all the texts of the picture, each between bars.
func (p picture) words() string {
	all := "|"
	for _, t := range itemsOf[*scene.Text](p.scene.Items) {
		all += t.Text + "|"
	}
	return all
}

var (
	blue  = color.RGBA{0, 0, 255, 255}
	red   = color.RGBA{255, 0, 0, 255}
	white = color.RGBA{255, 255, 255, 255}
)

var syntheticFiles = sync.OnceValue(func() map[string]string {
	random := rand.New(rand.NewPCG(4, 5))
	var stations strings.Builder
	stations.WriteString("x,y,mass,score,kind,name\n")
	for i := range 40 {
		x, y := 5.4*random.Float64()-2.7, 3.4*random.Float64()-1.7
		fmt.Fprintf(&stations, "%.2f,%.2f,%.1f,%.2f,%s,site %d\n", x, y, 1+60*random.ExpFloat64(), x+y+5, []string{"ash", "birch", "cedar"}[i%3], i)
	}
	return map[string]string{
		"stations.csv": stations.String(),
		"totals.json":  `{"ash": {"wild": 4, "planted": 7}, "birch": {"wild": 9, "planted": -2}, "cedar": {"wild": 5, "planted": 3}}`,
		"lakes.json": `[["Ring", 1, [[[0,0],[4,0],[5,3],[1,4],[0,0]], [[3,1],[4,1],[4,2],[3,2],[3,1]]]],
			["Hook", 3, [[[5,0],[9,0],[9,4],[6,4],[8,2],[5,0]]]]]`,
		"links.json": `[[[[0,0],[3,2]], 5], [[[3,2],[6,1]], 40], [[[3,2],[4,4]], 90], [[[0,3],[3,2]], 20]]`,
		"plots.json": `[[[[0,0],[3,3],[3,0],[0,2]], "ash"], [[[4,0],[7,1],[5,1],[5,4]], "birch"]]`,
	}
})

func synthetic(t testing.TB) dataset {
	t.Helper()
	return load(t, string(must(os.ReadFile("testdata/synthetic.avid"))(t)), syntheticFiles())
}
