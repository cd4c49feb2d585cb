"""The report of a series, and what a fit adds to that of a pair, drawn from made-up results."""

import html
import os
import re

import h5py
import numpy as np
import pytest

from test_report import (
    EDITS,
    HOSTILE,
    INTERNAL,
    SVG,
    check_in_chromium,
    edit_each_array,
    figures,
    panels,
    read_off,
    replace,
    table,
    texts,
)

AGE = np.arange(111.0)
GHANA = [1960.219, 1970.164, 1984.196, 2000.241, 2010.764]
YEARLY = np.arange(1950.0, 2020.0)
SEXES = ["male", "female"]
ESTIMATE = {"stroke-width": "2"}
DASHES = {"stroke-dasharray": "5 3"}


def rates(date, sex):
    """Siler's hazard, falling with time, and fastest among children."""
    time = np.asarray(date)[:, None] - 1960
    children = 0.14 * np.exp(-0.022 * time - 1.1 * AGE)
    adults = 0.004 * np.exp(-0.02 * time) * (1 + np.exp(-(((AGE - 27) / 10) ** 2)))
    old = 1.6e-4 * np.exp(0.085 * AGE - 0.006 * time)
    return (children + adults + old / (1 + old / 2)) * (1.1 if sex == "male" else 0.92)


def life_table(mx):
    qx = np.where(AGE < 110, mx / (1 + mx / 2), 1)
    ax = np.where(AGE < 110, 0.5, 1 / mx)
    lx = 1e5 * np.cumprod(np.insert(1 - qx[:, :-1], 0, 1, axis=1), axis=1)
    lived = lx * qx / mx
    left = np.cumsum(lived[:, ::-1], axis=1)[:, ::-1]
    return dict(mx=mx, qx=qx, ax=ax, lx=lx, dx=lx * qx, Lx=lived, Tx=left, ex=left / lx)


def write_summary(file, group, mx, spread):
    tables = [life_table(mx * spread**power) for power in (0, -1, 1)]
    ex, lx = (np.stack([table[name] for table in tables], axis=-1) for name in ("ex", "lx"))
    file[f"{group}/e0"], file[f"{group}/e65"] = ex[:, 0, [0, 2, 1]], ex[:, 65, [0, 2, 1]]
    file[f"{group}/5q0"], file[f"{group}/45q15"] = 1 - lx[:, 5] / 1e5, 1 - lx[:, 60] / lx[:, 15]


def write_mortality(file, sex, middle):
    mx = rates(middle, sex) * np.exp(0.08 * np.sin(middle / 5))[:, None]
    prior = rates(middle, sex) * np.exp(0.12 * np.sin(AGE / 25))
    columns = life_table(mx) | {"mx_lower": mx / 1.25, "mx_upper": mx * 1.25}
    columns |= {"ex_lower": life_table(mx * 1.25)["ex"], "ex_upper": life_table(mx / 1.25)["ex"]}
    columns["age"] = np.tile(AGE, (len(middle), 1))
    columns["data_share"] = np.outer(0.8 + 0.1 * np.sin(middle), np.exp(-((AGE / 30 - 2) ** 2)))
    for name, values in columns.items():
        file[f"life_table/{sex}/{name}"] = values
    for suffix in ("", "_lower", "_upper"):
        file[f"mu/{sex}{suffix}"] = columns[f"mx{suffix}"]
    file[f"without_cohorts/{sex}/mx"] = prior
    write_summary(file, f"summary/{sex}", mx, 1.25)
    write_summary(file, f"summary/without_cohorts/{sex}", prior, 1.4)


