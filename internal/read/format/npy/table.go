package npy

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// table makes a column of each field of arrays that are equally long.
func table(path string, arrays []array, options source.Options) (*source.File, error) {
	t := &source.Table{Rows: arrays[0].count(), Place: func(row int) string { return fmt.Sprint("record ", row+1) }}
	file := &source.File{Path: path, Table: t}
	for _, a := range arrays {
		content, err := a.content()
		if err != nil {
			return nil, err
		}
		records := make([]byte, a.end()-a.offset)
		if err := content.Fill(records, a.offset); err != nil {
			return nil, err
		}
		for _, f := range a.fields {
			name := cmp.Or(f.name, a.name, lattice.ValueName)
			switch {
			case f.class == 'V' && f.name == "": // padding
			case f.class == 'V' || f.class == 'c':
				file.Notes = append(file.Notes, fmt.Sprintf("the field %q is left out: it is neither a real number nor text", name))
			case f.class == 'S' || f.class == 'U':
				t.Columns = append(t.Columns, f.textColumn(path, name, records, a.size))
			default:
				column, err := f.column(path, name, records, a.size, options)
				if err != nil {
					return nil, err
				}
				t.Columns = append(t.Columns, column)
			}
		}
	}
	if t.Columns == nil {
		return nil, source.Unsupported(path, "an array of opaque elements")
	}
	return file, nil
}

func (f field) column(path, name string, records []byte, size int, options source.Options) (*source.Column, error) {
	stored := block.Block{Content: block.FromBytes(path, records), Offset: int64(f.offset), Sample: f.sample, Shape: []int{len(records) / size}, Stride: int64(size)}
	v := &source.Var{Source: stored}
	if err := lattice.MarkMissing(path, options, v); err != nil {
		return nil, err
	}
	values, err := data.Load(v.Source, stored.Shape)
	if err != nil {
		return nil, err
	}
	c := &source.Column{Quantity: f.quantity(name), Values: f.decode(values), Whole: f.whole()}
	c.Role = cells.RoleOf(name, c.Values)
	c.Text = func() (data.Column, []string) {
		return cells.Labels(values.Len(), func(row int) string {
			switch x := c.Values.At(row); {
			case math.IsNaN(x):
				return ""
			case f.dated():
				return calendar.Format(c.Calendar, x)
			default:
				return strconv.FormatFloat(x, 'f', -1, 64)
			}
		})
	}
	return c, nil
}

func (f field) textColumn(path, name string, records []byte, size int) *source.Column {
	c := &source.Column{NotNumber: diag.Errorf(diag.Pos{File: path}, "the field %q holds text", name).Fix("declare it STRING")}
	letter := block.Sample{Kind: block.Uint32, BigEndian: f.sample.BigEndian}
	c.Name = name
	c.Values, c.Labels = cells.Labels(len(records)/size, func(row int) string {
		stored := records[row*size+f.offset:][:f.size]
		if f.class == 'S' {
			return strings.ToValidUTF8(strings.TrimRight(string(stored), "\x00"), "?")
		}
		var text []rune
		for ; len(stored) > 0 && letter.Bits(stored) != 0; stored = stored[4:] {
			text = append(text, rune(letter.Bits(stored)))
		}
		return string(text)
	})
	return c
}
