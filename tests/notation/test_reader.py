"""What people type, against the same formula written out with every sign and bracket."""

# ruff: noqa: E501

import pytest

from refts.notation import tree as t
from refts.notation.reader import Vocabulary, read, read_for_display

FORECAST = t.Indexed(t.Name("X", ("hat",)), (t.Name("T"),))
MODEL = Vocabulary(
    frozenset({*map(t.Name, ["gamma", "rho", "pi", "forecast"]), FORECAST}),
    frozenset({"ar_roots", "causal", "forecast"}),
)
a, b, c, h, j, phi = map(t.Name, ["a", "b", "c", "h", "j", "phi"])
zero, one, two = map(t.Number, "012")
VARIANCE = t.Power(t.Name("sigma"), two)
AT_ZERO = t.Relation((h, zero), ("=",))
GAMMA_H = t.Call(t.Name("gamma"), (h,))


def table(rows):
    """Each line holds spellings of one formula, parted by ` == `. ⏎ is a line break."""
    lines = [line.replace("⏎", "\n").split(" == ") for line in rows.strip().splitlines()]
    return [(typed.strip(), line[-1]) for line in lines for typed in line[:-1]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b*c", t.Add((a, t.Negative(t.Multiply((b, c)))))),
        ("(a/b)*c", t.Multiply((t.Divide(a, b), c))),
        ("a/b/c", t.Divide(t.Divide(a, b), c)),
        ("-a^b^c", t.Negative(t.Power(a, t.Power(b, c)))),
        ("1 + 1", t.Add((one, one))),
        ("0.50", t.Number("0.50")),
        ("phi_1", t.Indexed(phi, (one,))),
        ("sigma^2", VARIANCE),
        ("a_{1,h|j}", t.Indexed(a, (one, h), j)),
        ("hat(a)^[2]", t.Name("a", ("hat",), "2")),
        (r"\e", t.Name(r"\e")),
        ("abs(h)", t.Call(t.Name("abs"), (h,))),
        ("gamma(h)", GAMMA_H),
        (r"\hat X_T(h)", t.Call(FORECAST, (h,))),
        ("ar_roots", t.Name("ar_roots")),
        ("a ∓ b", t.Add((a, t.PlusMinus(b, flipped=True)))),
        ("0 < a <= 1", t.Relation((zero, a, one), ("<", "<="))),
        ("h in N*", t.Relation((h, t.Name("N", ("star",))), ("in",))),
        ("a or b and c", t.Logic("or", (a, t.Logic("and", (b, c))))),
        ("not causal", t.Logic("not", (t.Name("causal"),))),
        ("yes", t.Truth(True)),
        ("no", t.Truth(False)),
        ("{2}", t.Collection((two,), "{}")),
        ("{}", t.Collection((), "{}")),
        ("(0, 1]", t.Collection((zero, one), "(]")),
        ("a, ..., b", t.Collection((a, t.Dots(), b))),
        ("1_{h = 0}", t.Indicator(AT_ZERO)),
        ("sum_{j=0}^h a", t.Iterated("sum", a, j, zero, h)),
        ("ARMA(1, 2)", t.Order("ARMA", (one, two))),
        ("a if h = 0; b otherwise", t.Cases((t.Branch(a, AT_ZERO), t.Branch(b, None)))),
        (
            "gamma(h) = a if h = 0; b otherwise",
            t.Relation((GAMMA_H, t.Cases((t.Branch(a, AT_ZERO), t.Branch(b, None)))), ("=",)),
        ),
        (
            "gamma(h) = a for h = 0",
            t.Cases((t.Branch(t.Relation((GAMMA_H, a), ("=",)), AT_ZERO),)),
        ),
    ],
)
def test_the_plainest_spelling_gives_the_agreed_tree(text, expected):
    assert read(text, MODEL) == expected


