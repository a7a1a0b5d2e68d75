package read

import (
	"slices"

	"github.com/avid/avid/internal/read/format/csv"
	"github.com/avid/avid/internal/read/format/dicom"
	"github.com/avid/avid/internal/read/format/esrigrid"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/grib"
	"github.com/avid/avid/internal/read/format/metaimage"
	"github.com/avid/avid/internal/read/format/netcdf"
	"github.com/avid/avid/internal/read/format/nifti"
	"github.com/avid/avid/internal/read/format/npy"
	"github.com/avid/avid/internal/read/format/nrrd"
	"github.com/avid/avid/internal/read/format/obj"
	"github.com/avid/avid/internal/read/format/parquet"
	"github.com/avid/avid/internal/read/format/picture"
	"github.com/avid/avid/internal/read/format/ply"
	"github.com/avid/avid/internal/read/format/raw"
	"github.com/avid/avid/internal/read/format/shapefile"
	"github.com/avid/avid/internal/read/format/stl"
	"github.com/avid/avid/internal/read/format/tiff"
	"github.com/avid/avid/internal/read/format/vtk"
	"github.com/avid/avid/internal/read/format/xdmf"
	"github.com/avid/avid/internal/read/format/xlsx"
	"github.com/avid/avid/internal/read/format/zarr"
	"github.com/avid/avid/internal/read/source"
)

// formats lists every reader.
var formats = slices.Concat(signed, loose, unmarked)

// signed lists the formats that have a signature. The first that matches a file wins.
var signed = []source.Format{
	netcdf.Format,
	netcdf.HDF5,
	zarr.Format,
	picture.Format,
	picture.JPEG,
	dicom.Format, // its preamble may be a TIFF header
	tiff.Format,
	nrrd.Format,
	nifti.Format,
	vtk.Format,
	vtk.XMLFormat,
	xdmf.Format,
	ply.Format,
	npy.Format,
	npy.Archive,
	metaimage.Format,
	parquet.Format,
	xlsx.Format,
	shapefile.Format,
	esrigrid.Format,
	stl.Format,
	obj.Format,
	grib.Format, // its signature may lie anywhere in the head
}

// loose lists the kinds of text that are guessed at, the more particular first.
var loose = []source.Format{geojson.JSON, csv.Format}

// unmarked lists the formats that are known only by extension or by WITH.
var unmarked = []source.Format{geojson.Format, geojson.TopoJSON, raw.Format}
