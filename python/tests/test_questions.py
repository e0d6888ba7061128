import math
from xml.etree import ElementTree

import pandas as pd
import pytest

import fragmc

REGION = {"*": (0.1, 0.9)}


def test_optimise(retry):
    best = retry["success"].optimise("max", REGION)
    assert best.point == {"p": 0.9, "r": 0.9}
    assert best.value == pytest.approx(90 / 91)
    assert best.converged and best.bound >= 90 / 91
    assert "at p=0.9, r=0.9" in repr(best)
    assert retry["requests"].optimise("max", "p=0:1,r=0:1", time=5).bound == math.inf


def test_constraints(retry):
    for demand in ("success>=0.99", retry["dependable"]):
        least = retry[1].optimise("min", "r=0:1", at={"p": 0.9}, subject_to=demand, precision=1e-6)
        assert least.value == pytest.approx(1.1, rel=1e-6)
    none = retry[1].optimise("min", REGION, subject_to=["dependable"])
    assert none.point is None and "infeasible" in repr(none)


def test_nearest_and_pareto(retry):
    repair = retry["dependable"].nearest({"p": 0.9, "r": 0.5}, {"r": (0, 1), "p": 0.9})
    assert repair.point["r"] == pytest.approx(10 / 11, rel=1e-3)
    front = retry[0].pareto(retry[1], ("max", "min"), "r=0:1", at={"p": 0.8}, steps=3)
    assert len(front.steps) == 3
    assert [step.value / step.second for step in front.steps] == pytest.approx([0.8] * 3)


def test_verify(retry):
    assert retry["dependable"].verify({"p": (0.95, 1), "r": (0.9, 1)})
    verdict = retry["requests"].verify(REGION, require="<2")
    assert not verdict and verdict.outcome == "violated"
    assert 1 / (1 - (1 - verdict.point["p"]) * verdict.point["r"]) >= 2
    assert retry["requests"].trends(REGION) == {"p": "decreasing", "r": "increasing"}


def test_coverage(retry):
    covered = retry["success"].coverage({"*": (0, 1)}, 0.95, require=">=0.5")
    # Safe is p >= (1-r)/(2-r), whose area is log 2.
    assert covered.shares["safe"] <= math.log(2) <= 1 - covered.shares["unsafe"]
    assert sum(box.share for box in covered.boxes) == pytest.approx(1)
    assert ElementTree.fromstring(covered._repr_svg_()).tag.endswith("svg")


def test_confidence(retry, tmp_path):
    frame = pd.DataFrame({"parameter": ["p"], "count": [20], "trials": [20]})
    frame.to_csv(tmp_path / "counts.csv", index=False)
    for counts in ({"p": (20, 20)}, frame, tmp_path / "counts.csv"):
        interval = retry[0].confidence(counts, 0.9, at={"r": 0}, require=">0.5")
        # With r=0 the value is p, whose exact lower end solves p^20 = 0.05.
        assert interval.lower == pytest.approx(0.05 ** (1 / 20), rel=1e-3)
        assert (interval.upper, interval.estimate, interval.outcome) == (1, 1, "holds")
    assert "90% confidence interval" in repr(interval)


def test_confidence_in_a_rate():
    model = "ctmc const double a; module m s:[0..2]; [] true -> a:(s'=1) + 1:(s'=2); endmodule"
    answer = fragmc.check(model, "P=? [ X s=1 ]")[0]
    interval = answer.confidence({"a": {"count": 0, "time": 20}}, 0.9)
    # The greatest rate solves exp(-20a) = 0.05.
    rate = math.log(20) / 20
    assert interval.upper == pytest.approx(rate / (rate + 1), rel=1e-3)


def test_bad_questions(retry, decay):
    with pytest.raises(fragmc.InputError, match="lower end"):
        retry[0].optimise("max", {"*": (0.9, 0.1)})
    with pytest.raises(fragmc.InputError, match="time: 'soon'"):
        retry[0].optimise("max", REGION, time="soon")
    with pytest.raises(fragmc.InputError, match="not a requirement"):
        retry[0].verify(REGION)
    with pytest.raises(fragmc.InputError, match="same result"):
        retry[0].optimise("max", REGION, subject_to=decay[2])
    with pytest.raises(fragmc.InputError, match="whole number"):
        retry[0].confidence({"p": (1.5, 2)})
