"""Writes proj.tsv, the positions that PROJ gives to some places: python3 generate.py > proj.tsv"""
import re
from pathlib import Path

import numpy as np
import pyproj

SPHERE, WGS84 = " +R=6371000", " +ellps=WGS84"
# Each definition has the middle of the places to try, and their reach in degrees.
EITHER = [
    ("+proj=eqc +lat_ts=30 +lon_0=20", 20, 0, 85), ("+proj=merc +lat_ts=20 +lon_0=170", 170, 0, 80),
    ("+proj=cea +lat_ts=30", 0, 0, 85), ("+proj=sinu +lon_0=-60", -60, 0, 85), ("+proj=moll +lon_0=33", 33, 0, 89),
    ("+proj=eqearth +lon_0=10", 10, 0, 89), ("+proj=robin +lon_0=180", 180, 0, 89),
    ("+proj=tmerc +lon_0=9 +lat_0=20 +k=0.999 +x_0=1000 +y_0=-500", 9, 40, 30),
    ("+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +units=km", -100, 40, 40),
    ("+proj=lcc +lat_1=-35 +lat_0=-35 +lon_0=140 +k_0=0.99", 140, -35, 40),
    ("+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +units=us-ft +x_0=300", -96, 30, 50),
    ("+proj=aea +lat_1=-18 +lat_2=-36 +lon_0=132", 132, -30, 50),
    ("+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45", 0, 50, 39), ("+proj=stere +lat_0=-90 +k=0.97", 100, -50, 39),
    ("+proj=stere +lat_0=-50 +lon_0=20", 20, -40, 45), ("+proj=sterea +lat_0=52 +lon_0=5", 5, 52, 20),
    ("+proj=laea +lat_0=52 +lon_0=10", 10, 20, 65), ("+proj=laea +lat_0=-90", 10, -20, 65),
    ("+proj=aeqd +lat_0=40 +lon_0=-100", -100, 40, 4), ("+proj=ortho +lat_0=35 +lon_0=-40", -40, 35, 35),
    ("+proj=geos +h=35786023 +lon_0=-75 +sweep=x", -75, 0, 35), ("+proj=geos +h=35785831 +lon_0=140", 140, 0, 35),
]
SPHERICAL = [
    ("+proj=nsper +h=3000000 +lat_0=40 +lon_0=10", 10, 40, 20), ("+proj=aeqd +lat_0=40", 0, 0, 80),
    ("+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18", 10, 20, 65),
    ("+proj=ob_tran +o_proj=longlat +o_lat_p=-20 +o_lon_p=30 +lon_0=-100", 10, 20, 65),
]


def codes() -> list[int]:
    """Every code that epsg.go defines on its own, and the first and last of each run of zones."""
    text = (Path(__file__).parent.parent / "epsg.go").read_text()
    zones = [int(zero) + int(end) for zero, *ends in re.findall(r"\{(\d+), (\d+), (\d+),  ?\"", text) for end in ends]
    return [int(code) for code in re.findall(r"^\t(\d+): ", text, re.M)] + zones


def show(name: str, crs: pyproj.CRS, lon: np.ndarray, lat: np.ndarray) -> None:
    places = crs.source_crs if "ob_tran" in name else crs.geodetic_crs
    x, y = pyproj.Transformer.from_crs(places, crs, always_xy=True).transform(lon, lat)
    print(name, *(f"{a:g} {b:g} {c:.11g} {d:.11g}" for a, b, c, d in zip(lon, lat, x, y)), sep="\t")


def main() -> None:
    random = np.random.default_rng(1)
    cases = [(case, earth) for case in EITHER for earth in (SPHERE, WGS84)] + [(case, SPHERE) for case in SPHERICAL]
    for (name, lon, lat, reach), earth in cases:
        east, north = random.uniform(-reach, reach, (2, 4))
        wide = 1 if re.search("tmerc|ortho|geos", name) else 1.5
        show(name + earth, pyproj.CRS(name + earth), (lon + wide * east).round(2), (lat + north).round(2))
    for code in codes():
        crs = pyproj.CRS(3857 if code == 900913 else code)
        assert crs.area_of_use
        west, south, east, north = crs.area_of_use.bounds
        show(f"EPSG:{code}", crs, np.array([west + 0.3 * ((east - west) % 360 or 360)]).round(2), np.array([0.3 * south + 0.7 * north]).round(2))


main()
