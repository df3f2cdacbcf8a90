import math
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refts.files.series import read_series
from refts.files.series.timeline import following
from refts.files.spreadsheets import xlsx_bytes
from refts.messages import InputError

VALUES = tuple(round(40 + 7 * math.sin(t), 1) for t in range(30))
MONTHS = [date(1920 + t // 12, t % 12 + 1, 1) for t in range(30)]
FRENCH = ["janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct."]
FRENCH += ["nov.", "déc."]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("series") / "data.csv"

    def read(content, *arguments, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, *arguments, **options)

    return read


def rows(line):
    return "".join(line(day, value) + "\n" for day, value in zip(MONTHS, VALUES, strict=True))


def comma(value):
    return str(value).replace(".", ",")


MONTHLY = {
    "clean": "date,x\n" + rows(lambda d, v: f"{d},{v}"),
    "French export": (
        "Températures à Nottingham;\n;\nDate;Température\n"
        + rows(lambda d, v: f"{d:%d/%m/%Y};{comma(v)}")
        + ";\nSource : Anderson;\n"
    )
    .replace("\n", "\r\n")
    .encode("cp1252"),
    "month first": "date,x\n" + rows(lambda d, v: f"{d.month}/{d.day}/{d.year},{v}"),
    "quoted commas": "date,x\n" + rows(lambda d, v: f'{d:%Y-%m},"{comma(v)}"'),
    "French months": rows(lambda d, v: f"{FRENCH[d.month - 1]} {d.year}\t{v}").encode("utf-16"),
    "year and month": "Année;Mois;x\n" + rows(lambda d, v: f"{d.year};{d.month};{comma(v)}"),
    "year written once": "year,month,x\n"
    + rows(lambda d, v: f"{d.year if d.month == 1 else ''},{d:%b},{v}"),
    "R's time": '"","time","x"\n'
    + rows(lambda d, v: f'"{MONTHS.index(d) + 1}",{d.year + (d.month - 1) / 12:.3f},{v}'),
    "compact": "period,x\n" + rows(lambda d, v: f"{d:%Y%m},{v}"),
    "spaces": "# a comment, with a comma\ndate x\n" + rows(lambda d, v: f"{d:%Y-%m}   {comma(v)}"),
    "newest first": "\n".join(reversed(rows(lambda d, v: f"{d},{v}").split())),
    "total": "date,x\n" + rows(lambda d, v: f"{d},{v}") + "Total,1200.5\n",
    "units": "date;x\n;°F\n" + rows(lambda d, v: f"{d};{v}"),
    "dash for a unit": "date,x\n,-\n" + rows(lambda d, v: f"{d},{v}"),
    "day numbers": "date,x\n" + rows(lambda d, v: f"{(d - date(1899, 12, 30)).days},{v}"),
    "fenced": "```csv\ndate,x\n" + rows(lambda d, v: f"{d},{v}") + "```",
    "pandas": ",0\n" + rows(lambda d, v: f"{d},{v}"),
    "along a row": ",".join(map(str, ["date", *MONTHS])) + "\nx," + ",".join(map(str, VALUES)),
    "a row a year": "     "
    + " ".join(f"{d:%b}" for d in MONTHS[:12])
    + "".join(f"\n{1920 + y} " + " ".join(map(str, VALUES[12 * y :][:12])) for y in range(3)),
    "workbook": xlsx_bytes(
        {"notes": [["About"]], "data": [["T"], [], *zip(map(str, MONTHS), VALUES, strict=True)]}
    ),
}


@pytest.mark.parametrize("form", MONTHLY)
def test_every_form_of_a_monthly_file_gives_the_same_series(read, form):
    series = read(MONTHLY[form])
    assert (series.values, series.period) == (VALUES, 12)
    assert [moment.date() for moment in series.dates] == MONTHS


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n-2\n30.25\n4.5\n1.5",
        "x\n1,5\n−2\n30,25\n4,5\n1,5",
        "1,5\n-2,0\n30,25\n4,5\n1,5",
        "Level, in feet\n1,5\n-2\n30,25\n4,5\n1,5",
        "Lake level in 2024\nx\n1.5\n-2\n30.25\n4.5\n1.5",
        "1.5 -2 30.25 4.5 1.5",
        "1.5, -2, 30.25, 4.5, 1.5",
        "1,5;-2;30,25;4,5;1,5",
        "[1] 1.5 -2 30.25\n[4] 4.5 1.5",
        '"x"\n"1" 1.5\n"2" -2\n"3" 30.25\n"4" 4.5\n"5" 1.5',
        "shop,x\na,1.5\nb,-2\nTotal,-0.5\nc,30.25\nd,4.5\ne,1.5",
        "t,x\n1,1.5\n2,-2\n3,3.025e1\n4,+4.5\n5,1.5",
        "x\n1,5 %\n-2 %\n30,25 %\n4,5 %\n1,5 %",
    ],
)
def test_values_without_dates_have_no_period(read, text):
    series = read(text)
    assert (series.values, series.period) == ((1.5, -2, 30.25, 4.5, 1.5), None)


@pytest.mark.parametrize("big", ["1 234,5", "1\u202f234,5", "1.234,5", "1,234.5", "1'234.5"])
def test_thousands_may_be_grouped(read, big):
    assert read(f"t;x\n1;{big}\n2;987\n3;{big}").values == (1234.5, 987, 1234.5)


