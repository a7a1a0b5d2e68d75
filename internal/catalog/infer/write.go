package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Text writes objects as the commented source of a .avid file. locate gives the path to write for a file's.
func (s *Set) Text(objects []Object, locate func(path string) string) string {
	var b strings.Builder
	b.WriteString("# The atoms. Units come from the data file; to convert one, write another after the name, as in [degC].\n")
	atoms := slices.Clone(s.Atoms)
	width := 0
	for _, o := range objects {
		for _, a := range AtomsOf(o.Type) {
			if s.atoms[a.Name] == nil && !slices.ContainsFunc(atoms, func(b *typelang.Atom) bool { return a.Name == b.Name }) {
				atoms = append(atoms, a) // one that only this mapping calls for
			}
		}
	}
	for _, a := range atoms {
		width = max(width, min(len(typelang.Quote(a.Name)), 24))
	}
	for _, a := range atoms {
		line := fmt.Sprintf("%-8s%-*s", a.Class, width, typelang.Quote(a.Name))
		if about := s.about(a); about != "" {
			line += "  # " + about
		}
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	var file typelang.File
	for _, f := range s.Files {
		file.Types = append(file.Types, f.types...)
	}
	for _, o := range objects {
		d := *o.Data
		d.Path = locate(d.Path)
		if g := o.File.Source.Grid; g != nil && g.MeshFile != "" {
			d.With = append(slices.Clip(d.With), typelang.Setting{Name: "mesh", Value: locate(g.MeshFile)})
		}
		file.Data = append(file.Data, &d)
	}
	b.WriteString("\n# The objects. (a -> b) has one b for each a, and (a, b) is a tuple. Paths start from this file's folder.\n")
	return b.String() + file.String()
}

// about gives what the files say of an atom, on one line.
func (s *Set) about(a *typelang.Atom) string {
	var parts []string
	for _, f := range s.Files {
		q := f.quantities[a]
		parts = append(parts, q.Caption, q.Unit)
		if q.Calendar != "" {
			parts = append(parts, "dates")
		}
		if f.Traits[a.Name]&Nominal != 0 {
			parts = append(parts, "numbers that are only names")
		}
		parts = slices.DeleteFunc(parts, func(p string) bool { return p == "" || p == a.Name })
		if len(parts) > 0 {
			break
		}
	}
	return Comment(strings.Join(parts, "; "))
}

// Comment puts text from a file on one line, so that it cannot end a comment.
func Comment(text string) string { return strings.Join(strings.Fields(diag.Printable(text)), " ") }
