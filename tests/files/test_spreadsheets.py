import io
import subprocess
import sys
import zipfile
from fractions import Fraction

import openpyxl

from refts.files.spreadsheets import csv_bytes, xlsx_bytes

ROWS = [["student", "score"], ["=1+1", Fraction(-5, 2)], ["007", None], ["#N/A", 3]]


def test_csv_follows_the_language_and_keeps_text_from_running():
    assert csv_bytes(ROWS) == b"student,score\r\n'=1+1,-2.5\r\n007,\r\n#N/A,3\r\n"
    assert csv_bytes(ROWS[1:2], "fr") == "\ufeff'=1+1;-2,5\r\n".encode()


def test_a_workbook_keeps_text_as_text():
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"a/b": ROWS}))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [(r[0], "s") for r in ROWS]
    assert sheet["B2"].value == -2.5


def test_a_workbook_holds_no_trace_of_when_it_was_written():
    archive = zipfile.ZipFile(io.BytesIO(xlsx_bytes({"a": ROWS})))
    assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    properties = openpyxl.load_workbook(archive.fp).properties
    assert properties.created.year == properties.modified.year == 1980


def test_importing_the_readers_loads_no_heavy_library():
    code = (
        "import sys, refts.files.moodle, refts.files.series;"
        "print({'openpyxl', 'docx', 'numpy', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
