"""A quarter-degree field in Robinson's projection, as users of xarray and cartopy draw it."""

import subprocess
import sys

from serve import Work, serve


def draw(path: str) -> None:
    """Without coastlines, which cartopy would have to download."""
    import matplotlib
    import xarray
    from cartopy import crs
    from matplotlib import pyplot

    matplotlib.use("Agg")
    figure, axes = pyplot.subplots(figsize=(8, 6), dpi=100, subplot_kw={"projection": crs.Robinson()})
    xarray.open_dataset(path)["tas"][0].plot(ax=axes, transform=crs.PlateCarree())
    axes.gridlines(draw_labels=True)
    figure.savefig("peer.png")


def process(path: str) -> Work:
    """A whole process, with its start."""
    return lambda: subprocess.run([sys.executable, "-W", "ignore", __file__, "draw", path], check=True)


def generate(path: str, frames: int) -> Work:
    """A synthetic temperature, laid out as ERA5 is."""

    def work() -> None:
        import numpy as np
        import xarray

        lon, lat = np.arange(1440) / 4, 90 - np.arange(721) / 4
        t, y, x = np.meshgrid(np.arange(frames) / 8, np.radians(lat), np.radians(lon), indexing="ij", sparse=True)
        tas = 245 + 55 * np.cos(y) + 6 * np.cos(y) * np.sin(5 * x + 3 * np.sin(4 * y) + t) + 2 * np.sin(41 * x + t) * np.sin(37 * y)
        places = {"lon": ("lon", lon, {"units": "degrees_east"}), "lat": ("lat", lat, {"units": "degrees_north"})}
        days = {"time": ("time", np.arange(frames), {"units": "days since 2020-01-01"})}
        xarray.Dataset({"tas": (("time", "lat", "lon"), tas.astype("f4"), {"units": "K"})}, places | days).to_netcdf(path)

    return work


if __name__ == "__main__":
    if sys.argv[1] == "draw":
        draw(sys.argv[2])
    else:
        serve(process, generate)
