package zarr

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/read/arraytest"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

func TestMatchesItsLibrary(t *testing.T) { arraytest.Compare(t, Format, ".zarr") }

func TestShardsOfAnotherWriter(t *testing.T) {
	v := arraytest.Open(t, Format, testfiles.Path(t, "other/sharded_array_write_read.zarr")).Grid.Vars[0]
	got, err := data.Load(v.Source, cf.Shape(v.Dims))
	arraytest.Must(t, err)
	want, _ := data.Load(data.Steps{Step: 1}, []int{64})
	if v.Name != "group/array" || !slices.Equal(got.Floats(), want.Floats()) {
		t.Errorf("%s holds %v", v.Name, got.Floats())
	}
}

func TestLoneArray(t *testing.T) {
	store := arraytest.Unpack(t, "version3.zarr")
	if !Format.Match(filepath.Join(store, "plain"), nil) || Format.Match(t.TempDir(), nil) {
		t.Error("a folder is mistaken")
	}
	for name, want := range map[string]int{"plain/zarr.json": 0, "shards": 3} {
		grid := arraytest.Open(t, Format, filepath.Join(store, name)).Grid
		if len(grid.Vars) != 1 || grid.Vars[0].Name != "value" || len(grid.Space) != want {
			t.Errorf("%s: got %+v", name, grid)
		}
	}
}

func TestDamageNamesItsFile(t *testing.T) {
	for _, c := range []struct{ store, key, cause string }{
		{"version2.zarr", "zlib/0.0.1", "the chunk does not decode"},
		{"version2.zarr", "raw/0.0.1", "bytes in place of"},
		{"version2.zarr", "lz41/0", "cut short"},
		{"version2.zarr", "raw/.zarray", "not JSON"},
		{"version3.zarr", "turned/c.0.0.0", "checksum"},
		{"version3.zarr", "shards/c/0/0/0", "the shard does not decode"},
	} {
		store := arraytest.Unpack(t, c.store)
		name := filepath.Join(store, c.key)
		content, err := os.ReadFile(name)
		arraytest.Must(t, err)
		arraytest.Must(t, os.WriteFile(name, content[:len(content)-5], 0o666))
		file, err := open(filepath.Join(store, strings.Split(c.key, "/")[0]), source.Options{})
		if err == nil {
			_, err = data.Load(file.Grid.Vars[0].Source, cf.Shape(file.Grid.Vars[0].Dims))
		}
		if err == nil || !strings.HasPrefix(err.Error(), name+": damaged file") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: got %v", c.key, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, pair := range []string{
		"version2.zarr/delta .zarray 0", "version2.zarr/wide .zarray 0.0", "version2.zarr/objects .zarray 0.0",
		"version2.zarr/instants .zarray 0", "version3.zarr/turned_shards zarr.json c/0/0/0", "version3.zarr/nested_shards zarr.json c/0/0/0",
	} {
		words := strings.Fields(pair)
		f.Add(arraytest.File(f, words[0]+"/"+words[1]), words[2], arraytest.File(f, words[0]+"/"+words[2]))
	}
	f.Fuzz(func(t *testing.T, document []byte, key string, content []byte) {
		if !fs.ValidPath(key) || key == "." {
			return
		}
		name := "v/.zarray"
		if strings.Contains(string(document), "node_type") {
			name = "v/zarr.json"
		}
		file, err := decode(fstest.MapFS{"v/" + key: {Data: content}, name: {Data: document}}, "test.zarr", source.Options{})
		if err == nil {
			err = arraytest.Corners(file.Grid.Vars[0].Source, cf.Shape(file.Grid.Vars[0].Dims))
		}
		if err != nil && !strings.HasPrefix(err.Error(), "test.zarr") {
			t.Errorf("the error does not name the store: %v", err)
		}
	})
}
