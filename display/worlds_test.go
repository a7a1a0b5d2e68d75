package display

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// manyVariables has a bump that a and b move and c widens, and a number that spells its own a, b and c.
func manyVariables(t testing.TB) dataset {
	return load(t, `REAL x, y, z, a, b, c, t, v, code
REAL2D p
REAL3D q
STRING kind
STATES x = -1 .. 1 COUNT 13
STATES y = -1 .. 1 COUNT 13
STATES z = -1 .. 1 COUNT 9
STATES a = 0 .. 8 COUNT 9
STATES b = 0 .. 8 COUNT 9
STATES c = [1, 2, 4, 8]
STATES t = [0, 1, 2]
STATES p = [[1, 2, 3], [10, 20]]
STATES q = 0 .. 1 COUNT 2
STATES kind = ["oak", "ash"]
DATA sheet (t -> (c -> (b -> (a -> (y -> (x -> v)))))) = exp(-((x - a / 8 + 0.5)^2 + (y - b / 8 + 0.5)^2) * 9 / c) * (1 - t / 4)
DATA block (b -> (a -> (z -> (y -> (x -> v))))) = exp(-((x - a / 8 + 0.5)^2 + y^2 + z^2) * (9 - b / 1.2))
DATA curve (c -> (b -> (a -> (x -> v)))) = sin(a * x + b) / c
DATA number (c -> (b -> (a -> code))) = 100 * a + 10 * b + c
DATA placed (q -> (kind -> (p -> code))) = p.x + p.y + 100 * (kind == "ash")
DATA sites (p -> code) FROM "sites.json"`, map[string]string{"sites.json": "[[[0, 0], 71], [[9, 1], 72], [[2, 7], 73]]"})
}

const (
	onHeights = "show: sheet\nmap: {x: PX, y: PY, v: PZ, t: T, c: S1}\n"
	onNumber  = "show: number\nmap: {code: R1, a: S1, b: S2, c: S3}\n"
)

func TestGoldenWorlds(t *testing.T) {
	set := manyVariables(t)
	for name, yaml := range map[string]string{
		"one":     onHeights + "worlds: [a, b, c]\nat: {a: 6, b: 4, c: 4}",
		"copies":  onHeights + "worlds: {axes: [a, b], copies: [{at: [0, 2], scale: 0.8}, {at: [8, 6], turn: 40}]}",
		"volumes": "show: block\nmap: {x: PX, y: PY, z: PZ, v: R1}\nworlds: {axes: [a, b], grid: [3, 2]}",
		"shells":  "show: block\nmap: {x: PX, y: PY, z: PZ, v: R1}\ndisplay: {R1: {as: contour, level: 0.4}}\nworlds: [{axes: b, grid: 2}, {axes: a, grid: 2}]\ntheme: dark",
		"images":  "show: sheet\nmap: {x: PX, y: PY, v: R1, t: T}\nworlds: [{axes: c, grid: 2}, {axes: [a, b], grid: 2}]",
		"curves":  "show: curve\nmap: {x: PX, v: PY}\nworlds: {axes: [a, b, c], grid: 2}",
	} {
		t.Run(name, func(t *testing.T) { golden.Check(t, "worlds-"+name, set.picture(t, yaml+"\nsize: 520x380").RGBA) })
	}
}

// numbers lists the large figures of a picture by row from the bottom, and from the left in each.
func numbers(p picture) string {
	texts := slices.DeleteFunc(itemsOf[*scene.Text](p.scene.Items), func(t *scene.Text) bool { return !t.Font.Bold })
	slices.SortFunc(texts, func(a, b *scene.Text) int {
		return slices.Compare([]float32{-a.At.Y, a.At.X}, []float32{-b.At.Y, b.At.X})
	})
	var all []string
	for _, t := range texts {
		all = append(all, t.Text)
	}
	return strings.Join(all, " ")
}

func TestPlacesSetTheStates(t *testing.T) {
	set := manyVariables(t)
	const onPlaced = "show: placed\nmap: {code: R1, p: S1, kind: S2, q: S3}\n"
	for yaml, want := range map[string]string{
		onNumber + "worlds: {axes: [a, b], grid: [3, 2]}":                                       "1 401 801 81 481 881",
		onNumber + "worlds: {axes: [S2, S1], grid: 2}\nat: {c: 4}":                              "4 84 804 884",
		onNumber + "worlds: {axes: [a, b], grid: [2, 1]}\nat: {b: 3}":                           "31 831",
		onNumber + "worlds: {axes: c, grid: 99}":                                                "1 2 4 8",
		onNumber + "worlds: [{axes: a, grid: 2}, {axes: b, grid: 2}, [c]]\nat: {c: 2}":          "2 82 802 882",
		onNumber + "worlds: {axes: [a, b], copies: [{at: [6.9, '@1']}, {at: 2}]}":               "201 711",
		onPlaced + "worlds: {axes: p, grid: [3, 2]}":                                            "11 12 13 21 22 23",
		onPlaced + "worlds: {axes: kind, copies: [{at: ash}, {at: oak}]}":                       "11 111",
		"show: placed\nmap: {code: R1, p.x: S1, p.y: S2, kind: S3}\nworlds: {axes: p, grid: 2}": "11 13 21 23",
		"show: sites\nmap: {code: R1}\nworlds: {axes: p, grid: 4}":                              "71 72 73",
	} {
		if got := numbers(set.picture(t, yaml)); got != want {
			t.Errorf("%s\nshows %s, want %s", yaml, got, want)
		}
	}
}

