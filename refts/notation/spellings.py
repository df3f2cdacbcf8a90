"""Every spelling that the reader knows, and the token that each one stands for.

A meaning is a pair: the kind of token, and its text. The text of a sign is the sign itself.
"""

Meaning = tuple[str, str]

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(zip(_LOWER.split(), "αβγδεζηθικλμνξπρστυφχψω", strict=True)) | dict(
    zip(_UPPER.split(), "ΓΔΘΛΞΠΣΥΦΨΩ", strict=True)
)
LETTERS = GREEK | {"ell": "ℓ", "infinity": "∞"}
COMPARISONS = frozenset({"=", "≈", "!=", "<", "<=", ">", ">=", "in", "not in"})
LAG_LETTERS = frozenset("hjklmntT") | {"ell", "tau"}
SERIES = frozenset({"X", "Y", "Z", "W", "epsilon"})
# The kinds of token that can start a factor.
OPERANDS = frozenset(
    {"number", "name", "open", "function", "fraction", "binomial", "mark", "iterated", "indicator"}
)
FAMILIES = ("AR", "MA", "ARMA", "ARIMA", "SARIMA")
SEVERAL_ARGUMENTS = frozenset({"min", "max", "mod", "binomial", "root", "Cov", "Corr"})


def _signs(spellings: dict[str, str]) -> dict[str, Meaning]:
    """Each key is a kind of token, and each value lists its spellings."""
    return {typed: (kind, kind) for kind, listed in spellings.items() for typed in listed.split()}


def _named(kind: str, spellings: dict[str, str]) -> dict[str, Meaning]:
    """Each key is a text for this kind of token, and each value lists its spellings."""
    return {typed: (kind, text) for text, listed in spellings.items() for typed in listed.split()}


def _with_macros(words: dict[str, Meaning]) -> dict[str, Meaning]:
    return words | {"\\" + typed: meaning for typed, meaning in words.items()}


_FUNCTIONS = _named(
    "function",
    {
        "sqrt": "sqrt Sqrt SQRT racine rac",
        "abs": "abs Abs ABS",
        "exp": "exp Exp EXP",
        "log": "log ln Log Ln LN",
        "cos": "cos Cos COS",
        "sin": "sin Sin SIN",
        "tan": "tan Tan TAN tg",
        "acos": "acos arccos Arccos",
        "asin": "asin arcsin Arcsin",
        "atan": "atan arctan Arctan arctg",
        "floor": "floor",
        "ceil": "ceil ceiling",
        "min": "min Min",
        "max": "max Max",
        "mod": "mod Mod",
        "binomial": "binomial choose",
        "factorial": "factorial",
        "sign": "sign sgn signe",
        "re": "Re",
        "im": "Im",
        "conj": "conj conjugate",
        "arg": "arg Arg",
        "det": "det",
        "root": "root",
        "Var": "Var var VAR",
        "Cov": "Cov cov COV",
        "Corr": "Corr corr Cor cor",
    },
)
_NAMES = {word: ("name", word) for word in LETTERS} | _named(
    "name",
    {
        "epsilon": "eps varepsilon",
        "phi": "varphi",
        "theta": "vartheta teta",
        "lambda": "lamda",
        "pi": "PI",
        "rho": "varrho",
        "Delta": "nabla",
        "infinity": "inf Inf infty infini Infinity",
    },
)
_MARKS = _named("mark", {"hat": "hat widehat", "tilde": "tilde widetilde", "bar": "bar overline"})

# These may stand inside a run of letters, as in `2piomega` or `cosomega`.
PIECES = _NAMES | _FUNCTIONS | _MARKS
# These are functions only before a bracket: `re^{it}` is a product.
CALLED = _named("function", {"re": "re", "im": "im", "E": "E"})

BUILT_IN = frozenset(word for _, word in (_FUNCTIONS | CALLED).values())

# Whole words, in any case.
KEYWORDS = (
    _signs(
        {
            "if": "if si for pour when whenever quand lorsque iff ssi",
            "fraction": "frac",
            "±": "pm",
            "then": "then alors",
            "otherwise": "otherwise else elsewhere sinon ailleurs autrement",
            "and": "and et",
            "or": "or ou",
            "not": "not",
            "in": "in dans",
            "from": "from",
            "to": "to",
            "of": "of",
            "empty": "none aucun aucune",
            "indicator": "indicator indicatrice",
            "≈": "approx approximately about environ",
        }
    )
    | _named("truth", {"yes": "yes oui true vrai vraie", "no": "no non false faux fausse"})
    | _named("parity", {"0": "even pair", "1": "odd impair"})
    | _named("iterated", {"sum": "sum somme", "product": "prod product produit"})
    | _named("if", {"with": "with avec where où"})
    | _named("number", {"0": "zero zéro"})
    | _named("name", {"infinity": "oo"})
)

