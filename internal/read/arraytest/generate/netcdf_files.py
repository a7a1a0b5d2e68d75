"""NetCDF files in every format, with the conventions that netCDF4-python applies."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from digest import noise


def add(file: Any, name: str, dims: str, values: Any, **attributes: Any) -> None:
    """Writes a variable's values exactly as given."""
    values = np.asarray(values)
    options = {"zlib": True} if file.data_model.startswith("NETCDF4") and values.ndim > 1 else {}
    v = file.createVariable(name, values.dtype, dims.split(), fill_value=attributes.pop("fill", None), **options)
    v.set_auto_maskandscale(False)
    v.setncatts(attributes)
    v[...] = values


def common(file: Any, wide: bool) -> None:
    for name, length in (("time", None), ("y", 3), ("x", 5), ("two", 2), ("letters", 6)):
        file.createDimension(name, length)
    add(file, "time", "time", [0.5, 59, 360, 1e5], units="days since 1500-01-01", calendar="360_day", bounds="ends")
    add(file, "ends", "time two", [[0.0, 1], [1, 60], [60, 400], [400, 2e5]])
    add(file, "y", "y letters", netCDF4.stringtochar(np.array(["north", "middle", "s"], "S6")))
    add(file, "scalar", "", 4.25)
    for dtype in "i1 i2 i4 f4 f8".split() + wide * "u1 u2 u4 i8 u8".split():
        add(file, f"fixed_{dtype}", "y x", noise((3, 5), dtype))
        add(file, f"record_{dtype}", "time y x", noise((4, 3, 5), dtype))
        add(file, f"default_{dtype}", "two", np.array([1, netCDF4.default_fillvals[dtype]], dtype))
    shorts = np.array([-32767, -1, 0, 50, 101], "i2")
    add(file, "filled", "x", shorts, fill=0)
    add(file, "several", "x", shorts, missing_value=np.array([-1, 101], "i2"))
    add(file, "ranged", "x", shorts, valid_range=np.array([0, 100], "i2"), scale_factor=0.1)
    add(file, "limited", "x", shorts.astype("f4"), valid_min=np.float32(0), valid_max=np.float32(50))
    add(file, "packed", "x", shorts, scale_factor=np.float32(0.01), add_offset=np.float32(273.15), fill=-1)
    add(file, "unpacked_range", "x", shorts, scale_factor=0.01, add_offset=477.65, valid_range=[185.16, 478.16])
    add(file, "unsigned", "x", np.array([-128, -2, -1, 0, 127], "i1"), _Unsigned="true", fill=-1)
    add(file, "unsigned_range", "x", shorts, _Unsigned="true", valid_range=np.array([1, -6], "i2"))
    for calendar in ("standard", "julian", "noleap", "all_leap", "proleptic_gregorian"):
        hours = np.array([0, 13e6, 14e6, 17e6 + 0.25, -9])
        add(file, calendar, "x", hours, units="hours since 1-1-1 00:00:0.0", calendar=calendar, fill=-9)
    add(file, "zoned", "two", [0.0, 1], units="minutes since 1992-10-8 15:15:42 -06:00")
    add(file, "julian_day", "two", [0.0, 2451545], units="days since -4713-01-01 12:00:00")


def enhanced(file: Any) -> None:
    file.createVariable("short", "f4", ("time", "x"))[:2] = noise((2, 5))
    file.createVariable("x", "i4", ("y", "x"))[:] = noise((3, 5), "i4")
    file.createVariable("unfilled", "u1", ("two",), fill_value=False)[:] = [255, 1]
    file.createVariable("names", str, ("two",))[:] = np.array(["Åland", "b"], object)
    file.createVariable("ragged", file.createVLType("i4", "list"), ("two",))
    cover = file.createEnumType("u1", "cover", {"clear": 0, "cloud": 1, "unknown": 255})
    file.createVariable("sky", cover, ("two",), fill_value=255)[:] = [1, 0]
    inner = file.createGroup("outer").createGroup("inner")
    inner.createDimension("y", None)
    add(inner, "v", "x y", noise((5, 2)))


def write(folder: Path) -> None:
    formats = {"cdf1": "NETCDF3_CLASSIC", "cdf2": "NETCDF3_64BIT_OFFSET", "cdf5": "NETCDF3_64BIT_DATA"}
    for name, form in (formats | {"restricted": "NETCDF4_CLASSIC", "enhanced": "NETCDF4"}).items():
        with netCDF4.Dataset(folder / f"{name}.nc", "w", format=form) as file:
            common(file, wide=name in ("cdf5", "enhanced"))
            if name == "enhanced":
                enhanced(file)
    for name, records in (("lone-record", 4), ("no-records", 0)):
        with netCDF4.Dataset(folder / f"{name}.nc", "w", format="NETCDF3_CLASSIC") as file:
            file.createDimension("time", None)
            file.createDimension("x", 3)
            add(file, "v", "time x", noise((records, 3), "i2"))
