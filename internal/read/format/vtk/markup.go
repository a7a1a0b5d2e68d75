package vtk

// The markup of XML files. The text of their arrays is passed over, and only its place is kept.

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// deepest bounds how elements nest.
const deepest = 100

type element struct {
	name       string
	attributes map[string]string
	children   []*element
	from, to   int64 // the bytes of its text, without the blanks around it
}

// child gives the first of a name. It is empty if there is none.
func (e *element) child(name string) *element {
	return e.first(func(c *element) bool { return c.name == name })
}

// named gives the child that has a Name.
func (e *element) named(name string) *element {
	return e.first(func(c *element) bool { return c.attributes["Name"] == name })
}

func (e *element) first(test func(*element) bool) *element {
	if i := slices.IndexFunc(e.children, test); i >= 0 {
		return e.children[i]
	}
	return &element{}
}

func (e *element) isArray() bool { return e.name == "DataArray" || e.name == "Array" }

// cursor gives the decoder a byte at a time, so that it never reads beyond the end of a tag.
type cursor struct {
	*bufio.Reader
	offset int64
}

func (c *cursor) ReadByte() (byte, error) {
	c.offset++
	return c.Reader.ReadByte()
}

// skipText moves to the next tag, and tells where the text before it starts and ends. They are equal if it is blank.
func (c *cursor) skipText() (from, to int64, err error) {
	const blanks = " \t\r\n"
	for {
		text, err := c.ReadSlice('<')
		if err == nil {
			text = text[:len(text)-1]
		}
		if kept := len(bytes.TrimRight(text, blanks)); kept > 0 {
			if from == to {
				from = c.offset + int64(len(text)-len(bytes.TrimLeft(text, blanks)))
			}
			to = c.offset + int64(kept)
		}
		c.offset += int64(len(text))
		if err == nil {
			return from, to, c.UnreadByte()
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return 0, 0, err
		}
	}
}

// parseMarkup reads as far as the appended data, whose element then starts at its first byte.
func parseMarkup(content *block.Content) (*element, error) {
	c := &cursor{Reader: bufio.NewReaderSize(content.Reader(0), 64<<10)}
	root, err := c.parse()
	if _, worded := errors.AsType[*diag.Error](err); err == nil || worded {
		return root, err
	}
	if c.offset >= content.StoredSize() {
		return nil, source.Damaged(content.Path, "it is cut short")
	}
	return nil, source.Damaged(content.Path, "before byte %d, %v", c.offset, err)
}

func (c *cursor) parse() (*element, error) {
	decoder := xml.NewDecoder(c)
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	open := []*element{{}}
	for len(open) <= deepest {
		token, err := decoder.Token()
		if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			e := &element{name: t.Name.Local, attributes: map[string]string{}}
			for _, a := range t.Attr {
				e.attributes[a.Name.Local] = a.Value
			}
			parent := open[len(open)-1]
			parent.children = append(parent.children, e)
			open = append(open, e)
			if e.name == "AppendedData" {
				mark, err := c.ReadSlice('_')
				e.from = c.offset + int64(len(mark))
				return open[1], err
			}
		case xml.EndElement:
			if len(open) == 2 {
				return open[1], nil
			}
			open = open[:len(open)-1]
		case xml.CharData:
			continue
		}
		if e := open[len(open)-1]; e.isArray() && e.from == e.to {
			e.from, e.to, err = c.skipText()
			if err != nil {
				return nil, err
			}
		}
	}
	return nil, errors.New("its elements nest too deeply")
}
