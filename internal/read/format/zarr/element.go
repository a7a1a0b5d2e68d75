package zarr

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
)

// class is what an element is, as NumPy's letter for it.
type class byte

// The classes that are not plain numbers.
const (
	boolean    class = 'b'
	instant    class = 'M'
	duration   class = 'm'
	byteText   class = 'S'
	wideText   class = 'U' // UTF-32
	objectText class = 'O' // of any length
)

// element is the type of an array's elements.
type element struct {
	class
	block.Sample // for wideText, that of a character
	size         int
	step         int    // units in one count of an instant or a duration
	unit         string // as CF spells it
}

func (c class) text() bool { return c == byteText || c == wideText || c == objectText }

var (
	numpyType = regexp.MustCompile(`^([<>|=]?)([biufmMSUO])(\d{0,6})(?:\[(\d{0,9})(\w+)\])?$`)
	timeUnits = map[string]string{
		"Y": "years", "M": "months", "W": "weeks", "D": "days", "h": "hours", "m": "minutes", "s": "seconds",
		"ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds", "ps": "picoseconds", "fs": "femtoseconds", "as": "attoseconds",
	}
	kindPrefixes = map[class]string{'i': "int", 'u': "uint", 'f': "float", boolean: "uint", instant: "int", duration: "int"}
)

// numpyElement reads a type such as float32, <f4, |S8 or <M8[ns].
func (a *array) numpyElement(dtype string) element {
	if kind := block.KindNamed(dtype); kind != 0 {
		return element{Sample: block.Sample{Kind: kind}, size: kind.Size()}
	}
	m := numpyType.FindStringSubmatch(dtype)
	if m == nil {
		a.unsupported("the data type %q", dtype)
		return element{Sample: block.Sample{Kind: block.Uint8}, size: 1}
	}
	e := element{class: class(m[2][0]), Sample: block.Sample{BigEndian: m[1] == ">"}, unit: timeUnits[m[5]]}
	e.size, _ = strconv.Atoi(m[3]) // 0 if it is left out
	e.step, _ = strconv.Atoi(cmp.Or(m[4], "1"))
	switch e.class {
	case byteText, objectText:
		e.Kind = block.Uint8
		e.size = max(e.size, 1)
	case wideText:
		e.Kind = block.Uint32
		e.size = 4 * max(e.size, 1)
	default:
		e.Kind = block.KindNamed(kindPrefixes[e.class] + strconv.Itoa(8*e.size))
	}
	if e.Kind == 0 || (e.class == instant || e.class == duration) && e.unit == "" {
		a.unsupported("the data type %q", dtype)
		e.Kind = block.Uint8
	}
	return e
}

// namedElement reads a data type of version 3. A codec sets its byte order.
func (a *array) namedElement(t extension) element {
	s := a.settings(t)
	return a.numpyElement(cmp.Or(map[string]string{
		"bool": "|b1", "string": "|O", "bytes": "|O", "variable_length_bytes": "|O",
		"null_terminated_bytes": fmt.Sprintf("|S%d", s.LengthBytes),
		"fixed_length_utf32":    fmt.Sprintf("<U%d", s.LengthBytes/4),
		"numpy.datetime64":      fmt.Sprintf("<M8[%d%s]", max(s.ScaleFactor, 1), s.Unit),
		"numpy.timedelta64":     fmt.Sprintf("<m8[%d%s]", max(s.ScaleFactor, 1), s.Unit),
	}[t.name], t.name))
}

// fill gives the element of absent chunks, as it is stored. With none stated, floats are MISSING.
func (a *array) fill() []byte {
	e := a.element
	word := strings.Trim(string(a.Fill), `"`)
	stored := make([]byte, e.size)
	whole, wholeErr := strconv.ParseInt(word, 10, 64)
	bits, bitsErr := strconv.ParseUint(word, 0, 64)
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case word == "null" || word == "":
		if !e.Whole() {
			putFloat(e.Sample, stored, math.NaN())
		}
	case word == "true":
		e.PutBits(stored, 1)
	case word == "false":
	case word == "NaT":
		e.PutBits(stored, 1<<63)
	case bitsErr == nil && (e.Whole() || strings.HasPrefix(word, "0x")):
		e.PutBits(stored, bits)
	case wholeErr == nil && e.Whole():
		e.PutBits(stored, uint64(whole))
	case err == nil:
		putFloat(e.Sample, stored, x)
	default:
		a.damaged("the fill value %.40s is not a number", a.Fill)
	}
	return stored
}

// textFill gives the string of absent chunks.
func (a *array) textFill() (text string) {
	if json.Unmarshal(a.Fill, &text) != nil {
		return ""
	}
	if decoded, err := base64.StdEncoding.DecodeString(text); err == nil && a.element.class == byteText {
		return string(decoded)
	}
	return text
}

// putFloat stores a number as a sample.
func putFloat(s block.Sample, b []byte, x float64) {
	switch s.Kind {
	case block.Float64:
		s.PutBits(b, math.Float64bits(x))
	case block.Float32:
		s.PutBits(b, uint64(math.Float32bits(float32(x))))
	case block.Float16:
		// The product mends the exponent's bias. The sum rounds, and all that is too large is infinite.
		half := min((math.Float32bits(float32(math.Abs(x))*0x1p-112)+1<<12)>>13, 0x7c00)
		if math.IsNaN(x) {
			half = 0x7e00
		}
		s.PutBits(b, math.Float64bits(x)>>63<<15|uint64(half))
	default:
		s.PutBits(b, uint64(int64(x)))
	}
}

// strings cuts a decoded chunk into its count of strings. It gives false if they are not all there.
func (e element) strings(decoded []byte, count int) (texts []string, ok bool) {
	if e.class == objectText { // a count, and then each string after its length
		for rest := decoded[min(4, len(decoded)):]; len(rest) >= 4 && len(texts) < count; {
			n := int(binary.LittleEndian.Uint32(rest))
			if n > len(rest)-4 {
				break
			}
			texts = append(texts, string(rest[4:][:n]))
			rest = rest[4+n:]
		}
		return texts, len(texts) == count
	}
	if len(decoded) != count*e.size {
		return nil, false
	}
	for stored := range slices.Chunk(decoded, e.size) {
		text := string(stored)
		if e.class == wideText {
			var runes []rune
			for character := range slices.Chunk(stored, 4) {
				runes = append(runes, rune(e.Bits(character)))
			}
			text = string(runes)
		}
		texts = append(texts, text)
	}
	return texts, true
}
