package main

// These write synthetic inputs of any size. Features keep their size in samples, so the output grows with the input.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
)

func (b *bench) declare(folder, format string, args ...any) error {
	return b.write(filepath.Join(folder, "in.avid"), fmt.Appendf(nil, format+"\n", args...))
}

// writeTable has a thousand days for each site.
func writeTable(b *bench, folder string, rows int) error {
	random := rand.New(rand.NewPCG(1, 2))
	text := []byte("site,day,x,y,v\n")
	for i := range rows {
		site, day := i%(rows/1000), i/(rows/1000)
		v := float64(site) + 5*math.Sin(float64(day+site)/50) + random.NormFloat64()/4
		text = fmt.Appendf(text, "site %d,%d,%.4f,%.4f,%.2f\n", site, day, random.NormFloat64(), random.NormFloat64(), v)
	}
	return b.write(filepath.Join(folder, "in.csv"), text)
}

// waves appends a plane of float32 samples.
func waves(samples []byte, width, height int, phase float64) []byte {
	for y := range height {
		for x := range width {
			u, v := float64(x)/40, float64(y)/40
			samples = binary.LittleEndian.AppendUint32(samples, math.Float32bits(float32(math.Sin(u+phase+math.Sin(v))+math.Cos(1.3*v-u/3))))
		}
	}
	return samples
}

func writeFrames(b *bench, folder string, frames int) error {
	var samples []byte
	for t := range frames {
		samples = waves(samples, 360, 180, float64(t)/8)
	}
	return errors.Join(b.write(filepath.Join(folder, "in.raw"), samples), b.declare(folder,
		"REAL t, x, y, v\nDATA d (t -> (y -> (x -> v))) FROM 'in.raw' WITH (shape = [360, 180, %d], sample = 'float32')", frames))
}

func writeField(b *bench, folder string, samples int) error {
	side := int(math.Sqrt(float64(samples)))
	return errors.Join(b.write(filepath.Join(folder, "in.raw"), waves(nil, side, side, 0)), b.declare(folder,
		"REAL x, y, v\nDATA d (y -> (x -> v)) FROM 'in.raw' WITH (shape = [%d, %[1]d], sample = 'float32')", side))
}

// writeVolume has a lattice of balls, in planes of one size.
func writeVolume(b *bench, folder string, count int) error {
	const side = 256
	var wave [64]byte
	for i := range wave {
		wave[i] = byte(42 + 42*math.Sin(2*math.Pi*float64(i)/float64(len(wave))))
	}
	samples := make([]byte, count)
	for i := range samples {
		samples[i] = wave[i%len(wave)] + wave[i/side%len(wave)] + wave[i/side/side%len(wave)]
	}
	return errors.Join(b.write(filepath.Join(folder, "in.raw"), samples), b.declare(folder,
		"REAL3D p\nREAL v\nDATA d (p -> v) FROM 'in.raw' WITH (shape = [%d, %[1]d, %d], sample = 'uint8')", side, count/side/side))
}

// writeTree shares out the leaves unevenly, among branches that each have a name of their own.
func writeTree(b *bench, folder string, leaves int) error {
	random := rand.New(rand.NewPCG(1, 2))
	names := 0
	var grow func(text []byte, leaves, levels int) []byte
	grow = func(text []byte, leaves, levels int) []byte {
		if levels == 0 {
			return fmt.Appendf(text, "%.2f", 0.1+random.ExpFloat64())
		}
		mean := math.Pow(float64(leaves), float64(levels-1)/float64(levels))
		separator := '{'
		for ; leaves > 0; separator = ',' {
			own := min(max(int(mean*(0.5+random.Float64())), 1), leaves)
			names, leaves = names+1, leaves-own
			text = grow(fmt.Appendf(text, `%c"n%d":`, separator, names), own, levels-1)
		}
		return append(text, '}')
	}
	return errors.Join(b.write(filepath.Join(folder, "in.json"), grow(nil, leaves, 6)), b.declare(folder,
		"STRING a, b, c, d, e, f\nREAL v\nDATA tree (a -> (b -> (c -> (d -> (e -> (f -> v)))))) FROM 'in.json'"))
}

func writeSeries(b *bench, folder string, files int) error {
	_, err := b.peer("slabs.py", "series", folder, files)()
	return errors.Join(err, b.declareAir(filepath.Join(folder, "in.avid"), "*.nc"))
}
