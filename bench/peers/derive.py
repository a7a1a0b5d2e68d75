"""xarray deriving an anomaly, and the making of a synthetic file like a reanalysis."""

from pathlib import Path

import netCDF4
import numpy as np
import xarray
from serve import Work, serve

HOURS, ROWS, COLUMNS = 360, 721, 1440
SCALE, OFFSET = 0.002, 270.0


def generate(path: str) -> Work:
    """Hourly temperatures with a daily cycle and noise, packed in shorts, each map a deflated chunk."""

    def work() -> None:
        partial = Path(path).with_suffix(".partial")
        partial.parent.mkdir(parents=True, exist_ok=True)
        latitudes, longitudes = np.linspace(90, -90, ROWS), np.arange(COLUMNS) / 4
        y, x = np.radians(latitudes)[:, None], np.radians(longitudes)
        climate = 240 + 55 * np.cos(y) + 4 * np.sin(3 * x) * np.cos(5 * y)
        noise = np.random.default_rng(1).normal(0, 0.05, (ROWS + 79, COLUMNS))
        with netCDF4.Dataset(partial, "w") as file:
            for name, values, units in (
                ("time", np.arange(HOURS), "hours since 2020-01-01"),
                ("latitude", latitudes, "degrees_north"),
                ("longitude", longitudes, "degrees_east"),
            ):
                file.createDimension(name, len(values))
                file.createVariable(name, "f4", name)[:] = values
                file[name].units = units
            t2m = file.createVariable(
                "t2m", "i2", tuple(file.dimensions), zlib=True, complevel=1, chunksizes=(1, ROWS, COLUMNS), fill_value=-32767
            )
            t2m.setncatts({"units": "K", "scale_factor": SCALE, "add_offset": OFFSET})
            t2m.set_auto_maskandscale(False)
            for hour in range(HOURS):
                kelvins = climate + 5 * np.cos(y) * np.cos(x + hour * np.pi / 12) + noise[hour % 79 :][:ROWS]
                t2m[hour] = ((kelvins - OFFSET) / SCALE).astype("i2")
        partial.replace(path)

    return work


def anomaly(path: str, frame: int) -> Work:
    """One map less the mean for its hour of the day, as users write it: from the whole climatology."""

    def work() -> None:
        with xarray.open_dataset(path) as file:
            climatology = file.t2m.load().groupby("time.hour").mean()  # in one read, not a strided one for each hour
            now = file.t2m.isel(time=frame)
            (now - climatology.sel(hour=now.time.dt.hour)).load()

    return work


if __name__ == "__main__":
    serve(generate, anomaly)