# Phrases, as regular expressions that take any case.
PHRASES: dict[str, Meaning] = {
    r"(for|at) (all |any )?other (lags?|values)( of [hjk])?|for (all |any )?other [hjk]"
    r"|in all other cases|everywhere else|partout ailleurs|dans les autres cas|o\.?/?w\.?": (
        "otherwise",
        "otherwise",
    ),
    r"for (all|every|any|each)|pour (tout|tous|chaque)|else if|elif|sinon si": ("if", "if"),
    r"(at|for) lags?(?= \|?[hjk]\b)|at(?= \|?[hjk]\b)": ("if", "if"),
    r"(an? |un )?(white noise|bruit blanc)": ("family", "noise"),
    r"(an? |un )?(process(us)?|mod[eè]le?)|(an?|un)(?= (S?ARI?MA|AR|MA)\(\w)": (
        "filler",
        "process",
    ),
    r"if and only if|si et seulement si": ("if", "if"),
    r"no roots?|pas de racines?|aucune racine|empty set|ensemble vide": ("empty", "empty"),
    r"(is|est) (even|pair)": ("parity", "0"),
    r"(is|est) (odd|impair)": ("parity", "1"),
    r"not in": ("not in", "not in"),
}

SYMBOLS: dict[str, Meaning] = (
    _with_macros(PIECES)
    | {letter: ("name", word) for word, letter in LETTERS.items()}
    | _signs(
        {
            "+": "+",
            "-": "-",
            "±": r"± +/- +- \pm",
            "∓": r"∓ -/+ \mp",
            "*": r"* × · ⋅ ∙ • ∗ \cdot \cdotp \times \ast \star \bullet",
            "/": r"/ ÷ ⁄ ∕ \div \slash",
            "^": "^ **",
            "_": r"_ \_",
            "!": "!",
            "%": r"% \%",
            "'": r"' ′ ’ \prime",
            ".": ".",
            ",": ",",
            ";": ";",
            ":": r": \colon",
            "&": "&",
            "line": r"\\ \cr \newline",
            "dots": r"... .. … ⋯ \dots \ldots \cdots \dotsc \dotsb \vdots \ddots",
            "|": r"| ∣ │ \vert \mid",
            "=": r"= == := ≔ ≡ \equiv \coloneqq \triangleq",
            "≈": r"≈ ≃ ≅ ~= =~ \approx \simeq \cong \approxeq",
            "!=": r"!= <> =/= ≠ \ne \neq \not=",
            "<": r"< \lt",
            ">": r"> \gt",
            "<=": r"<= =< ≤ ⩽ ≦ \le \leq \leqslant \leqq",
            ">=": r">= ≥ ⩾ ≧ \ge \geq \geqslant \geqq",
            "in": r"∈ ∊ \in",
            "not in": r"∉ \notin \not\in",
            "and": r"&& ∧ \& \land \wedge",
            "or": r"∨ \lor \vee",
            "not": r"¬ \neg \lnot",
            "if": r"∀ \forall",
            "empty": r"∅ Ø \emptyset \varnothing",
            "indicator": r"𝟙 \ind \indic \1",
            "fraction": r"\frac \dfrac \tfrac \cfrac \nicefrac \sfrac",
            "binomial": r"\binom \dbinom \tbinom",
            "over": r"\over",
        }
    )
    | _named("open", {"(": "(", "[": r"[ \lbrack", "{": "{", r"\{": r"\{ \lbrace", "|": r"\lvert"})
    | _named("close", {")": ")", "]": r"] \rbrack", "}": r"} \} \rbrace", "|": r"\rvert"})
    | _named("open", {"⌊": r"⌊ \lfloor", "⌈": r"⌈ \lceil"})
    | _named("close", {"⌋": r"⌋ \rfloor", "⌉": r"⌉ \rceil"})
    | _named("iterated", {"sum": r"∑ \sum", "product": r"∏ \prod"})
    | _named("function", {"sqrt": "√", "mod": r"\bmod", "E": r"𝔼 \E \Esp", "Var": "𝕍"})
    | _named("function", {"re": "ℜ", "im": "ℑ"})
    | _named("name", {"Z": r"ℤ \Z", "N": r"ℕ \N", "R": r"ℝ \R", "C": "ℂ", "Delta": "∇ ∆"})
    | _named("name", {"i": r"\imath", "phi": "ɸ", "epsilon": "ɛ"})
    | _named("accent", {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304 \u0305"})
)

# `\mathbb{1}` and its kin, where the font changes the meaning.
BLACKBOARD = {"1": SYMBOLS["𝟙"], "I": SYMBOLS["𝟙"], "E": SYMBOLS["𝔼"], "V": SYMBOLS["𝕍"]}

# LaTeX that has a meaning which the tree cannot hold. It must not pass for a name.
_UNSUPPORTED = (
    "int iint oint lim limsup liminf sup partial to rightarrow leftarrow Rightarrow Leftarrow "
    "Leftrightarrow leftrightarrow longrightarrow Longrightarrow Longleftrightarrow mapsto implies "
    "iff sim propto cup cap setminus backslash subset subseteq supset exists perp top circ otimes "
    "oplus ll gg langle rangle lVert rVert Vert sinh cosh tanh cot sec csc vec dot ddot check "
    "underline underbrace overbrace not choose dagger lg Pr therefore because"
)
UNSUPPORTED = frozenset("\\" + macro for macro in _UNSUPPORTED.split())
