package compatibility

import (
	"bytes"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/cli"
)

const module = "github.com/avid/avid"

var update = flag.Bool("update", false, "add what is new to the listings; it never removes anything")

func TestExportedNames(t *testing.T) {
	api := listing{named: map[*types.TypeName]bool{}, reached: map[*types.TypeName]bool{}}
	for _, p := range publicPackages(t) {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				api.add(object)
			}
		}
	}
	for hidden := range api.reached {
		if !api.named[hidden] {
			t.Errorf("the API exposes %v, which a program cannot name", hidden.Type())
		}
	}
	compare(t, "testdata/api.txt", api.lines)
}

func TestCommandsAndFlags(t *testing.T) {
	help := func(args ...string) string {
		var out bytes.Buffer
		if status := cli.Main(append(args, "--help"), &out, &out); status != 0 {
			t.Fatalf("%v: exit status %d\n%s", args, status, &out)
		}
		return out.String()
	}
	var lines []string
	addFlags := func(command, text string) {
		for _, match := range regexp.MustCompile(`(?m)^ {2,6}((?:-\w, )?--[\w-]+=?)`).FindAllStringSubmatch(text, -1) {
			lines = append(lines, command+" "+match[1])
		}
	}
	top := help()
	addFlags("avid", top)
	_, commands, _ := strings.Cut(top, "Commands:\n")
	for _, match := range regexp.MustCompile(`(?m)^  (\w+)`).FindAllStringSubmatch(commands, -1) {
		addFlags("avid "+match[1], help(match[1]))
	}
	compare(t, "testdata/flags.txt", lines)
}

// compare wants the file to have just the given lines.
func compare(t *testing.T, path string, lines []string) {
	listed := strings.FieldsFunc(read(t, path), func(r rune) bool { return r == '\n' })
	for _, line := range listed {
		if !slices.Contains(lines, line) {
			t.Errorf("this is promised by %s, but is gone or has changed: %s", path, line)
		}
	}
	for _, line := range lines {
		if slices.Contains(listed, line) {
			continue
		}
		listed = append(listed, line)
		if !*update {
			t.Errorf("this is new; to promise it for good, run this test with -update: %s", line)
		}
	}
	if *update {
		slices.Sort(listed)
		check(t, os.WriteFile(path, []byte(strings.Join(listed, "\n")+"\n"), 0o644))
	}
}

// publicPackages loads all that a program can import, from the compiler's export data.
func publicPackages(t *testing.T) (public []*types.Package) {
	list := func(args ...string) []string {
		command := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...)
		command.Stderr = os.Stderr
		out, err := command.Output()
		check(t, err)
		return strings.FieldsFunc(string(out), func(r rune) bool { return r == '\n' })
	}
	paths := slices.DeleteFunc(list("-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, module+"/..."), isInternal)
	exports := map[string]string{}
	for _, line := range list(append([]string{"-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...) {
		path, file, _ := strings.Cut(line, " ")
		exports[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range paths {
		p, err := loader.Import(path)
		check(t, err)
		public = append(public, p)
	}
	return public
}

// isInternal leaves cube in the listing, which only grows, though no other module can import it.
func isInternal(path string) bool {
	return strings.Contains(path, "/internal/") && path != module+"/isosurface/internal/cube"
}

// listing has a line for each exported name, field and method.
type listing struct {
	lines   []string
	named   map[*types.TypeName]bool // internal types that have a public alias
	reached map[*types.TypeName]bool // internal types that the lines mention
}

func (l *listing) printf(format string, args ...any) {
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

func (l *listing) add(object types.Object) {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		l.printf("%s const %s = %v", name, l.spell(object.Type()), object.Val())
	case *types.Var:
		l.printf("%s var %s", name, l.spell(object.Type()))
	case *types.Func:
		l.printf("%s %s", name, l.spell(object.Type()))
	case *types.TypeName:
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok {
			l.named[named.Obj()] = true
		}
		l.addType(name, object.Type())
	}
}

func (l *listing) addType(name string, typ types.Type) {
	switch under := typ.Underlying().(type) {
	case *types.Struct:
		l.printf("%s type struct", name)
		for field := range under.Fields() {
			if field.Exported() {
				l.printf("%s", strings.TrimSpace(fmt.Sprintf("%s.%s field %s %s", name, field.Name(), l.spell(field.Type()), tagOf(under, field))))
			}
		}
	default: // an interface is spelt whole, since a new method would break those who implement it
		l.printf("%s type %s", name, l.spell(under))
	}
	for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if method.Obj().Exported() {
			l.printf("%s.%s %s", name, method.Obj().Name(), l.spell(method.Type()))
		}
	}
}

func tagOf(s *types.Struct, field *types.Var) string {
	return s.Tag(slices.Index(slices.Collect(s.Fields()), field))
}

// spell writes a type, and notes the internal types in it.
func (l *listing) spell(typ types.Type) string {
	var internal []*types.Package
	text := types.TypeString(withoutParameterNames(typ), func(p *types.Package) string {
		if isInternal(p.Path()) {
			internal = append(internal, p)
		}
		return p.Name()
	})
	for _, p := range internal {
		for _, match := range regexp.MustCompile(`\b`+p.Name()+`\.(\w+)`).FindAllStringSubmatch(text, -1) {
			if object, ok := p.Scope().Lookup(match[1]).(*types.TypeName); ok {
				l.reached[object] = true
			}
		}
	}
	return text
}

// withoutParameterNames drops what no caller depends on. A generic function keeps them: its type parameters cannot be reused.
func withoutParameterNames(typ types.Type) types.Type {
	s, ok := typ.(*types.Signature)
	if !ok || s.TypeParams().Len() > 0 {
		return typ
	}
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
