package budget

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// SetDefault makes the budget what the machine can give, unless there is one already or that is not
// known. It is never less than Ample, so that outputs do not depend on the machine.
func SetDefault() {
	if most := available(os.DirFS("/")); room() == math.MaxInt64 && most > 0 {
		Set(max(most, Ample))
	}
}

// available gives the memory of a Linux machine, or less if a container, a batch job or ulimit holds the process
// to less. It is zero on other systems.
func available(root fs.FS) Bytes {
	most := kibibytes(root, "proc/meminfo", "MemTotal:")
	lower := func(name, key string) {
		number, _, _ := strings.Cut(field(root, name, key), " ")
		if limit, err := strconv.ParseInt(number, 10, 64); err == nil {
			most = min(most, Bytes(limit))
		}
	}
	lower("proc/self/limits", "Max data size")
	lower("proc/self/limits", "Max address space")
	for group := field(root, "proc/self/cgroup", "0::"); path.IsAbs(group); group = path.Dir(group) {
		lower(path.Join("sys/fs/cgroup", group, "memory.max"), "")
		if group == "/" {
			break
		}
	}
	return most
}

// Peak is the most resident memory that the process has had. It is zero on systems other than Linux.
func Peak() Bytes { return kibibytes(os.DirFS("/"), "proc/self/status", "VmHWM:") }

func kibibytes(root fs.FS, name, key string) Bytes {
	n, _ := strconv.ParseInt(strings.TrimSuffix(field(root, name, key), " kB"), 10, 64) // zero if it is not there
	return Bytes(n) << 10
}

// field gives the rest of a file's first line that starts with key, or nothing.
func field(root fs.FS, name, key string) string {
	text, _ := fs.ReadFile(root, name) // an absent file has no lines
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, key); found {
			return strings.TrimSpace(rest)
		}
	}
	return ""
}
