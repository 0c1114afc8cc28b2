"""The validation page is up to date, and its command tells a failure from a pass."""

import pytest

from validation import page
from validation.checks import Outside, compared, example


def test_the_committed_page_is_up_to_date_and_passes():
    committed = page.PAGE.read_text(encoding="utf-8")
    text, failed, _ = page.compose(committed)
    assert failed == [] and "Not compared" not in text
    assert text == committed, "run `python run.py validate`, and commit docs/validation.md"


@pytest.mark.parametrize(
    ("check", "status"),
    [
        (compared("Table", [1.0, 2.01], [1, 2], 0.01), 0),
        (compared("Table", [1.0, 1.9899], [1, 2], 0.01), 1),
        (compared("Table", [1.0, float("nan")], [1, 2], 0.01), 1),
        (compared("Table", [], [], 0.01), 1),
        (example("Example", {"B": (-5.876e-7, "-5.875e-7")}), 0),
        (example("Example", {"B": (-5.8761e-7, "-5.875e-7")}), 1),
    ],
)
def test_a_difference_beyond_its_tolerance_fails_the_command(tmp_path, check, status):
    assert page.write(tmp_path / "page.md", tmp_path, {"gum": lambda: [check]}) == status
    assert ("FAIL" in (tmp_path / "page.md").read_text(encoding="utf-8")) == bool(status)


@pytest.mark.parametrize(("found", "status"), [(2.004, 0), (2.02, 1)])
def test_lines_on_other_peoples_data_are_kept_without_it(tmp_path, capsys, found, status):
    def compare(rows):
        return compared("", [found], [rows[0]["x"]], 0).differences, 0.01

    path, sources = tmp_path / "page.md", {"gum": lambda: [Outside("Theirs", "theirs.csv", compare)]}
    (tmp_path / "theirs.csv").write_text("x\n2\n")
    assert page.write(path, tmp_path, sources) == status
    computed = path.read_bytes()
    assert "kept" not in capsys.readouterr().out
    assert page.write(path, tmp_path / "absent", sources) == status
    assert path.read_bytes() == computed and "kept as they stood:\n  Theirs" in capsys.readouterr().out
