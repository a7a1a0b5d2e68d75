package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cells/cellstest"
	"github.com/avid/avid/internal/read/source"
)

// The synthetic workbook has a cover sheet, and then a table away from the corner, under a title.
const (
	tabs = `<workbook><workbookPr date1904="0"/><sheets><sheet name="Sheet1" r:id="a"/><sheet name="Data" r:id="b"/>
		<sheet name="Old" state="hidden" r:id="lost"/></sheets></workbook>`
	styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\.mm\.yyyy"/><numFmt numFmtId="165" formatCode="00000"/>
		<numFmt numFmtId="166" formatCode="0.0 &quot;days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
		<cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`
	shared = `<sst><si><t>Survey</t></si><si><r><t>si</t></r><r><t>t_x0065_</t></r><rPh><t>sight</t></rPh></si><si><t>day</t></si></sst>`
	table  = `<x:worksheet><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c r="XFD2" s="1"/></row>
		<row r="4"><c r="B4" t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="inlineStr"><is><t>at</t></is></c><c t="str"><f>A1</f><v>zip</v></c>
			<c t="str"><v>v</v></c><c t="str"><v>typed</v></c><c t="str"><v>ok</v></c></row>
		<x:row><c r="B5" t="str"><v>A</v></c><c s="1"><v>43924</v></c><c s="2"><v>0.25</v></c><c s="3"><v>2134</v></c>
			<c s="4"><v>1.234</v></c><c t="str"><v>2,5</v></c><c t="b"><v>1</v></c></x:row>
		<row r="6"><c r="C6" s="1" t="n"><v>43925.5</v></c><c s="2"><v>0.5</v></c><c s="3"><v>10001</v></c>
			<c t="e"><v>#N/A</v></c><c t="str"><v>3,5</v></c><c t="b"><v>0</v></c></row>
		</sheetData><mergeCells><mergeCell ref="B5:B6"/><mergeCell ref="J9:XFD1048576"/></mergeCells></x:worksheet>`
)

func zipped(t testing.TB, tabs, styles, shared, table string) []byte {
	var stored bytes.Buffer
	archive := zip.NewWriter(&stored)
	for _, part := range [][2]string{
		{"_rels/.rels", `<a><Relationship Type="r/officeDocument" Target="/xl/book.xml"/></a>`},
		{"xl/_rels/book.xml.rels", `<a><Relationship Id="a" Target="sheets/1.xml"/><Relationship Id="b" Target="../xl/Sheets/2.xml"/></a>`},
		{"xl/sheets/1.xml", `<a><row><c t="str"><v>About</v></c></row><row><c t="str"><v>Synthetic</v></c></row></a>`},
		{"xl/book.xml", tabs}, {"xl/styles.xml", styles}, {"xl/sharedStrings.xml", shared}, {`xl\sheets\2.xml`, table},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		if err == nil {
			_, err = io.WriteString(w, part[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return stored.Bytes()
}

func TestRead(t *testing.T) {
	stored := zipped(t, tabs, styles, shared, table)
	if !match("", stored) {
		t.Error("the file is not recognised")
	}
	changed := func(old, now string) []byte {
		return zipped(t, strings.Replace(tabs, old, now, 1), styles, shared, strings.Replace(table, old, now, 1))
	}
	rows := func(n int, cells string) string {
		return "<a>" + strings.Repeat("<row>"+cells+"</row>", n) + "</a>"
	}
	for _, c := range []struct {
		stored      []byte
		sheet, want string
	}{
		{stored, "", `site: "A" "A"; day: 2020-04-03 2020-04-04T12:00:00; at[s]: 21600 43200; zip: "02134" "10001"; v: 1.234 _; typed: 2.5 3.5; ok: "true" "false"`},
		{stored, "", `!the header is row 4…read the sheet "Data"`},
		{stored, "1", `About: "Synthetic"`},
		{stored, "Dta", `!closest name is "Data"`},
		{changed(`date1904="0"`, `date1904="true"`), "data", "!day: 2024-04-04"},
		{[]byte("\xd0\xcf\x11\xe0"), "", "!valid, but…save it as .xlsx"},

		{stored[:len(stored)/2], "", "!t.xlsx: damaged file"},
		{bytes.Replace(stored, []byte("43924"), []byte("43929"), 1), "", "!damaged file…checksum"},
		{stored, "Old", "!damaged file…lacks the part"},
		{changed("</x:worksheet>", ""), "", "!damaged file…cut short"},
		{changed(`<v>2</v>`, `<v>3</v>`), "", "!damaged file…a text that the workbook does not have"},
		{changed(`r="6"`, `r="3"`), "", "!damaged file…after row 5 is out of place"},
		{changed(`r="C6"`, `r="ZZZZZZZZZZZZZZ6"`), "", "!damaged file…out of place"},
		{zipped(t, tabs, styles, shared, rows(300, `<c r="XFD1"><v>1</v></c>`)), "", "!too far apart"},
		{zipped(t, tabs, styles, "<si><t>"+strings.Repeat("a", 1<<16)+"</t></si>", rows(3000, `<c t="s"><v>0</v></c>`)), "", "!expands to more than 128 MB"},
	} {
		file, err := read(block.FromBytes("t.xlsx", c.stored), source.Options{Sheet: c.sheet})
		cellstest.Expect(t, "sheet "+c.sheet, file, err, c.want)
	}
}

func TestCustomFormats(t *testing.T) {
	date, clock := numberFormat{date: true}, numberFormat{clock: true}
	for code, want := range map[string]numberFormat{
		"[$-409]mmm": date, `yyyy"年"m"月"`: date, "[h]:mm": clock, "h:mm AM/PM": clock, "mm:ss.0": clock, `YYYY\-MM\-DD\ HH:MM`: {date: true, clock: true},
		"General": {}, "0.00E+00": {}, `#,##0_s;[Red]\-0\ \m`: {}, "0.00 [$USD]": {}, "000": {digits: 3},
	} {
		if got := custom(code); got != want {
			t.Errorf("%s: got %+v, want %+v", code, got, want)
		}
	}
}

func TestNamesOfCells(t *testing.T) {
	for name, want := range map[string]int{"A": 0, "Z": 25, "AA": 26, "XFD": mostColumns - 1} {
		if column, row := place(name + "7"); column != want || row != 7 || letters(want) != name {
			t.Errorf("%s7: got column %d, row %d, and %s for %d", name, column, row, letters(want), want)
		}
	}
}

// FuzzRead changes the parts and not the archive, whose checksums would refuse nearly every change.
func FuzzRead(f *testing.F) {
	f.Add(tabs, styles, shared, table)
	f.Fuzz(func(t *testing.T, tabs, styles, shared, table string) {
		if file, err := read(block.FromBytes("t.xlsx", zipped(t, tabs, styles, shared, table)), source.Options{}); err == nil {
			cellstest.Show(t, file.Table)
		} else if !strings.HasPrefix(err.Error(), "t.xlsx") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
