"""Writes synthetic messages, and what ecCodes reads from them, to ../testdata.

If AVID_DATA is set, it also sums up each message of the real files there.
"""

import base64
import gzip
import io
import itertools
import json
import os
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import eccodes
import numpy as np
from PIL import Image

Case = dict[str, Any]

TESTDATA = Path(__file__).parent.parent / "testdata"
COLUMNS, ROWS, GAP = 13, 7, 9999.0


def corners(first: tuple[float, float], last: tuple[float, float] | None = None) -> Case:
    keys = {"longitudeOfFirstGridPointInDegrees": first[0], "latitudeOfFirstGridPointInDegrees": first[1]}
    return keys if last is None else keys | {"longitudeOfLastGridPointInDegrees": last[0], "latitudeOfLastGridPointInDegrees": last[1]}


SIZE = {"Ni": COLUMNS, "Nj": ROWS}
STEPS = {"iDirectionIncrementInDegrees": 2.0, "jDirectionIncrementInDegrees": 3.0}
REGION = SIZE | corners((350.0, 58.0), (14.0, 40.0)) | STEPS
PLANE = SIZE | {"jScansPositively": 1, "DxInMetres": 90000, "DyInMetres": 80000}
POLE = {"latitudeOfSouthernPoleInDegrees": -40.0, "longitudeOfSouthernPoleInDegrees": 10.0}
CONE = {"LoVInDegrees": 262.0, "Latin1InDegrees": 33.0, "Latin2InDegrees": 45.0}
GRIDS: dict[str, tuple[str, Case]] = {
    "regular": ("regular_ll_sfc", REGION),
    "rotated": ("rotated_ll_sfc", SIZE | corners((348.0, 9.0), (12.0, -9.0)) | STEPS | POLE),
    "gaussian": ("regular_gg_sfc", {"Ni": 4, "iDirectionIncrementInDegrees": 30.0, "longitudeOfLastGridPointInDegrees": 90.0}),
    "lambert": ("regular_ll_sfc", {"gridType": "lambert"} | PLANE | corners((250.0, 30.0)) | CONE),
    "north": ("polar_stereographic_sfc", PLANE | corners((230.0, 60.0)) | {"orientationOfTheGridInDegrees": 255.0}),
}


def message(sample: str, keys: Case, packing: Case | None = None, points: int = COLUMNS * ROWS, gaps: bool = False) -> bytes:
    handle = eccodes.codes_grib_new_from_samples(sample)
    for key, value in (keys | {"bitsPerValue": 13} | (packing or {})).items():
        if key != "packingType":
            (eccodes.codes_set_array if isinstance(value, list) else eccodes.codes_set)(handle, key, value)
    values = 280 + 9 * np.sin(np.arange(points) / 5) + np.arange(points) ** 2 % 7
    if gaps:
        eccodes.codes_set(handle, "bitmapPresent", 1)
        values[3::5] = GAP
    eccodes.codes_set_values(handle, values)
    if packing and "packingType" in packing:
        eccodes.codes_set(handle, "packingType", packing["packingType"])
    return bytes(eccodes.codes_get_message(handle))


def case(name: str, stored: bytes, **known: Any) -> Case:
    """What ecCodes reads from a message, but for what is known otherwise."""
    found = {"name": name, "message": base64.b64encode(stored).decode()} | known
    if "refusal" not in known:
        handle = eccodes.codes_new_from_message(stored)
        for own, key in (("values", "values"), ("lons", "longitudes"), ("lats", "latitudes")):
            if own not in found:
                found[own] = eccodes.codes_get_array(handle, key).tolist()
    return found