def test_a_counter_before_a_comma_or_a_space_is_no_part_of_the_value(read):
    assert read("1920,40\n1921,45\n1922,41").values == (40, 45, 41)
    assert read("1 112\n2 118\n3 132").values == (112, 118, 132)
    assert read("1 112\n1 018\n987").values == (1112, 1018, 987)


def test_the_decimal_sign_can_be_given(read):
    text = 't,x\n1,"1,234"\n2,"2,500"\n3,"1,100"'
    assert read(text, decimal=".").values == (1234, 2500, 1100)
    assert read(text, decimal=",").values == (1.234, 2.5, 1.1)


def test_a_column_is_chosen_by_its_heading_or_its_number(read):
    text = "année;Pluie;Température\n2001;5;1,5\n2002;3;2,5\n2003;9;0,5"
    assert read(text, "temperature").values == read(text, 3).values == (1.5, 2.5, 0.5)
    with pytest.raises(InputError, match="Did you mean “Pluie”"):
        read(text, "plui")


def test_missing_values_and_missing_rows_keep_their_place(read):
    series = read(
        "d,x\n2019 Q4,NA\n2020 Q1,1\n2020 Q2,\n2020 Q3,#N/A\n2020 Q4,4\n2021 Q2,6\n2021 Q3,7"
    )
    assert str(series.values) == "(1.0, nan, nan, 4.0, nan, 6.0, 7.0)"
    assert (series.period, series.dates[4]) == (4, datetime(2021, 1, 1))
    assert len(series.notes) == 2


@pytest.mark.parametrize(
    ("step", "period"),
    [(timedelta(hours=1), 24), (timedelta(minutes=30), 48), (timedelta(1), 7), (timedelta(7), 52)],
)
def test_the_spacing_of_the_dates_gives_the_period(read, step, period):
    start = datetime(2024, 1, 1)
    text = "".join(f"{start + t * step:%d/%m/%Y %H:%M};{t % 7}\n" for t in range(60))
    assert read(text).period == period


def test_weekends_are_not_missing_from_working_days(read):
    days = [day for t in range(21) if (day := date(2024, 1, 1) + timedelta(t)).weekday() < 5]
    series = read("".join(f"{day},2.5\n" for day in days))
    assert (len(series.values), series.period) == (15, 5)
    assert following(series.dates, 5, 6)[::5] == [datetime(2024, 1, 22), datetime(2024, 1, 29)]


def test_years_of_two_digits_stay_in_order(read):
    series = read("".join(f"01/{t % 12 + 1:02}/{20 + t // 12};{t}\n" for t in range(240)))
    assert series.values == tuple(range(240))
    assert series.dates[0] == datetime(1920, 1, 1)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x\n1.5\n\n2.5\n3.5", "Empty lines were skipped"),
        ("about 1.5\n2.5\n3.5", "line 1: “about 1.5” was left out"),
        ("x\n1.5\n-999\n3.5", "-999 was read as a value"),
        ("01/01/2020;5\n01/02/2020;3\n01/03/2020;4", "the day or the month may come first"),
        ("2020-01-01,5\n2020-01-20,3\n2020-03-07,4", "not evenly spaced"),
        ("01/02/03;2.5", "the day or the month may come first"),
        ("1,5\n7,25\n3,5", "“1,5” was read as one number"),
    ],
)
def test_what_was_assumed_is_said(read, text, note):
    assert note in " ".join(map(str, read(text).notes))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no column of numbers"),
        ("a,b\nc,d", "no column of numbers"),
        ("a,b\n5,2.5\n3,1.5\n9,4", "Several columns could be the series: a, b"),
        ("d,index,x\n2020-01,100,5\n2020-02,102,3\n2020-03,107,4", "the series: index, x"),
        ("x\n1.5\n2.5\nabc\n3.5", "line 4: “abc” is not a number"),
        ("4O.6\n1.5\n2.5\n3.5", "line 1: “4O.6” is not a number"),
        ("1.5\n2.5\n3.5\n4.5*", "line 4: “4.5\\*” is not a number"),
        ("x\n1.5\n2.5\n3.5\ninf", "line 5: “inf” is not a number"),
        ("t;x\n1;1,5\n2;2.5\n3;3,5", "line 3: “2.5” does not use the decimal sign"),
        ("t;x\n1;1.234\n2;2.500", "line 2: .* may be a decimal sign or separate thousands"),
        ("t;x\n1;987\n2;1,004", "line 3: .* may be a decimal sign or separate thousands"),
        ("x\n1,5\n2,5\n3,7", "may be one number or two columns"),
        ("d,x\n2020-01,1,5\n2020-02,2,5", "line 2: The row has more cells"),
        ("d,x\n2020-01,1\n2020-02,2\n2020-02,3", "line 4: .* already on line 3"),
        ("d,x\n2020-01,1\n2020-02,2\n2020-13,3\n2020-04,3", "line 4: “2020-13” is not a date"),
        ("%PDF-1.4", "This is a PDF"),
    ],
)
def test_a_faulty_or_ambiguous_file_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=f"data.csv: .*{cause}"):
        read(text)


CELLS = ["1", "2", "3,5", "4.5", "1e400", "NA", "", "x", "year", "Jan", "2020", "2020-01", '"']


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=8), st.sampled_from(",; \t"))
def test_any_table_gives_a_series_or_a_clean_error(read, table, separator):
    try:
        series = read("\n".join(map(separator.join, table)))
    except InputError as error:
        assert "data.csv" in str(error)
    else:
        assert math.isfinite(series.values[0]) and math.isfinite(series.values[-1])
