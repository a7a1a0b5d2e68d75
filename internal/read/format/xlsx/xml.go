package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// element is the start or the end of an XML element. Names are without their prefixes.
type element struct {
	name       string
	isEnd      bool
	attributes []xml.Attr // at the start
	text       []byte     // at the end; it is overwritten by the next
}

func (e element) opens(name string) bool  { return !e.isEnd && e.name == name }
func (e element) closes(name string) bool { return e.isEnd && e.name == name }

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

// walk visits the elements of a part in order. It keeps nothing, however deeply they nest.
func (b *workbook) walk(part string, visit func(element) error) error {
	file := b.parts[part]
	if file == nil {
		return b.damaged(fmt.Errorf("it lacks the part %q", part))
	}
	if err := b.spend(file.UncompressedSize64); err != nil {
		return err
	}
	r, err := file.Open()
	if err == nil {
		err = errors.Join(walkXML(r, visit), r.Close())
	}
	if err != nil {
		return b.damaged(fmt.Errorf("%s: %w", file.Name, err))
	}
	return nil
}

func walkXML(r io.Reader, visit func(element) error) error {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		from, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return from.NewDecoder().Reader(r), nil
	}
	var text []byte
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch t := token.(type) {
		case xml.CharData:
			text = append(text, t...)
		case xml.StartElement:
			depth++
			text = text[:0]
			err = visit(element{name: t.Name.Local, attributes: t.Attr})
		case xml.EndElement:
			depth, text, err = depth-1, text[:0], visit(element{name: t.Name.Local, isEnd: true, text: text})
		}
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("it is cut short")
		case err != nil:
			return err
		}
	}
}

// richText gathers a value, or the runs of a text less their guides to pronunciation.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) take(e element) {
	if e.name == "rPh" {
		r.phonetic = !e.isEnd
	} else if !r.phonetic && (e.closes("t") || e.closes("v")) {
		r.text = append(r.text, e.text...)
	}
}

// escapes stand for the characters that XML cannot hold.
var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (r *richText) String() string {
	text := string(r.text)
	if strings.Contains(text, "_x") {
		text = escapes.ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return strings.TrimSpace(text)
}