NAMES = r"""
phi1 == \phi_1 == \varphi_{1} == φ₁ == ϕ_1 == 𝜙₁ == phi_(1) == phi_1
σ² == sigma2 == \sigma_\varepsilon^2 == \sigma^2_Z == sigma_eps2 == σε² == σ²ε == sigma**2 == sigma^2
ε == \varepsilon == eps == \epsilon == epsilon
∇ == \nabla == Δ == ∆ == Delta
∞ == \infty == inf == oo == infinity
\phi^2_1 == φ₁² == phi_1^2
\widehat{\phi_1} == \hat\phi_1 == φ̂₁ == phi_hat_1 == hat(phi)_1
\overline{X}_n == X̄_n == Xbar_n == \bar X_n == bar(X)_n
ŷ_{t+h \mid t} == hat(y)_{t+h|t}
S^{[2]}_t == S_t^{[2]} == S_t^{(2)} == S^[2]_t
(1-beta*) == (1-\beta^\star) == 1 - \beta^{*} == 1 - beta^*
h_m^+ == h^{+}_m
phi_hh == \phi_{hh} == phi_{h,h}
Xₜ₋₁ == X_(t-1) == X[t-1] == X(t-1) == X_{t - 1} == X_{t-1}
Xt = 0.5Xt-1 + Zt == X_t = 0.5X_t-1 + Z_t == X_t = 0.5*X_{t-1} + Z_t
x(t) = x(t-1) + w(t) == x_t = x_{t-1} + w_t
X_t-2X_{t-1} == X_t - 2*X_{t-1}
(X_t-2) = 0.5(X_{t-1}-2) == X_t - 2 = 0.5*(X_{t-1} - 2)
"""

ARITHMETIC = r"""
theta_1sigma^2 == θ₁σ² == theta_1.sigma^2 == \theta_1\,\sigma^2 == theta_1*sigma^2
2piomega == 2πω == 2\pi\omega == 2·π·ω == 2*pi*omega
beta(1-alpha) == \beta\left(1-\alpha\right) == \beta\big[1–\alpha\big] == beta*(1 - alpha)
2pi(1+phi^2) == 2*pi*(1 + phi^2)
lambda S + (1-lambda) N == lambda*S + (1 - lambda)*N
a/b c == \frac ab c == {a \over b}c == (a/b)*c
a/b * c/d == (a/b)*(c/d)
\frac12 == \dfrac{1}{2} == \nicefrac12 == \frac1{2} == ½ == 1÷2 == $1/2$. == \(1/2\) == =1/2 == 1/2
1½ == 1 + 1/2
\frac\pi2 == pi/2
4/3 x 0.5^h == 4/3 0.5^h == (4/3) × 0,5ʰ == (4/3)*0.5^h
.5 == 0,5 == 0{,}5 == 0·5 == 0.5… == ≈ 0.5 == ~0.5 == 0.5 (1 d.p.) == 0.5 to 1 sf == 0.5
1,2e-3 == 1.2e-3
1\,000 == 1000. == 1000
2\sqrt(3) == 2√3 == 2 sqrt 3 == 2\sqrt3 == 2 np.sqrt(3) == 2root3 == 2*sqrt(3)
\sqrt[3]{x} == x^(1/3)
\cos 2\pi t == cos2πt == \cos{(2\pi t)} == cos(2*pi*t)
cos pi/3 == cos(pi/3)
\cos^2 x == (cos(x))^2
\cos^{-1} x == arccos x == acos(x)
log_2 x == log(x)/log(2)
re^{i\theta} == r\mathrm{e}^{\mathrm{i}\theta} == r*e^(i*theta)
phi^|h| == \phi^{\lvert h\rvert} == \phi^{\left|h\right|} == phi^abs(h)
2|h| + |a||b| == 2*abs(h) + abs(a)*abs(b)
||a|-|b|| == abs(abs(a) - abs(b))
2^-h(1+h) == 2⁻ʰ(1+h) == (2^(-h))*(1 + h)
\lfloor h/2 \rfloor == ⌊h/2⌋ == floor(h/2)
\binom{n}{k} h! == binomial(n, k)*factorial(h)
h mod 2 == h \bmod 2 == h % 2 == mod(h,2) == mod(h, 2)
\mathbb{E}[X_t] + \operatorname{var}(X_t) == E(X_t) + V(X_t) == E(X_t) + Var(X_t)
rho^2(1) == (rho(1))^2
min(1,2) + sqrt(1,2) == min(1, 2) + sqrt(1.2)
\begin{aligned} a &= b \\ &= c \\ &\quad - d \end{aligned} == a = b = c - d
"""

