// Package textfile turns text files, however they were saved, into UTF-8 with "\n" at the end of each line.
package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/avid/avid/internal/base/diag"
)

const byteOrderMark = "\ufeff"

// Decode gives raw as UTF-8, with no byte-order mark and with every line ending in "\n". Clean input is
// returned as it is, not copied. A byte-order mark overrides encoding. With neither, UTF-16 and UTF-32
// are known by their zero bytes, and other text that is not UTF-8 is taken to be Windows-1252.
func Decode(path string, raw []byte, encoding string) ([]byte, error) {
	decoded, _, err := DecodeNoting(path, raw, encoding)
	return decoded, err
}

// DecodeNoting is Decode, and also gives a note for the user if it had to guess at a code page.
func DecodeNoting(path string, raw []byte, name string) (decoded []byte, notes []string, err error) {
	from, err := choose(path, raw, name)
	if err != nil {
		return nil, nil, err
	}
	switch {
	case from != nil:
		decoded, err = from.NewDecoder().Bytes(raw)
		if err != nil {
			return nil, nil, diag.Errorf(diag.Pos{File: path}, "cannot decode the text: %v", err).Fix(sayEncoding)
		}
	case utf8.Valid(raw):
		decoded = raw
	case name != "":
		return nil, nil, diag.Errorf(diag.Pos{File: path, Line: invalidLine(raw)}, "the text is not UTF-8").Fix(sayEncoding)
	default:
		decoded = fromCodePage(raw)
		notes = []string{"the text is not UTF-8, so it was read as Windows-1252; if letters look wrong, " + sayEncoding}
	}
	decoded = tidy(decoded)
	if at := bytes.IndexByte(decoded, 0); at >= 0 {
		return nil, nil, diag.Errorf(diag.Pos{File: path, Line: Line(decoded, at)}, "found a zero byte, so this is not text").
			Fix("check that the file is whole and has the format that its name says")
	}
	return decoded, notes, nil
}

const sayEncoding = `name the encoding, as in WITH (encoding = "windows-1250"), or save the file as UTF-8`

// Peek decodes the first bytes of a file as well as it can, for recognising a format.
func Peek(head []byte) []byte {
	if from := wide(head); from != nil {
		head, _ = from.NewDecoder().Bytes(head) // these decoders replace what they cannot read
	}
	return tidy(head)
}

// choose gives the encoding to convert from, or nil for what should be UTF-8.
func choose(path string, raw []byte, name string) (encoding.Encoding, error) {
	named, ok := byName(name)
	if !ok {
		return nil, diag.Errorf(diag.Pos{File: path}, "no encoding named %q", name).
			Suggest(name, []string{"utf-8", "utf-16", "windows-1250", "windows-1251", "windows-1252", "iso-8859-15", "macintosh", "shift_jis", "gbk", "big5", "euc-kr"})
	}
	if from := wide(raw); from != nil {
		return from, nil
	}
	if bytes.HasPrefix(raw, []byte(byteOrderMark)) {
		return nil, nil
	}
	return named, nil
}

func byName(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(name)
	switch strings.NewReplacer("-", "", "_", "").Replace(name) {
	case "", "utf8", "utf8sig":
		return nil, true
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), true
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), true
	case "cp437":
		return charmap.CodePage437, true
	case "cp850":
		return charmap.CodePage850, true
	case "latin1":
		return charmap.Windows1252, true
	case "macroman":
		return charmap.Macintosh, true
	case "cp932":
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949":
		name = "euc-kr"
	}
	named, err := htmlindex.Get(name)
	return named, err == nil
}

// wide recognises UTF-16 and UTF-32, by a byte-order mark or by where the zero bytes fall.
func wide(raw []byte) encoding.Encoding {
	head := raw[:min(len(raw), 1024)]
	var zeros [4]int
	for i, b := range head {
		if b == 0 {
			zeros[i%4]++
		}
	}
	quads, even, odd := len(head)/4, zeros[0]+zeros[2], zeros[1]+zeros[3]
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), quads > 0 && zeros[3] == quads && zeros[2] > quads/2 && zeros[0] < quads:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"), quads > 0 && zeros[0] >= quads && zeros[1] > quads/2 && zeros[3] < quads:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), odd > quads/2 && odd > 8*even:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), even > quads/2 && even > 8*odd:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// fromCodePage reads as Windows-1252 each line that is not UTF-8, since files get appended to by other programs.
func fromCodePage(raw []byte) []byte {
	decoded := make([]byte, 0, len(raw)+len(raw)/16)
	for line := range bytes.Lines(bytes.TrimPrefix(raw, []byte(byteOrderMark))) {
		if utf8.Valid(line) {
			decoded = append(decoded, line...)
			continue
		}
		for _, b := range line {
			decoded = utf8.AppendRune(decoded, charmap.Windows1252.DecodeByte(b))
		}
	}
	return decoded
}

// tidy drops byte-order marks and the end-of-file mark of DOS, and turns CR LF, CR CR LF and CR into LF.
func tidy(text []byte) []byte {
	text = bytes.TrimSuffix(bytes.TrimLeft(text, byteOrderMark), []byte{0x1a})
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	tidied := make([]byte, 0, len(text))
	for {
		line, rest, found := bytes.Cut(text, []byte{'\r'})
		tidied = append(tidied, line...)
		if !found {
			return tidied
		}
		if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			tidied = append(tidied, '\n')
		}
		text = rest
	}
}

func invalidLine(raw []byte) int {
	n := 1
	for line := range bytes.Lines(raw) {
		if !utf8.Valid(line) {
			break
		}
		n++
	}
	return n
}

// Line gives the number, from 1, of the line that holds a byte of decoded text.
func Line(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte{'\n'}) }

// Pos describes the place of width bytes of decoded text.
func Pos(path string, text []byte, offset, width int) diag.Pos {
	start, end := bytes.LastIndexByte(text[:offset], '\n')+1, len(text)
	if n := bytes.IndexByte(text[offset:], '\n'); n >= 0 {
		end = offset + n
	}
	const shown = 1024 // more than a message shows after the place
	return diag.Pos{
		File: path, Line: Line(text, offset), Col: 1 + utf8.RuneCount(text[start:offset]),
		Width: utf8.RuneCount(text[offset:min(end, offset+width)]), Text: string(text[start:min(end, offset+shown)]),
	}
}
