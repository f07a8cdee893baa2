"""Feeds the readers files that a coverage-guided fuzzer makes up.

    pip install atheris
    python -m verification.fuzz_readers FOLDER -max_total_time=300

Any error but `UnreadableFile`, any warning from a library, and any reading that takes over 10 s
stops the run. The input that caused it is saved beside FOLDER, which keeps the fuzzer's progress.
Give that file in place of FOLDER to see the fault again, and keep it as a test in
`tests/readers/`.
"""

import random
import re
import sys
import warnings
from datetime import datetime
from pathlib import Path
from typing import get_args

import atheris

with atheris.instrument_imports(include=["bluecrab"]):
    from bluecrab.readers import read

from api_schemas.datasets import DatasetKind, ReadOptions
from bluecrab.errors import UnreadableFile
from bluecrab.readers.dataset import Dataset
from tests.readers import files

_KINDS: list[DatasetKind] = list(get_args(DatasetKind))
_OPTIONS = [
    ReadOptions(),
    ReadOptions(unit="F", timezone="America/New_York", date_order="dmy"),
    ReadOptions(unit="knots", station="A", decimal_mark="comma"),
    ReadOptions(time_column="1", value_column="2", fleet="Maryland", sex_codes="1=male"),
    ReadOptions(columns="1=year,2=none", source="A", measure="index", species="1"),
    ReadOptions(columns="1=date,3=catch", fleet="A", year=2020),
]
_TEXTS = {
    "table": [
        'Sex,Width (cm),Count,Date\nM,(12.5),3,1/13/20\nF,"1,234",NA,2020-01-14 10:00Z\nTotal,,3\n',
        "Width,Jun-21,Jul-21\n10-14,1,2\n15-19,,4\n",
        "Date;10;14;18\n2021-06-15;1;2,5;3\n2021-07-15;0;2;3\n",
    ],
    "temperature": [
        "Station,DateTimeStamp,Temp,F_Temp\nA,7/14/2020 0:00,25.0,<0>\nA,7/14/2020 6:00,41,<-3>\n",
        "#YY MM DD hh mm WSPD WTMP\n#yr mo dy hr mn m/s degC\n2020 01 01 00 00 5.0 7.1\n",
        "time,parameter_code,value,qualifier,monitoring_location_id\n2020-01-01,00010,8,ICE,A\n",
        "Julian Day,Temp (0.1 C)\n1,50\n366,60\n",
    ],
    "wind": [
        "time,wspd,wd,wspd_qc_tests\nUTC,m s-1,10s deg,\n2020-01-01T00:00:00Z,5,18,1141\n",
        'STATION,DATE,WND\n1,2020-01-01T00:51:00,"250,5,N,0041,5"\n',
        'STATION,DATE,AWDR,AWND,AWND_ATTRIBUTES\nA,2020-01-01,250,4.1,",X,W"\n',
        "Date,Time,Speed (kn),Direction,X,R\n2022-07-14,1:00 PM,4.1,SSW,0,0\n",
    ],
    "survey": [
        "Year,Juveniles (millions),Females,Exploitation (%)\n1989-90,463,117,43\n1991,,2,1\n",
        "Stage,2018,2019\nJuveniles,168,324\nAdult females,147,191\n",
        "Year,Stage,Sex,Value,Unit\n2018-01-01,Adult,F,147,millions\n",
    ],
    "landings": [
        'Year,Month,State,Sex,Pounds,Dollars\n2020,May,MD,F,"500,000",$1\n2020,6,VA,M,3e5,2\n',
        "Year,Month,State,Grade,lb\n2019,4,MD,Sooks,5\n,,,Peelers,2\n,,,Total,7\n",
        "State,Year,Jan,Feb,Total\nMD,2020,100000,200000,300000\n",
    ],
    "trips": [
        "License,Date,State,Sex,Bushels,Limit\nL1,5/13/2020,MD,F,4.5,10\n",
        "Date,State,Trip,Grade,Catch,Unit\n5/13/20,MD,1,#1 Male,3½,bu\n,,,#2 Male,2,bu\n",
    ],
    "observations": [
        "source,measure,year,month,value,cv\npots,catch_lb,2020,Jul-Jun,5000,0.1\n",
        "Year,Survey,Index,SE,ESS,20,30,40+\n2020,A,3,1,-1,1,0,2\n",
        "Year,June trawl,CV,Fall (kg/tow)\n2020,3,0.2,4\n",
    ],
    "fit": ['{"is_settled": true, "months": [], "draws": [{"a": 1}]}'],
}
_CELLS = [["station", "time", "Temp (C)", "share"], ["A", datetime(2020, 1, 1, 6), 5, (0.5, "0%")]]
_XLSX = files.members_of(files.workbook(Data=[*_CELLS, [None, 43_900, "=1+1"]], merge=["A2:A3"]))
_ODS = files.members_of(
    files.open_workbook(
        files.open_cell("date") + files.open_cell("Temp (C)"),
        files.open_cell("2020-01-01", 'table:number-rows-spanned="2"')
        + files.open_cell(5, 'table:number-columns-repeated="2"'),
    )
)
# A change to a zip only breaks its checksum, so the fuzzer writes one part, which is then packed.
_PARTS = [
    *((_XLSX, f"xl/{name}.xml") for name in ("worksheets/sheet1", "styles", "workbook")),
    (_ODS, "content.xml"),
]
_ODD_TEXT = (
    "|0|-1|1e308|1e-320|nan|inf|999|(5)|5%|²|٣|1.234|0000|99999999999|20-24|0-0|Jun-00|Feb 0000"
    "|#|2020-02-30|0001-01-01|9999-12-31 23:59|24:00|1:00|year|month|day|total|flag|qc|F_|_A"
    "|<-3>|( )|Temp (K x 10)|width (m)|dir 10deg|value|parameter|unit|station|sex|limit|date"
    "|A0|A1:A1|ZZZ9"
)
_ODD_CELLS = _ODD_TEXT.encode().split(b"|")
_FORMS = 2 * len(_PARTS)


