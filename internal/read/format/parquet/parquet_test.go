package parquet

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

type record struct {
	Name  string    `parquet:"name,dict"`
	Mass  *float64  `parquet:"mass,optional,zstd"`
	Count uint32    `parquet:"count"`
	ID    int64     `parquet:"id"`
	Price int32     `parquet:"price,decimal(2:9)"`
	Day   int32     `parquet:"day,date"`
	At    time.Time `parquet:"at,timestamp(nanosecond)"`
	OK    bool      `parquet:"ok"`
	Inner struct {
		X float32 `parquet:"x"`
	} `parquet:"inner"`
	Tags []string `parquet:"tags,list"`
}

func sample(t testing.TB) []byte {
	at := time.Date(2020, 4, 3, 6, 30, 0, 0, time.UTC)
	records := []record{
		{Name: "NA", Mass: new(1.5), Count: 1 << 31, ID: 1<<53 + 1, Price: -1250, Day: 1, At: at, OK: true, Tags: []string{"a", "b"}},
		{Name: "b", At: at.Add(time.Hour)},
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, records, parquet.MaxRowsPerRowGroup(1)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRead(t *testing.T) {
	stored := sample(t)
	if !match("", stored) {
		t.Error("the file is not recognised")
	}
	file, err := read(block.FromBytes("t.parquet", stored), source.Options{})
	cellstest.Expect(t, "whole", file, err, `name: "NA" "b"; mass: 1.5 _; count: 2.147483648e+09 0; id: "9007199254740993" "0"; price: -12.5 0; `+
		`day: 1970-01-02 1970-01-01; at: 2020-04-03T06:30:00 2020-04-03T07:30:00; ok: "true" "false"; inner/x: 0 0`)
	cellstest.Expect(t, "notes", file, err, "!left out: tags")
	file, err = read(block.FromBytes("t.parquet", stored[:len(stored)/2]), source.Options{})
	cellstest.Expect(t, "half", file, err, "!t.parquet: damaged file…footer")
}

// encoded has a column in each encoding.
type encoded struct {
	Plain    *float64 `parquet:"plain,optional,plain,uncompressed"`
	Split    float32  `parquet:"split,split,gzip"`
	Small    int32    `parquet:"small,delta,snappy"`
	Large    int64    `parquet:"large,optional,delta,lz4"`
	Listed   *int32   `parquet:"listed,optional,dict,brotli"`
	Sized    string   `parquet:"sized,plain,zstd"`
	Lengths  string   `parquet:"lengths"`
	Prefixed string   `parquet:"prefixed,delta"`
	Fixed    [3]byte  `parquet:"fixed,delta"`
	Flag     *bool    `parquet:"flag,optional"`
}

func encodings(t testing.TB, rows, version int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	records := make([]encoded, rows)
	for i := range records {
		word := strconv.Itoa(random.IntN(1 << (i % 20)))
		r := encoded{Split: random.Float32(), Small: int32(random.Uint32()), Sized: word, Lengths: word, Prefixed: word, Fixed: [3]byte{1, byte(i / 9), byte(i)}}
		if i%50 < 20 || random.IntN(3) > 0 {
			r.Plain, r.Large, r.Listed, r.Flag = new(random.Float64()), int64(random.Uint64())>>(i/9%64), new(int32(i/30*(i%2+i/300))), new(i%3 == 0)
		}
		records[i] = r
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, records, parquet.DataPageVersion(version), parquet.PageBufferSize(1000), parquet.MaxRowsPerRowGroup(500)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestPagesDecodeAsInTheLibrary(t *testing.T) {
	for _, version := range []int{1, 2} {
		compareWithLibrary(t, encodings(t, 777, version))
	}
}

func compareWithLibrary(t *testing.T, stored []byte) {
	content := block.FromBytes("t.parquet", stored)
	file, err := openFooter(content)
	if err != nil {
		t.Fatal(err)
	}
	leaves, _ := leavesOf(file.Root())
	for _, leaf := range leaves {
		var got, want []parquet.Value
		ours := table{content: content, groups: file.Metadata().RowGroups, limit: allowance}
		if err := ours.eachValue(leaf, func(v parquet.Value) { got = append(got, v) }); err != nil {
			t.Fatal(nameOf(leaf), err)
		}
		for pages := leaf.Pages(); len(want) < int(file.NumRows()); {
			page, err := pages.ReadPage()
			if err != nil {
				t.Fatal(err)
			}
			values := make([]parquet.Value, page.NumValues())
			n, _ := page.Values().ReadValues(values)
			want = append(want, values[:n]...)
		}
		if !slices.EqualFunc(got, want, func(a, b parquet.Value) bool { return a.IsNull() == b.IsNull() && bytes.Equal(a.Bytes(), b.Bytes()) }) {
			t.Errorf("%s: the values differ", nameOf(leaf))
		}
	}
}

func TestFalseCountsAreRefused(t *testing.T) {
	framed := func(footer string) []byte {
		return append(little.AppendUint32([]byte("PAR1"+footer), uint32(len(footer))), "PAR1"...)
	}
	for want, stored := range map[string][]byte{
		"!footer is missing or corrupt": framed("\x29\xfc\xff\xff\xff\xff\x07\x00"), // a list of 2³¹ structures
		"!nests more than 64":           framed(strings.Repeat("\xfc", 1000)),
	} {
		file, err := read(block.FromBytes("t.parquet", stored), source.Options{})
		cellstest.Expect(t, "footer", file, err, want)
	}
	bitPacked := bytes.ReplaceAll(encodings(t, 30, 1), []byte("\x15\x00\x15\x06\x15\x06"), []byte("\x15\x00\x15\x08\x15\x06"))
	if _, err := read(block.FromBytes("t.parquet", bitPacked), source.Options{}); err == nil || !strings.HasPrefix(err.Error(), "t.parquet: valid, but") {
		t.Errorf("bit-packed levels gave %v", err)
	}
	if got, err := runs([]byte("\xfe\xff\xff\xff\x0f\x05"), 3, 2); err != nil || !slices.Equal(got, []uint32{5, 5}) {
		t.Errorf("a run of 2³¹ gave %v, %v", got, err)
	}
	if _, _, err := deltas([]byte("\x80\x01\x04\xff\xff\xff\xff\x07\x00"), 2); err == nil {
		t.Error("2³¹ differences were accepted")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f))
	f.Add(encodings(f, 30, 1))
	f.Add(encodings(f, 30, 2))
	f.Fuzz(func(t *testing.T, stored []byte) {
		if file, err := read(block.FromBytes("t.parquet", stored), source.Options{}); err == nil && file.Table.Rows < 1e5 {
			cellstest.Show(t, file.Table)
		} else if err != nil && !strings.HasPrefix(err.Error(), "t.parquet") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

// FuzzPage gets at the encodings, which checksums shield in a whole file.
func FuzzPage(f *testing.F) {
	content := block.FromBytes("t.parquet", encodings(f, 1, 2))
	file, err := openFooter(content)
	if err != nil {
		f.Fatal(err)
	}
	leaves, _ := leavesOf(file.Root())
	for leaf := range leaves {
		for encoding := range format.ByteStreamSplit + 1 {
			for _, body := range []string{"\x02\x00\x00\x00\x03\x02\x00\x00\x00\x00", "\x80\x01\x04\x02\x00\x02\x00\x00\x00\x00\x80\x01\x04\x02\x06\x01\x00\x00\x00\x00abcde"} {
				f.Add(uint8(leaf), uint8(encoding), uint8(2), []byte(body))
			}
		}
	}
	f.Fuzz(func(t *testing.T, leaf, encoding, n uint8, body []byte) {
		c := chunk{table: &table{content: content, limit: allowance}, leaf: leaves[int(leaf)%len(leaves)], dictionary: make([]parquet.Value, 3)}
		value, err := c.decode(format.Encoding(encoding), body, int(n))
		for i := 0; err == nil && i < int(n); i++ {
			if v := value(i); len(v.Bytes()) > max(8, len(body)) {
				t.Fatalf("%d bytes gave a value of %d", len(body), len(v.Bytes()))
			}
		}
	})
}
