package main

import (
	"fmt"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/typelang"
)

func init() { register("formula/grid", formulasAgainstNumPy) }

const formulaSide = 256

// The peers' script has the same functions under the same names.
var formulas = []struct{ name, text string }{
	{"Marschner-Lobb", "(1 - sin(pi * z / 2) + 0.25 * (1 + cos(2 * pi * 6 * cos(pi * sqrt(x^2 + y^2) / 2)))) / 2.5"},
	{"gyroid", "sin(9 * x) * cos(9 * y) + sin(9 * y) * cos(9 * z) + sin(9 * z) * cos(9 * x)"},
}

// evaluate goes from the formula's text to all its samples, in slabs of so many planes. It returns the last.
func evaluate(text string, planes int) (slab data.Column, err error) {
	source := "REAL x, y, z, v\nDATA f (z -> (y -> (x -> v))) = " + text
	for _, name := range "xyz" {
		source += fmt.Sprintf("\nSTATES %c = -1 .. 1 COUNT %d", name, formulaSide)
	}
	field, err := computed(source)
	for z := 0; z < formulaSide && err == nil; z += planes {
		slab, err = field.Read([]int{z, 0, 0}, []int{planes, formulaSide, formulaSide})
	}
	return slab, err
}

// computed gives the scalar field of the object f in some declarations.
func computed(source string) (data.Source, error) {
	file, err := typelang.Parse("f.avid", []byte(source))
	if err != nil {
		return nil, err
	}
	objects, err := formula.Objects(file, nil)
	if err != nil {
		return nil, err
	}
	node := objects["f"].Root
	for node.Range != nil {
		node = node.Range
	}
	return node.Fields[0].Source, nil
}

func formulasAgainstNumPy(b *bench) error {
	const slabPlanes = 4
	for _, f := range formulas {
		slab, err := evaluate(f.text, slabPlanes)
		if err != nil {
			return err
		}
		probe := slab.At(slabPlanes-1, 100, 30) // the peers check their own value there
		ours := func(planes int) side {
			return timed(func() error { _, err := evaluate(f.text, planes); return err })
		}
		costs, err := b.measure(ours(formulaSide), ours(slabPlanes),
			b.peer("formula.py", "with_numexpr", f.name, formulaSide, probe), b.peer("formula.py", "with_numpy", f.name, formulaSide, probe))
		if err != nil {
			return err
		}
		for i, how := range []string{"as one array", "slab by slab"} {
			work := fmt.Sprintf("%s on %d³, %s", f.name, formulaSide, how)
			fmt.Print(row{work: work, peer: "numexpr", target: 10, ours: costs[i], theirs: costs[2]})
			fmt.Print(row{work: work, peer: "NumPy, broadcasting", target: 1, ours: costs[i], theirs: costs[3]})
		}
	}
	return nil
}
