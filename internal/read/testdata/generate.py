"""Writes scans.zip: small synthetic files, and digests of what their own libraries read from them.

With a folder of real files as its argument, it writes their digests to real.json too.
"""
import bz2
import gzip
import json
import os
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import nibabel as nib
import numpy as np
import pydicom
import pyproj
import shapefile
import tifffile
import vtk
from osgeo import gdal
from PIL import Image
from pydicom.pixel_data_handlers import util as pixel_util
from vtk.util import numpy_support

Digest = dict[str, Any]
RANDOM = np.random.default_rng(1)
OBLIQUE = np.array([[0.2, -2, 0, 10], [0.1, 0.3, 3, -20], [1.5, 0, 0.4, 5], [0, 0, 0, 1]])
want: dict[str, Digest] = {}


def noise(dtype: str, *shape: int) -> np.ndarray:
    return (RANDOM.random(shape) * 100 - (30 if np.dtype(dtype).kind != "u" else 0)).astype(dtype)


def expect(name: Any, dims: str, values: Any, corners: Any = None, **more: Any) -> None:
    """Values are in storage order. Corners are the positions of the first and last samples. More gives a digest's other fields."""
    flat = np.asarray(values, float).ravel()
    flat = np.where(np.isnan(flat), -777, flat)
    weighted = float((flat * (1 + np.arange(flat.size) % 97)).sum())
    want[str(name)] = {"Dims": dims, "Count": flat.size, "Sum": weighted, "Corners": corners and np.asarray(corners, float).tolist(), **more}


def nifti(name: Any, dims: str) -> None:
    image = nib.load(name)
    expect(name, dims, image.get_fdata().T, [nib.affines.apply_affine(image.affine, i) for i in ([0, 0, 0], np.array(image.shape[:3]) - 1)])


def from_vtk(name: Any, reader: Any, dims: str = "z y x") -> None:
    reader.SetFileName(str(name))
    reader.Update()
    grid = reader.GetOutput()
    values = numpy_support.vtk_to_numpy(grid.GetPointData().GetScalars())
    expect(name, dims, values, [grid.GetPoint(0), grid.GetPoint(grid.GetNumberOfPoints() - 1)])


def dicom(folder: Any) -> None:
    slices = sorted((pydicom.dcmread(p) for p in Path(folder).glob("[0-9]*")), key=lambda d: d.ImagePositionPatient[2])
    last = slices[-1]
    across, down = np.reshape(last.ImageOrientationPatient, (2, 3)) * np.array(last.PixelSpacing)[::-1, None]
    end = np.array(last.ImagePositionPatient) + across * (last.Columns - 1) + down * (last.Rows - 1)
    expect(folder, "z y x", [d.pixel_array * float(d.RescaleSlope) + float(d.RescaleIntercept) for d in slices], [list(slices[0].ImagePositionPatient), end])


def make_nifti() -> None:
    for name, kind in [("one.nii", nib.Nifti1Image), ("two.nii.gz", nib.Nifti2Image), ("pair.hdr", nib.Nifti1Pair)]:
        nib.save(kind(noise("f4", 5, 4, 3, 2), OBLIQUE, kind.header_class(endianness=">"), dtype="i2"), name)
        nifti(name, "t y x z")
    want["pair.img"] = want["pair.hdr"]
    image = nib.Nifti1Image(noise("u1", 5, 4, 3), None)
    for name, kind in [("bare.nii", nib.Nifti1Image), ("analyze.hdr", nib.AnalyzeImage)]:
        nib.save(kind(image.dataobj, None), name)
        nifti(name, "z y x")
    image.set_qform(np.array([[1.6, -1.8, 0, 1], [1.2, 2.4, 0, 2], [0, 0, -4, 3], [0, 0, 0, 1]]), 1)
    nib.save(image, "qform.nii")
    nifti("qform.nii", "z y x")


