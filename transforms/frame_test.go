package transforms_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func TestNumbersBehindAFrame(t *testing.T) {
	const ramp, rows = `[[0, 0], [10, 100], [30, 200]]`, `[["b", 1], ["a", 2], ["b", 5], ["b", null]]`
	for name, c := range map[string]struct {
		yaml string
		data []string
		want string // the header, then the rows in any order
	}{
		"nearest, and missing outside the cells": {
			`{map: {x: PX, v: R1}, display: {PX: {states: [-6, -5, 4, 6, 39, 41]}}}`, []string{"(x -> v)", ramp},
			"PX,R1 -5,0 4,0 6,100 39,200"},
		"linear": {
			`{map: {x: PX, v: R1}, display: {PX: {states: [-5, 2.5, 10, 25, 41], resample: linear}}}`, []string{"(x -> v)", ramp},
			"PX,R1 -5,0 2.5,25 10,100 25,175"},
		"linear keeps a sample beside a missing one": {
			`{map: {x: PX, v: R1}, display: {PX: {states: [0, 0.5], resample: linear}}}`, []string{"(x -> v)", "[7, null]"},
			"PX,R1 0,7"},
		"bilinear": {
			`{map: {x: PX, t: T, v: R1}, display: {PX: {states: [0.5], resample: linear}, T: {states: [0.25], resample: linear}}}`,
			[]string{"(t -> (x -> v))", "[[0, 2], [8, 10]]"}, "PX,R1 0.5,3"},
		"linear in ragged arrays": {
			`{map: {x: PX, v: PY}, display: {PX: {states: [1], resample: linear}}}`,
			[]string{"(l -> (x -> v))", "[[[0, 0], [2, 4]], [[0, 10], [4, 30], [5, 0]]]"}, "PX,PY 1,2 1,15"},
		"a count of states spans the range": {
			`{map: {x: PX, v: R1}, display: {PX: {states: 4}}}`, []string{"(x -> v)", ramp}, "PX,R1 0,0 10,100 20,100 30,200"},
		"scalars go to the nearest state": {
			`{map: {x: PX, v: R1}, display: {PX: {states: [0, 1]}}}`, []string{"(l -> (x, v))", "[[0.2, 1], [0.7, 2], [9, 4]]"}, "PX,R1 0,1 1,3"},
		"but not from beyond a given range": {
			`{map: {x: PX, v: R1}, display: {PX: {states: 2, range: [0, 1]}}}`, []string{"(l -> (x, v))", "[[0.2, 1], [0.7, 2], [9, 4]]"}, "PX,R1 0,1 1,2"},
		"a mean goes to the nearest state of its range": {
			`{map: {v: R1}, display: {R1: {states: [0, 1, 10]}}}`, []string{"(l -> v)", "[0, 0, 10]"}, "R1 1"},
		"a range keeps some of the states of T": {
			`{map: {x: T, v: R1}, display: {T: {range: [5, null]}}}`, []string{"(x -> v)", ramp}, "R1 100"},
		"a mean pools": {`{map: {v: R1}}`, []string{"(l -> (m -> v))", "[[1, 2, 3], [10], null]"}, "R1 4"},
		"first and last follow the states": {
			`{map: {u: R1, v: R2}, display: {R1: {composite: first}, R2: {composite: last}}}`,
			[]string{"(t -> (u, v))", "[[3, [30, null]], [2, [20, 21]], [1, [null, 11]]]"}, "R1,R2 20,21"},
		"last goes sample by sample": {
			`{map: {u: R1, v: R1}, display: {R1: {composite: last}}}`, []string{"(l -> (u, v))", "[[1, 2], [3, null]]"}, "R1 3"},
		"categories take the last": {`{map: {name: R1}}`, []string{"(l -> (name, v))", rows}, "R1 b"},
		"numbers as categories": {
			`{map: {i: R1}, display: {R1: {scale: category}}}`, []string{"(l -> i)", "[7, 40, 12]"}, "R1 12"},
		"listed categories alone show": {
			`{map: {name: PX, v: R1}, display: {PX: {states: [b]}}}`, []string{"(l -> (name, v))", rows}, "PX,R1 b,3"},
		"objects share their categories": {
			`{map: {name: PX, kind: PX, v: R1}}`, []string{"(name -> v)", `{"q": 1, "p": 2}`, "(kind -> v)", `{"p": 3, "r": 4}`}, "PX,R1 q,1 p,2 p,3 r,4"},
		"weights by cell": {
			`{map: {v: R1}, display: {R1: {weight: cell}}}`, []string{"(x -> v)", "[[0, 9], [1, 0], [3, 0]]"}, "R1 2"},
		"an integral": {
			`{map: {v: R1}, display: {R1: {weight: cell, composite: sum}}}`, []string{"(x -> v)", "[[0, 1], [2, 3]]"}, "R1 8"},
		"a mean on an axis": {
			`{map: {x: PX, v: {to: PY, composite: mean}}}`, []string{"(t -> (x -> v))", "[[1, null], [3, 8]]"}, "PX,PY 0,2 1,8"},
		"a mean for each category": {
			`{map: {name: PX, v: {to: PY, composite: mean}}}`, []string{"(l -> (name, v))", rows}, "PX,PY b,3 a,2"},
		"a histogram": {
			`{map: {u: PX, v: {to: PY, composite: count}}, display: {PX: {states: [0, 10]}}}`,
			[]string{"(l -> (u, v))", "[[1, 5], [2, 5], [9, 5], [3, null]]"}, "PX,PY 0,2 10,1"},
		"a mean on an axis keeps categories apart": {
			`{map: {x: PX, v: {to: PY, composite: mean}, name: R1}}`,
			[]string{"(x -> (l -> (name, v)))", "[[0, " + rows + "]]"}, "PX,PY,R1 0,3,b 0,2,a"},
		"union keeps every curve": {
			`{map: {x: PX, v: PY}}`, []string{"(t -> (x -> v))", "[[1, null], [3, 8]]"}, "PX,PY 0,1 0,3 1,8"},
		"a shape on continuous axes gives its vertices": {
			`{map: {p: PXY, v: R1}}`, []string{"(l -> (p, p, v))", "[[[0, 0], [1, 2], 5], [[3, 3], null, 6]]"}, "PX,PY,R1 0,0,5 1,2,5"},
		"without scan, two series": {
			`{map: {x: PX, low: PY, high: PY}, display: {PY: {scan: false, states: [0, 1, 2]}}}`, []string{"(x -> (low, high))", "[[5, [0, 2]]]"}, "PX,PY 5,0 5,2"},
		"embed takes the low end of the range": {
			`{map: {x: PX, y: PY, u: R1, v: R2}}`, []string{"((x -> u), (y -> v))", "[[[3, 1], [4, 2]], [[7, 5], [8, 6]]]"},
			"PX,PY,R1,R2 3,7,1,5 4,7,2, 3,8,,6"},
		"components map singly": {
			`{map: {p.x: PY, p.y: S1, wind.y: R1}, at: {p.y: 6}}`, []string{"(l -> (p, wind))", "[[[1, 5], [0, 2]], [[2, 6], [0, 3]]]"}, "PY,R1 2,3"},
		"components make a vector": {`{map: {u: R1.x, v: R1.y}}`, []string{"(u, v)", "[1, 2]"}, "R1.x,R1.y 1,2"},
		"a scattered selector": {
			`{map: {p: S1, v: R1}, at: {p: "[4, 4]"}}`, []string{"(p -> v)", "[[[0, 0], 1], [[5, 3], 2], [[9, 9], 3]]"}, "R1 2"},
		"units convert": {
			`{map: {warmth: R1, chill: R1}}`, []string{"(warmth, chill)", "[274.15, 3]"}, "R1 275.15"},
		"to the unit asked for": {`{map: {warmth: {to: R1, unit: degC}}}`, []string{"warmth", "283.15"}, "R1 10"},
		"a real state shows its nearest sample": {
			`{map: {t: T, u: R1, v: R2}, at: {t: 1}}`, []string{"(t -> u)", "[[0, 5], [4, 6]]", "(t -> v)", "[[1, 7]]"}, "R1,R2 5, ,7"},
		"a whole number stands for itself": {
			`{map: {year: T, u: R1, v: R2}, at: {year: 1}}`, []string{"(year -> u)", "[[0, 5], [4, 6]]", "(year -> v)", "[[1, 7]]"}, "R1,R2 ,7"},
		"text stays text": {`{map: {name: R1}}`, []string{"name", `"=SUM(A1,B2)"`}, `R1 "'=SUM(A1,B2)"`},
	} {
		t.Run(name, func(t *testing.T) {
			view := viewOf(t, c.yaml, c.data...)
			got, want := rowsOf(t, view, view.Start), strings.Fields(c.want)
			if got[0] != want[0] || !slices.Equal(rounded(got[1:]), rounded(want[1:])) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestJoins(t *testing.T) {
	const square, ragged = "[[1, 2], [3, 4], [5, 6]]", `[[[0, 1], [1, 2]], [[2, 3], [0, 4], [1, 5]]]`
	for name, c := range map[string]struct {
		yaml, typ, json string
		want            string // each layer's shape, joins, runs and groups, and its X
	}{
		"an image":            {`{map: {x: PX, y: PY, v: R1}}`, "(y -> (x -> v))", square, "[3 2] [true true] [] [] [0 1 0 1 0 1]"},
		"curves":              {`{map: {x: PX, v: PY}}`, "(x -> (t -> v))", square, "[6] [true] [0 3 6] [] [0 1 2 0 1 2]"},
		"ragged curves":       {`{map: {x: PX, v: PY}}`, "(l -> (x -> v))", ragged, "[5] [true] [0 2 5] [] [0 1 0 1 2]"},
		"across ragged inner": {`{map: {x: PX, v: PY}}`, "(x -> (i -> v))", ragged, "[5] [true] [0 2 4 5] [] [0 1 0 1 1]"},
		"ragged rows":         {`{map: {x: PX, y: PY, v: R1}}`, "(y -> (x -> v))", ragged, "[2 3] [true true] [] [] [0 1 2 0 1 2]"},
		"a ragged mean":       {`{map: {x: PX, v: {to: PY, composite: mean}}}`, "(l -> (x -> v))", `[[[2, 1], [1, 2]], [[0, 3]]]`, "[3] [true] [0 3] [] [0 1 2]"},
		"not if told":         {`{map: {x: {to: PX, join: false}, v: PY}}`, "(x -> v)", "[4, 5]", "[2] [false] [] [] [0 1]"},
		"categories":          {`{map: {name: PX, y: PY, v: R1}}`, "(y -> (name -> v))", `[{"a": 1}, {"a": 2}]`, "[2 1] [true false] [] [] [0 0]"},
		"a trajectory":        {`{map: {p: PXY}}`, "(t -> p)", "[[2, [1, 1]], [1, [7, 2]]]", "[2] [true] [0 2] [] [7 1]"},
		"a list is marks":     {`{map: {p: PXY}}`, "(l -> p)", square, "[3] [false] [] [] [1 3 5]"},
		"rings": {`{map: {p: PXY, m: {join: true}}}`, "(name -> (l -> (m -> p)))",
			`{"a": [[[0, 0], [1, 1]], [[2, 2]]], "b": [[[3, 3]]]}`, "[4] [true] [0 2 3 4] [0 0 1] [0 1 2 3]"},
		"rows joined by a column": {`{map: {x: {to: PX, join: true}, v: PY, name: R1}}`, "(l -> (x, v, name))",
			`[[3, 0, "a"], [2, 0, "b"], [1, 0, "a"]]`, "[3] [true] [0 2 3] [] [1 3 2]"},
		"surfaces": {`{map: {x: PX, y: PY, v: PZ}}`, "(t -> (y -> (x -> v)))", "[[[1], [2]], [[3], [4]]]",
			"[2 1] [true true] [] [] [0 0]; [2 1] [true true] [] [] [0 0]"},
		"curvilinear": {`{map: {u: PX, w: PY, v: R1, i: {join: true}, year: {join: true}}}`, "(i -> (year -> (u, w, v)))",
			"[[[0, 0, 1], [1, 0, 1], [2, 0, 1]], [[5, 1, 1], [6, 1, 1], [7, 1, 1]]]", "[2 3] [true true] [] [] [0 1 2 5 6 7]"},
		"bins":                             {`{map: {p: PXY, v: R1}, display: {PXY: {states: [0, 5]}}}`, "(l -> (p, v))", "[[[1, 1], 3]]", "[2 2] [false false] [] [] [0 5 0 5]"},
		"fields on one grid are one layer": {`{map: {x: PX, u: R1, v: R2}}`, "((x -> u), (x -> v))", "[[1, 2], [3, 4]]", "[2] [true] [0 2] [] [0 1]"},
		"series": {`{map: {x: PX, low: PY, high: PY}, display: {PY: {scan: false}}}`, "(x -> (low, high))", "[[5, [0, 2]]]",
			"low[1] [true] [0 1] [] [5]; high[1] [true] [0 1] [] [5]"},
	} {
		t.Run(name, func(t *testing.T) {
			view := viewOf(t, c.yaml, c.typ, c.json)
			frame, err := view.Frame(t.Context(), view.Start)
			must(t, err)
			var got []string
			for _, l := range frame.Layers {
				got = append(got, l.Series+fmt.Sprint(l.Shape, l.Joined, l.Runs, l.Groups, l.Space[0][0].Floats()))
			}
			if strings.Join(got, "; ") != c.want {
				t.Errorf("got %s, want %s", strings.Join(got, "; "), c.want)
			}
		})
	}
}

func TestAProgramsOwnRule(t *testing.T) {
	r, err := resolve(t, `{map: {x: PX, v: R1}}`, "(t -> (x -> v))", "[[1, null, null], [9, null, null], [2, null, null]]")
	must(t, err)
	r.Mapping.Display = map[mapping.Atom]*mapping.Settings{mapping.R(1): {Combine: func(values []float64) float64 {
		return slices.Sorted(slices.Values(values))[len(values)/2]
	}}}
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	if got := rowsOf(t, view, view.Start); !slices.Equal(got, []string{"PX,R1", "0,2"}) {
		t.Errorf("the medians are %v", got)
	}
}

func TestLatitudeWeighsByItsCosine(t *testing.T) {
	r, err := resolve(t, `{map: {v: R1}, display: {R1: {weight: cell}}}`, "(y -> v)", "[[0, 3], [60, 0]]")
	must(t, err)
	r.Objects[0].Root.Fields[0].Role = data.Latitude
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	if got := rounded(rowsOf(t, view, view.Start)[1:]); !slices.Equal(got, []string{"2"}) {
		t.Errorf("the mean is %v, want 2", got)
	}
	if want := "[{[v] mean [y] true false [] []}]"; fmt.Sprint(view.Reductions) != want {
		t.Errorf("the reductions are %v, want %s", view.Reductions, want)
	}
}

func TestCrowdedMarksAreBinnedByTheirRule(t *testing.T) {
	const n = 200_000
	view, err := transforms.NewView(t.Context(), []*data.Object{points(n)}, parse(t, `{map: {x: PX, y: PY, v: R1}, display: {R1: {composite: count}}}`))
	must(t, err)
	frame, err := view.Frame(t.Context(), nil)
	must(t, err)
	if !frame.Layers[0].Crowded {
		t.Fatal("the marks are not crowded")
	}
	binned, err := frame.Layers[0].Bin(t.Context(), [3]transforms.Bins{{N: 4, Max: 2}, {N: 1, Min: -1, Max: 1}})
	must(t, err)
	counts, err := binned.Load(binned.Values[0])
	must(t, err)
	if got := fmt.Sprint(binned.Space[0][0].Floats(), counts.Floats()); got != fmt.Sprint([]float64{0.25, 0.75, 1.25, 1.75}, []float64{n / 2, n / 2, math.NaN(), math.NaN()}) {
		t.Errorf("centres and counts are %s", got)
	}
}

func TestLeaves(t *testing.T) {
	view := viewOf(t, `{map: {t: T, kind: S1, name: S2, v: R1}, at: {t: 1}}`, "(t -> (kind -> (name -> v)))",
		`[{"k": {"b": 1}}, {"k": {"b": 2, "a": 3}, "j": {"c": 4}}]`)
	leaves, err := view.Leaves(t.Context(), view.Start, 0, 1)
	must(t, err)
	values, err := leaves[0].Values[0].Source.Read([]int{0}, []int{len(leaves[0].States[0])})
	must(t, err)
	if got := fmt.Sprint(leaves[0].States, values.Floats()); got != "[[0 1 1] [2 0 1]] [4 3 2]" {
		t.Errorf("got %s", got)
	}
}
