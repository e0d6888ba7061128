from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fragmc

COINS = """dtmc const double p; const double q;
    module m s:[0..2]; [] s=0 -> p:(s'=1) + 1-p:(s'=2); [] s>0 -> true; endmodule"""


def success(p, r):
    return p / (p + (1 - p) * (1 - r))


def exactly(formula, *columns):
    rows = zip(*columns, strict=True)
    return [formula(*(Fraction(repr(float(cell))) for cell in row)) for row in rows]


def test_numbers_give_a_float_or_a_bool(retry):
    assert retry["success"](p=0.9, r=0.5) == 18 / 19
    assert retry[0]({"*": "1/2"}, p=Fraction(1, 3)) == 0.5
    assert retry["dependable"](p=0.99, r=0) is True
    assert retry["dependable"](p=0.9, r=0.5) is False


def test_arrays_are_broadcast_across_chunks(retry):
    p, r = np.linspace(0.01, 0.99, 1101)[:, None], np.linspace(0.01, 0.99, 503)
    assert_allclose(retry[0](p=p, r=r), success(p, r), rtol=1e-13)
    assert retry[0](p=[], r=0.5).shape == (0,)
    with pytest.raises(fragmc.InputError, match="broadcast"):
        retry[0](p=[0.1, 0.2], r=[0.1, 0.2, 0.3])


def test_a_frame_keeps_its_index(retry):
    frame = pd.DataFrame({"p": [0.9, 0.5], "note": ["x", "y"]}, index=["mon", "tue"])
    expected = pd.Series([18 / 19, 2 / 3], index=frame.index, name="success")
    pd.testing.assert_series_equal(retry[0](frame, r=0.5), expected)
    pd.testing.assert_series_equal(retry[0](p=frame.p, r=0.5), expected)
    assert retry[0](frame, p=0.5, r=0).tolist() == [0.5, 0.5]
    with pytest.raises(fragmc.InputError, match="row 'tue'"):
        retry[0](frame, r=[0.5, 2])
    with pytest.raises(fragmc.InputError, match="another index"):
        retry[0](p=frame.p, r=frame.p[::-1])


@pytest.mark.parametrize("bad", [1.5, -1e-300, np.nextafter(1, 2), np.nan, np.inf])
def test_an_invalid_row_is_named_or_nan(retry, bad):
    p = np.full(1_100_000, 0.5)
    p[1_090_001] = bad
    with pytest.raises(fragmc.InputError, match="row 1090001: "):
        retry[0](p=p, r=0.5)
    assert np.flatnonzero(np.isnan(retry[0](p=p, r=0.5, invalid="nan"))).tolist() == [1_090_001]
    assert_array_equal(retry[2](p=[bad, 0.999, 0.5], r=0.5, invalid="nan"), [np.nan, 1, 0])
    assert np.isnan(retry[0](p=bad, r=0.5, invalid="nan"))


def test_missing_cells_are_invalid(retry):
    for p in (np.ma.array([0.5, 0.5], mask=[0, 1]), pd.Series([0.5, None], dtype="Float64")):
        assert_array_equal(retry[0](p=p, r=0, invalid="nan"), [0.5, np.nan])


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"p": [0.5]}, "no value for r"),
        ({"p": [0.5], "r": 0.5, "z": 1}, "'z' is not a parameter"),
        ({"p": [0.5j], "r": 0.5}, "real numbers"),
    ],
)
def test_a_wrong_call_is_never_nan(retry, point, message):
    with pytest.raises(fragmc.InputError, match=message):
        retry[0](point, invalid="nan")


def test_a_range_is_no_number():
    answer = fragmc.check(COINS, "filter(range, P=? [ F s=1 ])")[0]
    with pytest.raises(fragmc.UndefinedError, match="not one number"):
        answer(p=[0.5], invalid="nan")


