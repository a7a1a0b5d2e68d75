//go:build !linux

package atomicfile

import (
	"errors"
	"os"
)

func createNameless(string) (*os.File, bool) { return nil, false }

func giveName(*os.File, string) error { return errors.ErrUnsupported }

func spareHandles() int64 { return 0 }
