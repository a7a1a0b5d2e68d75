package read

// The well-known formats that avid does not read, so that it can name them and say what to do.

import (
	"bytes"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/source"
)

// foreign is a format that is known by any of its marks or extensions.
type foreign struct {
	name       string
	content    content
	marks      []mark
	extensions string // between spaces
	remedy     string
}

// content says which files a format is looked for in, so that a table may have almost any name or first word.
type content uint8

const (
	inBinary content = 1 << iota
	inText
	inEither = inBinary | inText
)

// mark is some bytes at an offset in a file's head.
type mark struct {
	offset int
	bytes  string
}

// The offsets of marks that have no fixed place.
const (
	anywhere = -1
	markup   = -2 // anywhere, in a file that starts with a tag
)

func at(offset int, choices ...string) []mark {
	marks := make([]mark, len(choices))
	for i, bytes := range choices {
		marks[i] = mark{offset, bytes}
	}
	return marks
}

func (m mark) in(head []byte) bool {
	switch m.offset {
	case anywhere:
		return bytes.Contains(head, []byte(m.bytes))
	case markup:
		return bytes.HasPrefix(bytes.TrimSpace(textfile.Peek(head)), []byte("<")) && bytes.Contains(head, []byte(m.bytes))
	}
	return m.offset < len(head) && bytes.HasPrefix(head[m.offset:], []byte(m.bytes))
}

// The remedies that several formats share.
const (
	byGDAL       = "convert it to GeoTIFF: gdal_translate FILE out.tif"
	byOGR        = "convert it to GeoJSON: ogr2ogr out.geojson FILE"
	byBioFormats = "convert it to OME-TIFF with Bio-Formats: bfconvert FILE out.ome.tif"
	byMagick     = "convert it to PNG or TIFF: magick FILE out.png"
	byParaView   = "open it in ParaView, and save it as .vtu or as CSV"
	bySheet      = "save it as .xlsx or CSV: soffice --convert-to xlsx FILE"
	byIris       = "convert it to NetCDF with Iris: iris.save(iris.load(FILE), 'out.nc')"
	byOriginal   = "find the data that it was made from"
	byPDAL       = "convert it to CSV: pdal translate FILE out.csv"
	byUnpacking  = "unpack it, and name the file inside"
)