def grids(edition: int) -> Iterator[Case]:
    for name, (sample, keys) in GRIDS.items():
        more = {"LaDInDegrees": 33.0 if name == "lambert" else 60.0, "shapeOfTheEarth": 6} if edition == 2 and "DxInMetres" in keys else {}
        yield case(f"{name}{edition}", message(f"{sample}_grib{edition}", keys | more, points=4 * 64 if name == "gaussian" else COLUMNS * ROWS))
    rows = {"N": 2, "Nj": 4, "pl": [4, 8, 8, 4]} | corners((0.0, 59.444), (315.0, -59.444))
    yield case(f"reduced{edition}", message(f"reduced_gg_pl_32_grib{edition}", rows, points=24))
    part = {"N": 2, "Nj": 2, "pl": [4, 8]} | corners((45.0, 59.444), (180.0, 19.876))
    yield case(f"reduced region{edition}", message(f"reduced_gg_pl_32_grib{edition}", part, points=6))
    steps = {"DiInMetres": 90000, "DjInMetres": 90000, "LaDInDegrees": 20.0}
    keys = {"gridType": "mercator"} | SIZE | corners((175.0, 10.0), (185.3, 15.0)) | {"jScansPositively": 1} | steps
    yield case(f"mercator{edition}", message(f"regular_ll_sfc_grib{edition}", keys))


def scans(edition: int) -> Iterator[Case]:
    """ecCodes does not place the points of every mode, so these follow the flags' definitions."""
    for west, north, columns, alternate in itertools.product((0, 1), (0, 1), (0, 1), range(edition)):
        lons, lats = (-10 + 2.0 * np.arange(COLUMNS))[:: 1 - 2 * west], (58 - 3.0 * np.arange(ROWS))[:: 1 - 2 * north]
        mode = {"scanningMode": 128 * west + 64 * north + 32 * columns + 16 * alternate}
        stored = message(f"regular_ll_sfc_grib{edition}", REGION | corners((lons[0] % 360, lats[0]), (lons[-1] % 360, lats[-1])) | mode)
        lon, lat = np.meshgrid(lons, lats, indexing="ij" if columns else "xy")
        if alternate:
            lon[1::2], lat[1::2] = lon[1::2, ::-1].copy(), lat[1::2, ::-1].copy()
        yield case(f"scan{edition} {mode['scanningMode']}", stored, lons=lon.ravel().tolist(), lats=lat.ravel().tolist())


def packed(numbers: list[int], widths: list[int]) -> bytes:
    digits = "".join(f"{n:0{width}b}" for n, width in zip(numbers, widths) if width)
    return bytes(int(digits[at : at + 8].ljust(8, "0"), 2) for at in range(0, len(digits), 8))


def repacked(five: bytes, body: bytes) -> bytes:
    """A message with the given section 5, and the given body in section 7."""
    plain = message("regular_ll_sfc_grib2", REGION)
    head = plain[: eccodes.codes_get(eccodes.codes_new_from_message(plain), "offsetSection5")]
    whole = head + five + struct.pack(">IBBIB", 6, 6, 255, 5 + len(body), 7) + body + b"7777"
    return whole[:8] + struct.pack(">Q", len(whole)) + whole[16:]


def differenced(order: int) -> bytes:
    """Complex packing with marks for gaps, which ecCodes reads but does not write. Each row is a group."""
    numbers = np.arange(COLUMNS * ROWS) ** 2 % 50 + 100
    present = np.arange(COLUMNS * ROWS) % 9 != 1
    present[2 * COLUMNS : 3 * COLUMNS] = False
    differences = np.diff(numbers[present], order)
    stream = np.full(COLUMNS * ROWS, -1)
    stream[present] = np.r_[[0] * order, differences - differences.min()]
    rows = stream.reshape(ROWS, COLUMNS)
    references = [int(row[row >= 0].min()) if row.max() >= 0 else 255 for row in rows]
    widths = [8 if row.max() >= 0 else 0 for row in rows]
    body = struct.pack(f">{order + 1}H", *numbers[present][:order], 0x8000 - differences.min())
    body += packed(references, [8] * ROWS) + packed(widths, [4] * ROWS)
    body += packed(np.where(rows < 0, 255, rows - np.c_[references]).ravel().tolist(), np.repeat(widths, COLUMNS).tolist())
    five = struct.pack(">IBIHfHHBBBBffI", 49, 5, stream.size, 3, 2.5, 0x8001, 1, 8, 0, 1, 1, GAP, GAP, ROWS)
    five += struct.pack(">BBIBIBBB", 0, 4, COLUMNS, 1, COLUMNS, 0, order, 2)
    return repacked(five, body)