def make_text_headers() -> None:
    v = noise(">i2", 4, 3, 5)
    raw, head = v.tobytes(), "NRRD0004\ntype: short\ndimension: 3\nsizes: 5 3 4\nendian: big\nk:=v\n"
    meta = "NDims = 3\nDimSize = 5 3 4\nElementType = MET_SHORT\nElementByteOrderMSB = True\nElementSpacing = 1 2 3\n"
    for z in range(4):
        Path(f"s{z:02}.part").write_bytes(b"x\nab" + v[z].tobytes())
    Path("all.part").write_bytes(gzip.compress(b"abc" + raw, mtime=0))
    parts, unit = "".join(f"s{z:02}.part\n" for z in range(4)), [[0, 0, 0], [4, 2, 3]]
    for name, text, body, corners in [
        ("raw.nrrd", head + "encoding: raw\nspacings: 1 -2 3\n\n", raw, [[0, 0, 0], [4, -4, 9]]),
        ("hex.nrrd", head + "encoding: hex\naxis mins: 0 1 2\naxis maxs: 10 2 5\ncenters: cell node node\n\n", raw.hex("\n", 8).encode(),
         [[1, 1, 2], [9, 2, 5]]),
        ("bz.nrrd", head + "encoding: bz2\nspace directions: (1,0,0) (0,2,1) (0, 0, -3)\nspace origin: (7,8,9)\n\n", bz2.compress(raw),
         [[7, 8, 9], [11, 12, 2]]),
        ("ascii.nrrd", head + "encoding: text\n\n", " ".join(map(str, v.ravel())).encode(), unit),
        ("gz.nhdr", head + "encoding: gzip\nbyte skip: 3\ndata file: all.part\n", b"", unit),
        ("list.nhdr", head + "encoding: raw\nline skip: 1\nbyte skip: 2\ndata file: LIST\n" + parts, b"", unit),
        ("pattern.nhdr", head + "encoding: raw\nbyteskip: -1\ndatafile: s%02d.part 0 3 1 2\n", b"", unit),
        ("list.mhd", meta + "HeaderSize = -1\nElementDataFile = LIST 2D\n" + parts, b"", [[0, 0, 0], [4, 4, 9]]),
        ("turned.mha", meta + "Offset = 1 1 1\nTransformMatrix = .8 .6 0 -.6 .8 0 0 0 1\nElementDataFile = LOCAL\n", raw, [[1, 1, 1], [1.8, 6.6, 10]]),
    ]:
        Path(name).write_bytes(text.encode() + body)
        expect(name, "z y x", v, corners)


def make_vtk() -> None:
    for name, binary, dtype, width in [("a.vtk", 0, "f4", 1), ("b.vtk", 1, "i2", 1), ("colour_a.vtk", 0, "u1", 3), ("colour_b.vtk", 1, "u1", 3)]:
        grid, writer = vtk.vtkImageData(), vtk.vtkStructuredPointsWriter()
        grid.SetDimensions(5, 4, 3)
        grid.SetSpacing(1, 2, 0.5)
        grid.SetOrigin(-1, 2, 3)
        grid.GetPointData().SetScalars(numpy_support.numpy_to_vtk(noise(dtype, 60, width), deep=True))
        if width == 1:
            text = vtk.vtkStringArray()
            text.InsertNextValue("some words")
            grid.GetFieldData().AddArray(text)
            grid.GetPointData().SetVectors(numpy_support.numpy_to_vtk(noise("f8", 60, 3), deep=True))
            grid.GetCellData().AddArray(numpy_support.numpy_to_vtk(noise("i4", 24), deep=True))
        writer.SetInputData(grid)
        writer.SetFileType(1 + binary)
        writer.SetFileName(name)
        writer.Write()
        from_vtk(name, vtk.vtkStructuredPointsReader(), "z y x" + " channel" * (width > 1))


def make_dicom() -> None:
    for folder, implicit, little in [("implicit", True, True), ("explicit", False, True), ("big", False, False)]:
        Path(folder).mkdir()
        Path(folder, "README").write_text("not a slice")
        for number, z in enumerate([5, 0, 2, 1]):
            d, inner = pydicom.Dataset(), pydicom.Dataset()
            d.SOPClassUID, d.SOPInstanceUID, d.is_implicit_VR, d.is_little_endian = "1.2.3", f"1.2.3.{number}", implicit, little
            inner.Rows, inner.is_undefined_length_sequence_item = 99, True
            d.ReferencedImageSequence = [inner]
            d["ReferencedImageSequence"].is_undefined_length = True
            d.ImagePositionPatient, d.ImageOrientationPatient, d.PixelSpacing = [1, 2, z], [1, 0, 0, 0, 0.96, -0.28], [0.5, 2]
            d.Rows, d.Columns, d.SamplesPerPixel, d.PhotometricInterpretation = 3, 4, 1, "MONOCHROME2"
            d.BitsAllocated, d.BitsStored, d.HighBit, d.PixelRepresentation = 16, 12, 11, 1
            d.RescaleSlope, d.RescaleIntercept = 1 + number / 2, -1024
            d.PixelData = noise("<i2" if little else ">i2", 3, 4).tobytes()
            d.fix_meta_info(enforce_standard=False)
            if not implicit and little:
                d.file_meta.TransferSyntaxUID = pydicom.uid.ExplicitVRLittleEndian
            d.save_as(f"{folder}/{number}", write_like_original=False)
        dicom(folder)


