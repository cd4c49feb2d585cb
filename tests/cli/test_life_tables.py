"""Life tables that do not end in an open group."""

import csv
import io

import pytest


@pytest.fixture
def completed(run, tmp_path):
    def complete(rows, header="sex,age,mx"):
        (tmp_path / "t.csv").write_text(header + "".join(f"\nmale,{row}" for row in rows))
        done = run("life-table", "t.csv")
        return {row["age"]: row for row in csv.DictReader(io.StringIO(done.stdout))}, done.stderr

    return complete


def test_a_closed_last_group_is_followed_by_rising_rates(completed):
    """These are Gompertz rates with slope 0.1, whose e75 is 10.09 by quadrature."""
    table, notes = completed(["60-64,.012", "65-69,.02", "70-74,.033", "75-79,.055"])
    assert float(table["75"]["ex"]) == pytest.approx(10.09, abs=0.3) and "80 and over" in notes


def test_a_table_of_children_has_no_expectancy(completed):
    table, notes = completed(["0,.01", "1-4,.001", "5-9,.0005"])
    assert table["0"]["ex"] == "" and float(table["10"]["lx"]) == pytest.approx(98367, abs=5)
    assert "ex is unknown" in notes


def test_rates_that_break_off_are_reported(completed):
    rows = ["60,10,500", "65,14,400", "70,0,0", "75,30,200", "80+,20,80"]
    assert "break off at age 70" in completed(rows, "sex,age,deaths,exposure")[1]


def test_the_last_of_bare_lower_bounds_is_the_open_group(completed):
    table, _ = completed(["70,.033", "75,.055", "80,.09", "85,.2"])
    assert list(table) == ["70", "75", "80", "85"] and float(table["85"]["ex"]) == 5
