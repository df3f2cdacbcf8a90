import pytest

from refts.notation import tree as t
from refts.notation.printing import latex, mathml, plain, unicode
from refts.notation.reader import read, read_for_display

a, b, c = map(t.Name, "abc")
two, three = t.Number("2"), t.Number("3")


@pytest.mark.parametrize(
    ("in_plain", "in_unicode", "in_latex"),
    [
        ("sigma^2/(1 - phi_1^2)", "σ²/(1 − φ₁²)", r"\frac{\sigma^{2}}{1 - \phi_{1}^{2}}"),
        ("X_t = 0.5 X_{t-1}", "Xₜ = 0.5Xₜ₋₁", "X_{t} = 0.5 X_{t-1}"),
        ("(16/3)(1/2)^h", "(16/3)(1/2)ʰ", r"\frac{16}{3} \left(\frac{1}{2}\right)^{h}"),
        ("1 +/- sqrt(3)", "1 ± √3", r"1 \pm \sqrt{3}"),
        ("h in Z", "h ∈ ℤ", r"h \in \mathbb{Z}"),
        ("sum_{j=0}^n a_j", "∑_{j=0}^n aⱼ", r"\sum_{j=0}^{n} a_{j}"),
    ],
)
def test_a_formula_looks_as_a_lecturer_writes_it(in_plain, in_unicode, in_latex):
    node = read(in_plain)
    assert (str(node), unicode(node), latex(node)) == (in_plain, in_unicode, in_latex)


@pytest.mark.parametrize(
    ("english", "french"),
    [
        ("{-1.25, 2}", "{-1,25 ; 2}"),
        ("0.5 if h even and h > 0; 0 otherwise", "0,5 si h pair et h > 0 ; 0 sinon"),
        ("gamma(h) = 0 for h >= 2", "gamma(h) = 0 pour h >= 2"),
        ("a in (0, 1)", "a in ]0 ; 1["),
        ("no", "non"),
    ],
)
def test_french_has_its_own_commas_and_words(english, french):
    node = read_for_display(english)
    assert (plain(node), plain(node, "fr")) == (english, french)


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (t.Add((a, t.Add((t.Negative(b), c)))), "a - b + c"),
        (t.Add((a, t.Negative(t.Add((b, c))))), "a - (b + c)"),
        (t.Add((a, t.Negative(t.Negative(b)))), "a - (-b)"),
        (t.Multiply((a, t.Negative(b))), "a (-b)"),
        (t.Multiply((two, three)), "2 * 3"),
        (t.Power(t.Negative(two), a), "(-2)^a"),
        (t.Power(t.Power(a, b), c), "(a^b)^c"),
        (t.Divide(a, t.Multiply((b, c))), "a/(b c)"),
        (t.Multiply((t.Iterated("sum", a, b, two, three), c)), "(sum_{b=2}^3 a) c"),
    ],
)
def test_a_tree_built_by_code_gets_the_brackets_that_it_needs(node, expected):
    assert plain(node) == expected


def test_only_the_marked_node_is_highlighted_not_its_twin():
    node = read("a^2 - a^2")
    marked = node.terms[1]
    assert unicode(node, marked=marked) == "a² ⟦− a²⟧"
    assert latex(node, marked=marked.operand) == r"a^{2} - \boxed{a^{2}}"
    assert mathml(node, marked=marked).count('class="marked"') == 1


def test_a_name_stays_text_in_a_page_and_in_latex():
    assert mathml(t.Name("<b>&")) == "<math><mi>&lt;b&gt;&amp;</mi></math>"
    assert latex(read(r"\input")) == r"\text{\textbackslash input}"


def test_mathml_can_stand_on_a_line_of_its_own():
    expected = '<math display="block"><mfrac><mi>a</mi><mn>0,5</mn></mfrac></math>'
    assert mathml(read("a/0.5"), "fr", display=True) == expected
