package budget

import (
	"context"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/avid/avid/internal/base/diag"
)

func setFor(t *testing.T, total Bytes) {
	before := debug.SetMemoryLimit(-1)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
	Set(total)
}

func TestAmounts(t *testing.T) {
	for text, want := range map[string]string{
		"500MB": "500 MB", "64m": "64 MB", "2G": "2 GB", "1.5GiB": "1.5 GB", "1536 MB": "1.5 GB", "999999T": "999999 TB",
		"500": "not an amount", "-1G": "not an amount", "1e3M": "not an amount", "9999999T": "not an amount", "63MB": "the least is 64 MB",
	} {
		var b Bytes
		if err := b.UnmarshalText([]byte(text)); err == nil && b.String() != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v (%v), want %s", text, b, err, want)
		}
	}
}

func TestShares(t *testing.T) {
	setFor(t, program+400*MB)
	got := [...]int{Cap(1<<30, 4), Cap(1<<20, 4), AtOnce(8, float64(60*MB)), AtOnce(8, 0), AtOnce(8, float64(TB))}
	if want := [...]int{100 << 20, 1 << 20, 3, 8, 1}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	debug.SetMemoryLimit(math.MaxInt64)
	if Total() < TB || Check(diag.Pos{}, float64(TB), "", "") != nil {
		t.Errorf("without a limit, the budget is %v", Total())
	}
}

func TestTheAmountThatARefusalNamesIsEnough(t *testing.T) {
	for _, bytes := range []float64{1e8, 987_654_321, 3.21e9, 7e12} {
		setFor(t, Least)
		err := Check(diag.Pos{}, bytes, "it", "do less")
		if err == nil {
			t.Fatalf("%g bytes fit %v", bytes, Least)
		}
		_, rest, _ := strings.Cut(err.Error(), "at least ")
		named, _, _ := strings.Cut(rest, " of memory")
		var enough Bytes
		if err := enough.UnmarshalText([]byte(named)); err != nil {
			t.Fatal(err)
		}
		Set(enough)
		if Check(diag.Pos{}, bytes, "it", "do less") != nil {
			t.Errorf("%g bytes do not fit %v", bytes, enough)
		}
	}
}

func TestAvailable(t *testing.T) {
	root := fstest.MapFS{}
	for _, step := range []struct {
		name, text string
		want       Bytes
	}{
		{"etc/hosts", "", 0},
		{"proc/meminfo", "MemTotal:        8388608 kB\nMemFree: 1 kB\n", 8 * GB},
		{"proc/self/cgroup", "1:cpu:/other\n0::/job/step\n", 8 * GB},
		{"sys/fs/cgroup/job/step/memory.max", "max\n", 8 * GB},
		{"sys/fs/cgroup/job/memory.max", "2147483648\n", 2 * GB},
		{"sys/fs/cgroup/memory.max", "1073741824\n", GB},
		{"proc/self/limits", "Max data size   536870912   unlimited   bytes\nMax address space   unlimited   unlimited   bytes\n", 512 * MB},
	} {
		root[step.name] = (&fstest.MapFile{Data: []byte(step.text)})
		if available(root) != step.want {
			t.Errorf("with %s: got %v, want %v", step.name, available(root), step.want)
		}
	}
}

func TestWorkThatOutgrowsTheBudgetIsStopped(t *testing.T) {
	setFor(t, Least)
	err := Enforce(t.Context(), func(ctx context.Context) error {
		held := make([]byte, Least+MB)
		defer runtime.KeepAlive(held)
		for ctx.Err() == nil {
			runtime.GC()
		}
		return ctx.Err()
	})
	if err == nil || !strings.Contains(err.Error(), "outgrown the memory budget of 64 MB") {
		t.Errorf("got %v", err)
	}
}
