package vtk

// The datasets of XML files, and the files that gather others: in parallel pieces, in blocks, or in time.

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// XMLFormat reads VTK's XML files.
var XMLFormat = source.Format{
	Name:       "vtkxml",
	Extensions: []string{".vtu", ".vtp", ".vts", ".vti", ".vtr", ".pvtu", ".pvtp", ".pvts", ".pvti", ".pvtr", ".vtm", ".vtmb", ".vtpd", ".vtpc", ".pvd"},
	Match: func(_ string, head []byte) bool {
		return bytes.HasPrefix(bytes.TrimSpace(textfile.Peek(head)), []byte("<")) && bytes.Contains(head, []byte("<VTKFile"))
	},
	Open: XML.Open,
}

// XML describes an XML file, with those that it names.
var XML = unstructured.Reader(readXML)

const (
	// mostNested bounds the files that lead one to another, which ends any circle.
	mostNested = 6
	mostFiles  = 1 << 20
)

// document is one file.
type document struct {
	encoding
	kind  string
	root  *element
	size  int64
	depth int // the files that lead to it
	found *unstructured.Description
}

func readXML(content *block.Content) (*unstructured.Description, error) {
	found := &unstructured.Description{Detached: true}
	d, err := parseDocument(content, found)
	if err != nil {
		return nil, err
	}
	found.Moments, err = d.moments()
	return found, err
}

func parseDocument(content *block.Content, found *unstructured.Description) (*document, error) {
	root, err := parseMarkup(content)
	if err != nil {
		return nil, err
	}
	d := &document{kind: root.attributes["type"], root: root, size: content.StoredSize(), found: found}
	d.path = content.Path
	if root.name != "VTKFile" || d.body().name == "" {
		return nil, source.Damaged(d.path, "it is not a VTKFile that holds the type of data it names")
	}
	d.sizes = block.Sample{Kind: block.Uint32, BigEndian: root.attributes["byte_order"] == "BigEndian"}
	if root.attributes["header_type"] == "UInt64" {
		d.sizes.Kind = block.Uint64
	}
	var known bool
	d.compressor, known = compressors[root.attributes["compressor"]]
	if !known {
		return nil, source.Unsupported(d.path, "the compressor %.40q", root.attributes["compressor"]).Fix("save it with zlib, LZ4 or LZMA")
	}
	return d, nil
}

func (d *document) body() *element { return d.root.child(d.kind) }

// follow opens a file that this one names.
func (d *document) follow(name string) (*document, error) {
	if d.depth >= mostNested || len(d.found.Others) >= mostFiles {
		return nil, source.Damaged(d.path, "the files that it names run in a circle, or are over %d", mostFiles)
	}
	path, err := d.found.Locate(d.path, name)
	if err != nil {
		return nil, err
	}
	content, err := block.OpenDecompressed(path)
	if err != nil {
		return nil, err
	}
	var next *document
	flat, err := content.Flat()
	if head, _ := content.Head(len(signature)); bytes.EqualFold(head, []byte(signature)) {
		err = source.Unsupported(d.path, "a collection of legacy files").Fix(`name them with a pattern, such as "*.vtk"`)
	}
	if err == nil {
		next, err = parseDocument(flat, d.found)
	}
	if err := errors.Join(err, content.Close()); err != nil {
		return nil, err
	}
	next.depth = d.depth + 1
	return next, nil
}

func (d *document) moments() ([]unstructured.Moment, error) {
	if d.kind == "Collection" {
		return d.collection()
	}
	m, err := d.moment()
	return []unstructured.Moment{m}, err
}

// collection gathers the datasets of each time.
func (d *document) collection() (moments []unstructured.Moment, err error) {
	at := map[float64]int{}
	listed := map[[2]string]bool{}
	for _, e := range d.body().children {
		text, timed := e.attributes["timestep"]
		key := [2]string{text, e.attributes["file"]}
		if e.name != "DataSet" || listed[key] { // a run that was restarted lists some again
			continue
		}
		listed[key] = true
		time, err := strconv.ParseFloat(cmp.Or(strings.TrimSpace(text), "0"), 64)
		if err != nil {
			return nil, source.Damaged(d.path, "the timestep %.40q is not a number", text)
		}
		i, met := at[time]
		if !met {
			i = len(moments)
			at[time] = i
			moments = append(moments, unstructured.Moment{Time: time, Timed: timed})
		}
		if err := d.addBlock(&moments[i], e.attributes["file"]); err != nil {
			return nil, err
		}
		d.found.Series = d.found.Series || timed && text != ""
	}
	return moments, nil
}

