"""Field returns in the words and habits of other companies. All are simulated."""

import pytest

from dst.errors import InputError
from dst.readers.life import read_life
from dst.readers.life.reader import ALL_ROLES
from dst.readers.lm80.roles import ROLES as LM80_ROLES
from dst.readers.table import Choices
from dst.readers.table.ledger import find_role

GROUPED = "800,F,1\n1900,F,2\n3100,F,1\n4300,F,3\n5200,F,2\n6000,S,291\n8000,S,200"


def read(text, choices=None, **service):
    return read_life(text.encode(), "returns.csv", choices, **service)


@pytest.mark.parametrize("header", ["Nombre", "Anz.", "Q.tà", "Nb appareils", "Uds."])
def test_short_names_of_a_count(header):
    data = read(f"Hours,Status,{header}\n{GROUPED}")
    assert (data.units, data.failures, data.warnings) == (500, 9, ())


def test_counts_under_an_unknown_header_are_refused_and_not_dropped():
    with pytest.raises(InputError, match='--column count="Heads"'):
        read(f"Hours,Status,Heads\n{GROUPED}")


def test_lots_under_unknown_headers_are_refused_and_rescued():
    text = "Site,Poles,Outages,Hours\nA,1200,44,24000\nB,900,21,19000\nC,1500,19,13000"
    with pytest.raises(InputError, match='--column count="Poles" --column failures="Outages"'):
        read(text)
    data = read(text, Choices(roles={"Poles": "count", "Outages": "failures"}))
    assert (data.units, data.failures) == (3600, 84)


@pytest.mark.parametrize(
    ("header", "start", "end", "none"),
    [
        ("Référence,Date de pose,Déposé le", "15/01/2023", "15/01/2024", "en service"),
        ("Equipment,Lieferdatum,Meldungsdatum", "20230115", "20240115", "00000000"),
        ("일련번호,설치일,고장일", "2023. 01. 15.", "2024. 01. 15.", ""),
    ],
)
def test_dates_with_a_stand_in_for_no_failure(header, start, end, none):
    rows = [f"A{unit},{start},{none if unit else end}" for unit in range(5)]
    data = read("\n".join([header, *rows]), as_of="2025-01-15", hours_per_day=10)
    assert (data.units, data.failures, data.end_h.min()) == (5, 1, 3650)


@pytest.mark.parametrize(
    ("title", "hours"), [("Alle Zeiten in Tagen", 1200), ("Time to failure, by month of sale", 100)]
)
def test_a_title_may_give_the_unit_of_the_ages(title, hours):
    assert read(f"{title}\nSN;Laufzeit;Ausfall\nA;100;1\nB;300;0", hours_per_day=12).end_h.min() == hours


@pytest.mark.parametrize(
    ("word", "lm80", "life"),
    [
        ("hours", "hours", "hours"),
        ("time", "hours", "hours"),
        ("case_c", "case_c", "temperature"),
        ("temperature", "case_c", "temperature"),
        ("unit", "unit", "id"),
        ("count", "units", "count"),
        ("failed", "failures", "failed"),
        ("group", "group", "group"),
        ("maker", "group", "group"),
        ("flux", "flux", None),
        ("current_ma", "current_ma", None),
        ("status", None, "failed"),
    ],
)
def test_roles_answer_to_the_names_that_a_user_would_guess(word, lm80, life):
    for roles, key in ((LM80_ROLES, lm80), (ALL_ROLES, life)):
        assert key is None or find_role(word, roles) == key


def test_lots_with_numbers_passed_and_failed_read_as_lots_with_a_quantity():
    passed = read("Los;Stunden;bestanden;ausgefallen\nA;24000;1156;44\nB;19000;879;21")
    quantity = read("Lot;Hours;Quantity;Failures\nA;24000;1200;44\nB;19000;900;21")
    for key in ("start_h", "end_h", "count"):
        assert getattr(passed, key).tolist() == getattr(quantity, key).tolist()
