"""Finds overlapping letters, dots and labels in diagrams, and any that their edges cut off:
diagram_checks.py FILE.svg..."""
import re
import sys
from functools import cache
from itertools import combinations

from lxml import etree
from matplotlib.font_manager import FontProperties, findfont
from matplotlib.textpath import TextPath

# Helvetica's stand-ins, which have its widths.
FONTS = ["Liberation Sans", "Nimbus Sans", "Arial"]


def inherited(element, name):
    return element.xpath(f"string(ancestor-or-self::*[@{name}][1]/@{name})")


@cache
def ink_of(text, size, weight):
    font = FontProperties(fname=findfont(FontProperties(FONTS, weight=weight)))
    return TextPath((0, 0), text, size, font).get_extents()


def ink_box(element):
    """Left, top, right and bottom, before any transform."""
    if element.get("r"):
        x, y, r = (float(element.get(name)) for name in ("cx", "cy", "r"))
        return x - r, y - r, x + r, y + r
    ink = ink_of(element.text, float(inherited(element, "font-size")),
                 inherited(element, "font-weight") or "normal")
    x, y = float(element.get("x")), float(element.get("y"))
    x -= (ink.x0 + ink.x1) / 2 if inherited(element, "text-anchor") == "middle" else 0
    return x + ink.x0, y - ink.y1, x + ink.x1, y - ink.y0


def placed_box(element):
    left, top, right, bottom = ink_box(element)
    for transform in reversed(element.xpath("ancestor::*/@transform")):
        x, y, scale = [*map(float, re.findall(r"-?[\d.]+", transform)), 1][:3]
        left, right = x + scale * left, x + scale * right
        top, bottom = y + scale * top, y + scale * bottom
    return left, top, right, bottom


def overlaps(path):
    figure = etree.parse(path).getroot()
    marks = figure.xpath("//*[local-name() = 'text' or local-name() = 'circle']")
    boxes = [(mark.text or "dot", *placed_box(mark)) for mark in marks]
    x, y, width, height = map(float, figure.get("viewBox").split())
    cut = [(a[0], "edge") for a in boxes
           if a[1] < x or a[2] < y or a[3] > x + width or a[4] > y + height]
    return cut + [(a[0], b[0]) for a, b in combinations(boxes, 2)
                  if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]]


if __name__ == "__main__":
    faults = {path: found for path in sys.argv[1:] if (found := overlaps(path))}
    print(f"{len(faults)} of {len(sys.argv) - 1} diagrams have overlaps", *faults.items(), sep="\n")
    sys.exit(bool(faults))
