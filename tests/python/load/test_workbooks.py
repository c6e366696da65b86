from datetime import date, datetime

import openpyxl
import pytest

from vaxlink.load import limits

HEADER = ["pseudonym", "birth_date", "department"]


def test_typed_cells_below_a_title(site):
    rows = [
        ["Extrait"],
        [],
        HEADER,
        [7, datetime(1950, 3, 25, 8), 1.0],
        [],
        ["b", "x"],
        ["c", 18347],
    ]
    path = site.write("persons.xlsx", rows)
    book = openpyxl.load_workbook(path)
    book.active["A4"].number_format = "0000"
    book.create_sheet("Read me", 0).append(["Notes"])
    book.save(path)
    [warning] = site.load(max_invalid_share=1).warnings
    assert site.rows("persons", "pseudonym, birth_date, department") == [
        ("0007", date(1950, 3, 25), "01"),
        ("c", date(1950, 3, 25), None),
    ]
    assert "persons.xlsx, row 6, column birth_date" in warning


def test_numbers_do_not_depend_on_the_decimal_mark(site):
    rows = [["date", "status", "HC", "HC_pourcent_omicron"], [date(2022, 1, 3), "all", 1.234, 0.07]]
    path = site.write("counts.xlsx", rows)
    book = openpyxl.load_workbook(path)
    book.active["D2"].number_format = "0.0%"
    book.save(path)
    site.load(decimal_mark="comma")
    assert site.rows("counts", "admission, omicron_percent_admission") == [(1.234, 7)]


def test_an_identifier_too_long_for_a_number_is_invalid(site):
    site.write("persons.xlsx", [HEADER, [123456789012345678, 1950, 1]])
    assert "a spreadsheet has rounded" in site.refusal()


def test_two_sheets_with_the_table_are_refused(site):
    path = site.write("persons.xlsx", [HEADER])
    book = openpyxl.load_workbook(path)
    book.create_sheet().append(HEADER)
    book.save(path)
    assert "sheets 1 and 2 both hold persons" in site.refusal()


@pytest.mark.parametrize("limit", ["WORKBOOK_BYTES", "SHEET_ROWS", "COLUMNS"])
def test_limits(site, monkeypatch, limit):
    site.write("persons.xlsx", [[*HEADER, "note"], *[["a"]] * 3])
    monkeypatch.setattr(limits, limit, 3)
    assert "more than the limit of 3 " in site.refusal()


def test_a_damaged_workbook(site):
    path = site.write("persons.xlsx", [HEADER])
    path.write_bytes(path.read_bytes()[:-50])
    assert "persons.xlsx is damaged" in site.refusal()
