package chunk

import (
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/codec"
)

const fill = 0xfffffffe

// numbered makes an array of three axes whose elements hold their own offsets. One chunk in five is absent.
func numbered(t *testing.T, shape, chunk []int, budget int) (*Array, *atomic.Int64) {
	loads := new(atomic.Int64)
	a, err := New(Layout{Shape: shape, Chunk: chunk, Size: 4, Fill: binary.LittleEndian.AppendUint32(nil, fill),
		Load: func(at []int) ([]byte, error) {
			loads.Add(1)
			if isAbsent(at[0], at[1], at[2]) {
				return nil, nil
			}
			b := codec.Buffer(4 * chunk[0] * chunk[1] * chunk[2])[:0]
			for k := range chunk[0] {
				for j := range chunk[1] {
					for i := range chunk[2] {
						b = binary.LittleEndian.AppendUint32(b, uint32(((at[0]*chunk[0]+k)*shape[1]+at[1]*chunk[1]+j)*shape[2]+at[2]*chunk[2]+i))
					}
				}
			}
			return b, nil
		}})
	if err != nil {
		t.Fatal(err)
	}
	a.cache = newCache(budget)
	return a, loads
}

func isAbsent(k, j, i int) bool { return (k+2*j+3*i)%5 == 4 }

// check reads a box, and compares it with the plain way of finding each element.
func check(t *testing.T, a *Array, start, count []int) {
	got, err := a.Samples(block.Sample{Kind: block.Uint32}).Read(start, count)
	var want []uint32
	for k := start[0]; k < start[0]+count[0]; k++ {
		for j := start[1]; j < start[1]+count[1]; j++ {
			for i := start[2]; i < start[2]+count[2]; i++ {
				want = append(want, uint32((k*a.Shape[1]+j)*a.Shape[2]+i))
				if isAbsent(k/a.Chunk[0], j/a.Chunk[1], i/a.Chunk[2]) {
					want[len(want)-1] = fill
				}
			}
		}
	}
	if err != nil || !slices.Equal(got.Native().([]uint32), want) {
		t.Errorf("%v at %v of %v in chunks of %v differs: %v", count, start, a.Shape, a.Chunk, err)
	}
}

func TestConcurrentBoxes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		var shape, chunk []int
		for range 3 {
			shape, chunk = append(shape, 1+random.IntN(12)), append(chunk, 1+random.IntN(7))
		}
		a, _ := numbered(t, shape, chunk, random.IntN(8000))
		var readers sync.WaitGroup
		for range 8 {
			var start, count []int
			for _, n := range shape {
				first := random.IntN(n) * random.IntN(2)
				start, count = append(start, first), append(count, n-first-random.IntN(n-first)*random.IntN(2))
			}
			readers.Go(func() { check(t, a, start, count) })
		}
		readers.Wait()
	}
}

func TestCacheGrowsOnlyForChunksThatAreWantedAgain(t *testing.T) {
	const chunks, cost = 100, 4*10*4*4 + entryBytes
	for _, budget := range []int{200 * cost, 50 * cost} {
		a, loads := numbered(t, []int{10, 40, 40}, []int{10, 4, 4}, budget)
		a.cache.limit = 5 * cost
		for frame := range 10 {
			check(t, a, []int{frame, 0, 0}, []int{1, 40, 40})
			if frame == 0 && a.cache.held > 5*cost || a.cache.held > budget {
				t.Fatalf("after frame %d the cache holds %d bytes", frame, a.cache.held)
			}
		}
		if budget > chunks*cost && loads.Load() > 2*chunks+10 {
			t.Errorf("ten frames of %d chunks took %d loads", chunks, loads.Load())
		}
	}
}

func TestChunksBeyondTheBudgetAreKeptInParts(t *testing.T) {
	const frames, chunks, plane = 100, 16, 4 * 8 * 8
	a, loads := numbered(t, []int{frames, 32, 32}, []int{frames, 8, 8}, chunks*frames*plane/2)
	for frame := range frames {
		check(t, a, []int{frame, 0, 0}, []int{1, 32, 32})
	}
	if loads.Load() > 5*chunks {
		t.Errorf("%d frames of %d chunks took %d loads", frames, chunks, loads.Load())
	}
}

func TestWholeChunksPassTheCacheBy(t *testing.T) {
	a, loads := numbered(t, []int{10, 7, 7}, []int{1, 4, 4}, mostCached)
	check(t, a, []int{3, 0, 0}, []int{1, 7, 7})
	if loads.Load() != 4 || a.cache.held != 0 {
		t.Errorf("a frame took %d loads, and left %d bytes", loads.Load(), a.cache.held)
	}
}

func TestSetBudget(t *testing.T) {
	defer shared.setBudget(mostCached)
	a, _ := numbered(t, []int{2, 8, 8}, []int{2, 2, 2}, 0)
	a.cache = shared
	check(t, a, []int{0, 0, 0}, []int{1, 8, 8})
	before := len(shared.entries)
	shared.setBudget(0)
	if before < 16 || len(shared.entries) != 1 {
		t.Errorf("the cache went from %d chunks to %d", before, len(shared.entries))
	}
}

func TestFailuresAreNotKept(t *testing.T) {
	a, _ := numbered(t, []int{2, 2, 2}, []int{2, 2, 2}, mostCached)
	load, fault := a.Load, errors.New("for now")
	a.Load = func([]int) ([]byte, error) { return nil, fault }
	if _, err := a.Elements([]int{0, 0, 0}, []int{1, 1, 1}); !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
	a.Load = load
	check(t, a, []int{0, 0, 0}, []int{1, 1, 1})
}

func TestSizesAreCheckedFirst(t *testing.T) {
	for want, l := range map[string]Layout{
		"impossible":          {Shape: []int{1 << 40, 1 << 40}, Chunk: []int{1, 1}, Size: 1},
		"chunks of [0]":       {Shape: []int{4}, Chunk: []int{0}, Size: 1},
		"chunks of over 2 GB": {Shape: []int{4}, Chunk: []int{1 << 30}, Size: 4},
		"too many to hold":    {Shape: []int{1 << 40}, Chunk: []int{1}, Size: 4},
	} {
		a, err := New(l)
		if err == nil {
			_, err = a.Samples(block.Sample{Kind: block.Float32}).Read([]int{0}, l.Shape)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
