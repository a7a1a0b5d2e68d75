"""Writes wkt.tsv: coordinate systems in three dialects, each with a place and the position that PROJ gives it."""
from pathlib import Path

import pyproj

SYSTEMS = [
    (32733, 16, -20), (2263, -73.9, 40.7), (3857, 10, 50), (3413, -40, 70), (3031, 60, -75), (5041, 20, 86), (3035, 20, 45), (5070, -100, 40),
    (28992, 5, 52), (27572, 3, 47), (6933, 100, 30), (3994, 170, -40), ("ESRI:54008", 60, 20), (4326, 10, 50),
    ("+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80", -60, 20), ("+proj=ob_tran +o_proj=longlat +o_lat_p=39 +lon_0=18 +R=6371229", 10, 50),
]


def main() -> None:
    lines = []
    for name, lon, lat in SYSTEMS:
        crs = pyproj.CRS(name)
        x, y = pyproj.Proj(crs)(lon, lat)
        if crs.is_geographic:
            x, y = pyproj.Transformer.from_crs(crs.source_crs or crs, crs, always_xy=True).transform(lon, lat)
        for dialect in ["WKT2_2019"] + ["WKT1_GDAL", "WKT1_ESRI"] * (str(name)[0] != "+"):
            lines.append(f"{name} in {dialect}\t{lon} {lat} {x:.11g} {y:.11g}\t{crs.to_wkt(dialect)}\n")
    Path(__file__).with_suffix(".tsv").write_text("".join(lines))


main()
