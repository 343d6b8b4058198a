"""Replace the TeX of a rendered page by MathML, which a browser sets with no script or network."""

import html
import re

from latex2mathml.converter import convert

FORMULA = re.compile(r'<span class="math (inline|display)">\\[(\[](.*?)\\[)\]]</span>', re.DOTALL)
KATEX = re.compile(r"<(?:link|script) [^>]*/katex@[^>]*>(?:</script>)?")
# The converter passes a command that it does not know through as text.
UNKNOWN_COMMAND = re.compile(r"\\[A-Za-z]+")
MISSING_OPERATOR = re.compile(r"\\(arg|Pr)(?![A-Za-z])")
# Where a browser would space or size the converter's markup otherwise than TeX does.
FUNCTION = r"<mi>(ln|log|exp|sin|cos|tan|sinh|cosh|tanh)</mi>"
AS_IN_TEX = {
    FUNCTION + r"(?=<mo[^>]*>&#x00028;)": r'<mo lspace="0.17em" rspace="0">\1</mo>',
    FUNCTION: r'<mo lspace="0.17em" rspace="0.17em">\1</mo>',
    r"<mi>(&#x000B1;|:)</mi>": r"<mo>\1</mo>",
    r'<mo(?: stretchy="false")?>(&#x0007C;|&#x0002F;)</mo>': (
        r'<mo stretchy="false" lspace="0" rspace="0">\1</mo>'
    ),
    r"(<msu[bp]+>)(<mo [^>]*minsize[^>]*>[^<]*</mo>)": r"\1<mrow>\2<mi></mi></mrow>",
}


def mathml(tex: str, *, display: bool) -> str:
    known = MISSING_OPERATOR.sub(r"\\operatorname{\1}", tex)
    try:
        markup = convert(known, display="block" if display else "inline")
    except Exception as error:  # Its errors share no base class.
        raise ValueError(f"${tex}$ is not valid TeX ({type(error).__name__}).") from error
    if unknown := UNKNOWN_COMMAND.search(markup):
        raise ValueError(f"${tex}$ uses {unknown[0]}, which latex2mathml does not know.")
    for pattern, replacement in AS_IN_TEX.items():
        markup = re.sub(pattern, replacement, markup)
    return markup


def with_mathml(page: str) -> str:
    def typeset(formula: re.Match[str]) -> str:
        markup = mathml(html.unescape(formula[2]), display=formula[1] == "display")
        return f'<span class="formula {formula[1]}">{markup}</span>'

    return KATEX.sub("", FORMULA.sub(typeset, page))
