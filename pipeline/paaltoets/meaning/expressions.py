"""Formulas in a line of text, in symbols or with the numbers filled in: `(350 + 300) / ξ3`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from paaltoets.meaning.numbers import Number

_TOKEN = re.compile(
    r"(?P<function>\b(?:min|max|tan|sin|sqrt|Stdev)(?= ?[(\[\dδφ])|[√Σ])"
    r"|(?P<operator><=|[-+*·×/÷^]|(?<= )[x:](?= ))|(?P<power>[²³])|(?P<open>[(\[{])|(?P<close>[)\]}])"
    r"|(?P<constant>[π½¼¾]|\bpi\b)|(?P<comma>[;,])"
    r"|(?P<name>[^\W\d²³½¼¾π](?:[^\W²³]|['.;,](?=\w)|'|(?<=;[ij])-1)*)|(?P<other>\S|\t)"
)
_A_WORD = re.compile(r"[A-Za-z][a-zë]{3,}|de|het|een|is|en|of|op|bij|van|met|tot|the|and|at|in")
_IN_PYTHON = {"·": "*", "×": "*", "x": "*", "÷": "/", ":": "/", "^": "**", "²": "**2", "³": "**3", "π": "pi"} | {
    "½": "0.5",
    "¼": "0.25",
    "¾": "0.75",
}


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    number: Number | None = None


@dataclass(frozen=True)
class Expression:
    tokens: tuple[_Token, ...]

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.tokens[-1].end

    @property
    def numbers(self) -> list[Number]:
        return [token.number for token in self.tokens if token.number]

    @property
    def terms(self) -> list[str | Number]:
        return [token.number or token.text for token in self.tokens if token.kind in ("number", "name")]

    def in_python(self, defined: Mapping[str, Number]) -> str | None:
        """With the printed digits; None when it holds a function, or a symbol that is not `defined`."""
        parts: list[str] = []
        for before, token in zip((None, *self.tokens), self.tokens, strict=False):
            number = token.number or (defined.get(token.text) if token.kind == "name" else None)
            if token.kind in ("function", "comma") or token.text == "<=" or (token.kind == "name" and not number):
                return None
            if before and before.kind not in ("operator", "open") and token.kind not in ("operator", "close", "power"):
                parts.append("*")
            if number:
                decimals = len(f"{number.step:.10f}".rstrip("0").partition(".")[2])
                parts.append(f"({number.value:.{decimals}f})" if number.value < 0 else f"{number.value:.{decimals}f}")
            else:
                parts.append({"open": "(", "close": ")"}.get(token.kind) or _IN_PYTHON.get(token.text, token.text))
        return "".join(parts)


def _tokens(text: str, numbers: Sequence[Number], start: int, end: int) -> Iterator[_Token]:
    def is_in_brackets(at: int) -> bool:
        formula = text[:at].partition("=")[2]
        return formula.count("(") > formula.count(")")

    for number in (*numbers, None):
        for match in _TOKEN.finditer(text, start, number.start if number else end):
            kind = "other" if match.lastgroup == "name" and _A_WORD.fullmatch(match[0]) else str(match.lastgroup)
            # A formula that is set wide has gaps around its operators and in its brackets.
            around = text[match.start() - 1 : match.end() + 1]
            if match[0] != "\t" or not (re.search(r"[*·×+]\t|\t[*·×+/]", around) or is_in_brackets(match.start())):
                yield _Token(kind, match[0], *match.span())
        if number:
            follows_a_term = text[: number.start].rstrip()[-1:] in "0123456789)"
            if text[number.start] in "+-" and follows_a_term and is_in_brackets(number.start):
                yield _Token("operator", "+", number.start, number.start)  # its sign is that of a sum
            yield _Token("number", text[number.start : number.end], number.start, number.stop, number)
            start = number.stop


def expressions_in(text: str, numbers: Sequence[Number], start: int, end: int) -> list[Expression]:
    if not re.search(r"[=*·×+/]", text[start:end]):
        return []
    tokens, found, at = list(_tokens(text, numbers, start, end)), [], 0
    while at < len(tokens):
        chain = tokens[at : _chain_end(tokens, at)]
        if chain and _is_arithmetic(chain, text[start : chain[0].start], text[chain[-1].end : end]):
            found.append(Expression(tuple(chain)))
            at += len(chain)
        else:
            at += 1
    return found


def _chain_end(tokens: Sequence[_Token], first: int) -> int:
    """Past the longest run of operands and operators from here in which every bracket is closed."""
    depth, has_operand, end, in_function = 0, False, first, False
    for at in range(first, len(tokens)):
        token, before = tokens[at], tokens[at - 1]
        starts_operand = token.kind in ("number", "name", "constant", "open", "function")
        is_implied = "constant" in (before.kind, token.kind) or token.kind == "function" or before.end == token.start
        if starts_operand and (not has_operand or is_implied):
            depth += token.kind == "open"
            in_function |= token.kind == "function"
            has_operand = token.kind not in ("open", "function")
        elif has_operand and (token.kind == "operator" or (token.kind == "comma" and depth and in_function)):
            has_operand = False
        elif has_operand and (token.kind == "power" or (token.kind == "close" and depth)):
            depth -= token.kind == "close"
        else:
            break
        if has_operand and not depth:
            end = at + 1
    return end


def _is_arithmetic(chain: Sequence[_Token], before: str, after: str) -> bool:
    """`15,1 / 13,9` is a list, unless something is made equal to it."""
    operators = {token.text for token in chain if token.kind in ("operator", "function", "power")}
    if not operators and not (len(chain) > 1 and any(token.kind == "constant" for token in chain)):
        return False
    is_equated = bool(re.match(r"[ \t]*[=≈]", after)) or bool(re.search(r"\(= ?$", before))
    if operators - {"-", "/", "x", ":", "<="} or not operators:
        return is_equated or not any(token.number and token.number.is_level for token in chain)
    if chain[0].kind == "name" and ":" in operators:
        return False
    has_names = any(token.kind == "name" for token in chain)
    is_a_new_statement = chain[0].kind == "number" and chain[-1].kind == "name" and len(chain) == 3 and chain[0].number
    if is_equated and is_a_new_statement and chain[0].number and chain[0].number.value < 3:
        return False  # `αp = 0,7 / β = 1,0`
    return is_equated or (before.rstrip().endswith("=") and (has_names or bool(re.match(r"\t[\d=]", after))))