def make_pictures() -> None:
    def tiff(name: str, dims: str, v: np.ndarray, corners: Any = None, **options: Any) -> None:
        tifffile.imwrite(name, v, **options)
        expect(name, dims, np.moveaxis(v, 0, -1) if "planarconfig" in options else v, corners)

    tiff("tiles.tif", "y x", noise(">i2", 20, 35), tile=(16, 16), compression="zlib", predictor=True, bigtiff=True)
    tiff("planar.tif", "y x channel", noise("u2", 3, 7, 5), photometric="rgb", planarconfig="separate", rowsperstrip=2)
    tiff("shaped.tif", "t z y x", noise("f2", 2, 5, 6, 7))
    tiff("imagej.tif", "t z channel y x", noise("u1", 2, 3, 2, 6, 7), [[0, 0, 0], [3, 2.5, 8]],
         imagej=True, resolution=(2, 2), metadata={"axes": "TZCYX", "spacing": 4, "unit": "um"})
    tiff("run.tif", "z y x", noise("u1", 5, 6, 7), imagej=True, truncate=True, metadata={"axes": "ZYX"})
    tiff("a.ome.tif", "z t y x", noise("f4", 3, 2, 6, 7), metadata={"axes": "ZTYX"})
    keys = (34735, "H", 8, (1, 1, 0, 1, 1025, 0, 1, 2))
    tiff("point.tif", "y x", noise("f8", 3, 5), [[10, 20], [20, 18]], extratags=[keys, (34264, "d", 16, (2, 1, 0, 10, 0.5, -2, 0, 20, *[0] * 7, 1))])
    v = noise("i2", 3, 5)
    tiff("area.tif", "y x", v, extratags=[(33550, "d", 3, (2, 4, 0)), (33922, "d", 6, (0, 0, 0, 10, 20, 0)), (42113, "s", 0, str(v[0, 1]))])
    expect("area.tif", "y x", np.where(v == v[0, 1], np.nan, v), [[11, 18], [19, 10]])
    colour, grey = Image.fromarray(noise("u1", 9, 11, 3)), Image.fromarray(np.full((9, 11), 77, "u1"))
    saved: list[tuple[str, Image.Image, dict[str, Any]]] = [
        ("lzw.tif", colour, {"compression": "tiff_lzw", "tiffinfo": {317: 2, 278: 4}}), ("packbits.tif", colour, {"compression": "packbits"}),
        ("float.tif", Image.fromarray(noise("f4", 9, 11)), {"compression": "tiff_adobe_deflate", "tiffinfo": {317: 3}}),
        ("zstd.tif", colour, {"compression": "zstd"}), ("jpeg.tif", Image.new("RGB", (11, 9), (200, 90, 30)), {"compression": "jpeg"}),
        ("bit.tif", Image.fromarray(noise("u1", 9, 11) > 50), {}), ("palette.tif", colour.quantize(9), {}), ("grey.jpg", grey, {}),
        ("palette.png", colour.quantize(9), {}), ("colour.png", colour, {}), ("alpha.png", Image.fromarray(noise("u1", 9, 11, 4)), {}),
        ("8.png", colour.convert("L"), {}), ("16.png", Image.fromarray(noise("u2", 9, 11) * 600), {}),
    ]
    for name, image, options in saved:
        image.save(name, **options)
        v = np.asarray(Image.open(name).convert("RGB") if image.mode == "P" else Image.open(name))
        if image.mode == "RGBA":
            v = np.dstack([np.where(v[..., 3:] == 0, np.nan, v[..., :3]), v[..., 3]])
        expect(name, "y x" + " channel" * (v.ndim == 3), v, [[0, 0], [10, 8]])


def make_numpy() -> None:
    for name, v, version in [("c.npy", noise(">i4", 2, 3, 4), 1), ("f.npy", np.asfortranarray(noise("f2", 2, 3, 4)), 2),
                             ("bool.npy", noise("u1", 2, 3, 4) > 50, 3)]:
        with open(name, "wb") as f:
            np.lib.format.write_array(f, v, (version, 0))
        expect(name, "z y x", v)
    v = noise("f8", 3, 4)
    np.savez("one.npz", v)
    np.savez_compressed("several.npz", height=v, x=[1, 2, 4, 8], y=[9, 7, 5], other=v + 1)
    expect("one.npz", "y x", v)
    expect("several.npz", "y x", v, [[1, 9], [8, 5]])
    np.save("records.npy", np.array([("é", "2001-02-03", [1, 2]), ("b", "NaT", [3, 4])], [("name", "U3"), ("day", "M8[D]"), ("p", ">f4", 2)]))


def make_parts() -> None:
    for name, since, times, unit, values in [("1", "days", [2], "km", [3]), ("2", "hours", [0, 24], "m", [1, 2]), ("_again", "days", [1], "m", [2])]:
        with netCDF4.Dataset(f"part{name}.nc", "w", format="NETCDF3_CLASSIC") as f:
            f.createDimension("time", None)
            f.createVariable("time", "f8", "time")[:] = times
            f.createVariable("v", "f4", "time")[:] = values
            f["time"].units, f["v"].units = f"{since} since 1970-01-01", unit


