package xdmf

// The numbers of a DataItem: written out, in HDF5, or in a bare binary file.

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/format/hdf5"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// item is an array that has not been read.
type item struct {
	shape []int
	count int
	whole bool
	run   unstructured.Run
	path  string
}

func (it item) all() (data.Column, error) {
	if it.count == 0 {
		return data.NewColumn([]float64{}), nil
	}
	if err := unstructured.Afford(it.path, 8*float64(it.count)); err != nil {
		return data.Column{}, err
	}
	return it.run(0, it.count)
}

func (it item) indices() ([]int32, error) {
	values, err := it.all()
	if err != nil {
		return nil, err
	}
	return unstructured.Indices(values), nil
}

// lengths reads an attribute of counts, and gives their product too.
func (r *reader) lengths(text string) (shape []int, count int) {
	for _, word := range strings.Fields(text) {
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 {
			r.fail("%.40q is not a list of lengths", text)
			return nil, 0
		}
		shape = append(shape, n)
	}
	bytes, ok := block.Sample{Kind: block.Float64}.Bytes(shape...)
	if !ok {
		r.fail("an array of %v numbers is impossible", shape)
		return nil, 0
	}
	return shape, int(bytes / 8)
}

func (r *reader) item(n *node) item {
	it := item{path: r.path}
	it.shape, it.count = r.lengths(n.get("Dimensions"))
	sample := r.sample(n)
	it.whole = sample.Whole()
	switch kind, format := n.word("ItemType", "Type"), n.word("Format"); {
	case r.err != nil:
	case kind == "hyperslab":
		return r.hyperslab(n)
	case slices.Contains([]string{"function", "coordinates", "collection", "tree"}, kind):
		r.refuse("a DataItem of the type " + kind)
	case it.shape == nil:
		r.fail("a DataItem is not there, or lacks its Dimensions")
	case format == "hdf" || format == "hdf5":
		it.run = r.inHDF5(strings.TrimSpace(n.Text), it.count)
	case format == "binary" && n.word("Compression") != "" && n.word("Compression") != "raw":
		r.refuse("a compressed binary DataItem")
	case format == "binary":
		it.run = r.inBinary(n, sample, it.count)
	case it.count > len(n.Text):
		r.fail("a DataItem is cut short: it cannot hold %d numbers", it.count)
	default:
		parsed := sync.OnceValues(func() (data.Column, error) {
			return payload.NewScanner(block.FromBytes(r.path, []byte(n.Text))).Numbers(block.Float64, []int{it.count})
		})
		it.run = func(from, n int) (data.Column, error) {
			all, err := parsed()
			if err != nil {
				return all, err
			}
			return all.Slice([]int{from}, []int{n}), nil
		}
	}
	if r.err != nil {
		return item{}
	}
	return it
}

func (r *reader) sample(n *node) block.Sample {
	name := cmp.Or(n.word("NumberType", "DataType"), "float")
	bytes, _ := strconv.Atoi(cmp.Or(n.get("Precision"), "4"))
	if fixed, ok := map[string]string{"char": "int8", "uchar": "uint8", "short": "int16", "ushort": "uint16"}[name]; ok {
		name = fixed
	} else {
		name += strconv.Itoa(8 * bytes)
	}
	if block.KindNamed(name) == 0 {
		r.refuse("numbers of the type " + name)
	}
	return block.Sample{Kind: block.KindNamed(name), BigEndian: n.word("Endian") == "big"}
}

// hyperslab is a part of another item, by a start, a stride and a count along each axis.
func (r *reader) hyperslab(n *node) item {
	parts := r.children(n, "DataItem")
	if len(parts) != 2 || slices.ContainsFunc(parts, func(p *node) bool { return p.word("ItemType", "Type") == "hyperslab" }) {
		r.fail("a HyperSlab does not have a selection and an array")
		return item{}
	}
	selection, from := r.numbers(parts[0]), r.item(parts[1])
	rank := len(from.shape)
	if r.err != nil || len(selection) != 3*rank {
		r.fail("a HyperSlab does not have three numbers for each axis")
		return item{}
	}
	it := item{path: r.path, whole: from.whole, count: 1}
	var start, span []int
	for axis, length := range from.shape {
		first, stride, count := selection[axis], selection[rank+axis], selection[2*rank+axis]
		if !block.IsWhole(first, stride, count) || first < 0 || stride < 1 || count < 1 || first+stride*(count-1) >= float64(length) || stride > 1<<40 {
			r.fail("a HyperSlab reaches outside its array")
			return item{}
		}
		start = append(start, int(first))
		span = append(span, int(stride*(count-1))+1)
		it.shape = append(it.shape, int(count))
		it.count *= int(count)
	}
	it.run = func(first, n int) (data.Column, error) {
		box, err := from.run.Shaped(from.shape).Read(start, span)
		if err != nil {
			return box, err
		}
		for axis := range rank {
			box = box.Every(axis, int(selection[rank+axis]))
		}
		return box.Reshape(box.Len()).Slice([]int{first}, []int{n}), nil
	}
	return it
}

