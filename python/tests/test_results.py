import pickle
from xml.etree import ElementTree

import pytest
import sympy

import fragmc


def test_answers_by_number_name_and_text(retry):
    assert [answer.name for answer in retry] == ["success", "requests", "dependable"]
    assert retry[0] is retry["success"] is retry['P=? [ F "done" ]']
    assert retry[-1] is retry["dependable"]
    assert "success" in retry
    with pytest.raises(KeyError, match="only success, requests"):
        retry["failure"]


def test_files_follow_the_working_directory(retry, models, tmp_path, monkeypatch):
    monkeypatch.chdir(models)
    chosen = fragmc.check("retry.pm", "retry.props", "requests", lump=False, const="r=1/2")
    monkeypatch.chdir(tmp_path)
    chosen.save("résultat.json")
    (answer,) = fragmc.load(tmp_path / "résultat.json")
    assert answer(p=0.5) == 4 / 3
    with pytest.raises(fragmc.InputError, match="'r' was fixed at 1/2"):
        answer(p=0.5, r=0.1)
    assert pickle.loads(pickle.dumps(answer))(p=0.5) == 4 / 3


def test_errors_have_their_kind_and_message(models, ruin):
    with pytest.raises(fragmc.InputError, match=r"<model>:2:\d+: "):
        fragmc.check("dtmc\nmodule ;", "P=? [ F true ]")
    with pytest.raises(fragmc.InputError, match="no such file"):
        fragmc.check("missing.pm", "P=? [ F true ]")
    with pytest.raises(fragmc.InputError, match="alpha"):
        fragmc.check(models / "retry.pm", "P=? [ F true ]", alpha="many")
    with pytest.raises(fragmc.InputError, match="N"):
        fragmc.check(ruin, "P=? [ F s=N ]", const={"N": "2:4"})
    with pytest.raises(TypeError, match="colour"):
        fragmc.check(ruin, colour=1)
    with pytest.raises(fragmc.LimitError, match="time limit"):
        fragmc.check(ruin, "P=? [ F s=N ]", const={"N": 10**9}, timeout=0.05)


def test_an_unanswered_property_warns_and_spares_the_others(models):
    with pytest.warns(fragmc.FragmcWarning, match="co-safe") as heard:
        result = fragmc.check(models / "retry.pm", "R=? [ G F s=0 ]", "P=? [ X s=2 ]")
    assert heard[0].filename == __file__
    assert isinstance(result[0].error, fragmc.UnsupportedError)
    with pytest.raises(fragmc.UnsupportedError, match="co-safe"):
        result[0](p=0.5, r=0.5, invalid="nan")
    assert result[1](p=0.25, r=0.5) == 0.25


def test_sympy(retry, ruin):
    p, r = sympy.symbols("p r")
    assert sympy.cancel(retry[0].to_sympy() - p / (1 - (1 - p) * r)) == 0
    assert retry[2].to_sympy().subs({p: sympy.Rational(99, 100), r: 0}) is sympy.true
    named = fragmc.check(ruin.replace("p", "gamma"), "P=? [ F s=N ]", const={"N": 6})[0]
    assert named.to_sympy().subs(sympy.Symbol("gamma"), sympy.Rational(1, 3)) == sympy.S(1) / 63


def test_shared_equations_do_not_blow_up():
    size = 60
    declared = "".join(f"const double p{i};" for i in range(size))
    # Each step flips a bit with its own probability, so that the equations form a ladder.
    steps = "".join(f"[] s={i} -> p{i}:(s'=s+1)&(b'=!b) + 1-p{i}:(s'=s+1);" for i in range(size))
    model = (
        f"dtmc {declared} module m s:[0..{size}]; b:bool; {steps} [] s={size} -> true; endmodule"
    )
    answer = fragmc.check(model, f"P=? [ F s={size} & b ]", partitioner="none")[0]
    with pytest.raises(fragmc.LimitError, match="shared=True"):
        answer.to_sympy()
    equations, formula = answer.to_sympy(shared=True)
    values = {sympy.Symbol(name): sympy.Rational(1, 10) for name in answer.parameters}
    for symbol, expression in equations:
        values[symbol] = expression.xreplace(values)
    assert formula.xreplace(values) == (1 - sympy.Rational(4, 5) ** size) / 2
    assert "before these" in answer._repr_html_()


def test_jupyter_shows_equations_and_escapes_names(models):
    result = fragmc.check(models / "retry.pm", 'label "<i>" = s=2; P=? [ F "<i>" ]')
    shown = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
    assert shown.find(".//i") is None
    assert '"<i>"' in "".join(shown.itertext())
    assert shown.find("pre").text.startswith("result = ")


def test_a_partition_has_its_picture(models):
    partition = fragmc.fragments(models / "fx.pm", 'P=? [ F "success" ]', alpha=5)
    assert "alpha 5" in repr(partition)
    assert ElementTree.fromstring(partition._repr_svg_()).tag.endswith("svg")
