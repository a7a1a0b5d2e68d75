package catalog

// Files that the shell has expanded from a pattern are read as that pattern would be.

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/source"
)

// mostCompared is how many like tables are each an object, to be compared. More are parts of one table.
const mostCompared = 8

var digits = regexp.MustCompile(`[0-9]+`)

// joined puts a pattern in the place of each set of like files that can be read as one: those whose names
// differ only in numbers and then those that differ in the letter of a vector's component.
func (c *Catalog) joined(paths []string) []string {
	paths = c.joinedBy(paths, func(name string) string { return digits.ReplaceAllString(name, "0") })
	return c.joinedBy(paths, strings.NewReplacer("v", "u", "w", "u", "V", "U", "W", "U").Replace)
}

func (c *Catalog) joinedBy(paths []string, likeness func(name string) string) (joined []string) {
	var kinds []string
	alike := map[string][]string{}
	for _, path := range paths {
		kind := filepath.Join(filepath.Dir(path), likeness(filepath.Base(path)))
		if alike[kind] == nil {
			kinds = append(kinds, kind)
		}
		if !slices.Contains(alike[kind], path) {
			alike[kind] = append(alike[kind], path)
		}
	}
	for _, kind := range kinds {
		if pattern, ok := c.series(alike[kind]); ok {
			joined = append(joined, pattern)
		} else {
			joined = append(joined, alike[kind]...)
		}
	}
	return joined
}

// series gives the pattern of some files, if they are best read as one and can be.
func (c *Catalog) series(paths []string) (string, bool) {
	pattern := patternOf(paths)
	if pattern == "" {
		return "", false
	}
	first, err := c.open(paths[0], source.Options{})
	if err != nil || first.Grid == nil && len(paths) <= mostCompared {
		return "", false
	}
	_, err = c.open(pattern, source.Options{})
	return pattern, err == nil
}

// patternOf finds a glob that matches the paths, which are in one folder, and nothing else. It gives "" if there is none.
func patternOf(paths []string) string {
	if len(paths) < 2 || slices.ContainsFunc(paths, func(p string) bool { return strings.ContainsAny(p, "*?[") }) {
		return ""
	}
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	slices.Sort(names)
	for _, pattern := range []string{withStar(names), withClasses(names)} {
		pattern = filepath.Join(filepath.Dir(paths[0]), pattern)
		matches, err := filepath.Glob(pattern)
		if err == nil && slices.EqualFunc(matches, names, func(match, name string) bool { return filepath.Base(match) == name }) {
			return pattern
		}
	}
	return ""
}

// withStar keeps the start and the end that the names share.
func withStar(names []string) string {
	prefix, suffix := []rune(names[0]), []rune(names[0])
	for _, name := range names {
		for !strings.HasPrefix(name, string(prefix)) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	for _, name := range names {
		for !strings.HasSuffix(name[len(string(prefix)):], string(suffix)) {
			suffix = suffix[1:]
		}
	}
	return string(prefix) + "*" + string(suffix)
}

// withClasses lists, at each place in the first name, the characters that the names have there.
func withClasses(names []string) string {
	var b strings.Builder
	for i := range len(names[0]) {
		var class []byte
		for _, name := range names {
			if i < len(name) && !slices.Contains(class, name[i]) {
				class = append(class, name[i])
			}
		}
		if len(class) > 1 {
			class = slices.Concat([]byte("["), class, []byte("]"))
		}
		b.Write(class)
	}
	return b.String()
}
