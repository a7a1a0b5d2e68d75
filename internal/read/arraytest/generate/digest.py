"""Digests of arrays as their reference libraries read them."""

import zlib
from pathlib import Path
from typing import Any

import cftime
import h5py
import netCDF4
import numpy as np

Digest = dict[str, Any]


def noise(shape: tuple[int, ...], dtype: Any = "f4") -> Any:
    """Synthetic values in which no two neighbours agree, and which compress a little."""
    n = np.arange(int(np.prod(shape)), dtype="i8")
    whole = (n * n // 7 + 3 * n) % 101 + 1
    kind = np.dtype(dtype).kind
    values = whole * (1 + 256 ** (np.dtype(dtype).itemsize - 1)) // 2 if kind in "iu" else whole / 8
    return (values if kind == "u" else values * (-1) ** n).astype(dtype).reshape(shape)


def digest(values: Any, rounded: bool = False) -> Digest:
    """A checksum of exact values, or a sample of those that arithmetic has rounded."""
    values = np.ma.asarray(values)
    result: Digest = {"shape": list(values.shape)}
    if values.dtype.kind in "SUO":
        texts = [t.decode() if isinstance(t, bytes) else str(t) for t in values.filled("").ravel()]
        return result | {"checksum": zlib.crc32("".join(t.rstrip() + "\n" for t in texts).encode())}
    floats = np.ma.filled(values.astype("<f8"), np.nan).ravel()
    gaps = np.isnan(floats)
    if not rounded:
        return result | {"checksum": zlib.crc32(np.where(gaps, -1e300, floats).astype("<f8").tobytes())}
    there = floats[~gaps]
    return result | {"gaps": zlib.crc32(gaps.tobytes()), "sample": there[:: len(there) // 16 + 1].tolist()}


def refusal(cause: str) -> Digest:
    return {"refusal": cause}


def seconds(values: Any, units: str, calendar: str) -> Any:
    calendar = calendar.replace("365_days", "365_day")
    dates = cftime.num2date(values, units.replace("0000-00-00", "0000-01-01"), calendar)
    return np.ma.masked_array(cftime.date2num(dates, "seconds since 1970-01-01", calendar), np.ma.getmask(values))


def netcdf_digests(path: Path) -> dict[str, Digest]:
    found: dict[str, Digest] = {}
    with netCDF4.Dataset(path) as file:
        groups = [file]
        for group in groups:
            groups.extend(group.groups.values())
            owners = {v.bounds: v for v in group.variables.values() if "bounds" in v.ncattrs()}
            for name, v in group.variables.items():
                found[f"{group.path}/{name}".lstrip("/")] = netcdf_digest(v, owners.get(name, v))
    return found


def netcdf_digest(v: Any, owner: Any) -> Digest:
    if isinstance(v.datatype, netCDF4.VLType) and v.dtype is not str:
        return refusal("sequences of variable length")
    values, dims, units = v[...], v.get_dims(), getattr(owner, "units", "")
    if v.name == "unpacked_range":  # netCDF4 ignores a range in these units
        values = np.ma.masked_outside(values, *v.valid_range)
    if v.dtype == "S1":
        values = netCDF4.chartostring(np.ma.filled(values, b"")) if dims else np.array("")
        dims = dims[:-1]
    if units.startswith("months since"):  # cftime refuses these
        months = np.datetime64(f"{units[13:17]}-01") + np.asarray(values)
        result = digest(months.astype("M8[s]").astype("i8"))
    elif " since " in units:
        result = digest(seconds(values, units, getattr(owner, "calendar", "standard")))
    else:
        result = digest(values, rounded="scale_factor" in v.ncattrs())
    return result | {"dims": [f"{d.group().path}/{d.name}".lstrip("/") for d in dims]}


def hdf5_digests(path: Path) -> dict[str, Digest]:
    found: dict[str, Digest] = {}

    def add(name: str, values: Any) -> None:
        if values.dtype.kind == "c":
            values = values.view([(part, values.real.dtype) for part in "ri"])
        for member in values.dtype.names or ():
            if values.dtype[member].shape:
                found[f"{name}/{member}"] = refusal("elements that are arrays")
            else:
                add(f"{name}/{member}", values[member])
        if not values.dtype.names:
            found[name] = digest(values)

    def visit(group: Any) -> None:
        for key in group:
            item, name = group.get(key), f"{group.name}/{key}".lstrip("/")
            if isinstance(item, h5py.Dataset) and "refusal" in item.attrs:
                found[name] = refusal(item.attrs["refusal"])
            elif isinstance(item, h5py.Dataset) and item.shape is None:
                add(name, np.zeros(0))
            elif isinstance(item, h5py.Dataset):
                values = (file[item.attrs["twin"]] if "twin" in item.attrs else item)[...]
                add(name, values * item.attrs["scale_factor"] if "scale_factor" in item.attrs else values)
            elif isinstance(item, h5py.Group) and key != "circle":
                visit(item)

    with h5py.File(path) as file:
        visit(file)
    return found