func TestWorldsKeepOnlyTheSelectorsThatTheyFollow(t *testing.T) {
	d := manyVariables(t).display(t, onHeights+"worlds: {axes: [a, b], grid: [2, 1]}")
	var names []string
	for _, s := range d.Selectors() {
		names = append(names, s.Names...)
	}
	if got := fmt.Sprint(names, d.Frames()); got != "[c b t] 3" {
		t.Errorf("the selectors and frames are %s", got)
	}
	first, last := draw(t, d, d.Step(0)), draw(t, d, d.Step(2))
	if slices.Equal(first.Pix, last.Pix) || !strings.Contains(last.words(), "b = 0 · t = 2") || strings.Contains(last.words(), "a = ") {
		t.Errorf("the last frame says %s", last.words())
	}
	if a, b := itemsOf[*scene.World](first.scene.Items), itemsOf[*scene.World](last.scene.Items); len(a) != 1 || a[0].Camera != b[0].Camera {
		t.Error("the worlds are not one scene that holds still")
	}
}

func TestWorldsTurnIfTheyHaveDepth(t *testing.T) {
	set := manyVariables(t)
	for axes, want := range map[string]int{"[a, b]": 1, "[a, b, c]": 8} {
		d := set.display(t, "show: curve\nmap: {x: PX, v: PY}\ncamera: {turntable: 8}\nworlds: "+axes)
		if turns := !slices.Equal(draw(t, d, d.Step(0)).Pix, draw(t, d, d.Step(1)).Pix); d.Frames() != want || turns != (want > 1) {
			t.Errorf("%s: %d frames, which differ: %v", axes, d.Frames(), turns)
		}
	}
}

func TestWorldsFitAnySize(t *testing.T) {
	set := manyVariables(t)
	for _, yaml := range []string{onHeights + "worlds: [[a, b], {axes: c, grid: 2}]", "show: curve\nmap: {x: PX, v: PY}\nworlds: {axes: [a, b], grid: 9}"} {
		for _, size := range []string{"16x16", "900x20", "20x900"} {
			if p := set.picture(t, yaml+"\ncamera: {elevation: 90}\nsize: "+size); fmt.Sprintf("%dx%d", p.Rect.Dx(), p.Rect.Dy()) != size {
				t.Errorf("%s gives %v", size, p.Rect)
			}
		}
	}
}

func TestWorldMistakes(t *testing.T) {
	set := manyVariables(t)
	for yaml, want := range map[string]string{
		onHeights + "worlds: [x]":                               "test.yaml:3:10: x is not on a selector",
		onHeights + "worlds: [S9]":                              "choose from c and t",
		onHeights + "worlds: [[a, b], [a]]":                     "a is an axis of a world already",
		onHeights + "worlds: {axes: [a, b, c], grid: [2, 2]}":   "grid lists 2 numbers, but the world's axes are [a, b, c]",
		onHeights + "worlds: {axes: a, copies: [{at: [1, 2]}]}": "at lists 2 states",
		onHeights + "worlds: {axes: a, copies: [{at: high}]}":   `test.yaml:3:28: "high" is not a state of a`,
		onHeights + "worlds: [a]\ndisplay: {S1: {as: panels}}":  "c cannot be shown as panels",
		"show: placed\nmap: {code: R1}\nworlds: [kind, q]":      "with q this world would have 4 axes",
		onHeights + "worlds: [{axes: [a, b], grid: 9}, {axes: [c, t], copies: [" + strings.Repeat("{}, ", 13) + "]}]": "1053 copies",
	} {
		if _, err := set.open(t, yaml); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %s", yaml, err, want)
		}
	}
	d := set.display(t, onHeights+"worlds: [a]")
	s := d.Start()
	s.Views[0].Worlds = []mapping.World{{}}
	if _, err := d.Draw(t.Context(), s); err == nil {
		t.Error("a state's world without axes is taken")
	}
}