SUMS = r"""
\sum_{j=0}^{\infty} a_j == Σ_{j≥0} a_j == \sum\limits_{j\in\mathbb N} a_j == sum_{j=0}^inf a_j
sum(j^2, j=0..n) == sum(j^2, j, 0, n) == sum(j=0..n, j^2) == sum_{j=0}^n j^2
∑ⱼ₌₀ⁿ j² == sum from j=0 to n of j^2 == \sum_{0\le j\le n} j^2 == sum_(j=0)^(n) j^2 == sum_{j=0}^n j^2
\sum_{|h|<n} a_h == sum_{h=-(n-1)}^{n-1} a_h
\sum_j a_j + 1 == (sum_{j=-inf}^{+inf} a_j) + 1
\sum_j a_j / \sum_j b_j == (\sum_j a_j)/(\sum_j b_j)
\mathbb{1}_{\{h=0\}} == \mathbf{1}_{h=0} == 𝟙(h=0) == I(h=0) == 1{h=0} == 1_{h = 0}
2[h=0] == 2*(h=0) == 2 * 1_{h = 0}
\mathbf{1}_{\{0\}}(h) == 1_{h in {0}}
"""

CASES = r"""
a si h=0 ; b sinon == a si h=0 et b sinon == a, h=0; b, otherwise == a if h = 0; b otherwise
a for h=0⏎b for all other lags == a (h=0), b (otherwise) == a at h=0, b else == a if h = 0; b otherwise
if h=0 then a else b == a if h=0 else b == { a si h=0 ; b sinon == a if h = 0; b otherwise
\begin{cases}a,&h=0,\\-b&\text{o.w.}\end{cases} == a if h = 0; -b otherwise
\left\{\begin{array}{ll} a & \mbox{if } h=0 \\[2pt] b & \mbox{sinon.} \end{array}\right. == a if h = 0; b otherwise
h=0: a, h>0: b == a, h=0, b, h>0 == a when h=0 and b when h>0 == a if h = 0; b if h > 0
1 si h=0, 0,4 si |h|=1, 0 sinon == 1 if h = 0; 0.4 if abs(h) = 1; 0 otherwise
a if h = 1,2, 0 otherwise == a if h = 1 or 2, 0 otherwise == a if h in {1, 2}; 0 otherwise
a if h even == a si h est pair == a for even h == a if mod(h, 2) = 0
a si h impair == a \text{ if } h \text{ is odd} == a if mod(h, 2) = 1
a, h≥0 == a; h≥0 == a    h≥0 == a \quad (h \ge 0) == a \quad \forall h \geq 0 == pour h>=0, a == a if h >= 0
a for all h == a if h in Z
a, h = 0,1,2,… == a if h in {0, 1, 2, ...}
rho(0)=1 and rho(h)=0 for h>0 == rho(0)=1,⏎rho(h)=0, h>0. == rho(0) = 1; rho(h) = 0 for h > 0
psi_j = a psi_{j-1}, j>=1, with psi_0 = 1 == psi_j = a*psi_{j-1} for j >= 1; psi_0 = 1
"""

