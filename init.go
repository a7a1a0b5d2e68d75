package avid

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/avid/avid/internal/base/atomicfile"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Init writes what is inferred for the figure's data files: the types to stem.avid, and the mapping to
// stem.yaml, both with comments. They give the same picture as the figure. If either exists, it writes neither.
func (f *Figure) Init(ctx context.Context, stem string) error {
	paths := []string{stem + ".avid", stem + ".yaml"}
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			return diag.Errorf(diag.Pos{File: path}, "the file exists, and init overwrites nothing").Fix("choose another stem with -o, or remove the file")
		}
	}
	if len(f.Mapping.Views) > 0 {
		return diag.Errorf(diag.Pos{}, "the mapping has views, and each would need types of its own").Fix("run init on the data file alone")
	}
	resolved, err := f.catalog.Resolve(f.Mapping)
	if err == nil {
		err = resolved.Conditions.Err()
	}
	if err != nil {
		return err
	}
	types, err := f.catalog.Declarations(resolved, func(path string) string { return seenFrom(filepath.Dir(stem), path) })
	if err != nil {
		return err
	}
	view, err := transforms.NewView(ctx, resolved.Objects, resolved.Mapping)
	if err != nil {
		return err
	}
	yaml, err := commentedMapping(resolved, view.Objects, filepath.Base(stem))
	if err != nil {
		return err
	}
	var batch atomicfile.Batch
	defer batch.Discard()
	for i, text := range []string{"# Types inferred by avid init.\n\n" + types, yaml} {
		if err := batch.Write(ctx, paths[i], func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
			return err
		}
	}
	return batch.Commit()
}

// seenFrom gives the path as a file in the folder must write it: relative, unless that would climb out of a link.
func seenFrom(folder, path string) string {
	to, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	from, err := filepath.Abs(folder)
	if err != nil {
		return to
	}
	relative, err := filepath.Rel(from, to)
	resolved, _ := filepath.EvalSymlinks(from) // "" on failure, which then counts as a link
	if err != nil || !filepath.IsLocal(relative) && (resolved != from || filepath.IsAbs(path)) {
		return filepath.ToSlash(to)
	}
	return filepath.ToSlash(relative)
}

var sectionComments = map[string]string{
	"show":    "The objects to show.",
	"define":  "Atoms that are computed from those of the data. The types may name them as if the files held them.",
	"map":     "Where each atom goes: PX, PY and PZ are axes, T animates, S1… select, and R1… are colours, arrows and the like.",
	"display": "The settings of those display atoms, such as colormap, range and levels.",
	"at":      "The states that a single picture shows.",
}

// commentedMapping writes the resolved mapping, with the design's reasons and its next best choices.
func commentedMapping(r *catalog.Resolved, shown []string, name string) (string, error) {
	var b strings.Builder
	comment := func(format string, args ...any) {
		b.WriteString("# " + infer.Comment(fmt.Sprintf(format, args...)) + "\n")
	}
	comment("Draw it with: %s", design.Shell("avid", "render", name+".yaml", "-o", name+".png"))
	m := r.Mapping.Clone()
	m.Data = []string{name + ".avid"}
	m.Task = ""
	if len(m.Show) > 0 {
		m.Show = nil
		for _, object := range shown {
			m.Show = append(m.Show, mapping.Name{Text: object})
		}
	}
	for line := range strings.Lines(string(m.YAML())) {
		key, _, _ := strings.Cut(line, ":")
		if text := sectionComments[key]; text != "" {
			b.WriteString("\n")
			comment("%s", text)
		}
		if key == "map" && r.Design != nil {
			for _, reason := range r.Design.Reasons {
				comment("- %s", reason)
			}
		}
		b.WriteString(line)
	}
	if r.Design == nil {
		return b.String(), nil
	}
	others, err := r.Design.Alternatives()
	if len(others) > 0 {
		b.WriteString("\n")
		comment("The next best displays, as flags for avid render or avid init on the data file:")
	}
	for _, other := range others {
		comment("%s: %s", other.Rule, other.Flags)
	}
	return b.String(), err
}
