from pathlib import Path

import pytest

import fragmc

MODELS = Path(__file__).resolve().parents[2] / "models"


@pytest.fixture(scope="session")
def models():
    return MODELS


@pytest.fixture(scope="session")
def retry():
    """Success has the probability p/(1-(1-p)r), after 1/(1-(1-p)r) requests."""
    return fragmc.check(MODELS / "retry.pm", MODELS / "retry.props")


@pytest.fixture(scope="session")
def decay():
    """A CTMC that fails at the rate lambda."""
    model = """ctmc const double lambda;
        module m s:[0..1]; [] s=0 -> lambda:(s'=1); [] s=1 -> true; endmodule"""
    return fragmc.check(model, "P=? [ F<=2 s=1 ]", "P=? [ F s=1 ]", "P>0.5 [ F<=2 s=1 ]")


@pytest.fixture(scope="session")
def ruin():
    """From 1, the walk reaches N with the probability (1-k)/(1-k^N), where k = (1-p)/p."""
    return """dtmc const int N; const double p;
        module m s:[0..N] init 1; [] s>0 & s<N -> p:(s'=s+1) + 1-p:(s'=s-1);
        [] s=0 | s=N -> true; endmodule"""
