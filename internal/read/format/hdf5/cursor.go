package hdf5

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
)

// cursor reads the fields of one structure. After a fault it gives zeros, so a caller checks err once,
// before it acts on what it has read. A copy of a cursor reads on by itself.
type cursor struct {
	f     *File
	what  string // the structure's name, for messages
	where uint64 // its address
	b     []byte
	at    int
	err   error
}

// read gives a cursor on bytes of the file.
func (f *File) read(what string, address uint64, size int) cursor {
	c := cursor{f: f, what: what, where: address}
	if !f.holds(address, size) || size > mostStructureBytes {
		c.fail("lies past the end of the file, which may be cut short")
		return c
	}
	c.b = make([]byte, size)
	c.err = f.content.Fill(c.b, f.base+int64(address))
	return c
}

func (f *File) holds(address uint64, size int) bool {
	return address <= uint64(f.size) && size >= 0 && int64(size) <= f.size-int64(address)
}

// charged is read, for what opening the file needs.
func (f *File) charged(what string, address uint64, size int) cursor {
	c := f.read(what, address, size)
	if c.err == nil {
		c.err = f.spend(size)
	}
	return c
}

// peek is charged, for a structure of at most a given size.
func (f *File) peek(what string, address uint64, most int) cursor {
	return f.charged(what, address, int(min(int64(most), f.size-int64(min(address, uint64(f.size))))))
}

// node is read, through the cache, for a structure that may start with a signature and end in a checksum.
// The cursor stands after the signature.
func (f *File) node(what, signature string, address uint64, size int, checksum bool) cursor {
	c, _ := remember(f, cacheKey{what, address, size}, func() (cursor, int, error) {
		c := f.read(what, address, size)
		c.expect(signature)
		if checksum {
			c.finalChecksum()
		}
		return c, size, c.err
	})
	return c
}

func (c *cursor) fail(format string, args ...any) {
	if c.err == nil {
		c.err = c.f.damaged("the %s at byte %d %s", c.what, c.where+uint64(c.f.base), fmt.Sprintf(format, args...))
	}
}

// adopt takes on the fault of a part.
func (c *cursor) adopt(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *cursor) left() int { return len(c.b) - c.at }

func (c *cursor) bytes(n int) []byte {
	if n < 0 || n > c.left() {
		c.fail("ends too soon")
	}
	if c.err != nil {
		return nil
	}
	c.at += n
	return c.b[c.at-n : c.at : c.at]
}

func (c *cursor) skip(n int) { c.bytes(n) }

// skipIf skips a field that is there only if a flag is set.
func (c *cursor) skipIf(flag, n int) {
	if flag != 0 {
		c.skip(n)
	}
}

// part gives a cursor on the next n bytes.
func (c *cursor) part(n int) cursor {
	b := c.bytes(n)
	return cursor{f: c.f, what: c.what, where: c.where, b: b, err: c.err}
}

func (c *cursor) uint(size int) (x uint64) {
	for i, b := range c.bytes(size) {
		x |= uint64(b) << (8 * i)
	}
	return x
}

// int reads a count, which is small enough that sums of a few cannot overflow.
func (c *cursor) int(size int) int {
	x := c.uint(size)
	if x > 1<<56 {
		c.fail("has the impossible size %d", x)
		return 0
	}
	return int(x)
}

// optional reads a number that is undefined if all its bits are set.
func (c *cursor) optional(size int) uint64 {
	if x := c.uint(size); x != undefined>>(64-8*size) {
		return x
	}
	return undefined
}

func (c *cursor) address() uint64 { return c.optional(c.f.offsetBytes) }

func (c *cursor) length() int { return c.int(c.f.lengthBytes) }

// text reads up to a zero byte, and skips to a multiple of align from where it began.
func (c *cursor) text(align int) string {
	n := bytes.IndexByte(c.b[c.at:], 0)
	if n < 0 {
		c.fail("has a name with no end")
	}
	if b := c.bytes(roundUp(n+1, align)); c.err == nil {
		return string(b[:n])
	}
	return ""
}

func (c *cursor) expect(signature string) {
	if string(c.bytes(len(signature))) != signature {
		c.fail("lacks its signature")
	}
}

// version reads a version, and gives one within the known range. The next few may yet be defined.
func (c *cursor) version(first, last int) int {
	switch version := c.int(1); {
	case version >= first && version <= last:
		return version
	case version > last && version <= last+2:
		c.adopt(c.f.unsupported("version %d of an HDF5 %s", version, c.what))
	default:
		c.fail("has the version %d", version)
	}
	return first
}

// checksum reads the checksum of all that comes before it.
func (c *cursor) checksum() {
	body := c.b[:c.at]
	c.verify(body, c.uint(4))
}

// finalChecksum checks and drops the checksum at the end.
func (c *cursor) finalChecksum() {
	if body := len(c.b) - 4; body < c.at {
		c.fail("ends too soon")
	} else {
		c.verify(c.b[:body], uint64(binary.LittleEndian.Uint32(c.b[body:])))
		c.b = c.b[:body]
	}
}

func (c *cursor) verify(body []byte, sum uint64) {
	if c.err == nil && !c.f.unchecked && uint64(lookup3(body)) != sum {
		c.fail("has the wrong checksum")
	}
}

// lookup3 is Bob Jenkins's hash of that name, with the seed 0.
func lookup3(b []byte) uint32 {
	seed := 0xdeadbeef + uint32(len(b))
	v := [3]uint32{seed, seed, seed}
	for len(b) > 0 {
		var words [12]byte
		b = b[copy(words[:], b):]
		for i := range v {
			v[i] += binary.LittleEndian.Uint32(words[4*i:])
		}
		if len(b) == 0 {
			for i, turn := range [...]int{14, 11, 25, 16, 4, 14, 24} {
				x, y := (i+2)%3, (i+1)%3
				v[x] = (v[x] ^ v[y]) - bits.RotateLeft32(v[y], turn)
			}
			break
		}
		for i, turn := range [...]int{4, 6, 8, 16, 19, 4} {
			x, y, z := i%3, (i+1)%3, (i+2)%3
			v[x] = (v[x] - v[z]) ^ bits.RotateLeft32(v[z], turn)
			v[z] += v[y]
		}
	}
	return v[2]
}

func roundUp(n, multiple int) int { return ceilDiv(n, multiple) * multiple }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// bytesFor gives the size of a field that holds numbers up to n.
func bytesFor(n int) int { return max(1, ceilDiv(bits.Len(uint(n)), 8)) }

func log2(n int) int { return bits.Len(uint(n)) - 1 }

func powerOfTwo(n int) bool { return n > 0 && n&(n-1) == 0 }
