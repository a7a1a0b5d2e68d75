package xlsx

import (
	"regexp"
	"strconv"
	"strings"
)

// numberFormat is what a cell's format says of its meaning.
type numberFormat struct {
	date, clock bool
	digits      int // to which a format such as 00000 pads an identifier
}

// readStyles notes the number format of each style.
func (b *workbook) readStyles(part string) error {
	customs := map[int]numberFormat{}
	within := ""
	return b.walk(part, func(e element) error {
		id, _ := strconv.Atoi(e.attribute("numFmtId"))
		switch {
		case e.opens("numFmts"), e.opens("cellXfs"):
			within = e.name
		case e.closes(within):
			within = ""
		case e.opens("numFmt") && within == "numFmts":
			customs[id] = custom(e.attribute("formatCode"))
		case e.opens("xf") && within == "cellXfs":
			format, isCustom := customs[id]
			if !isCustom {
				format = builtIn(id)
			}
			b.formats = append(b.formats, format)
		}
		return nil
	})
}

func (b *workbook) formatOf(style string) numberFormat {
	i := 0
	if style != "" {
		i, _ = strconv.Atoi(style)
	}
	if i < 0 || i >= len(b.formats) { // a workbook need not have styles
		return numberFormat{}
	}
	return b.formats[i]
}

// builtIn knows the numbered formats of ECMA-376, part 1, 18.8.30.
func builtIn(id int) numberFormat {
	within := func(lo, hi int) bool { return id >= lo && id <= hi }
	return numberFormat{
		date:  within(14, 17) || id == 22 || within(27, 31) || id == 36 || within(50, 58),
		clock: within(18, 22) || within(32, 35) || within(45, 47),
	}
}

// literals are the parts of a format's code that stand for no part of a date: text, padding, colours,
// conditions and locales. The submatch is the exception, an elapsed time such as [h].
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[(h+|m+|s+)\]|\[[^\]]*\]|standard`)

func custom(code string) numberFormat {
	if strings.Trim(code, "0") == "" {
		return numberFormat{digits: len(code)}
	}
	code = literals.ReplaceAllString(strings.ToLower(code), "$1")
	clock := strings.ContainsAny(code, "hs")
	return numberFormat{clock: clock, date: strings.ContainsAny(code, "dy") || strings.Contains(code, "m") && !clock}
}