def test_the_boundary_has_the_chains_value(retry, decay):
    assert_array_equal(retry["success"](p=[0, 1, 0.5, 0], r=[1, 1, 1, 0]), [0, 1, 1, 0])
    assert_array_equal(retry["requests"](p=[0, 0.5], r=1), [np.inf, 2])
    assert_array_equal(decay[1](lambda_=[0, 1e-200, 3]), [0, 1, 1])


def test_cancellation_is_caught():
    answer = fragmc.check(COINS, "(P=? [ F s=1 ] - q) / (1-q)")[0]
    q = 1 - 10 ** np.random.default_rng(1).uniform(-13, -1, 500)
    p = q - 10 ** np.random.default_rng(2).uniform(-15, -1, 500)
    expected = [float(x) for x in exactly(lambda p, q: (p - q) / (1 - q), p, q)]
    assert_allclose(answer(p=p, q=q), expected, rtol=2e-12)
    with pytest.raises(fragmc.UndefinedError, match="row 1: "):
        answer(p=0.5, q=[0.5, 1])
    assert_array_equal(answer(p=0.5, q=[0.5, 1], invalid="nan"), [0, np.nan])


def test_a_threshold_is_decided_exactly(retry):
    p = 0.9 + np.arange(-40, 40) * 2.0**-53
    r = np.full(80, 10 / 11)
    expected = exactly(lambda p, r: success(p, r) >= Fraction(99, 100), p, r)
    assert set(expected) == {True, False}
    assert retry["dependable"](p=p, r=r).tolist() == expected


def test_a_condition_on_a_sum_is_checked():
    result = fragmc.check(COINS.replace("1-p", "q"), "P=? [ F s=1 ]")
    assert result.conditions == ("p+q=1",)
    assert_allclose(result[0](p=0.3, q=[0.7, 0.6], invalid="nan"), [0.3, np.nan])


def test_a_property_with_no_formula(decay):
    rates = np.array([0.1, 1, 3])
    assert_allclose(decay[0](lambda_=rates), -np.expm1(-2 * rates), rtol=1e-9)
    assert 0 < decay[0].error_bound(lambda_=1) < 1e-9
    assert decay[2]({"lambda": rates}).tolist() == [False, True, True]
    assert decay[0].gradient(lambda_=1)["lambda"] == pytest.approx(2 * np.exp(-2))
    with pytest.raises(fragmc.UnsupportedError, match="no closed form"):
        decay[0].to_sympy()


def test_a_numeric_core(ruin):
    answer = fragmc.check(ruin, "P=? [ F s=N ]", const={"N": 10}, solver="numeric")[0]
    assert answer.operations is None
    assert_allclose(answer(p=[0.5, 1 / 3]), [1 / 10, 1 / 1023], rtol=1e-8)


def test_an_open_bound_takes_whole_numbers():
    model = COINS.replace("const double q", "const int k").replace("(s'=2)", "true")
    answer = fragmc.check(model, "P=? [ F<=k s=1 ]")[0]
    assert_allclose(answer(p=0.5, k=[1, 3, 2.5], invalid="nan"), [1 / 2, 7 / 8, np.nan])


def test_a_value_beyond_a_double_warns(ruin):
    answer = fragmc.check(ruin, "P=? [ F s=N ]", const={"N": 50})[0]
    with pytest.warns(fragmc.FragmcWarning, match="beyond the range of a double.*e-490"):
        assert answer(p=[1e-10]).tolist() == [0]


def test_gradient(retry):
    expected = {"p": 0.5 / 0.95**2, "r": 0.09 / 0.95**2}
    assert retry[0].gradient(p=0.9, r=0.5) == pytest.approx(expected)
    p = np.array([0.2, 0.7])
    assert_allclose(retry[0].gradient(p=p, r=0.5)["r"], p * (1 - p) / (0.5 + p / 2) ** 2)
    slopes = retry[0].gradient(pd.DataFrame({"p": [0.9], "r": [0.5]}, index=[7]))
    assert slopes.loc[7].to_dict() == pytest.approx(expected)
