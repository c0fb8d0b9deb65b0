"""The benchmarks' way from samples to verdicts, on figures whose results are plain."""
import json
import math
import sys

import pytest

from support.program import ROOT

sys.path.insert(0, str(ROOT / "tools"))
from benchmarks import gpus, harness, pictures, processes, report, results  # noqa: E402
from benchmarks.results import Row, Unit, at_most, faster, under  # noqa: E402


@pytest.mark.parametrize("ours, other, target, ratio, is_met", [
    ([2], [10], faster(5), 5, True),
    ([2], [9], faster(5), 4.5, False),
    ([10], [2], faster(5), 0.2, False),
    ([3], [3], faster(1), 1, False),
    ([3], [2], at_most(1.5), 1.5, True),
    ([4], [2], at_most(1.5), 2, False),
    ([3], [2], under(1.5), 1.5, False),
    ([6], [2], None, 3, None),
    ([1, 2, 100], [6, 14, 100], faster(5), 6, True),
])
def test_ratio_and_verdict(ours, other, target, ratio, is_met):
    row = Row("name", "what", ours, other, target)
    assert (row.ratio, row.is_met) == (ratio, is_met)


@pytest.mark.parametrize("target", [faster(5), at_most(9)])
def test_a_time_lost_in_noise_meets_no_target(target):
    row = Row("name", "what", [1, -0.1, 1], [6, 6, 6], target)
    assert math.isnan(row.ratio) and row.is_met is False
    assert json.loads(report.as_json(report.Findings({}, rows=[row])))["rows"][0]["ratio"] is None


def test_start_up_cancels_out_of_the_steady_rate():
    start_up, frame = 0.7, 0.01
    assert results.seconds_a_frame(start_up + 240 * frame, start_up + frame, 240) == (
        pytest.approx(frame))


def test_pictures_are_compared_by_level():
    black, speckled = pictures.levels(bytes(8)), pictures.levels(bytes([0, 3, 0, 0, 4, 0, 0, 0]))
    assert pictures.squared_error(black, speckled) == 25 / 8
    assert pictures.share_alike(black, speckled, 3) == 0.5
    assert results.psnr(2.55 ** 2) == pytest.approx(40)


def test_the_report_shows_each_row_and_judges_only_full_sizes():
    rows = [Row("a", "b", [0.004, 0.005, 0.008], [0.024] * 3, faster(5), stages={"paint": 0.25}),
            results.memory_row("c", "d", [450e6], 600e6),
            Row("e", "f", [6.5025], [65.025], at_most(1), Unit.SQUARED_ERROR)]
    lines = report.as_markdown(report.Findings({}, rows=rows)).splitlines()
    assert {"| a | b | 5.00 ms | 24.00 ms | 4.80× faster | 3.00–6.00 in 3 | ≥ 5× | **missed** |",
            "| c | d | 450 MB | 600 MB | 0.75× | one round | < 1× | met |",
            "| e | f | 40.00 dB | 30.00 dB | 0.10× | one round | ≤ 1× | met |",
            "2 met and 1 missed, in 0 s.", "| a | paint 25% |"} <= set(lines)
    for shrink, verdicts in (1, [False, True, True]), (4, [None] * 3):
        printed = json.loads(report.as_json(report.Findings({}, shrink, rows)))
        assert [row["met"] for row in printed["rows"]] == verdicts


def test_sides_take_turns(tmp_path):
    turns = iter(range(6))
    bench = harness.Bench(tmp_path, repeats=3)
    assert bench.pairs(turns.__next__, turns.__next__) == ([0, 2, 4], [1, 3, 5])


def test_a_side_that_fails_gives_no_time():
    with pytest.raises(processes.Failure, match="ended with 3: broken"):
        processes.run(["sh", "-c", "echo broken >&2; exit 3"])
    with pytest.raises(processes.Failure, match="false ended with 1"):
        processes.seconds_piped(["false"], ["cat"])


def test_a_count_of_zero_is_a_result():
    assert [Row("a", "b", [count], [90], at_most(0), Unit.COUNT).is_met for count in (0, 1)] == [
        True, False]


def test_only_an_innermost_loop_is_counted():
    lines = ["", "BB1:", "v_a", "v_a", "BB2:", "v_b", "s_and", "s_cbranch_execz BB4", "v_b",
             "s_branch BB2", "BB4:", "v_c", "s_cbranch_scc0 BB4", "s_branch BB1"]
    assert gpus.loop_instructions("\n".join(lines)) == 2
