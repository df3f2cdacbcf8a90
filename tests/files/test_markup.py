import io

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from refts.files.answers import LOST
from refts.files.markup.web import html_text
from refts.files.markup.word import word_text
from refts.files.work import Questions, read_file


def saved(document):
    document.save(buffer := io.BytesIO())
    return buffer.getvalue()


def run(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


@pytest.mark.parametrize(
    ("equation", "latex"),
    [
        (f"<m:f><m:num>{run(1)}</m:num><m:den>{run('1-𝜙')}</m:den></m:f>", r"\frac{1}{1-φ}"),
        (f"<m:sSup><m:e>{run('σ')}</m:e><m:sup>{run('2h')}</m:sup></m:sSup>", "σ^{2h}"),
        (f"<m:rad><m:deg/><m:e>{run(2)}</m:e></m:rad>", r"\sqrt{2}"),
        (f"<m:d><m:e>{run('a+b')}</m:e></m:d>{run('c')}", "(a+b)c"),
        (
            f'<m:d><m:dPr><m:begChr m:val="{{"/><m:endChr m:val=""/></m:dPr><m:e><m:eqArr>'
            f"<m:e>{run('1 if h=0')}</m:e><m:e>{run('0 otherwise')}</m:e></m:eqArr></m:e></m:d>",
            r"\begin{cases} 1 if h=0 \\ 0 otherwise \end{cases}",
        ),
        (f"<m:groupChr><m:e>{run('x')}</m:e></m:groupChr>", LOST),
    ],
)
def test_a_word_equation_becomes_latex_or_is_marked_as_lost(equation, latex):
    document = docx.Document()
    paragraph = document.add_paragraph("3.a: ")
    paragraph._p.append(parse_xml(f"<m:oMath {nsdecls('m')}>{equation}</m:oMath>"))
    assert word_text(saved(document)).strip() == f"3.a: {latex}"


def test_word_is_read_as_it_is_shown():
    document = docx.Document()
    paragraph = document.add_paragraph("0.5", style="List Number")
    paragraph.add_run("h").font.superscript = True
    paragraph.add_run("-1").font.superscript = True
    paragraph.add_run(" + 7").font.strike = True
    document.add_paragraph(style="List Number").add_run("s").font.name = "Symbol"
    cells = document.add_table(1, 2).rows[0].cells
    cells[0].text, cells[1].text = "3", "oui"
    work = read_file("a.docx", saved(document), Questions(("1", "2", "3")))
    assert [answer.text for answer in work.answers.values()] == ["0.5^{h-1}", "σ", "oui"]


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<p>a</p><p>b<br>c</p>", "a\nb\nc"),
        ("<p>2<sup>h</sup> X<sub>t</sub> <s>9</s></p>", "2^{h} X_{t}"),
        ("<p>|phi|<1 &amp; h&gt;0</p><script>x</script>", "|phi|<1 & h>0"),
        ('<ol type="a" start="2"><li>x<li>y</ol>', "b. x\nc. y"),
        ("<p><math><mfrac><mn>1</mn><mi>x</mi></mfrac></math></p>", r"\frac{1}{x}"),
        ('<p><img class="texrender" alt="x^2"> <img src="a.png"></p>', f"x^2 {LOST}"),
    ],
)
def test_html_is_read_as_it_is_shown(page, text):
    assert html_text(page).strip() == text


def test_an_answer_with_a_picture_is_in_doubt():
    work = read_file("a.html", b'<p>1: 2 <img src="a.png"></p>', Questions(("1",)))
    assert work.answers["1"].doubt