COLLECTIONS = r"""
{-1,25 ; 1,667} == \left\{-1{,}25, 1{,}667\right\} == {-1.25, 1.667}
0,5, 0,25 == 0,5 ; 0,25 == 0.5,0.25 == 0.5⏎0.25 == 0.5, 0.25
1,2,3 == 1, 2 and 3 == 1, 2, 3
c(1,2,3) == [1, 2, 3]
none == ∅ == aucune racine == \emptyset == {}
a ∈ ]0,1[ == a \in (0,1) == a in ]0 ; 1[ == a in (0, 1)
\begin{pmatrix} 1 & -a \\ -a & 1 \end{pmatrix} == [1, -a; -a, 1] == [[1, -a], [-a, 1]]
\left(\begin{array}{cc} 1 & 2 \\ 3 & 4 \end{array}\right) == [[1,2],[3,4]] == [[1, 2], [3, 4]]
\mathrm{AR}(2) == AR2 == ar (2) == an AR(2) process == AR(2)
bruit blanc == ARMA(0, 0)
ARIMA(1,0,0)(2,1,0)[12] == \text{SARIMA}(1,0,0)\times(2,1,0)_{12} == SARIMA(1,0,0)(2,1,0)_12
SARIMA(1,0,0)x(2,1,0,12) == SARIMA(1,0,0)(2,1,0)₁₂ == SARIMA(1,0,0)(2,1,0)_12
Oui. == TRUE == vrai == \text{yes} == yes
non == False == faux == no
non causal == not causal
"""


@pytest.mark.parametrize(
    ("typed", "spelt_out"),
    [row for rows in (NAMES, ARITHMETIC, SUMS, CASES, COLLECTIONS) for row in table(rows)],
)
def test_spellings_of_one_formula_give_one_tree(typed, spelt_out):
    assert read(typed, MODEL) == read(spelt_out, MODEL)


@pytest.mark.parametrize(
    ("one_text", "another"),
    [
        ("Phi", "phi"),
        ("sigma_X^2", "sigma^2"),
        ("sigma_eps^2 + sigma_w^2", "sigma^2 + sigma^2"),
        ("sigma_2", "sigma^2"),
        ("sigma Z_t", "sigma"),
        ("gamma_X(h)", "gamma_X*h"),
        ("pi(k-1)", "pi*(k-1)"),
        ("0.50", "0.5"),
    ],
)
def test_formulas_that_differ_stay_apart(one_text, another):
    assert read(one_text, MODEL) != read(another, MODEL)


def test_a_bracket_multiplies_unless_the_vocabulary_calls_the_name():
    assert read("gamma(h)") == t.Multiply((t.Name("gamma"), h))


def test_invisible_characters_are_ignored():
    assert read("\ufeff1\u200b2\u00a0+\u2009a\u2060") == read("12 + a")


@pytest.mark.parametrize("text", [r"1 − φ₁² \cdot \left(\frac12 + \mathrm{e}\right)", "a\u200b/-ŷ"])
def test_the_span_of_each_node_holds_its_own_text(text):
    for node in t.walk(read(text)):
        piece = text[slice(*node.span)]
        assert read({"₁": "1", "²": "2"}.get(piece, piece)) == node


def test_a_repair_can_be_spliced_into_the_text():
    text = r"a_T = (1-\beta)^{2} \left[X_T - b\right]"
    power = next(node for node in t.walk(read(text)) if isinstance(node, t.Power))
    start, end = power.span
    assert text[:start] + "w" + text[end:] == r"a_T = w \left[X_T - b\right]"


def test_for_display_any_word_is_a_name_and_may_be_called():
    assert read_for_display("acvf(h)") == t.Call(t.Name("acvf"), (h,))
    assert read_for_display("AIC + ar_roots") == t.Add((t.Name("AIC"), t.Name("ar_roots")))
    assert read_for_display(r"\sigma^2_Z(a+b)") == t.Multiply((VARIANCE, t.Add((a, b))))
