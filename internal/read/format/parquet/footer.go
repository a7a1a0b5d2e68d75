package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/avid/avid/internal/read/block"
)

// mostNesting bounds both the schema and the Thrift structures that hold it.
const mostNesting = 64

var errNesting = fmt.Errorf("it nests more than %d deep", mostNesting)

// openFooter hands the file to the library, once every count that it will allocate by is borne out.
func openFooter(content *block.Content) (stored *parquet.File, err error) {
	defer func() { // the library meets some corrupt schemas with a panic
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	end := content.StoredSize() - 8
	tail, err := content.Bytes(end, 8)
	if err != nil || string(tail[4:]) != "PAR1" || int64(binary.LittleEndian.Uint32(tail)) > end {
		return nil, errors.New("the file does not end with one")
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	footer, err := content.Bytes(end-size, size)
	if err != nil {
		return nil, err
	}
	var metadata format.FileMetaData
	if _, err := unmarshal(footer, &metadata); err != nil {
		return nil, err
	}
	if err := checkSchema(&metadata); err != nil {
		return nil, err
	}
	return parquet.OpenFile(content, content.StoredSize(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
}

func checkSchema(metadata *format.FileMetaData) error {
	var awaited []int32 // children, for each group that is open
	leaves := 0
	for _, element := range metadata.Schema {
		for len(awaited) > 0 && awaited[len(awaited)-1] <= 0 {
			awaited = awaited[:len(awaited)-1]
		}
		if len(awaited) > 0 {
			awaited[len(awaited)-1]--
		}
		awaited = append(awaited, element.NumChildren.V)
		if len(awaited) > mostNesting {
			return errNesting
		}
		if int(element.NumChildren.V) > len(metadata.Schema) {
			return fmt.Errorf("%q claims %d fields", element.Name, element.NumChildren.V)
		}
		if element.Type.Valid && element.NumChildren.V <= 0 {
			leaves++
		}
	}
	for _, group := range metadata.RowGroups {
		if len(group.Columns) < leaves {
			return fmt.Errorf("a row group has %d of the %d columns", len(group.Columns), leaves)
		}
	}
	return nil
}

// unmarshal decodes the Thrift structure at the start of b, and gives what follows it.
func unmarshal(b []byte, into any) (rest []byte, err error) {
	var protocol thrift.CompactProtocol
	r := protocol.NewReaderFromBytes(b)
	if err := walk(r, thrift.STRUCT, 0); err != nil {
		return nil, err
	}
	return b[r.BytesRead():], thrift.NewDecoder(protocol.NewReaderFromBytes(b)).Decode(into)
}

// walk steps over a value, and so shows that its lists are as long as they say.
func walk(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	if depth > mostNesting {
		return errNesting
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = r.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = r.ReadInt64()
	case thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case thrift.BINARY:
		_, err = r.ReadBytes()
	case thrift.LIST, thrift.SET:
		var list thrift.List
		for list, err = r.ReadList(); err == nil && list.Size > 0; list.Size-- {
			err = walk(r, list.Type, depth+1)
		}
	case thrift.STRUCT:
		for err == nil {
			var field thrift.Field
			field, err = r.ReadField()
			if err != nil || field.Type == thrift.STOP {
				break
			}
			if field.Type != thrift.TRUE && field.Type != thrift.FALSE { // whose type is their value
				err = walk(r, field.Type, depth+1)
			}
		}
	default:
		err = fmt.Errorf("it has a value of Thrift's type %d, which Parquet does not use", kind)
	}
	return err
}