def pictured(bits: int) -> bytes:
    """PNG packing, which ecCodes cannot write for so small a grid."""
    octets = (np.arange(ROWS * COLUMNS * bits // 8) ** 2 % 251).astype("u1")
    pixels = octets.view("<u2").reshape(ROWS, COLUMNS) if bits == 16 else octets.reshape(ROWS, COLUMNS, -1).squeeze()
    body = io.BytesIO()
    Image.fromarray(pixels).save(body, "png")
    return repacked(struct.pack(">IBIHfHHBB", 21, 5, ROWS * COLUMNS, 41, 2.5, 0x8001, 1, bits, 0), body.getvalue())


def packings() -> Iterator[Case]:
    sample = "regular_ll_sfc_grib2"
    for kind, gaps in itertools.product(("simple", "complex", "complex_spatial_differencing", "ccsds", "ieee"), (False, True)):
        for bits in (7, 13, 24) if kind in ("simple", "ccsds") else (13,):
            keys = {"packingType": f"grid_{kind}", "bitsPerValue": bits}
            yield case(f"{kind} {bits} {gaps}", message(sample, REGION, keys, gaps=gaps))
    yield case("bitmap1", message("regular_ll_sfc_grib1", REGION, {"decimalScaleFactor": 2}, gaps=True))
    yield case("constant", bytes(eccodes.codes_get_message(eccodes.codes_grib_new_from_samples(sample))))
    for bits in (8, 16, 24, 32):
        yield case(f"png {bits}", pictured(bits))
    for order in (1, 2):
        yield case(f"differences {order}", differenced(order))
    yield case("jpeg", message(sample, REGION, {"packingType": "grid_jpeg"}), refusal="JPEG 2000")
    yield case("second order", message("regular_ll_sfc_grib1", REGION, {"packingType": "grid_second_order"}), refusal="second-order")
    for edition in (1, 2):
        spectral = eccodes.codes_get_message(eccodes.codes_grib_new_from_samples(f"sh_sfc_grib{edition}"))
        yield case(f"spectral{edition}", spectral, refusal="spectral")


def forecast(edition: int) -> bytes:
    """An ensemble out of order, in which each value spells its own step, member and level. One field is absent."""
    stored = b""
    fields = [("t", step, number, level) for level in (850, 500) for number in (2, 1) for step in (6, 0)][:-1] + [("2t", 6, 1, 2)]
    for name, step, number, level in fields:
        handle = eccodes.codes_grib_new_from_samples(f"regular_ll_{'pl' if name == 't' else 'sfc'}_grib{edition}")
        member = {"productDefinitionTemplateNumber": 1} if edition == 2 else {}
        own = {"shortName": name, "dataDate": 20240229, "dataTime": 1800, "step": step, "number": number}
        for key, value in (member | own | ({"level": level} if name == "t" else {}) | REGION).items():
            eccodes.codes_set(handle, key, value)
        eccodes.codes_set_values(handle, np.full(COLUMNS * ROWS, 100.0 * level + 10 * number + step))
        stored += b"BULLETIN\r\n" + eccodes.codes_get_message(handle)
    return stored


def summaries(path: Path) -> Iterator[Case]:
    eccodes.codes_grib_multi_support_on()
    with path.open("rb") as file:
        while handle := eccodes.codes_grib_new_from_file(file):
            values = eccodes.codes_get_values(handle)
            own = {"name": "shortName", "date": "validityDate", "clock": "validityTime"}
            yield {name: eccodes.codes_get(handle, key) for name, key in own.items()} | {"sum": values[values != GAP].sum()}


def write(name: str, content: Any) -> None:
    (TESTDATA / name).write_bytes(gzip.compress(json.dumps(content).encode(), mtime=0))


if __name__ == "__main__":
    write("synthetic.json.gz", [*grids(1), *grids(2), *scans(1), *scans(2), *packings()])
    for number in (1, 2):
        (TESTDATA / f"synthetic-ensemble.grib{number}").write_bytes(forecast(number))
    if "AVID_DATA" in os.environ:
        write("real.json.gz", {path.name: list(summaries(path)) for path in sorted(Path(os.environ["AVID_DATA"], "more/grib").iterdir())})
