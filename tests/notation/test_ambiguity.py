import pytest

from refts.notation.reader import other_readings, read


@pytest.mark.parametrize(
    ("text", "usual", "other"),
    [
        ("a/b c", "(a/b)*c", "a/(b*c)"),
        ("sigma^2/2pi", "(sigma^2/2)*pi", "sigma^2/(2*pi)"),
        ("1/2a + 1/2b", "(1/2)*a + (1/2)*b", "1/(2*a) + 1/(2*b)"),
        ("1/2pi a", "(1/2)*pi*a", "(1/(2*pi))*a"),
        ("phi^h-1", "(phi^h) - 1", "phi^(h-1)"),
        ("phi^2h", "(phi^2)*h", "phi^(2*h)"),
        ("phi^h/2", "(phi^h)/2", "phi^(h/2)"),
        (r"\phi^12", "phi^(12)", "(phi^1)*2"),
        ("phi2", "phi_2", "phi^2"),
        ("a_t-1", "(a_t) - 1", "a_{t-1}"),
        ("sqrt 2 x", "sqrt(2)*x", "sqrt(2*x)"),
        ("cos w h", "cos(w*h)", "cos(w)*h"),
        ("2 x a", "2*x*a", "2*a"),
        ("z1 = 2 z2 = 3", "z_1 = 2*z_2 = 3", "z_1 = 2, z_2 = 3"),
        ("a h=0; b h>0", "a*h = 0; b*h > 0", "a if h = 0; b if h > 0"),
        ("1,250", "1.250", "1250"),
        ("1+-2", "1 ± 2", "1 - 2"),
    ],
)
def test_an_ambiguous_text_offers_its_other_reading(text, usual, other):
    assert read(text) == read(usual)
    assert read(other) in other_readings(text)


@pytest.mark.parametrize(
    "text",
    ["a/b*c", r"\frac{a}{b}c", "phi^h - 1", "B^12", "sigma^2/2", "(0,5)^h", "{0,5 ; 2}", "0,250"],
)
def test_a_clear_text_has_no_other_reading(text):
    assert other_readings(text, length=2 if ";" in text else 1) == ()


@pytest.mark.parametrize(
    ("text", "length", "expected"),
    [
        ("1,5", 1, "1.5"),
        ("1,5", 2, "1, 5"),
        ("{0,5}", 1, "{0.5}"),
        ("{0,5}", 2, "{0, 5}"),
        ("2,0,5", 2, "2, 0.5"),
        ("1,0,5,0,25,0,125,0,0625,0,03", 6, "1, 0.5, 0.25, 0.125, 0.0625, 0.03"),
        ("1,5 ; 2", 3, "1.5, 2"),
        ("0,5 ± 0,2i", 2, "0.5 ± 0.2*i"),
        ("1,000,000", 1, "1000000"),
        ("1 0.5 -0.25", 3, "1, 0.5, -0.25"),
        ("z1 = 2 z2 = 3", 2, "z_1 = 2, z_2 = 3"),
        ("1 - 0.5", 2, "1 - 0.5"),
    ],
)
def test_the_expected_length_settles_commas(text, length, expected):
    assert read(text, length=length) == read(expected)


def test_a_second_way_to_reach_the_length_is_another_reading():
    assert read("1,2,3", length=2) == read("1.2, 3")
    assert other_readings("1,2,3", length=2) == (read("1, 2.3"),)