def make_series() -> None:
    """DICOM whose frames are stored out of order. A pixel is 100 t + 10 z + its index."""
    def dataset(**fields: Any) -> pydicom.Dataset:
        d = pydicom.Dataset()
        d.update(fields)
        return d

    def save(path: str, pixels: Any, **fields: Any) -> None:
        d = dataset(SOPClassUID="1.2.3", SOPInstanceUID="1.2.3.4", Rows=2, Columns=3, SamplesPerPixel=1, PhotometricInterpretation="MONOCHROME2",
                    BitsAllocated=16, BitsStored=16, HighBit=15, PixelRepresentation=0, **fields)
        d.PixelData, d.is_implicit_VR, d.is_little_endian = np.asarray(pixels, "<u2").tobytes(), True, True
        d.fix_meta_info(enforce_standard=False)
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        d.save_as(path, write_like_original=False)

    def pixels(t: int, z: int) -> np.ndarray:
        return np.arange(6) + 100 * t + 10 * z

    order, axial = [(2, 1), (1, 0), (2, 0), (1, 1)], [1, 0, 0, 0, 1, 0]
    shared = dataset(PlaneOrientationSequence=[dataset(ImageOrientationPatient=axial)], PixelMeasuresSequence=[dataset(PixelSpacing=[2, 3])])
    own = [dataset(PlanePositionSequence=[dataset(ImagePositionPatient=[1, 2, 5 * z])], FrameContentSequence=[dataset(TemporalPositionIndex=t)])
           for t, z in order]
    save("enhanced.dcm", [pixels(*at) for at in order], NumberOfFrames=4, SharedFunctionalGroupsSequence=[shared], PerFrameFunctionalGroupsSequence=own)
    for n, (t, z) in enumerate(order):
        save(f"disc/study/b/{n}", pixels(t, z), SeriesInstanceUID="1.2", InstanceNumber=z, AcquisitionNumber=t,
             ImageOrientationPatient=axial, ImagePositionPatient=[1, 2, 5 * z], PixelSpacing=[2, 3])
    save("disc/study/a/scout", pixels(9, 9), SeriesInstanceUID="1.1")
    for name in ("enhanced.dcm", "disc", "disc/study/b/*"):
        expect(name, "t z y x", [pixels(*at) for at in sorted(order)], [[1, 2, 0], [7, 4, 5]])


def make_voxels() -> None:
    place, v = np.array([[2, 0, 0, 10], [0, 3, 0, 20], [0, 0, 4, 30], [0, 0, 0, 1.0]]), noise("u1", 2, 3, 4, 3)
    nib.save(nib.Nifti1Image(v.view([(c, "u1") for c in "RGB"])[..., 0].T, place), "rgb.nii")
    nib.save(nib.Nifti1Image((v[..., 0] + 1j * v[..., 1]).astype("c8").T, place), "complex.nii")
    nib.save(nib.Nifti1Image(np.arange(24, dtype="u1").reshape(1, 2, 3, 4).T, place), "once.nii")
    expect("rgb.nii", "z y x channel", v)
    expect("complex.nii", "z y x channel", v[..., :2])
    nifti("once.nii", "t z y x")


def make_rasters() -> None:
    v = noise("i2", 16, 16)
    with tifffile.TiffWriter("overview.tif") as f:
        f.write(v[::2, ::2], subfiletype=1, metadata=None)
        f.write(v, metadata=None)
    expect("overview.tif", "y x", v)
    tifffile.imwrite("sparse.tif", iter([v, None]), shape=(16, 32), dtype="i2", tile=(16, 16), extratags=[(42113, "s", 0, "-99")])
    expect("sparse.tif", "y x", np.hstack([v, v * np.nan]))
    items = '<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.100000000000000006</Item></GDALMetadata>'
    tifffile.imwrite("globe.tif", np.array([[1, 2], [3, 4]], "i2"), extratags=[
        (33550, "d", 3, (1, 1, 0)), (33922, "d", 6, (0, 0, 0, 10, 60, 0)), (34735, "H", 8, (1, 1, 0, 1, 1024, 0, 1, 2)), (42112, "s", 0, items)])
    for bits in (4, 12):  # tifffile cannot pack them unaided
        v = RANDOM.integers(0, 1 << bits, (3, 5))
        rows = np.packbits((v[..., None] >> np.arange(bits)[::-1] & 1).reshape(3, -1).astype("u1"), axis=1).tobytes()
        tags = [(256, 5), (257, 3), (258, bits), (262, 1), (273, 86), (279, len(rows))]
        entries = b"".join(struct.pack("<HHII", tag, 4, 1, x) for tag, x in tags)
        Path(f"bits{bits}.tif").write_bytes(b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(4) + rows)
        expect(f"bits{bits}.tif", "y x", v)
    np.savez("map.npz", mask=[[0, 0], [0, 1]], lat=[5, 7], depth=[[1, 2], [3, 4]], lon=[20, 30])