// addBlock adds the pieces of another file to a moment, as blocks of their own.
func (d *document) addBlock(m *unstructured.Moment, name string) error {
	next, err := d.follow(name)
	if err != nil {
		return err
	}
	more, err := next.moment()
	if err != nil {
		return err
	}
	if !m.Timed && more.Timed {
		m.Time, m.Timed = more.Time, true
	}
	first := 0
	if n := len(m.Pieces); n > 0 {
		first = m.Pieces[n-1].Block + 1
	}
	for _, p := range more.Pieces {
		p.Block += first
		m.Pieces = append(m.Pieces, p)
	}
	return nil
}

// addBlocks adds every file that is named within an element. Those of a partitioned dataset are one block.
func (d *document) addBlocks(m *unstructured.Moment, e *element) error {
	if name := e.attributes["file"]; name != "" {
		return d.addBlock(m, name)
	}
	first := len(m.Pieces)
	for _, c := range e.children {
		if err := d.addBlocks(m, c); err != nil {
			return err
		}
	}
	if slices.Contains([]string{"Piece", "Partitions", "vtkPartitionedDataSet"}, e.name) {
		for i := first; i < len(m.Pieces); i++ {
			m.Pieces[i].Block = m.Pieces[first].Block
		}
	}
	return nil
}

func (d *document) moment() (m unstructured.Moment, err error) {
	if err := d.readTime(&m); err != nil {
		return m, err
	}
	if slices.Contains([]string{"vtkMultiBlockDataSet", "vtkPartitionedDataSet", "vtkPartitionedDataSetCollection"}, d.kind) {
		err = d.addBlocks(&m, d.body())
		return m, err
	}
	parts, err := d.parts(&m)
	if err != nil {
		return m, err
	}
	if parts != nil && parts[0].isRegular() {
		p, err := regular(parts)
		m.Pieces = []unstructured.Piece{p}
		return m, err
	}
	for i, part := range parts {
		p, err := part.mesh()
		if err != nil {
			return m, err
		}
		if len(parts) > 1 && part.document == d {
			p.Name = "piece " + strconv.Itoa(i)
		}
		m.Pieces = append(m.Pieces, p)
	}
	return m, nil
}

// parts lists the pieces of a dataset, which a parallel file has in others.
func (d *document) parts(m *unstructured.Moment) (parts []part, err error) {
	kinds := []string{"UnstructuredGrid", "PolyData", "StructuredGrid", "ImageData", "RectilinearGrid"}
	serial := slices.Contains(kinds, d.kind)
	if !serial && !slices.Contains(kinds, strings.TrimPrefix(d.kind, "P")) {
		return nil, source.Unsupported(d.path, "VTK's %.40s", d.kind).Fix("open it in ParaView, merge its blocks, and save it as .vtu")
	}
	if d.body().attributes["TimeValues"] != "" {
		return nil, source.Unsupported(d.path, "several times in one VTK file").Fix("save it from ParaView with a file for each time")
	}
	for _, e := range d.body().children {
		if e.name != "Piece" {
			continue
		}
		if serial {
			parts = append(parts, part{d, e})
			continue
		}
		next, err := d.follow(e.attributes["Source"])
		if err != nil {
			return nil, err
		}
		if "P"+next.kind != d.kind {
			return nil, source.Damaged(d.path, "its piece %q holds %.40s", next.path, next.kind)
		}
		more, err := next.parts(m)
		if err := cmp.Or(err, next.readTime(m)); err != nil {
			return nil, err
		}
		parts = append(parts, more...)
	}
	return parts, nil
}

func (d *document) readTime(m *unstructured.Moment) error {
	fields := slices.Concat(d.body().child("FieldData").children, d.root.child("FieldData").children)
	i := slices.IndexFunc(fields, func(e *element) bool { return statesTime(e.attributes["Name"]) && kindOf(e) != 0 })
	if i < 0 || m.Timed {
		return nil
	}
	time, err := d.numbers(fields[i], 1)
	if err == nil {
		m.Time, m.Timed = time.At(0), true
	}
	return err
}
