"""Writes ../testdata/names.json.gz: a synthetic message for each code in ../common.go, with ecCodes' name and unit for it."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path

import eccodes
from fixtures import Case, write

SOURCE = (Path(__file__).parent.parent / "common.go").read_text()
CONDITIONS = dict(re.findall(r'^\t(\w+) += "(.*)"', SOURCE, re.M))
ROWS = re.findall(r'^\t\{"\w+", "(.*?)", (.*?), ', SOURCE, re.M)
CENTRES = {"": 255, "ncep": 7, "dwd": 78, "ecmwf": 98}


def edition1(numbers: list[int], wanted: dict[str, int]) -> Case:
    if len(numbers) == 2:
        return {"table2Version": numbers[0], "indicatorOfParameter": numbers[1]}
    level = {"indicatorOfTypeOfLevel": {1: 1, 103: 105, 0: 100}[wanted.get("firstKind", 0)], "level": wanted.get("first", 0)}
    return {"deleteLocalDefinition": 1, "centre": 255, "table2Version": 3, "indicatorOfParameter": numbers[0]} | level


def edition2(centre: str, numbers: list[int], wanted: dict[str, int]) -> Case:
    keys = {"centre": CENTRES[centre], "localTablesVersion": int(centre != "")}
    if "statistic" in wanted:
        keys["productDefinitionTemplateNumber"] = 8
        keys["typeOfStatisticalProcessing"] = wanted["statistic"]
        keys["lengthOfTimeRange"] = wanted.get("period", 7200) // 3600
    keys |= dict(zip(("discipline", "parameterCategory", "parameterNumber"), numbers))
    keys["typeOfFirstFixedSurface"] = wanted.get("firstKind", 100)
    keys["typeOfSecondFixedSurface"] = wanted.get("secondKind", 255)
    for which in ("first", "second"):
        if which in wanted:
            keys[f"scaleFactorOf{which.title()}FixedSurface"] = 0
            keys[f"scaledValueOf{which.title()}FixedSurface"] = wanted[which]
    return keys


def cases() -> Iterator[Case]:
    for codes, words in ROWS:
        conditions = "".join(CONDITIONS[word] for word in words.split(" + "))
        wanted = {key: int(value) for key, value in re.findall(r"(\w+)=(\d+)", conditions)}
        for code in codes.split():
            centre, _, digits = code.rpartition(":")
            numbers = [int(n) for n in digits.split(".")]
            handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{2 if len(numbers) == 3 else 1}")
            for key, value in (edition2(centre, numbers, wanted) if len(numbers) == 3 else edition1(numbers, wanted)).items():
                eccodes.codes_set(handle, key, value)
            known = {"short": eccodes.codes_get(handle, "shortName"), "unit": eccodes.codes_get(handle, "units")}
            yield {"code": code, "message": base64.b64encode(eccodes.codes_get_message(handle)).decode()} | known


if __name__ == "__main__":
    write("names.json.gz", list(cases()))
