"""Writes ../parameters.tsv.gz: the short names, captions and units of GRIB's parameters.

They are those of ECMWF's ecCodes (Apache License 2.0), read from the folder of its definitions.
"""

import gzip
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Keys = dict[str, str]

CENTRES = {"": 0, "localConcepts/ecmf": 98, "localConcepts/kwbc": 7, "localConcepts/edzw": 78}
ECMWF_TABLES = {128, 140, 151, 162, 171, 172, 210, 228, 235}
ENTRY = re.compile(r"^'(.*)' = \{([^}]*)\}", re.M)
PLAIN = {
    "typeOfFirstFixedSurface": "firstKind",
    "typeOfSecondFixedSurface": "secondKind",
    "typeOfStatisticalProcessing": "statistic",
    "constituentType": "constituent",
}
KINDS_OF_EDITION_1 = {"1": 1, "102": 101, "105": 103}
NO_UNIT = {"~", "dimensionless", "Numeric", "Proportion", "(0 - 1)", "(0-1)", "unknown"}


def entries(path: Path) -> list[tuple[str, Keys]]:
    text = path.read_text(encoding="latin-1")
    return [(name, dict(re.findall(r"(\w+)\s*=\s*([^;\s]+)", keys))) for name, keys in ENTRY.findall(text)]


def conditions(keys: Keys) -> list[str] | None:
    """Gives None if one of the keys is not among those that avid reads."""
    found = [f"{own}={keys.pop(key)}" for key, own in PLAIN.items() if key in keys]
    for which in ("First", "Second"):
        value, factor = (keys.pop(f"{part}Of{which}FixedSurface", "missing()") for part in ("scaledValue", "scaleFactor"))
        if value != "missing()":
            found.append(f"{which.lower()}={int(value) / 10 ** (0 if factor == 'missing()' else int(factor)):g}")
    if keys.get("indicatorOfUnitForTimeRange") == "1" and "lengthOfTimeRange" in keys:
        del keys["indicatorOfUnitForTimeRange"]
        found.append(f"period={3600 * int(keys.pop('lengthOfTimeRange'))}")
    if keys.get("indicatorOfTypeOfLevel") in KINDS_OF_EDITION_1:
        found.append(f"firstKind={KINDS_OF_EDITION_1[keys.pop('indicatorOfTypeOfLevel')]}")
        if "level" in keys:
            found.append(f"first={keys.pop('level')}")
    return None if keys.keys() - {"is_chemical"} else found


def lines(folder: Path, edition: int, centre: int) -> Iterator[str]:
    captions, units = ({str(keys): text for text, keys in entries(folder / f"{name}.def")} for name in ("name", "units"))
    for short, keys in entries(folder / "shortName.def"):
        caption, unit = captions.get(str(keys), ""), units.get(str(keys), "")
        names = ("discipline", "parameterCategory", "parameterNumber") if edition == 2 else ("", "table2Version", "indicatorOfParameter")
        discipline, category, code = (int(keys.pop(name, 0)) for name in names)
        more = conditions(keys)
        unused = centre == 98 and (discipline == 192 or edition == 1 and category not in ECMWF_TABLES)
        if more is not None and not unused and re.fullmatch(r"\w+", short):
            yield f"{edition} {centre} {discipline} {category} {code}\t{' '.join(more)}\t{short}\t{caption}\t{'' if unit in NO_UNIT else unit}\n"


if __name__ == "__main__":
    definitions = Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/eccodes/definitions")
    folders = [(definitions / f"grib{edition}" / place, edition, centre) for edition in (1, 2) for place, centre in CENTRES.items()]
    table = "".join(line for found in folders if (found[0] / "shortName.def").exists() for line in lines(*found))
    (Path(__file__).parent.parent / "parameters.tsv.gz").write_bytes(gzip.compress(table.encode(), mtime=0))
