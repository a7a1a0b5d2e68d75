// Package bind reads an open file as a declared type. It matches the type's atoms to the file's
// variables, dimensions, columns or keys, and arranges their values as a data object.
package bind

import (
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// Object reads file as d declares. A grid stays lazy, so the file must stay open while the object is in
// use. What the user should know, such as rows that were left out, is added to the file's notes.
func Object(d *typelang.Data, states []*typelang.States, file *source.File) (*data.Object, error) {
	b := &binder{decl: d, file: file, states: map[string]*typelang.States{}, renames: map[string]rename{}}
	for _, s := range states {
		b.states[s.Atom.Name] = s
	}
	if err := b.readRenames(); err != nil {
		return nil, err
	}
	root, err := b.root()
	if err != nil {
		return nil, err
	}
	return &data.Object{Name: d.Name, Type: d.Type, Root: root}, nil
}

// binder holds what every kind of source needs.
type binder struct {
	decl    *typelang.Data
	file    *source.File
	states  map[string]*typelang.States
	renames map[string]rename
	places  map[*source.Table]map[string]int // of the columns, by name
}

// rename is what the file calls an atom or a type: one name, or one a component.
type rename struct {
	names []string
	pos   diag.Pos
}

func (b *binder) root() (*data.Node, error) {
	t := b.decl.Type
	if b.file.Grid != nil {
		return gridBinder{b, b.file.Grid}.suited(t).node(t, nil)
	}
	whole, err := b.gather(t)
	if err != nil && b.file.Matrix != nil {
		if node, matrixErr := (gridBinder{b, b.file.Matrix}).node(t, nil); matrixErr == nil {
			return node, nil
		}
	}
	if err != nil {
		return nil, err
	}
	whole.plan(1)
	return whole.node(nil, nil), nil
}

// gather collects the values of a file that is held in memory.
func (b *binder) gather(t *typelang.Type) (*part, error) {
	if features, ok := b.file.Tree.(*geojson.Collection); ok {
		return b.gatherFeatures(t, features)
	}
	table := tableBinder{binder: b, table: b.file.Table}
	if table.table == nil || !table.holds(t) {
		if other, ok := b.recast(t); ok {
			return other.part(t, allRows(other.table.Rows))
		}
	}
	if doc, ok := b.file.Tree.(*json.Document); ok && (table.table == nil || !table.holds(t)) {
		return treeBinder{b, doc, wrappersOf(doc)}.part(t, []json.Node{json.Root})
	}
	return table.part(t, allRows(table.table.Rows))
}

// recast gives the table made from the file's years or hierarchy, if a type reads that.
func (b *binder) recast(t *typelang.Type) (tableBinder, bool) {
	if years := (tableBinder{binder: b, table: ByYear(b.file.Table)}); years.table != nil {
		return years, years.holds(t)
	}
	leaves := tableBinder{binder: b, table: Leaves(b.file)}
	return leaves, leaves.table != nil && leaves.holds(t) && anyNode(t, func(t *typelang.Type) bool {
		return t.Atom != nil && slices.ContainsFunc(leaves.find(t.Atom), func(c *source.Column) bool { return strings.HasPrefix(c.Name, levelName) })
	})
}

func (b *binder) readRenames() error {
	components := map[string]int{}
	var known []string
	add := func(name string, n int) {
		if _, seen := components[name]; !seen && name != "" {
			components[name] = n
			known = append(known, name)
		}
	}
	anyNode(b.decl.Type, func(t *typelang.Type) bool {
		add(t.Name, 1)
		if t.Atom != nil {
			add(t.Atom.Name, t.Atom.Class.Components())
		}
		return false
	})
	for _, s := range b.decl.Renames {
		want, ok := components[s.Name]
		if !ok {
			return diag.Errorf(s.Pos, "the type of %s has no atom named %q", b.decl.Name, s.Name).Suggest(s.Name, known)
		}
		names, ok := listOf[string](s.Value)
		if !ok || len(names) != 1 && len(names) != want {
			return diag.Errorf(s.Pos, "%s needs %s from the file, in quotes", s.Name, count(want, "name")).
				Fix("write (%s)", renameExample(s.Name, want))
		}
		b.renames[s.Name] = rename{names, s.Pos}
	}
	return nil
}

func renameExample(name string, components int) string {
	if components == 1 {
		return name + ` = "…"`
	}
	return name + " = [" + strings.Join([]string{`"x"`, `"y"`, `"z"`}[:components], ", ") + "]"
}

// namesOf gives what the file calls an atom or a type.
func (b *binder) namesOf(name string) []string {
	if r, ok := b.renames[name]; ok {
		return r.names
	}
	return []string{name}
}

func (b *binder) renamed(a *typelang.Atom) bool {
	_, ok := b.renames[a.Name]
	return ok
}

// errorf reports a mistake at an atom's rename or, if it has none, at the declaration.
func (b *binder) errorf(a *typelang.Atom, format string, args ...any) *diag.Error {
	pos := b.decl.Pos
	if a != nil && b.renamed(a) {
		pos = b.renames[a.Name].pos
	}
	return diag.Errorf(pos, format, args...)
}

// unknown reports a name that is not among the file's, which are of the kind that what says.
func (b *binder) unknown(a *typelang.Atom, name, where, what string, known []string) *diag.Error {
	e := b.errorf(a, "%s has no %s named %q", where, what, name).Suggest(name, known)
	if b.renamed(a) {
		return e
	}
	example := renameExample(a.Name, a.Class.Components())
	if near := diag.Nearest(name, known); near != "" && a.Class.Components() == 1 {
		example = fmt.Sprintf("%s = %q", a.Name, near)
	}
	e.Remedy = strings.TrimPrefix(fmt.Sprintf("%s; to rename, write (%s) after the path", e.Remedy, example), "; ")
	return e
}

func (b *binder) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(b.file.Notes, text) {
		b.file.Notes = append(b.file.Notes, text)
	}
}

// anyNode reports whether t or a type within it passes the test. It tries them in the order of writing.
func anyNode(t *typelang.Type, test func(*typelang.Type) bool) bool {
	if test(t) || t.IsArray() && anyNode(t.Range, test) {
		return true
	}
	return slices.ContainsFunc(t.Elems, func(e *typelang.Type) bool { return anyNode(e, test) })
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
