// Package testfiles finds the real data files that some tests read. They are other people's, so they
// are not in the repository.
package testfiles

import (
	"os"
	"path/filepath"
	"testing"
)

// Path gives the path of a file in the folder that AVID_DATA names, and skips the test without it.
func Path(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("AVID_DATA")
	if folder == "" {
		t.Skip("AVID_DATA is not set")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}
