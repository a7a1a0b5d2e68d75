package golden

import (
	"image"
	"os"
	"testing"
)

// recorder notes a failure instead of reporting it.
type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestCheck(t *testing.T) {
	if *update {
		t.Skip("nothing is compared under -update")
	}
	t.Chdir(t.TempDir())
	picture := func(side int, shade uint8) image.Image {
		img := image.NewGray(image.Rect(0, 0, side, side))
		img.Pix[0] = shade
		return img
	}
	save(t, "testdata/dot.png", picture(4, 100))
	for _, c := range []struct {
		name  string
		got   image.Image
		fails bool
	}{{"dot", picture(4, 104), false}, {"dot", picture(4, 140), true}, {"dot", picture(5, 100), true}, {"absent", picture(4, 100), true}} {
		r := &recorder{TB: t}
		Check(r, c.name, c.got)
		if r.failed != c.fails {
			t.Errorf("%s against %v: failed is %v", c.name, c.got, r.failed)
		}
	}
	for _, path := range []string{"testdata/dot.actual.png", "testdata/dot.diff.png"} {
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}
