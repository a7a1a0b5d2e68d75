// Package raw reads files that hold nothing but samples, as WITH describes them.
package raw

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Format reads raw samples, plain or compressed.
var Format = source.Format{Name: "raw", Extensions: []string{".raw", ".bin", ".vol"}, Open: open}

func open(path string, options source.Options) (*source.File, error) {
	sample, err := sampleOf(path, options)
	if err != nil {
		return nil, err
	}
	content, err := block.Open(path)
	if err != nil {
		return nil, err
	}
	file, err := read(content, sample, options)
	if err != nil {
		return nil, errors.Join(err, content.Close())
	}
	block.CloseWith(file, content)
	return file, nil
}

func sampleOf(path string, options source.Options) (block.Sample, error) {
	at := diag.Pos{File: path}
	sample := block.Sample{Kind: block.KindNamed(options.Sample), BigEndian: options.Endian == "big"}
	switch {
	case len(options.Shape) == 0:
		return sample, diag.Errorf(at, "a raw file does not say its shape or its type of sample").
			Fix(`declare it in a .avid file: DATA … FROM … WITH (shape = [64, 64, 64], sample = "uint8")`)
	case slices.Min(options.Shape) < 1:
		return sample, diag.Errorf(at, "every length in the shape %s must be at least 1", spell(options.Shape))
	case options.Sample == "":
		return sample, diag.Errorf(at, "a raw file does not say its type of sample").
			Fix(`add sample = "…" to WITH; the choices are %s`, diag.List(block.KindNames()))
	case sample.Kind == 0:
		return sample, diag.Errorf(at, "no type of sample is named %q", options.Sample).
			Fix("the choices are %s", diag.List(block.KindNames()))
	case !slices.Contains([]string{"", "little", "big"}, options.Endian):
		return sample, diag.Errorf(at, "no byte order is named %q", options.Endian).Fix("the choices are little and big")
	case options.Offset < 0:
		return sample, diag.Errorf(at, "the offset %d is negative", options.Offset).Fix("give the bytes before the first sample")
	}
	return sample, nil
}

func read(content *block.Content, sample block.Sample, options source.Options) (*source.File, error) {
	layout := lattice.Plain(options.Shape...)
	samples := block.Block{Content: content, Offset: options.Offset, Sample: sample, Shape: layout.Shape()}
	want, err := samples.End()
	if err != nil {
		return nil, diag.Errorf(diag.Pos{File: content.Path}, "the shape %s is larger than any file", spell(options.Shape))
	}
	holds := "holds"
	// Plain samples may happen to start as compressed ones do.
	if method := content.Compression(); method != "" && (content.StoredSize() != want || compressed.Bare(content.Path) != content.Path) {
		samples.Content = content.Decompress(method)
		holds = "decompresses to"
	}
	size, err := samples.Content.Size(want)
	if err != nil {
		return nil, err
	}
	if size != want {
		wanted := fmt.Sprintf("%s samples of %s", spell(options.Shape), sample)
		if options.Offset > 0 {
			wanted += fmt.Sprintf(" after an offset of %d", options.Offset)
		}
		return nil, diag.Errorf(diag.Pos{File: content.Path}, "the file %s %d bytes, but %s need %d", holds, size, wanted, want).
			Fix("%s", remedy(size-options.Offset, want-options.Offset, sample))
	}
	return layout.File(content.Path, options, source.Var{Source: samples, Whole: sample.Whole()})
}

// remedy guesses which setting explains why there are size bytes of samples rather than want.
func remedy(size, want int64, sample block.Sample) string {
	count := want / int64(sample.Size())
	switch {
	case size%count == 0 && slices.Contains([]int64{1, 2, 4, 8}, size/count):
		return fmt.Sprintf("check sample: the size fits samples of %d bits", 8*size/count)
	case size > want:
		return fmt.Sprintf("check shape and sample; if the %d extra bytes are a header, add them to offset", size-want)
	}
	return "check shape and sample, and that the file is whole"
}

func spell(shape []int) string { return strings.ReplaceAll(fmt.Sprint(shape), " ", ", ") }
