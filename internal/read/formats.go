package read

import (
	"github.com/avid/avid/internal/read/format/csv"
	"github.com/avid/avid/internal/read/format/dicom"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/metaimage"
	"github.com/avid/avid/internal/read/format/netcdf"
	"github.com/avid/avid/internal/read/format/nifti"
	"github.com/avid/avid/internal/read/format/npy"
	"github.com/avid/avid/internal/read/format/nrrd"
	"github.com/avid/avid/internal/read/format/parquet"
	"github.com/avid/avid/internal/read/format/picture"
	"github.com/avid/avid/internal/read/format/raw"
	"github.com/avid/avid/internal/read/format/tiff"
	"github.com/avid/avid/internal/read/format/vtk"
	"github.com/avid/avid/internal/read/format/xlsx"
	"github.com/avid/avid/internal/read/format/zarr"
	"github.com/avid/avid/internal/read/source"
)

// formats lists every reader. The first that matches a file wins.
var formats = []source.Format{
	// Formats with a signature.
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
	npy.Format,
	npy.Archive,
	metaimage.Format,
	parquet.Format,
	xlsx.Format,

	// Text, recognised loosely: the more particular first.
	geojson.JSON,
	csv.Format,

	// Known only by extension or by WITH.
	geojson.Format,
	raw.Format,
}
