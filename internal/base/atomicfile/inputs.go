package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/diag"
)

// CheckNotInput fails if an output is one of the inputs, under any name, or lies in one that is a folder.
// An input may be a pattern.
func CheckNotInput(inputs []string, outputs ...string) error {
	found := sync.OnceValue(func() []input { return find(inputs) })
	for _, output := range outputs {
		for _, place := range placesOf(output) {
			if i := slices.IndexFunc(found(), func(in input) bool { return os.SameFile(in.info, place) }); i >= 0 {
				return diag.Errorf(diag.Pos{File: output}, "the output would overwrite the input %s", found()[i].path).Fix("give the output another name")
			}
		}
	}
	return nil
}

type input struct {
	path string
	info fs.FileInfo
}

func find(patterns []string) (found []input) {
	for _, pattern := range patterns {
		paths := []string{pattern}
		if _, err := os.Stat(pattern); err != nil {
			paths, _ = filepath.Glob(pattern) // a bad pattern matches nothing
		}
		for _, path := range paths {
			if info, err := os.Stat(path); err == nil {
				found = append(found, input{path, info})
			}
		}
	}
	return found
}

// placesOf gives the file at a path and the folders around it, or nothing if there is no file to replace.
func placesOf(path string) []fs.FileInfo {
	target, err := os.Stat(path)
	if err != nil {
		return nil
	}
	places := []fs.FileInfo{target}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		resolved, _ = filepath.Abs(resolved)
		for folder := filepath.Dir(resolved); folder != resolved; resolved, folder = folder, filepath.Dir(folder) {
			if info, err := os.Stat(folder); err == nil {
				places = append(places, info)
			}
		}
	}
	return places
}