def try_one(data: bytes) -> None:
    """The first three bytes choose the kind, the options, and the part of a workbook, if any."""
    (kind, options, form), file = data[:3].ljust(3), data[3:]
    if form % _FORMS >= len(_PARTS):
        members, name = _PARTS[form % len(_PARTS)]
        file = files.zipped(**members | {name: file})
    try:
        dataset = read(file, _KINDS[kind % len(_KINDS)], _OPTIONS[options % len(_OPTIONS)]).dataset
    except UnreadableFile:
        return
    assert len(set(map(len, dataset.columns.values()))) == 1
    assert Dataset.from_json(dataset.kind, dataset.to_json()) == dataset


def mutated(data: bytes, most: int, seed: int) -> bytes:
    """Half of the changes put an odd value, or another of the file's cells, in place of a cell."""
    draw = random.Random(seed)
    if draw.random() < 0.5:
        return bytes(atheris.Mutate(data, most))
    parts = re.split(rb'([,;\n<>"])', data[3:])
    for _ in range(draw.randint(1, 3)):
        pool = draw.choice([parts[::2], _ODD_CELLS])
        parts[draw.randrange(0, len(parts), 2)] = draw.choice(pool)
    return (data[:3] + b"".join(parts))[:most]


def _write_seeds(folder: Path) -> None:
    seeds = [
        bytes([_KINDS.index(kind), 0, 0]) + text.encode()
        for kind in _KINDS
        for text in _TEXTS[kind]
    ]
    seeds += [bytes([0, 0, len(_PARTS) + n]) + part[0][part[1]] for n, part in enumerate(_PARTS)]
    seeds.append(bytes(3) + files.old_workbook(_CELLS))
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    place = Path(sys.argv[1])
    if not place.is_file():
        _write_seeds(place)
    warnings.simplefilter("error")
    atheris.Setup(
        [*sys.argv, "-timeout=10", f"-artifact_prefix={place}-"], try_one, custom_mutator=mutated
    )
    atheris.Fuzz()
