package parquet

import (
	"encoding/base64"
	"encoding/binary"

	"github.com/avid/avid/internal/read/source"
)

// restoreDurations turns ticks into seconds in the columns that Arrow's own schema calls durations, since
// Parquet has no such type. A schema that cannot be read changes nothing.
func restoreDurations(t *source.Table, encoded string) {
	// The places of fields in the tables of Arrow's Message.fbs and Schema.fbs, and the code of a type.
	const (
		framing                         = 8
		messageHeader, schemaFields     = 2, 1
		fieldName, fieldKind, fieldType = 0, 2, 3
		duration                        = 18
	)
	message, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || len(message) < framing {
		return
	}
	b := flatBuffer(message[framing:])
	fields := b.follow(b.field(b.follow(b.field(b.number(0, 4), messageHeader)), schemaFields))
	for i := range min(b.number(fields, 4), len(b)/4) {
		field := b.follow(fields + 4 + 4*i)
		if b.number(b.field(field, fieldKind), 1) != duration {
			continue
		}
		unit := 1 // milliseconds, unless it is stated
		if at := b.field(b.follow(b.field(field, fieldType)), 0); at >= 0 {
			unit = b.number(at, 2)
		}
		name := b.text(b.follow(b.field(field, fieldName)))
		for _, c := range t.Columns {
			if c.Name == name {
				restoreCounts(c, "timedelta64["+[]string{"s", "ms", "us", "ns"}[unit&3]+"]")
			}
		}
	}
}

// flatBuffer is read by places. One that is absent or out of bounds is -1, and all that is read there is 0.
type flatBuffer []byte

func (b flatBuffer) number(at, size int) int {
	var word [4]byte
	if at >= 0 && at <= len(b)-size {
		copy(word[:], b[at:at+size])
	}
	return int(int32(binary.LittleEndian.Uint32(word[:])))
}

// follow gives the place that an offset points to.
func (b flatBuffer) follow(at int) int {
	if offset := b.number(at, 4); offset > 0 {
		return at + offset
	}
	return -1
}

// field gives the place of a table's field.
func (b flatBuffer) field(table, n int) int {
	layout := table - b.number(table, 4)
	offset := b.number(layout+4+2*n, 2)
	if table < 0 || 4+2*n >= b.number(layout, 2) || offset == 0 {
		return -1
	}
	return table + offset
}

func (b flatBuffer) text(at int) string {
	if n := b.number(at, 4); n > 0 && n <= len(b)-at-4 {
		return string(b[at+4:][:n])
	}
	return ""
}