def make_layouts() -> None:
    """Files for the command's tests, whose values are written out there."""
    def write(path: str, **variables: tuple[str, Any, dict[str, str]]) -> None:
        with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as f:
            for name, (dims, values, attributes) in variables.items():
                values = np.array(values, "S1" if name == "model" else "f8")
                for dim, n in zip(dims.split(), values.shape):
                    if dim not in f.dimensions:
                        f.createDimension(dim, n)
                f.createVariable(name, values.dtype, dims.split())[:] = values
                f[name].setncatts(attributes)

    days = {"units": "days since 2000-01-01"}
    for i in range(2):
        for name, unit in [("tas", "K"), ("tos", "degC")]:
            write(f"{name}_{i}.nc", time=("time", [2 * i, 2 * i + 1], days), **{name: ("time", [10 * i, 10 * i + 1], {"units": unit})})
        write(f"level{i}.nc", level=("", 850 - 350 * i, {}), v=("x", [i, 5], {"coordinates": "level"}))
        write(f"run{i}.nc", model=("letters", list(["one", "two"][i]), {}), v=("x", [i, 5], {"coordinates": "model"}))
        write(f"swath{i}.nc", lon=("y x", [[1, 2], [1, 2]], {}), lat=("y x", np.array([[0, 0], [1, 1]]) + 10 * i, {}), v=("y x", [[i, 5], [6, 7]], {}))
        write(f"cast{i}.nc", time=("time", [2 * i, 2 * i + 1], days), v=("time", [1, 2], {}), height=("", 7 + i, {}))
    write("stations.nc", lon=("station", [1, 2], {}), lat=("station", [3, 4], {}), count=("station", [2, 3], {"sample_dimension": "obs"}),
          time=("obs", [0, 1, 0, 2, 4], days), v=("obs", [10, 11, 12, 13, 14], {"coordinates": "time lat lon"}))
    write("profiles.nc", depth=("profile z", [[0, 5, 9], [1, 4, 8]], {"units": "m"}), v=("profile z", [[9, 5, 4], [8, 6, 3]], {"coordinates": "depth"}))
    np.save("flow.npy", np.stack(np.meshgrid(np.arange(9.0), -np.arange(10.0)), -1))
    write("repeats.nc", time=("time", [0, 1, 1], days), v=("time", [1, 2, 3], {}))
    write("unwritten.nc", empty=("z y x", np.full((2, 3, 3), np.nan), {}), v=("y x", np.eye(3), {}))
    with h5py.File("plain.h5", "w") as f:
        f["group/cube"], f["picture"] = np.arange(24).reshape(2, 3, 4), np.arange(675, dtype="u1").reshape(15, 15, 3)
    with h5py.File("log.h5", "w") as f:
        f["time"], f["volts"] = [0, 0.5, 2], [3, 1, 2]


