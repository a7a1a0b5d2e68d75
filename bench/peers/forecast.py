"""The first picture from a GRIB file by cfgrib and matplotlib, and the making of that file."""

import sys
from pathlib import Path

import numpy as np

ROWS, COLUMNS = 721, 1440
LEVELS = (1000, 925, 850, 700, 600, 500, 400, 300, 250, 200)


def generate(path: str, messages: str) -> None:
    """Synthetic temperatures in simple packing of 16 bits, as ERA5 has them. The messages differ only in their headers."""
    import eccodes

    message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib2")
    grid = {"Ni": COLUMNS, "Nj": ROWS, "iDirectionIncrement": 250000, "jDirectionIncrement": 250000, "bitsPerValue": 16}
    corners = {"latitudeOfFirstGridPoint": 90 * 10**6, "latitudeOfLastGridPoint": -90 * 10**6, "longitudeOfLastGridPoint": 359750000}
    for key, value in (grid | corners).items():
        eccodes.codes_set(message, key, value)
    y, x = np.meshgrid(np.linspace(-np.pi / 2, np.pi / 2, ROWS), np.linspace(0, 2 * np.pi, COLUMNS), indexing="ij")
    eccodes.codes_set_values(message, (250 + 45 * np.cos(y) + 5 * np.sin(5 * x) * np.sin(7 * y)).ravel())
    partial = Path(path).with_suffix(".partial")
    partial.parent.mkdir(parents=True, exist_ok=True)
    with partial.open("wb") as file:
        for i in range(int(messages)):
            eccodes.codes_set(message, "forecastTime", 3 * (i // len(LEVELS)))
            eccodes.codes_set(message, "level", LEVELS[i % len(LEVELS)])
            eccodes.codes_write(message, file)
    partial.replace(path)


def draw(path: str, picture: str) -> None:
    import matplotlib
    import xarray

    matplotlib.use("agg")
    field = xarray.open_dataset(path, engine="cfgrib", backend_kwargs={"indexpath": ""})["t"].isel(step=0, isobaricInhPa=0)
    field.plot.imshow(figsize=(10, 7)).figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    (generate if sys.argv[1] == "generate" else draw)(*sys.argv[2:])
