package codec

// Chunks that other libraries wrote are decoded in the tests of packages netcdf and zarr.

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	plain "hash/adler32"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	library "github.com/klauspost/compress/zlib"

	"github.com/avid/avid/internal/base/simd"
)

// samples gives bytes like those of real chunks, and some that reach the corners of deflate.
func samples(n int) map[string][]byte {
	random := rand.New(rand.NewPCG(1, 2))
	s := map[string][]byte{"empty": {}, "floats": make([]byte, n)}
	for i := range n / 4 {
		x := 250 + 40*math.Sin(float64(i)/300) + random.NormFloat64()/20
		for plane, b := range binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(x))) {
			s["floats"][plane*n/4+i] = b
		}
		s["shorts"] = binary.LittleEndian.AppendUint16(s["shorts"], uint16(int(x*300)))
		s["noise"] = append(s["noise"], byte(random.Uint32()))
		s["skewed"] = append(s["skewed"], byte(random.ExpFloat64()*6))
	}
	for len(s["periods"]) < n {
		period := s["noise"][random.IntN(100):][:1+random.IntN(20)]
		s["periods"] = append(s["periods"], bytes.Repeat(period, random.IntN(60))...)
	}
	return s
}

func zipped(t testing.TB, b []byte, level int) []byte {
	var out bytes.Buffer
	w, err := zlib.NewWriterLevel(&out, level)
	if err == nil {
		_, err = w.Write(b)
	}
	err = errors.Join(err, w.Close())
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestZlib(t *testing.T) {
	for _, n := range []int{500, 300_000} {
		for name, want := range samples(n) {
			for _, level := range []int{zlib.HuffmanOnly, 0, 1, 5, 9} {
				src := zipped(t, want, level)
				if got, err := Zlib(src, len(want)); err != nil || !bytes.Equal(got, want) {
					t.Fatalf("%s at level %d differs: %v", name, level, err)
				}
				if _, err := Zlib(src, len(want)/2); len(want) > 0 && !errors.Is(err, errLong) {
					t.Errorf("%s at level %d, with too little room: got %v", name, level, err)
				}
				for _, cut := range []int{len(src) / 2, len(src) - 5, len(src) - 1} {
					if _, err := Zlib(src[:cut], len(want)); err == nil {
						t.Errorf("%s at level %d passes when cut to %d bytes", name, level, cut)
					}
				}
				src[len(src)-1]++
				if _, err := Zlib(src, len(want)); !errors.Is(err, errChecksum) {
					t.Errorf("%s at level %d, with a wrong checksum: got %v", name, level, err)
				}
			}
		}
	}
}

func TestGzipMembers(t *testing.T) {
	var src bytes.Buffer
	for _, want := range []string{"again", "againagain"} {
		w := gzip.NewWriter(&src)
		w.Name = "a name"
		_, err := io.WriteString(w, "again")
		err = errors.Join(err, w.Close())
		if got, gotErr := Gzip(src.Bytes(), 10); err != nil || gotErr != nil || string(got) != want {
			t.Errorf("got %q, %v, %v", got, gotErr, err)
		}
	}
}

func TestAdlerMatchesPlain(t *testing.T) {
	for _, b := range [][]byte{nil, samples(1001)["floats"], bytes.Repeat([]byte{255}, 3<<20+5)} {
		simd.Each(func(set simd.Set) {
			if got, want := adler32(b), plain.Checksum(b); got != want {
				t.Errorf("%s, %d bytes: got %x, want %x", set, len(b), got, want)
			}
		})
	}
}

func TestUnshuffleMatchesPlain(t *testing.T) {
	noise := samples(2000)["noise"]
	for size := 1; size <= 9; size++ {
		for n := range 400 {
			simd.Each(func(set simd.Set) {
				got, want := make([]byte, n), make([]byte, n)
				unshuffle(got, noise[:n], size)
				unshuffleFrom(want, noise[:n], size, 0)
				if !bytes.Equal(got, want) {
					t.Fatalf("%s, %d bytes in elements of %d: got %v, want %v", set, n, size, got, want)
				}
			})
		}
	}
}

func FuzzInflate(f *testing.F) {
	for _, b := range samples(2000) {
		f.Add(zipped(f, b, 6)[2:])
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		const most = 1 << 16
		got, _, err := inflate(src, most)
		want, wantErr := drain(flate.NewReader(bytes.NewReader(src)), most)
		if (err == nil) != (wantErr == nil) || err == nil && !bytes.Equal(got, want) {
			t.Errorf("got %d bytes and %v, want %d and %v", len(got), err, len(want), wantErr)
		}
		Release(got)
	})
}

func FuzzCodecs(f *testing.F) {
	f.Add([]byte("\x02\x01\x01\x04\x10\x00\x00\x00\x10\x00\x00\x00\x20\x00\x00\x00\x14\x00\x00\x00\x08\x00\x00\x00\x02abc\xe0\x03\x02\x00"))
	f.Add([]byte("\x02abc\xe0\x03\x02"))
	f.Fuzz(func(t *testing.T, src []byte) {
		const most = 1 << 12
		szip := Szip{Bits: 16, Block: 8, Line: 100, Predicted: true}.Decode
		for i, codec := range []Codec{szip, Blosc, LZF, bloscLZ, SizedLZ4, Snappy, Brotli, Zstd, Gzip, Zlib, CRC32C, Fletcher32, Unshuffle(8)} {
			if dst, err := codec(slices.Clone(src), most); err == nil && len(dst) > max(most, len(src)) {
				t.Errorf("codec %d gave %d bytes", i, len(dst))
			}
		}
	})
}

func BenchmarkZlib(b *testing.B) {
	all := samples(2 << 20)
	for _, name := range []string{"floats", "shorts"} {
		src, dst := zipped(b, all[name], 6), make([]byte, len(all[name]))
		for decoder, decode := range map[string]func() error{
			"ours": func() error {
				dst, err := Zlib(src, len(dst))
				Release(dst)
				return err
			},
			"library": func() error {
				r, err := library.NewReader(bytes.NewReader(src))
				if err == nil {
					_, err = io.ReadFull(r, dst)
				}
				return err
			},
		} {
			b.Run(name+"/"+decoder, func(b *testing.B) {
				b.SetBytes(int64(len(dst)))
				for b.Loop() {
					if err := decode(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