def make_described() -> None:
    """Rasters whose bands and places GDAL describes, inside the file or beside it."""
    def save(name: str, v: np.ndarray, *options: str, mask: Any = None, **bands: Any) -> None:
        memory = gdal.GetDriverByName("MEM").Create("", 5, 3, len(v), gdal.GDT_Byte if v.dtype == "u1" else gdal.GDT_Int16)
        memory.SetGeoTransform([100, 2, 0.5, 50, 0.25, -2])
        memory.WriteArray(v)
        for setting, values in bands.items():
            for i, value in enumerate(values):
                getattr(memory.GetRasterBand(i + 1), "Set" + setting)(value)
        if mask is not None:
            memory.CreateMaskBand(gdal.GMF_PER_DATASET)
            memory.GetRasterBand(1).GetMaskBand().WriteArray(255 * mask)
        gdal.GetDriverByName("PNG" if name.endswith("png") else "GTiff").CreateCopy(name, memory, options=options).FlushCache()
        saved = gdal.Open(name)
        values = np.dstack([np.where(b.GetMaskBand().ReadAsArray(), b.ReadAsArray() * (b.GetScale() or 1) + (b.GetOffset() or 0), np.nan)
                            for b in map(saved.GetRasterBand, range(1, len(v) + 1))])
        corners = [gdal.ApplyGeoTransform(saved.GetGeoTransform(), *at) for at in ((0.5, 0.5), (4.5, 2.5))]
        expect(name, "y x" + " channel" * (len(v) > 1), values, corners, Unit=saved.GetRasterBand(1).GetUnitType())

    v = noise("i2", 2, 3, 5)
    save("bands.tif", v, Scale=[0.5, 2], Offset=[1, -3], NoDataValue=[int(v[0, 0, 1])] * 2, UnitType=["K", "K"])
    save("aux.tif", v, "PROFILE=BASELINE", Scale=[0.1, 1], NoDataValue=[int(v[0, 1, 1])] * 2)
    save("masked.tif", v[:1], mask=v[1] > 20)
    save("clear.tif", noise("u1", 4, 3, 5) // 40, "PHOTOMETRIC=RGB", "ALPHA=YES")
    save("grey_clear.tif", noise("u1", 2, 3, 5) // 40, "ALPHA=YES")
    save("aux.png", noise("u1", 1, 3, 5), Scale=[0.25], Offset=[7])
    for name, world in [("world.png", "world.pgw"), ("world.tif", "world.TFW"), ("world.jpg", "world.jpgw")]:
        Image.new("L", (5, 3), 77).save(name)
        Path(world).write_text("2\n0\n0\n-4\n100\n50\n")
        expect(name, "y x", np.full((3, 5), 77), [[100, 50], [108, 42]])
    for name in ("tall.png", "tall.tif", "tall.jpg"):
        Image.new("L", (5, 3), 77).save(name, dpi=(254, 127))
        expect(name, "y x", np.full((3, 5), 77), [[0, 0], [4, 4]])
    palette = np.zeros((3, 256), "u2")
    palette[:, 11] = 257 * np.array([10, 20, 240])
    tifffile.imwrite("classes.tif", np.array([[11, 41]] * 2, "u1"), colormap=palette, extratags=[(33550, "d", 3, (1, 1, 0)), (33922, "d", 6, (0,) * 6)])
    v = np.array([[[0, 0, 0], [0, 9, 0]]] * 2, "u1")
    tifffile.imwrite("collar.tif", v, photometric="rgb", extratags=[(42113, "s", 0, "0")])
    expect("collar.tif", "y x channel", np.where(v.any(2, keepdims=True), v, np.nan))


def make_calibrated() -> None:
    v = noise("u2", 3, 5)
    for name, lines, values in [("line.tif", "cf=0\nc0=-32768\nc1=2", 2.0 * v - 32768), ("square.tif", "cf=1\nc0=1\nc1=2\nc2=0.5", 1 + 2 * v + v ** 2 / 2),
                                ("rising.tif", "cf=4\nc0=3\nc1=0.01", 3 * np.exp(0.01 * v))]:
        text = f"ImageJ=1.53t\n{lines}\nvunit=HU\nunit=\\u00B5m\nyunit=nm\nxorigin=2\n"
        tifffile.imwrite(name, v, description=text, metadata=None, resolution=(2, 0.004))
        expect(name, "y x", values, [[-1, 0], [1, 0.5]], Unit="HU")
    header = "NDims = 2\nDimSize = 5 3\nElementType = MET_USHORT\nElementToIntensityFunctionSlope = 2\nElementToIntensityFunctionOffset = -9\n"
    Path("intensity.mha").write_bytes(header.encode() + b"ElementDataFile = LOCAL\n" + v.tobytes())
    expect("intensity.mha", "y x", 2.0 * v - 9)
    v = noise("u1", 2, 5, 6, 3)
    np.save("film.npy", v)
    expect("film.npy", "t y x channel", v)
    Path("photo.nrrd").write_bytes(b"NRRD0004\ntype: uchar\ndimension: 3\nsizes: 3 6 5\nencoding: raw\n\n" + v[0].tobytes())
    expect("photo.nrrd", "y x channel", v[0])
    np.save("complex.npy", v[0, ..., 0] + 1j * v[0, ..., 1])
    expect("complex.npy", "y x channel", v[0, ..., :2])


def make_encoded() -> None:
    """DICOM whose pixels are compressed, packed or looked up. GDCM compresses them."""
    def save(name: str, v: np.ndarray, colours: str = "MONOCHROME2", *more: tuple[int, str, Any]) -> pydicom.Dataset:
        d = pydicom.Dataset()
        d.SOPClassUID, d.SOPInstanceUID, d.is_implicit_VR, d.is_little_endian = "1.2.840.10008.5.1.4.1.1.7.3", "1.2.3.4", False, True
        d.NumberOfFrames, d.Rows, d.Columns, d.SamplesPerPixel = v.shape
        d.BitsAllocated, d.BitsStored, d.HighBit = 8 * v.itemsize, 8 * v.itemsize, 8 * v.itemsize - 1
        d.PixelRepresentation, d.PhotometricInterpretation, d.PlanarConfiguration = int(v.dtype.kind == "i"), colours, 0
        for element in [(0x7FE00010, "OW", v.tobytes()), *more]:
            d.add_new(*element)
        d.fix_meta_info(enforce_standard=False)
        d.file_meta.TransferSyntaxUID = pydicom.uid.ExplicitVRLittleEndian
        d.save_as(name, write_like_original=False)
        return pydicom.dcmread(name)

    for kind, v, colours, dims in [("grey", noise("i2", 2, 6, 8, 1) * 400, "MONOCHROME2", "t y x"), ("rgb", noise("u1", 1, 6, 8, 3), "RGB", "y x channel")]:
        save(f"{kind}.dcm", v, colours)
        for name, flags in [("rle", ["--rle"]), ("lossless", ["--jpeg"])]:
            subprocess.run(["gdcmconv", *flags, f"{kind}.dcm", f"{kind}_{name}.dcm"], check=True)
            expect(f"{kind}_{name}.dcm", dims, v)
    Image.new("RGB", (8, 6), (200, 90, 30)).save("frame.jpg")
    d = save("baseline.dcm", noise("u1", 2, 6, 8, 3), "YBR_FULL_422")
    d.PixelData = pydicom.encaps.encapsulate([Path("frame.jpg").read_bytes()] * 2, fragments_per_frame=3, has_bot=False)
    d["PixelData"].is_undefined_length, d["PixelData"].VR, d.file_meta.TransferSyntaxUID = True, "OB", pydicom.uid.JPEGBaseline8Bit
    d.save_as("baseline.dcm")
    expect("baseline.dcm", "t y x channel", [np.asarray(Image.open("frame.jpg"))] * 2)
    pairs = np.array([[10, 20, 128, 128], [30, 40, 128, 128]], "u1")
    save("paired.dcm", noise("u1", 1, 2, 2, 3), "YBR_FULL_422", (0x7FE00010, "OB", pairs.tobytes()))
    expect("paired.dcm", "y x channel", pairs[:, :2].repeat(3))
    v = noise("u1", 3, 3, 5, 1) // 50
    save("bits.dcm", v, "MONOCHROME2", (0x280100, "US", 1), (0x280101, "US", 1), (0x7FE00010, "OB", np.packbits(v, bitorder="little").tobytes()))
    expect("bits.dcm", "t y x", v)

    v = np.arange(-6, 6, dtype="i2").reshape(1, 3, 4, 1)
    save("padded.dcm", v, "MONOCHROME1", (0x280120, "SS", -3), (0x280121, "SS", -5), (0x281053, "DS", 2), (0x281052, "DS", 1), (0x280034, "IS", [3, 2]))
    expect("padded.dcm", "y x", np.where((v >= -5) & (v <= -3), np.nan, 2 * v + 1), [[0, 0], [3, 3]], Note="white")
    save("dose.dcm", v, "MONOCHROME2", (0x281053, "DS", 1), (0x3004000E, "DS", 0.25), (0x30040002, "CS", "GY"))
    expect("dose.dcm", "y x", v / 4, Unit="Gy")
    table = pydicom.Dataset()
    table.add_new(0x283002, "SS", [4, -2, 16])
    table.add_new(0x283006, "US", [7, 50, 900, 40000])
    d = save("table.dcm", v, "MONOCHROME2", (0x283000, "SQ", [table]))
    expect("table.dcm", "y x", pixel_util.apply_modality_lut(d.pixel_array, d))
    tables = [e for i in (1, 2, 3) for e in [(0x281100 + i, "US", [8, 2, 16]), (0x281200 + i, "OW", (noise("u2", 8) * 257).tobytes())]]
    d = save("palette.dcm", (v + 6).astype("u1"), "PALETTE COLOR", *tables)
    expect("palette.dcm", "y x channel", pixel_util.apply_color_lut(d.pixel_array, d) >> 8)


def make_projected() -> None:
    v = noise("i2", 3, 5)
    v[1, 2] = -99
    for name, system in [
        ("utm.tif", "EPSG:32733"), ("utm.asc", "EPSG:32733"), ("feet.tif", "+proj=lcc +lat_1=41 +lat_2=40 +lat_0=39 +lon_0=-74 +x_0=300000 +units=us-ft"),
        ("tangent.tif", "+proj=lcc +lat_1=41 +lat_0=41 +lon_0=-74 +k=0.99 +ellps=intl"), ("polar.tif", "+proj=stere +lat_0=-90 +lat_ts=-65 +lon_0=30"),
        ("albers.tif", "+proj=aea +lat_1=20 +lat_2=50 +lat_0=30 +lon_0=10 +y_0=500"), ("modis.tif", "+proj=sinu +lon_0=5 +R=6371007.181"),
        ("zone.tif", "+proj=utm +zone=25 +south +ellps=GRS80"), ("mercator.tif", "+proj=merc +lat_ts=40 +lon_0=5"), ("moll.tif", "+proj=moll +R=6371000"),
    ]:
        memory = gdal.GetDriverByName("MEM").Create("", 5, 3, 1, gdal.GDT_Int16)
        memory.SetGeoTransform([4e5, 1000, 0, 2e6, 0, -1000])
        memory.SetProjection(pyproj.CRS(system).to_wkt())
        memory.WriteArray(v)
        memory.GetRasterBand(1).SetNoDataValue(-99)
        gdal.Translate(name, memory).FlushCache()
        expect(name, "y x", np.where(v == -99, np.nan, v), [[400500, 1999500], [404500, 1997500]], Place=pyproj.Proj(system)(404500, 1997500, inverse=True))
    gdal.Translate("swiss.tif", "utm.tif", outputSRS="EPSG:2056").FlushCache()
    expect("swiss.tif", "y x", np.where(v == -99, np.nan, v), Note="EPSG:2056")
    Path("wrapped.txt").write_text("NCOLS 3\r\nNROWS 2\r\nXLLCENTER 0,5\r\nYLLCENTER 7\r\nDX 2\r\nDY 3\r\n" + "1,5000000000000 2,00000000000000\r\n" * 3)
    expect("wrapped.txt", "y x", [1.5, 2] * 3, [[0.5, 10], [4.5, 7]])


def make_features() -> None:
    """Each file has a twin, which is what GDAL converts it to."""
    def square(low: float, high: float, clockwise: bool) -> list[list[float]]:
        return [[low, low], [low, high], [high, high], [high, low], [low, low]][::1 if clockwise else -1]

    with shapefile.Writer("lakes", encoding="cp1251") as w:
        for field in [("name", "C", 12), ("depth", "N", 8, 2), ("seen", "D")]:
            w.field(*field)
        w.poly([square(0, 9, True), square(3, 6, True), square(1, 8, False), square(4, 5, False)])  # a pond on an island in a lake
        w.record("Байкал", 1.5, "20010203")
        w.null()
        w.record("none", None, None)
    Path("lakes.cpg").write_text("1251")
    with shapefile.Writer("roads") as w:
        w.field("lanes", "N", 2)
        w.linez([[[0, 0, 5], [1, 2, 6]], [[3, 3, 7], [4, 5, 8], [6, 7, 9]]])
        w.record(2)
    with shapefile.Writer("wells") as w:
        w.field("name", "C", 4)
        for name, x in [("a", 5e5), ("gone", 1), ("b", 6e5)]:
            w.pointz(x, 0, -30)
            w.record(name)
    Path("wells.dbf").write_bytes(Path("wells.dbf").read_bytes().replace(b" gone", b"*gone"))
    Path("wells.prj").write_text(pyproj.CRS(32633).to_wkt("WKT1_ESRI"))
    with zipfile.ZipFile("lakes.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(Path().glob("lakes.[sdc]*")):
            archive.writestr(zipfile.ZipInfo(f"folder/{path}"), path.read_bytes())
    fields = [{"type": "Polygon", "arcs": [arcs], "properties": {"crop": crop}} for arcs, crop in [([0, 1], "rye"), ([2, -1], "oats")]]
    topology = {"type": "Topology", "transform": {"scale": [0.5, 2], "translate": [10, 50]},
                "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]],
                "objects": {"fields": {"type": "GeometryCollection", "geometries": fields}, "gate": {"type": "Point", "coordinates": [2, 1]}}}
    Path("fields.topojson").write_text(json.dumps(topology))
    for name in ("lakes.shp", "roads.shp", "wells.shp", "fields.topojson"):
        stem = Path(name).stem
        gdal.VectorTranslate(f"{stem}.geojson", name, layers=[stem], selectFields=["crop"] if stem == "fields" else None).FlushCache()


def real() -> None:
    for name, dims in [("example4d.nii.gz", "t z y x"), ("anatomical.nii", "z y x"), ("avg152T1_RL_nifti.nii.gz", "z y x")]:
        nifti(f"medical/{name}", dims)
    for path in Path().glob("medical/*.mh?"):
        from_vtk(path, vtk.vtkMetaImageReader())
    for path in [*Path().glob("volumes/*.nhdr"), Path("medical/stent.nrrd"), *Path().glob("medical/Ball*.n*")]:
        if path.parent.name == "volumes":
            content = next(path.parent.glob(path.stem + ".raw*")).read_bytes()
            expect(path, "z y x", np.frombuffer(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content, "u1"))
        elif path.stem == "stent":
            expect(path, "z y x", np.frombuffer(gzip.decompress(path.read_bytes().split(b"\n\n", 1)[1]), "<f4"))
        else:
            expect(path, "z y x", np.fromfile("medical/BallBinary30x30x30.raw", "<i2"), [[0] * 3, [29] * 3])
    from_vtk("medical/ironProt.vtk", vtk.vtkStructuredPointsReader())
    dicom("medical/CT5N")
    for path in [*Path().glob("*/*.png"), *Path().glob("*/*dem*.tif"), *Path().glob("*/*.npy")]:
        v = np.load(path) if path.suffix == ".npy" else np.asarray(Image.open(path))
        expect(path, "y x" + " channel" * (v.ndim == 3), np.where(v == -9999, np.nan, v))
    for path in Path().glob("*/*dem*.tif"):
        with tifffile.TiffFile(path) as f:
            step, corner = np.array(f.geotiff_metadata["ModelPixelScale"][:2]) * [1, -1], f.geotiff_metadata["ModelTiepoint"][3:5]
            want[str(path)]["Corners"] = [list(corner + step * at) for at in (0.5, np.array(f.pages[0].shape[::-1]) - 0.5)]
    expect("medical/test2d_ascii.nrrd", "y x", np.arange(1, 28), [[0, 0], [2 * 1.0458, 16]])
    expect("medical/test_simple4d_raw.nrrd", "t z y x", np.frombuffer(Path("medical/test_simple4d_raw.nrrd").read_bytes()[-9:-1], "<f8"))
    expect("elevation/mri.tif", "z y x", tifffile.imread("elevation/mri.tif"))
    expect("elevation/4D-series.ome.tif", "t z y x", tifffile.imread("elevation/4D-series.ome.tif"))


def main() -> None:
    here, folders = Path(__file__).resolve().parent, [Path(p).resolve() for p in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(here / "scans.zip", "w") as archive:
        os.chdir(scratch)
        for make in (make_nifti, make_text_headers, make_vtk, make_dicom, make_pictures, make_numpy, make_parts,
                     make_series, make_voxels, make_rasters, make_layouts, make_described, make_calibrated, make_encoded, make_projected, make_features):
            make()
        Path("digests.json").write_text(json.dumps(want))
        for path in sorted(p for p in Path().rglob("*") if p.is_file()):
            archive.writestr(zipfile.ZipInfo(str(path)), path.read_bytes(), zipfile.ZIP_DEFLATED)
    for folder in folders:
        want.clear()
        os.chdir(folder)
        real()
        (here / "real.json").write_text(json.dumps(want, sort_keys=True).replace("}, ", "},\n") + "\n")


if __name__ == "__main__":
    main()
