package raster

// The files that lie beside an image: GDAL's .aux.xml, a world file, and a .prj.

import (
	"cmp"
	"encoding/xml"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// mostBesideBytes has room for the histograms of hundreds of bands.
const mostBesideBytes = 16 << 20

// Beside finds the file that has another's name, but for the first of some extensions, in either case.
// It adds it to the file's Others, and gives "" if there is none.
func Beside(file *source.File, extensions ...string) string {
	bare := compressed.Bare(file.Path)
	stem := strings.TrimSuffix(bare, filepath.Ext(bare))
	for _, extension := range extensions {
		for _, path := range []string{stem + extension, stem + strings.ToUpper(extension)} {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				file.Others = append(file.Others, path)
				return path
			}
		}
	}
	return ""
}

// readBeside gives the text of the file that Beside finds, and its path.
func readBeside(file *source.File, extensions ...string) (text, path string, err error) {
	path = Beside(file, extensions...)
	if path == "" {
		return "", "", nil
	}
	content, err := block.Open(path)
	if err != nil {
		return "", path, err
	}
	head, err := content.Head(mostBesideBytes)
	return strings.TrimSpace(strings.TrimPrefix(string(head), "\ufeff")), path, errors.Join(err, content.Close())
}

// ReadBeside adds what the files beside an image say. As in GDAL, an .aux.xml counts before the image's own
// description, and that before a world file or a .prj.
func (d *Description) ReadBeside(file *source.File) error {
	extension := filepath.Ext(compressed.Bare(file.Path))
	text, path, err := readBeside(file, extension+".aux.xml")
	if text != "" {
		d.readAuxiliary(file, path, text)
	}
	if err == nil && d.Place == nil {
		err = d.readWorldFile(file, strings.ToLower(extension))
	}
	if err == nil && d.Place != nil && !d.System.Stated() {
		text, _, err = readBeside(file, ".prj")
		if text != "" {
			d.System = SystemOf(text)
		}
	}
	return err
}

func (d *Description) readWorldFile(file *source.File, extension string) error {
	names := []string{".wld"}
	if n := len(extension); n > 2 {
		names = []string{extension[:2] + extension[n-1:] + "w", extension + "w", ".wld"}
	}
	text, path, err := readBeside(file, names...)
	if path == "" || err != nil {
		return err
	}
	if n := numbers(strings.ReplaceAll(text, ",", ".")); len(n) >= 6 {
		d.Place = &Place{Across: [3]float64{n[0], n[1]}, Down: [3]float64{n[2], n[3]}, Origin: [3]float64{n[4], n[5]}}
	} else {
		file.Notes = append(file.Notes, filepath.Base(path)+" does not start with six numbers, so positions are in pixels")
	}
	return nil
}

// numbers reads the numbers that a text starts with.
func numbers(text string) (list []float64) {
	for _, word := range strings.Fields(text) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			break
		}
		list = append(list, x)
	}
	return list
}

// SystemOf reads well-known text, a PROJ string or an EPSG code.
func SystemOf(text string) (s System) {
	if strings.HasPrefix(text, "+") || strings.HasPrefix(strings.ToUpper(text), "EPSG:") {
		s.Projection, s.Unknown = geo.Parse(text)
	} else {
		s.Projection, s.Unknown = geo.ParseWKT(text)
	}
	return s
}

// auxiliary is GDAL's "persistent auxiliary metadata".
type auxiliary struct {
	SRS          string
	GeoTransform string
	GCPList      *struct{}
	Bands        []struct {
		Number                int `xml:"band,attr"`
		Description, UnitType string
		NoDataValue           string
		Scale, Offset         *float64
		Classes               []string  `xml:"CategoryNames>Category"`
		Attributes            *struct{} `xml:"GDALRasterAttributeTable"`
		ColorTable            *struct{}
	} `xml:"PAMRasterBand"`
}

func (d *Description) readAuxiliary(file *source.File, path, text string) {
	note := func(text string) { file.Note(filepath.Base(path) + text) }
	var stated auxiliary
	if err := xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &stated); err != nil {
		note(" is not applied: " + err.Error())
		return
	}
	if n := numbers(strings.ReplaceAll(stated.GeoTransform, ",", " ")); len(n) == 6 {
		d.Place = Place{Origin: [3]float64{n[0], n[3]}, Across: [3]float64{n[1], n[4]}, Down: [3]float64{n[2], n[5]}}.FromCorner()
	} else if stated.GCPList != nil && d.Place == nil {
		note(" has control points, which are not applied")
	}
	if stated.SRS != "" {
		d.System = SystemOf(strings.TrimSpace(stated.SRS))
	}
	for _, b := range stated.Bands {
		if b.Number < 1 || b.Number > len(d.Bands) {
			continue
		}
		band := &d.Bands[b.Number-1]
		band.Name = cmp.Or(b.Description, band.Name)
		band.Unit = cmp.Or(b.UnitType, band.Unit)
		band.Scale = *cmp.Or(b.Scale, &band.Scale)
		band.Offset = *cmp.Or(b.Offset, &band.Offset)
		if missing := numbers(b.NoDataValue); missing != nil {
			band.NoData = missing
		}
		for value, name := range b.Classes {
			if name != "" {
				band.Classes = append(band.Classes, source.Meaning{Value: float64(value), Text: name})
			}
		}
		if b.Attributes != nil || b.ColorTable != nil {
			note(" has a table of attributes or colours, which is not used")
		}
	}
}