def write_cohorts(file, sex, dates, width):
    groups = np.arange(0, 86, width)
    interval = np.repeat(np.arange(len(dates) - 1), len(groups))
    age = np.tile(groups + width / 2, len(dates) - 1)
    expected = width * 1.2e5 * np.exp(0.025 * (dates[interval + 1] - 1960) - age / 30)
    expected *= np.exp(-((age / 80) ** 5))
    fitted = expected * (1.02 - 0.08 * np.exp(-(((age - 27) / 9) ** 2)) + (age / 130) ** 4)
    counted = fitted * (1 + age / 500 * np.cos(np.pi * (age // width)))
    columns = dict(cohort_age=age, cohort_interval=interval, expected=expected, fitted=fitted)
    columns |= dict(counted=counted, cohort_width=np.where(age > 85, np.inf, width))
    for name, values in columns.items():
        file[f"diagnostics/{sex}/{name}"] = values


def write_migration(file, sex, dates):
    rate = 0.003 * np.cos(dates[1:, None] / 4 + len(sex)) + [0, -0.002, 0.002]
    file[f"net_migration/{sex}_rate"] = rate
    file[f"net_migration/{sex}"] = rate * 5e6 * np.diff(dates)[:, None]


def write_evidence(file, dates):
    """5q0 of both sexes in each interval, women's 45q15 at an instant, and a total of migrants."""
    count = len(dates) - 1
    child = 1 - life_table(rates((dates[1:] + dates[:-1]) / 2, "female"))["lx"][:, 5] / 1e5
    instant = 0.3 * dates[0] + 0.7 * dates[-1]
    file["evidence/measure"] = [b"5q0"] * count + [b"45q15", b"net_migration"]
    file["evidence/sex"] = [b"both"] * count + [b"female", b"both"]
    file["evidence/place"] = [f"evidence.csv:{row + 2}".encode() for row in range(count + 2)]
    file["evidence/from"] = [*dates[:-1], instant, dates[0]]
    file["evidence/to"] = [*dates[1:], instant, dates[1]]
    others = [[0.3, 0.25, 0.36], [-120000, -200000, -40000]]
    file["evidence/given"] = [*np.outer(child, [1.1, 0.9, 1.35]), *others]
    file["evidence/fitted"] = [*child * 1.08, 0.28, np.nan]


def write_series(path, dates=GHANA, sexes=SEXES, width=5):
    dates = np.array(dates)
    with h5py.File(path, "w") as file:
        file.attrs.update(format="invert-mortality result", format_version=1, method="fit")
        file.attrs.update(series=1, prior="world")
        file.create_group("input").attrs.update(kind="series", region="Ghana")
        file["age"], file["date"] = AGE, dates
        file["interval"], file["from"], file["to"] = range(len(dates) - 1), dates[:-1], dates[1:]
        drift = np.sqrt(dates - dates[0])[:, None]
        file["coverage"] = 1 + 0.006 * drift * (np.sin(dates)[:, None] + [0, -1.5, 1.5])
        for sex in sexes:
            write_mortality(file, sex, (dates[1:] + dates[:-1]) / 2)
            write_cohorts(file, sex, dates, width)
            write_migration(file, sex, dates)
        write_evidence(file, dates)
    return path


@pytest.fixture
def ghana(tmp_path):
    return write_series(tmp_path / "ghana.h5")


@pytest.fixture
def draw(run):
    def make(result):
        run("report", result)
        return result.with_suffix(".html")

    return make


def stored(path, name):
    with h5py.File(path) as file:
        return file[name][()]


def numbers(cell):
    return [float(number.replace("−", "-")) for number in re.findall(r"−?[\d.]+", cell)]


def error_bars(panel):
    """Each bar's place, value and ends, read off the axes, and whether its symbol is hollow."""
    found = []
    marks = list(panel.find(SVG + "g"))
    for bar, symbol in zip(marks, marks[1:]):
        if symbol.tag == SVG + "circle":
            x, lower, upper = re.findall(r"-?[\d.]+", bar.get("d"))
            bar.attrib.update(d=f"M{x} {symbol.get('cy')}L{x} {lower}L{x} {upper}", id=x)
            places, values = read_off(panel, {"id": x})
            found.append((places[0], values, symbol.get("fill") == "#fff"))
    return found


def cells(panel):
    """A map's rectangles: left, bottom, right and top in pixels, and the place in the key."""
    key = [path.get("fill") for path in panel.find(SVG + "g[@class='key']") if path.get("fill")]
    return np.array(
        [
            [*map(float, corners), key.index(path.get("fill"))]
            for path in panel.find(SVG + "g")
            for corners in re.findall(r"M(\S+) (\S+?)H(\S+?)V(\S+?)H", path.get("d"))
        ]
    )


@pytest.mark.parametrize(
    "dates, sexes", [(GHANA, SEXES), (GHANA[:2], ["female"]), (range(1950, 2016, 5), ["male"])]
)
def test_every_interval_and_census_is_shown(draw, tmp_path, dates, sexes):
    page = draw(write_series(tmp_path / "r.h5", dates, sexes))
    found, count = figures(page), len(dates) - 1
    expected = {"trend-e0", "trend-5q0", "trend-45q15", "surface", "data-share", "coverage"}
    expected |= {"net-migration", "rates"} if count > 1 else {"net-migration"}
    expected |= {name for k in range(count) for name in (f"hazard-{k + 1}", f"census-{k + 2}")}
    assert set(found) == expected
    assert len(panels(found["trend-e0"])) == len(panels(found["surface"])) == len(sexes)
    assert f"<h1>Mortality in Ghana, {int(dates[0])} to {int(dates[-1])}</h1>" in page.read_text()
    assert page.read_text().count("<caption>Life table") == count * len(sexes)
    assert ("<details>" in page.read_text()) == (count > 6)


def test_the_tables_of_headline_figures(draw, ghana):
    page = draw(ghana)
    own, without = (stored(ghana, f"summary/{g}female/e0") for g in ("", "without_cohorts/"))
    rows = table(page, "Summary, females")[1:]
    assert [row[0] for row in rows] == ["1960–1970", "1970–1984", "1984–2000", "2000–2010"]
    assert [numbers(row[1]) for row in rows] == pytest.approx(own, abs=0.051)
    rows = table(page, r"Life expectancy at birth \(years\)")[5:]
    assert [numbers(row[3]) for row in rows] == pytest.approx(without, abs=0.051)
    assert [numbers(row[4])[0] for row in rows] == pytest.approx((own - without)[:, 0], abs=0.051)


@pytest.mark.parametrize("width, leans", [(1.1, True), (2, False)])
def test_the_page_says_whether_the_prior_outweighs_the_cohorts(draw, ghana, width, leans):
    for sex in SEXES:
        replace(ghana, f"summary/{sex}/e0", [[50, 45, 55]] * 4)
        replace(ghana, f"summary/without_cohorts/{sex}/e0", [[52, 45, 45 + 10 * width]] * 4)
    page = draw(ghana).read_text()
    assert "by up to 2.0 years" in page
    assert f"10.0 years wide with them, and {10 * width:.1f}" in page
    assert ("rests more on the prior" in page) == leans


def test_a_trend_can_be_read_off_its_axes(draw, ghana):
    replace(ghana, "summary/comparison/male/e0", [[40 + 5 * k, np.nan, np.nan] for k in range(4)])
    panel = panels(figures(draw(ghana))["trend-e0"])[0]
    dotted = {"stroke-width": "1.8"}
    for style, group in [(ESTIMATE, ""), (DASHES, "without_cohorts/"), (dotted, "comparison/")]:
        date, e0 = read_off(panel, style)
        assert date == pytest.approx(np.convolve(GHANA, [0.5, 0.5], "valid"), abs=0.05)
        assert e0 == pytest.approx(stored(ghana, f"summary/{group}male/e0")[:, 0], abs=0.05)


def test_outside_estimates_stand_beside_their_own_measure_and_sex(draw, ghana):
    page = draw(ghana)
    found, given = figures(page), stored(ghana, "evidence/given")
    for panel in panels(found["trend-5q0"]):
        _, values, hollow = zip(*error_bars(panel))
        assert values == pytest.approx(given[:4], abs=1e-3) and all(hollow)
    males, females = map(error_bars, panels(found["trend-45q15"]))
    assert males == [] and not any(map(error_bars, panels(found["trend-e0"])))
    assert females == [(pytest.approx(1995.6, abs=0.1), pytest.approx(given[4], abs=1e-3), False)]
    assert table(page, "Outside estimates used")[-2:] == [
        ["45q15", "evidence.csv:6", "female", "1995.6", "0.300 (0.250–0.360)", "0.280"],
        ["net_migration", "evidence.csv:7", "both", "1960.2–1970.2"]
        + ["−120000 (−200000 to −40000)", "–"],
    ]


def test_the_map_follows_the_dates_and_its_key(draw, ghana):
    panel = panels(figures(draw(ghana))["surface"])[1]
    left, bottom, right, top, shade = cells(panel).T
    edges = np.interp(GHANA, GHANA[::4], [left.min(), right.max()])
    assert np.unique([left, right]) == pytest.approx(edges, abs=0.06)
    assert ((right - left) * (bottom - top)).sum() == pytest.approx(np.ptp(edges) * 270)
    labels = panel.find(SVG + "g[@class='key']").findall(SVG + "text")[:-1]
    key = np.polyfit(*zip(*[(float(t.get("x")), np.log(float(t.text))) for t in labels]), 1)
    step = np.ptp(edges) / 20
    shown = np.polyval(key, edges[0] + (shade + 0.5) * step)
    age = np.rint((bottom.max() - bottom) * 110 / 270).astype(int)
    mx = stored(ghana, "mu/female")[np.searchsorted(edges, left + 1) - 1, age]
    assert shown == pytest.approx(np.log(mx), abs=0.51 * step * key[0])


def test_the_rates_of_an_interval(draw, ghana):
    found = figures(draw(ghana))
    panel = panels(found["hazard-3"])[0]
    for style, name in [(ESTIMATE, "mu/male"), (DASHES, "without_cohorts/male/mx")]:
        rate = read_off(panel, style, logarithmic=True)[1]
        assert rate == pytest.approx(stored(ghana, name)[2, :-1], rel=0.01)
    first = panels(found["hazard-1"])[0]
    assert [t.attrib for t in first.iter(SVG + "text")] == [
        t.attrib for t in panel.iter(SVG + "text")
    ]


def test_a_census_is_drawn_per_year_of_age_whatever_the_order_of_its_groups(draw, ghana):
    with h5py.File(ghana, "r+") as file:
        group = file["diagnostics/female"]
        own = {name: values[:][group["cohort_interval"][:] == 1] for name, values in group.items()}
        for values in group.values():
            values[:] = values[:][::-1]
    _, counts, _, ratios = panels(figures(draw(ghana))["census-3"])
    assert {"Females, 1984", "Thousands of persons per year of age"} <= set(texts(counts))
    dots = {"stroke-width": "6.0"}
    for style, name in [(dots, "counted"), (DASHES, "expected"), (ESTIMATE, "fitted")]:
        age, count = read_off(counts, style)
        assert age == pytest.approx(own["cohort_age"][:-1], abs=0.05)
        assert count == pytest.approx(own[name][:-1] / 5e3, abs=0.2)
        percent = read_off(ratios, style, logarithmic=True)[1]
        assert percent == pytest.approx(100 * own[name] / own["expected"], abs=0.1)


def test_a_census_without_cohorts_is_named(draw, ghana):
    for name in [f"diagnostics/{sex}/cohort_interval" for sex in SEXES]:
        replace(ghana, name, np.maximum(stored(ghana, name), 1))
    assert "no comparison for the census of 1970" in draw(ghana).read_text()


def test_coverage_and_migration(draw, ghana):
    page = draw(ghana)
    found = figures(page)
    dates, values, _ = zip(*error_bars(panels(found["coverage"])[0]))
    assert dates == pytest.approx(GHANA[1:], abs=0.05)
    assert values == pytest.approx(100 * stored(ghana, "coverage")[1:], abs=0.05)
    values = [bar[1] for bar in error_bars(panels(found["net-migration"])[1])]
    assert values == pytest.approx(1e3 * stored(ghana, "net_migration/female_rate"), abs=0.02)
    heading, *rows = table(page, "Implied net migration, with 95% intervals")
    shown = [numbers(row[heading.index("Males, thousands")]) for row in rows]
    assert shown == pytest.approx(stored(ghana, "net_migration/male") / 1e3, abs=5.1)
    assert not (np.array(shown)[1:] % 10).any()  # the intervals are over 200 thousand wide


def test_a_life_table_is_abridged(draw, ghana):
    heading, *rows = table(draw(ghana), "Life table, 1984–2000, males")
    assert [row[0] for row in rows[:3] + rows[-2:]] == ["0", "1–4", "5–9", "95–99", "100+"]
    full = {name: stored(ghana, f"life_table/male/{name}")[2] for name in ("dx", "Lx", "lx", "ex")}
    starts = [0, 1, *range(5, 101, 5)]
    deaths, lived = (np.add.reduceat(full[name], starts) for name in ("dx", "Lx"))
    ax = np.add.reduceat(full["dx"] * (AGE + 0.5), starts) / deaths - starts
    expected = dict(mx=deaths / lived, qx=deaths / full["lx"][starts], dx=deaths, Lx=lived)
    expected |= dict(ex=full["ex"][starts], ax=[*ax[:-1], full["ex"][100]])
    for name, values in expected.items():
        shown = [row[heading.index(name)] for row in rows]
        unit = 10.0 ** -len(shown[0].partition(".")[2])
        assert list(map(float, shown)) == pytest.approx(values, abs=0.51 * unit), name


def test_two_censuses_in_one_year_are_told_apart(draw, tmp_path):
    page = draw(write_series(tmp_path / "r.h5", [2000.1, 2000.9, 2005]))
    assert table(page, "Summary, males")[1][0] == "2000.10–2000.90"


def test_yearly_censuses_make_a_page_of_bounded_size(draw, tmp_path):
    page = draw(write_series(tmp_path / "r.h5", YEARLY, width=1))
    found = figures(page)
    assert {"census-70", "hazard-69"} <= set(found) and page.stat().st_size < 8e6
    assert len(cells(panels(found["surface"])[0])) < 69 * 110 / 3


def test_a_pair_gains_what_its_fit_recorded(run, draw, root, ghana, tmp_path):
    pair = tmp_path / "pair.h5"
    dates = "--from", 1980, "--to", 1985
    run("--census", root / "data/denmark/population.csv", *dates, "-o", pair)
    additions = ["summary/without_cohorts", "without_cohorts", "net_migration", "coverage"]
    with h5py.File(pair, "r+") as file:
        for name in [*additions, "evidence", "date"]:
            file.pop(name, None)
    assert not re.search("ithout the cohorts|Relative cov|Implied|Outside", draw(pair).read_text())

    names = "summary/without_cohorts/male/e0", "without_cohorts/male/mx", "net_migration/male"
    for name in names:
        replace(pair, name, stored(ghana, name)[0])
    replace(pair, "date", [1980.0, 1985.0])
    replace(pair, "coverage", [[1, 1, 1], [0.98, 0.97, 0.995]])
    with h5py.File(pair, "r+") as file:
        write_evidence(file, np.array([1980.0, 1985.0]))
    page = draw(pair)
    heading, e0, *_ = table(page, "Summary")
    assert numbers(e0[heading.index("Without the cohorts")]) == pytest.approx(
        stored(pair, "summary/without_cohorts/male/e0"), abs=0.0051
    )
    rate = read_off(panels(figures(page)["hazard"])[0], DASHES, logarithmic=True)[1]
    assert rate == pytest.approx(stored(pair, "without_cohorts/male/mx")[:-1], rel=0.01)
    assert table(page, "Relative coverage, with 95% intervals")[1][2] == "98.0 (97.0–99.5)"
    assert table(page, "Implied net migration, with 95% intervals")[1][0] == "1980–1985"
    assert len(table(page, "Outside estimates used")) == 4


def test_users_text_stays_text(draw, ghana):
    for name in ("measure", "sex", "place"):
        replace(ghana, f"evidence/{name}", [HOSTILE.encode()])
    with h5py.File(ghana, "r+") as file:
        file["input"].attrs["region"] = file.attrs["prior"] = HOSTILE
    page = draw(ghana).read_text()
    assert "<script" not in page and html.unescape(page).count(HOSTILE) == 5
    source = table(draw(ghana), "Outside estimates used")[1][1]
    assert html.unescape(source) == HOSTILE.rpartition("/")[2]  # a path loses its folder
    assert set(re.findall(r"(?:href=|src=|url\()[\"']?(data:|#|%23|.)", page)) <= INTERNAL


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_series(run, ghana, edit):
    with h5py.File(ghana, "r+") as file:  # with these, the reader refuses most edits itself
        for name in ["from", "to", *(f"life_table/{sex}/age" for sex in SEXES)]:
            del file[name]
    edit_each_array(run, ghana, edit)


@pytest.mark.parametrize("dates", [GHANA[::-1], [1960], [*GHANA[:4], np.inf], [np.nan] * 5])
def test_damaged_dates_are_reported(draw, ghana, dates):
    replace(ghana, "date", dates)
    page = draw(ghana)
    assert "dates of the censuses are missing or damaged" in page.read_text() and not figures(page)


def test_arrays_that_do_not_match_the_dates_are_left_out(draw, ghana):
    replace(ghana, "date", GHANA[:4])
    page = draw(ghana)
    assert set(figures(page)) == {"census-2", "census-3", "census-4"}
    assert re.findall("<h2>(.*?)</h2>", page.read_text()) == [
        "Outside evidence",
        "The censuses against the fitted cohorts",
    ]


def test_impossible_estimates_leave_gaps(draw, ghana):
    triples = [[0.2, 0.3, 0.1], [7, 6, 8], [np.inf, 0, 1], [0.1, 0.05, 0.15]]
    replace(ghana, "summary/male/5q0", triples)
    with h5py.File(ghana, "r+") as file:
        file["mu/male"][1] = np.resize([np.nan, -1, np.inf, 1e100], 111)
    page = draw(ghana)
    shown = [row[3] for row in table(page, "Summary, males")[1:]]
    assert shown == ["0.200", "–", "–", "0.100 (0.050–0.150)"]
    assert len(set(cells(panels(figures(page)["surface"])[0])[:, 0])) == 3


@pytest.mark.skipif("INVMORT_SANITIZED" in os.environ, reason="sanitizers replace the allocator")
def test_a_failed_allocation_gives_an_error_or_the_whole_page(run, draw, program, tmp_path):
    result = write_series(tmp_path / "r.h5", GHANA[:3], ["female"])
    whole = draw(result).read_text()
    growth = float(os.environ.get("INVMORT_FAULT_SPACING", 1.1))
    dynamic = program.with_name("invert-mortality-dynamic")  # HDF5's allocations are then its own
    place = 1
    while True:
        faults = {"LD_PRELOAD": str(program.parent / "tests/faults.so"), "FAIL_ALLOCATION": place}
        environment = os.environ | {name: str(value) for name, value in faults.items()}
        done = run("report", result, status=None, env=environment, executable=dynamic)
        assert done.returncode == 0 or (done.returncode == 1 and "memory" in done.stderr), place
        assert result.with_suffix(".html").read_text() == whole
        if "injected" not in done.stdout:
            break
        place = int(place * growth) + 1
    assert place > 1000


@pytest.mark.parametrize("dates", [GHANA, range(1950, 2021, 7)])
def test_labels_are_legible_in_chromium(draw, tmp_path, dates):
    page = draw(write_series(tmp_path / "r.h5", dates))
    page.write_text(page.read_text().replace("<details>", "<details open>"))
    check_in_chromium(page)