// foreigners lists the more particular formats first. A reader's own signature counts before them all.
var foreigners = []foreign{
	// The earth and the sky.
	{"HDF4", inBinary, at(0, "\x0e\x03\x13\x01"), ".h4 .hdf4 .he2", "convert it to HDF5: h4toh5 FILE out.h5"},
	{"BUFR", inBinary, at(anywhere, "BUFR"), ".bufr", "read it with pdbufr, and save the table as CSV"},
	{"the Met Office's PP format", inBinary, nil, ".pp", byIris},
	{"a Met Office fields file", inBinary, at(0, "\x00\x00\x00\x00\x00\x00\x00\x14"), ".ff", byIris},
	{"NASA's CDF", inBinary, at(0, "\xcd\xf3\x00\x01", "\xcd\xf2\x60\x02"), "", "convert it to NetCDF with cdflib's cdf_to_xarray"},
	{"NEXRAD radar data", inBinary, at(0, "AR2V", "ARCHIVE2"), "", "convert it to NetCDF with Py-ART or xradar"},
	{"GeoPackage", inBinary, at(68, "GPKG", "GP10", "GP11"), ".gpkg", byOGR + "; or, for a raster, " + byGDAL},
	{"FlatGeobuf", inBinary, at(0, "fgb\x03"), ".fgb", byOGR},
	{"KMZ", inBinary, nil, ".kmz", byOGR},
	{"OpenStreetMap's PBF", inBinary, at(anywhere, "OSMHeader"), "", byOGR},
	{"an ERDAS Imagine raster", inBinary, at(0, "EHFA_HEADER_TAG"), "", byGDAL},
	{"a raw raster of ENVI or Esri", inEither, at(0, "ENVI\n", "ENVI\r", "BYTEORDER "), ".bil .bsq .bip .flt .adf", byGDAL},
	{"an SRTM or DTED elevation tile", inBinary, at(0, "UHL1"), ".hgt .dt0 .dt1 .dt2", byGDAL},
	{"a Surfer grid", inEither, at(0, "DSAA", "DSBB", "DSRB"), "", byGDAL},
	{"NITF", inBinary, at(0, "NITF0", "NSIF0"), ".ntf", byGDAL},
	{"an ECW or MrSID raster", inBinary, at(0, "msid"), ".ecw .sid", byGDAL},
	{"a LAS or LAZ point cloud", inBinary, at(0, "LASF"), ".las .laz", byPDAL},
	{"an E57 point cloud", inBinary, at(0, "ASTM-E57"), ".e57", byPDAL},
	{"SEG-Y", inEither, at(0, "\xc3\x40\xf1\x40", "\xc3\xf0\xf1\x40"), ".sgy .segy", "save it with segyio and NumPy: numpy.save('out.npy', segyio.tools.cube(FILE))"},
	{"a miniSEED or SAC seismogram", inBinary, nil, ".mseed .seed .sac", "read it with ObsPy, and save the traces as CSV"},
	{"FITS", inEither, at(0, "SIMPLE  = "), ".fits .fts .fz", "save it with Astropy and NumPy: numpy.save('out.npy', astropy.io.fits.getdata(FILE))"},

	// Scans and micrographs.
	{"Zeiss's CZI", inBinary, at(0, "ZISRAWFILE"), ".czi", byBioFormats},
	{"Nikon's ND2", inBinary, at(0, "\xda\xce\xbe\x0a"), ".nd2", byBioFormats},
	{"Leica's LIF", inBinary, at(anywhere, "<\x00L\x00M\x00S\x00D\x00a\x00t\x00a\x00"), ".lif", byBioFormats},
	{"an Olympus image", inBinary, at(0, "OLYMPUSRAWFORMAT"), ".oib .oir .vsi", byBioFormats},
	{"Gatan's DigitalMicrograph format", inBinary, nil, ".dm3 .dm4", byBioFormats},
	{"MRC", inBinary, at(208, "MAP "), ".mrc .mrcs .ccp4", "save it with mrcfile and NumPy: numpy.save('out.npy', mrcfile.read(FILE))"},
	{"FreeSurfer's MGH", inBinary, nil, ".mgh .mgz", "convert it to NIfTI with nibabel: nib-convert FILE out.nii"},
	{"AFNI", inEither, nil, ".brik .head", "convert it to NIfTI: 3dAFNItoNIFTI FILE"},
	{"Philips's PAR/REC", inEither, at(0, "# === DATA DESCRIPTION FILE"), ".rec", "convert it to NIfTI with nibabel: parrec2nii FILE"},
	{"ECAT", inBinary, at(0, "MATRIX7"), "", "convert it to NIfTI: dcm2niix FILE"},
	{"a tractogram", inEither, at(0, "TRACK\x00", "mrtrix tracks"), ".trk .tck", "load it with nibabel.streamlines, and save the points as CSV"},

	// Pictures.
	{"JPEG 2000", inBinary, at(0, "\x00\x00\x00\x0cjP  ", "\xff\x4f\xff\x51"), ".jp2 .j2k", byGDAL},
	{"JPEG XL", inBinary, at(0, "\x00\x00\x00\x0cJXL "), ".jxl", byMagick},
	{"GIF", inBinary, at(0, "GIF87a", "GIF89a"), "", byMagick},
	{"WebP", inBinary, at(8, "WEBP"), "", byMagick},
	{"HEIF or AVIF", inBinary, at(4, "ftypheic", "ftypmif1", "ftypavif"), "", byMagick},
	{"OpenEXR", inBinary, at(0, "\x76\x2f\x31\x01"), "", byMagick},
	{"BMP", inBinary, nil, ".bmp", byMagick},
	{"Netpbm", inEither, nil, ".pbm .pgm .ppm .pnm .pfm", byMagick},
	{"a video", inBinary, slices.Concat(at(4, "ftyp"), at(8, "AVI "), at(0, "\x1a\x45\xdf\xa3")), "", "save its frames as pictures: ffmpeg -i FILE f%04d.png"},
	{"WAV sound", inBinary, at(8, "WAVE"), "", "read it with scipy.io.wavfile, and save it with numpy.save"},

	// Meshes and simulations.
	{"EnSight", inEither, slices.Concat(at(0, "C Binary"), at(anywhere, "type: ensight", "type:  ensight")), ".case .encas", byParaView},
	{"Tecplot", inBinary, at(0, "#!TDV", "#!SZPLT"), ".plt .szplt", byParaView},
	{"a glTF or OFF mesh", inEither, at(0, "glTF\x02"), ".off .gltf", byParaView},
	{"a molecular trajectory", inBinary, at(4, "CORD"), ".dcd .xtc .trr", "load it with MDAnalysis, and save the positions with numpy.save"},

	// Tables and arrays.
	{"a MATLAB file before version 7.3", inBinary, at(0, "MATLAB 5.0"), ".mat", "save it with -v7.3, or read it with scipy.io.loadmat and save it with numpy.savez"},
	{"Arrow or Feather", inBinary, at(0, "ARROW1", "FEA1"), ".arrow .arrows .feather", "convert it to Parquet: pandas.read_feather(FILE).to_parquet('out.parquet')"},
	{"ORC", inBinary, at(0, "ORC"), ".orc", "convert it to Parquet: pandas.read_orc(FILE).to_parquet('out.parquet')"},
	{"Avro", inBinary, at(0, "Obj\x01"), ".avro", "convert it to Parquet: polars.read_avro(FILE).write_parquet('out.parquet')"},
	{"an SQLite database", inBinary, at(0, "SQLite format 3\x00"), "", "save a table as CSV: sqlite3 -header -csv FILE 'select * from TABLE'"},
	{"a DuckDB database", inBinary, at(8, "DUCK"), "", "save a table as Parquet: COPY TABLE TO 'out.parquet'"},
	{"an OpenDocument spreadsheet", inBinary, at(38, "application/vnd.oasis.opendocument.spreadsheet"), ".ods", bySheet},
	{"Excel's binary .xls or .xlsb", inBinary, nil, ".xls .xlsb", bySheet},
	{"Stata's format", inBinary, at(0, "<stata_dta>"), ".dta", "convert it to CSV: pandas.read_stata(FILE).to_csv('out.csv')"},
	{"SPSS's format", inBinary, at(0, "$FL2", "$FL3"), "", "convert it to CSV: pandas.read_spss(FILE).to_csv('out.csv')"},
	{"SAS's format", inBinary, at(0, "HEADER RECORD*******"), ".sas7bdat .xpt", "convert it to CSV: pandas.read_sas(FILE).to_csv('out.csv')"},
	{"an IDL save file", inBinary, at(0, "SR\x00\x04", "SR\x00\x06"), "", "read it with scipy.io.readsav, and save it with numpy.savez"},
	{"R's format", inBinary, at(0, "RDX2\n", "RDX3\n", "X\n\x00\x00\x00"), ".rds .rda .rdata", "save it from R with write.csv"},
	{"a Python pickle", inBinary, nil, ".pkl .pickle .pt .pth", "load it in Python, and save it with numpy.save or to_parquet"},
	{"ROOT", inBinary, at(0, "root\x00"), ".root", "read it with uproot, and save it as Parquet"},
	{"LabVIEW's TDMS", inBinary, at(0, "TDSm"), ".tdms", "read it with npTDMS, and save it as CSV or HDF5"},

	// Containers.
	{"a PDF document", inEither, at(0, "%PDF-"), "", byOriginal},
	{"a tar archive", inBinary, at(257, "ustar"), ".tar .tgz", byUnpacking},
	{"a 7z or RAR archive", inBinary, at(0, "7z\xbc\xaf\x27\x1c", "Rar!\x1a\x07"), "", byUnpacking},
	{"a file compressed with zstd", inBinary, at(0, "\x28\xb5\x2f\xfd"), "", "decompress it: unzstd FILE"},
	{"a file compressed with LZ4", inBinary, at(0, "\x04\x22\x4d\x18"), "", "decompress it: unlz4 FILE"},
	{"a file compressed with Unix compress", inBinary, at(0, "\x1f\x9d\x90"), "", "decompress it: gunzip FILE"},

	// Text that would otherwise be taken for a table.
	{"CDL, the text form of NetCDF", inText, at(0, "netcdf "), ".cdl", "convert it to NetCDF: ncgen -o out.nc FILE"},
	{"a GrADS dataset", inText, at(0, "DSET ", "dset "), ".ctl", "convert it to NetCDF: cdo -f nc import_binary FILE out.nc"},
	{"a GDAL virtual raster", inText, at(markup, "<VRTDataset"), "", byGDAL},
	{"a PDS image", inText, at(0, "PDS_VERSION_ID"), "", byGDAL},
	{"KML", inText, at(markup, "<kml"), "", byOGR},
	{"GPX", inText, at(markup, "<gpx"), "", byOGR + " tracks"},
	{"GML", inText, at(markup, "opengis.net/gml"), "", byOGR},
	{"a LAS well log", inText, at(anywhere, "\nVERS.", "\n VERS.", "\n VERS ."), "", "convert it to CSV: lasio.read(FILE).df().to_csv('out.csv')"},
	{"GIFTI", inText, at(markup, "<GIFTI"), "", "convert it with Connectome Workbench or mris_convert"},
	{"an OpenFOAM case", inText, at(anywhere, "\nFoamFile"), ".foam", "convert it with foamToVTK"},
	{"a Gmsh mesh", inText, at(0, "$MeshFormat"), "", byParaView},
	{"a molecular structure", inText, nil, ".pdb .cif .mol2 .gro", "load it with MDAnalysis, and save the atoms as CSV"},
	{"a Gaussian cube", inText, nil, ".cube", "read it with ASE's read_cube_data, and save it with numpy.save"},
	{"a Matrix Market file", inText, at(0, "%%MatrixMarket"), "", "read it with scipy.io.mmread, and save it with numpy.save"},
	{"a pointer of Git LFS", inText, at(0, "version https://git-lfs"), "", "fetch the file itself: git lfs pull"},
	{"an SVG drawing", inText, at(markup, "<svg"), "", byOriginal},
	{"an HTML page", inText, at(markup, "<!DOCTYPE html", "<!doctype html", "<!DOCTYPE HTML", "<html", "<HTML"), "", "if it was downloaded, the server sent a page in place of the data: fetch it again"},
	{"XML", inText, at(0, "<?xml"), "", "convert it to CSV: pandas.read_xml(FILE).to_csv('out.csv')"},
}

// refuseForeign gives an error for a file of a foreign format. Marks count before extensions, but for that of
// zip, on which many formats are built.
func refuseForeign(path, extension string, head []byte) error {
	holds := inBinary
	if isText(head) {
		holds = inText
	}
	known := slices.DeleteFunc(slices.Clone(foreigners), func(f foreign) bool { return f.content&holds == 0 })
	i := slices.IndexFunc(known, func(f foreign) bool {
		return slices.ContainsFunc(f.marks, func(m mark) bool { return m.in(head) })
	})
	if i < 0 {
		i = slices.IndexFunc(known, func(f foreign) bool { return slices.Contains(strings.Fields(f.extensions), extension) })
	}
	switch {
	case i >= 0:
		return source.Unsupported(path, "%s", known[i].name).Fix("%s", known[i].remedy)
	case bytes.HasPrefix(head, []byte("PK\x03\x04")) && !slices.Contains([]string{".xlsx", ".xlsm", ".npz"}, extension):
		return source.Unsupported(path, "a zip archive").Fix(byUnpacking)
	}
	return nil
}
