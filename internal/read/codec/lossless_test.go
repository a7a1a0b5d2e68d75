package codec

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// encodeLossless writes one channel of 16 bits as T.81 describes it. The code of a size is that size in five bits.
func encodeLossless(samples []uint16, width, predictor, rowsInRun int) []byte {
	height := len(samples) / width
	b := []byte{0xff, 0xd8, 0xff, markerLossless, 0, 11, 16, 0, byte(height), 0, byte(width), 1, 7, 0x11, 0}
	b = append(b, 0xff, markerTables, 0, 36, 0, 0, 0, 0, 0, 17, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	for size := range byte(17) {
		b = append(b, size)
	}
	b = append(b, 0xff, markerInterval, 0, 4, 0, byte(rowsInRun*width), 0xff, markerScan, 0, 8, 1, 7, 0, byte(predictor), 0, 0)
	var pending []byte // a bit each
	put := func(x, n int) {
		for n--; n >= 0; n-- {
			pending = append(pending, byte(x>>n&1))
		}
	}
	for run := range slices.Chunk(samples, rowsInRun*width) {
		at := func(i int) int { return int(run[i]) }
		for i := range run {
			guess := 1 << 15
			switch {
			case i >= width && i%width == 0:
				guess = at(i - width)
			case i >= width:
				a, b, c := at(i-1), at(i-width), at(i-width-1)
				guess = []int{1: a, b, c, a + b - c, a + (b-c)>>1, b + (a-c)>>1, (a + b) / 2}[predictor]
			case i > 0:
				guess = at(i - 1)
			}
			difference := int(int16(at(i) - guess))
			size := bits.Len(uint(max(difference, -difference)))
			put(size, 5)
			if difference < 0 {
				difference--
			}
			put(difference, size%16)
		}
		put(-1, -len(pending)&7)
		for eight := range slices.Chunk(pending, 8) {
			b = append(b, 0)
			for _, bit := range eight {
				b[len(b)-1] = b[len(b)-1]<<1 | bit
			}
			if b[len(b)-1] == 0xff {
				b = append(b, 0)
			}
		}
		pending = nil
		b = append(b, 0xff, markerRestart0)
	}
	b[len(b)-1] = markerEnd
	return b
}

func TestLosslessJPEGWithEveryPredictor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	size := Image{Width: 5, Height: 7, Channels: 1}
	for predictor := 1; predictor <= 7; predictor++ {
		samples := make([]uint16, size.Samples()) // the first is as far as can be from its guess
		for i := range samples[1:] {
			samples[i+1] = uint16(random.Uint32()) >> random.IntN(16)
		}
		stream := encodeLossless(samples, size.Width, predictor, predictor)
		if got, err := LosslessJPEG(stream, size); err != nil || !slices.Equal(got, samples) {
			t.Errorf("predictor %d: got %v and %v, want %v", predictor, got, err, samples)
		}
		if _, err := LosslessJPEG(stream[:len(stream)-4], size); err == nil {
			t.Errorf("predictor %d: a stream that is cut short passes", predictor)
		}
	}
}

func FuzzLosslessJPEG(f *testing.F) {
	f.Add(encodeLossless([]uint16{1, 2, 3, 400, 5, 60000}, 2, 4, 2))
	f.Fuzz(func(t *testing.T, stream []byte) {
		if samples, err := LosslessJPEG(stream, Image{Width: 2, Height: 3, Channels: 1}); err == nil && len(samples) != 6 {
			t.Errorf("got %d samples", len(samples))
		}
	})
}
