package zarr

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/source"
)

// mostRank is NumPy's classic limit.
const mostRank = 32

// metadata describes a group or an array, in the terms of either version.
type metadata struct {
	document string // its key

	Version    int `json:"zarr_format"`
	Shape      []int
	Fill       json.RawMessage `json:"fill_value"`
	Attributes map[string]any

	NodeType       string      `json:"node_type"`
	DataType       extension   `json:"data_type"`
	ChunkGrid      extension   `json:"chunk_grid"`
	KeyEncoding    extension   `json:"chunk_key_encoding"`
	Transformers   []extension `json:"storage_transformers"`
	DimensionNames []string    `json:"dimension_names"`
	Codecs         []extension

	Chunks     []int
	Dtype      any
	Order      string
	Separator  string `json:"dimension_separator"`
	Filters    []extension
	Compressor *extension
}

// extension is a named thing with settings: a codec, a data type, a grid.
type extension struct {
	name     string
	settings json.RawMessage
}

// UnmarshalJSON reads a bare name, version 3's {"name", "configuration"}, or version 2's {"id", …}.
func (e *extension) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &e.name)
	}
	var parts struct {
		Name, ID      string
		Configuration json.RawMessage
	}
	err := json.Unmarshal(text, &parts)
	e.name = strings.TrimPrefix(parts.Name, "numcodecs.")
	e.settings = parts.Configuration
	if parts.ID != "" {
		e.name = parts.ID
		e.settings = slices.Clone(text)
	}
	return err
}

// settings holds those of any extension that we know.
type settings struct {
	ChunkShape    []int `json:"chunk_shape"`
	Separator     string
	Endian        string
	Order         any
	Codecs        []extension
	IndexCodecs   []extension `json:"index_codecs"`
	IndexLocation string      `json:"index_location"`

	Dtype, Astype string
	ElementSize   int
	Scale, Offset float64

	Unit        string
	ScaleFactor int `json:"scale_factor"`
	LengthBytes int `json:"length_bytes"`
}

// metadata reads a node's documents. A folder with none is an empty group.
func (s *store) metadata(key string) (*metadata, error) {
	m := &metadata{document: path.Join(key, "zarr.json")}
	if found, err := s.document(m.document, m); found || err != nil {
		return m, err
	}
	m.document = path.Join(key, ".zarray")
	isArray, err := s.document(m.document, m)
	if isArray {
		m.NodeType = "array"
	}
	_, attributesErr := s.document(path.Join(key, ".zattrs"), &m.Attributes)
	return m, cmp.Or(err, attributesErr)
}

// array is an array of a store. After a fault in its metadata, err is set.
type array struct {
	*metadata
	store      *store
	key        string
	shape      []int
	attributes cf.Attributes
	err        error

	element           element
	pipeline          *pipeline
	prefix, separator string // of chunks' keys
	shardDepth        int
	indexes           memo.Cache[indexKey, []byte] // of the latest shards
}

func (s *store) array(key string, m *metadata) (*array, error) {
	a := &array{metadata: m, store: s, key: key, shape: m.Shape, attributes: attributesOf(m.Attributes)}
	if _, ok := chunk.Bytes(8, m.Shape); !ok || m.Shape == nil || len(m.Shape) > mostRank {
		a.damaged("the shape %v is impossible", m.Shape)
		return nil, a.err
	}
	switch m.Version {
	case 2:
		a.readVersion2()
	case 3:
		a.readVersion3()
	default:
		a.unsupported("version %d of Zarr", m.Version)
	}
	if a.separator != "." && a.separator != "/" {
		a.damaged("chunks' keys cannot have the separator %q", a.separator)
	}
	return a, nil
}

func (a *array) damaged(format string, args ...any) {
	if a.err == nil {
		a.err = source.Damaged(a.store.pathOf(a.document), format, args...)
	}
}

func (a *array) unsupported(format string, args ...any) {
	if a.err == nil {
		a.err = source.Unsupported(a.store.pathOf(a.document), format, args...)
	}
}

func (a *array) settings(e extension) (s settings) {
	if e.settings != nil && json.Unmarshal(e.settings, &s) != nil {
		a.damaged("the settings of %q are not of the right types", e.name)
	}
	return s
}

// readVersion2 restates the metadata as version 3's list of codecs.
func (a *array) readVersion2() {
	if dtype, ok := a.Dtype.(string); ok {
		a.element = a.numpyElement(dtype)
	} else {
		a.unsupported("a structured data type")
	}
	var codecs []extension
	if a.Order == "F" {
		codecs = append(codecs, extension{"transpose", json.RawMessage(`{"order": "F"}`)})
	}
	codecs = append(codecs, a.Filters...)
	if a.Compressor != nil {
		codecs = append(codecs, *a.Compressor)
	}
	a.pipeline, a.separator = a.newPipeline(a.Chunks, identity(len(a.shape)), &a.element, codecs), cmp.Or(a.Separator, ".")
}

func (a *array) readVersion3() {
	a.element = a.namedElement(a.DataType)
	if a.ChunkGrid.name != "regular" {
		a.unsupported("the %q grid of chunks", a.ChunkGrid.name)
	}
	if len(a.Transformers) > 0 {
		a.unsupported("the storage transformer %q", a.Transformers[0].name)
	}
	switch separator := a.settings(a.KeyEncoding).Separator; a.KeyEncoding.name {
	case "default":
		a.prefix, a.separator = "c", cmp.Or(separator, "/")
	case "v2":
		a.separator = cmp.Or(separator, ".")
	default:
		a.unsupported("the %q encoding of chunks' keys", a.KeyEncoding.name)
	}
	a.pipeline = a.newPipeline(a.settings(a.ChunkGrid).ChunkShape, identity(len(a.shape)), &a.element, a.Codecs)
}

// dimensionNames gives a name or "" for each axis, or else nil.
func (a *array) dimensionNames() []string {
	for _, names := range [][]string{a.DimensionNames, a.attributes["_ARRAY_DIMENSIONS"].Texts} {
		if len(names) == len(a.shape) && strings.Join(names, "") != "" {
			return names
		}
	}
	return nil
}

func (a *array) chunkKey(at []int) string {
	var parts []string
	if a.prefix != "" {
		parts = append(parts, a.prefix)
	}
	for _, i := range at {
		parts = append(parts, strconv.Itoa(i))
	}
	return path.Join(a.key, cmp.Or(strings.Join(parts, a.separator), "0"))
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
