package atomicfile

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// createNameless opens a file that vanishes with the process, even a killed one, if the folder allows that.
func createNameless(folder string) (*os.File, bool) {
	file, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, false
	}
	if _, err := os.Stat(handle(file)); err != nil {
		_ = file.Close() // it could never be named
		return nil, false
	}
	return file, true
}

func giveName(file *os.File, path string) error {
	return unix.Linkat(unix.AT_FDCWD, handle(file), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}

func handle(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }

// spareHandles is how many files may be held open with no harm to other work.
func spareHandles() int64 {
	var limit unix.Rlimit
	_ = unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) // without a limit, none is held
	return int64(limit.Cur / 4)
}
