"""Names the case that a value belongs to, for use in a sentence."""

from paaltoets.model import Pile, Text, Value, localised, number

_SHAPES = {"round": Text("Ø", "Ø"), "square": Text("vierkant", "square")}


def pile_size(pile: Pile) -> Text:
    sizes = [f"{size * 1000:g}" for size in dict.fromkeys((pile.shaft, pile.long_side or pile.base)) if size]
    size = localised(f"{(' × ' if pile.long_side else '/').join(sizes)} mm")
    return _SHAPES[pile.shape] + size if pile.shape in _SHAPES else size


def case_of(value: Value) -> Text:
    """ " (DKM-1, Ø 300 mm, NAP -8,00 m)", or nothing."""
    scope, parts = value.scope, []
    if scope.cpt:
        name = scope.cpt
        parts.append(Text(f"sondering {name}", f"CPT {name}") if name[0].isdigit() else Text(name, name))
    if scope.pile and (scope.pile.shaft or scope.pile.base):
        parts.append(pile_size(scope.pile))
    if scope.layer is not None:
        parts.append(Text(f"laag {scope.layer}", f"layer {scope.layer}"))
    elif scope.tip_level is not None:
        parts.append(Text("NAP {level} m", "NAP {level} m").format(level=number(scope.tip_level, 2)))
    if not parts:
        return Text("", "")
    return Text(f" ({', '.join(part.nl for part in parts)})", f" ({', '.join(part.en for part in parts)})")
