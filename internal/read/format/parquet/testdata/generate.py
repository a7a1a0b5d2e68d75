"""Writes pyarrow.zip: one synthetic table in each of pyarrow's encodings, what pyarrow reads from it, and frames of pandas."""

import json
import os
import tempfile
import zipfile
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

ROWS = 40


def table() -> Any:
    random = np.random.default_rng(1)
    gaps = random.random(ROWS) < 0.2
    columns = {t: pa.array(random.integers(np.iinfo(t).min, np.iinfo(t).max, ROWS, t), mask=gaps) for t in ("i1", "u2", "i4", "u4")}
    columns |= {t: pa.array(random.normal(size=ROWS).astype(t), mask=gaps) for t in ("f2", "f4", "f8")}
    columns |= {unit: pa.array(random.integers(-2e9, 2e9, ROWS).astype("M8[s]").astype(f"M8[{unit}]"), mask=gaps) for unit in ("ms", "ns")}
    columns |= {f"decimal{n}": pa.array([Decimal(int(k)) / 4 for k in random.integers(-99, 99, ROWS)], pa.decimal128(n, 2), mask=gaps) for n in (5, 30)}
    columns["i8"] = pa.array(random.integers(-2**52, 2**52, ROWS))
    columns["flag"] = pa.array(random.random(ROWS) < 0.5, mask=gaps)
    columns["word"] = pa.array(random.choice(["alpha", "alphabet", "NA", "東京"], ROWS), mask=gaps)
    columns["inner"] = pa.StructArray.from_arrays([columns["f8"]], ["x"], mask=pa.array(np.roll(gaps, 1)))
    return pa.table(columns)


def plain(cell: Any) -> Any:
    """A cell as avid holds it."""
    if isinstance(cell, bool):
        return str(cell).lower()
    if hasattr(cell, "year"):
        return pd.Timestamp(cell).timestamp()
    return cell if cell is None or isinstance(cell, str) else float(cell)


def write() -> None:
    whole = table()
    deltas = dict.fromkeys(["i1", "i4", "u4", "i8", "ns"], "DELTA_BINARY_PACKED") | {"word": "DELTA_BYTE_ARRAY", "flag": "RLE"}
    splits = dict.fromkeys(["f2", "f4", "f8", "i4", "decimal30"], "BYTE_STREAM_SPLIT") | {"word": "DELTA_LENGTH_BYTE_ARRAY"}
    settings: dict[str, dict[str, Any]] = {
        "snappy": {"row_group_size": 25},
        "gzip": {"version": "1.0", "use_deprecated_int96_timestamps": True},
        "brotli": {"dictionary_pagesize_limit": 20, "write_batch_size": 8, "data_page_size": 30},
        "lz4": {"store_decimal_as_integer": True, "use_dictionary": False},
        "zstd": {"data_page_version": "2.0", "use_dictionary": False, "column_encoding": deltas},
        "none": {"use_dictionary": False, "column_encoding": splits},
    }
    for compression, more in settings.items():
        pq.write_table(whole, f"{compression}.parquet", compression=compression, write_statistics=False, store_schema=False, **more)
    read = pq.read_table("snappy.parquet").flatten().to_pydict()
    Path("values.json").write_text(json.dumps({name.replace(".", "/"): [plain(cell) for cell in cells] for name, cells in read.items()}))
    os.mkdir("pandas")
    frame = pd.DataFrame({"month": pd.period_range("1969-12", periods=2, freq="M"), "wait": np.array([1500, 10**10], "m8[ms]").astype("m8[ns]")})
    frame.set_axis(pd.RangeIndex(2000, 2020, 10, name="year")).to_parquet("pandas/counted.parquet")
    frame[["month"]].set_axis(pd.date_range("2020-01-01", periods=2)).to_parquet("pandas/dated.parquet")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(Path(__file__).resolve().with_name("pyarrow.zip"), "w") as archive:
        os.chdir(scratch)
        write()
        for path in sorted(p for p in Path().rglob("*") if p.is_file()):
            archive.writestr(zipfile.ZipInfo(path.as_posix()), path.read_bytes(), zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