// numbers reads a small item now.
func (r *reader) numbers(n *node) []float64 {
	values, err := r.item(n).all()
	if err != nil {
		r.err = cmp.Or(r.err, err)
		return nil
	}
	return values.Floats()
}

// heavy is a file of samples. It is opened when it is first read.
type heavy struct {
	path     string
	mu       sync.Mutex
	content  *block.Content
	datasets map[string]*hdf5.Dataset
}

// heavies has them by the names that the markup uses.
type heavies map[string]*heavy

func (all heavies) Close() (err error) {
	for _, h := range all {
		if h.content != nil {
			err = errors.Join(err, h.content.Close())
		}
	}
	return err
}

func (r *reader) heavy(name string) *heavy {
	if r.heavies[name] == nil {
		path, err := r.found.Locate(r.path, name)
		r.err = cmp.Or(r.err, err)
		r.heavies[name] = &heavy{path: path}
	}
	return r.heavies[name]
}

func (h *heavy) open() (_ *block.Content, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.content == nil {
		h.content, err = block.Open(h.path)
	}
	return h.content, err
}

func (h *heavy) dataset(name string) (*hdf5.Dataset, error) {
	content, err := h.open()
	if err != nil {
		return nil, err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.datasets == nil {
		file, err := hdf5.Open(content)
		if err != nil {
			return nil, err
		}
		h.datasets = map[string]*hdf5.Dataset{}
		for _, d := range file.Datasets {
			h.datasets[d.Name] = d
		}
	}
	d := h.datasets[strings.TrimLeft(name, "/")]
	if d == nil || d.Err == nil && d.Type.Class != hdf5.Number {
		return nil, source.Damaged(h.path, "it has no dataset of numbers named %.80q", name)
	}
	return d, d.Err
}

func (r *reader) inHDF5(place string, count int) unstructured.Run {
	colon := strings.LastIndex(place, ":/")
	if colon < 2 { // which would be a drive's
		colon = strings.LastIndex(place, ":")
	}
	if colon < 0 {
		r.fail("%.80q is not a file and a dataset", place)
		return nil
	}
	h, name := r.heavy(place[:colon]), place[colon+1:]
	return func(from, n int) (data.Column, error) {
		d, err := h.dataset(name)
		if err != nil {
			return data.Column{}, err
		}
		if bytes, _ := (block.Sample{Kind: block.Uint8}).Bytes(d.Shape...); bytes != int64(count) || len(d.Shape) == 0 {
			return data.Column{}, source.Damaged(r.path, "it calls for %d numbers, and %s has the shape %v", count, place, d.Shape)
		}
		samples, err := d.Fields()[0].Samples(d.Shape)
		if err != nil {
			return data.Column{}, err
		}
		row := count / d.Shape[0]
		start, rows := make([]int, len(d.Shape)), slices.Clone(d.Shape)
		start[0] = from / row
		rows[0] = (from+n+row-1)/row - start[0]
		box, err := samples.Read(start, rows)
		if err != nil {
			return box, err
		}
		return box.Reshape(box.Len()).Slice([]int{from % row}, []int{n}), nil
	}
}

func (r *reader) inBinary(n *node, sample block.Sample, count int) unstructured.Run {
	h := r.heavy(strings.TrimSpace(n.Text))
	seek, err := strconv.ParseInt(cmp.Or(n.get("Seek"), "0"), 10, 64)
	if err != nil {
		r.fail("the Seek %.40q is not a count of bytes", n.get("Seek"))
	}
	return func(from, n int) (data.Column, error) {
		content, err := h.open()
		if err != nil {
			return data.Column{}, err
		}
		samples := block.Block{Content: content, Offset: seek, Sample: sample, Shape: []int{count}}
		if err := samples.Check(); err != nil {
			return data.Column{}, err
		}
		return samples.Read([]int{from}, []int{n})
	}
}
