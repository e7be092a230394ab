"""A model's flow diagram, as SVG."""

import base64
import math
import textwrap
from html import escape

from dash import html
from dash.development.base_component import Component

from layouts.palette import INK, MUTED, colour_of, tint
from seirqc.language.i18n import _
from seirqc.model import Box, Model

_WIDTH, _HEIGHT = 136, 68
_COLUMN, _ROW = 196, 112
_ARCH = 62


def diagram(model: Model) -> Component:
    boxes = {box.symbol: box for box in model.method.boxes}
    names = {symbol: _(model.series_by_key[box.series].label) for symbol, box in boxes.items()}
    shapes = [_arrow(boxes[a], boxes[b], (b, a) in model.method.arrows) for a, b in model.method.arrows]
    shapes += [_box(box, names[symbol]) for symbol, box in boxes.items()]
    xs, ys = zip(*map(_centre, boxes.values()), strict=True)
    arches = any(_skips(boxes[a], boxes[b]) for a, b in model.method.arrows)
    left, top = min(xs) - _WIDTH / 2 - 4, min(ys) - _HEIGHT / 2 - (_ARCH if arches else 4)
    width, height = max(xs) + _WIDTH / 2 + 4 - left, max(ys) + _HEIGHT / 2 + 4 - top
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {width} {height}" width="{width}" '
        f'height="{height}" font-family="Segoe UI, Roboto, Helvetica, Arial, sans-serif" text-anchor="middle">'
        '<marker id="head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto">'
        f'<path d="M0 0L10 5L0 10z" fill="{MUTED}"/></marker>{"".join(shapes)}</svg>'
    )
    return html.Img(
        src="data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode(),
        alt="; ".join(f"{names[a]} → {names[b]}" for a, b in model.method.arrows),
        className="diagram",
    )


def _centre(box: Box) -> tuple[float, float]:
    return box.column * _COLUMN, box.row * _ROW


def _skips(source: Box, target: Box) -> bool:
    return source.row == target.row and abs(source.column - target.column) > 1


def _box(box: Box, name: str) -> str:
    x, y = _centre(box)
    colour = colour_of(box.series)
    lines = textwrap.wrap(name, 20)
    top = y - 7 * len(lines) + 4
    words = "".join(
        f'<text x="{x}" y="{top + 19 + 14 * row}" font-size="12.5" fill="{INK}">{escape(text)}</text>'
        for row, text in enumerate(lines)
    )
    return (
        f'<rect x="{x - _WIDTH / 2}" y="{y - _HEIGHT / 2}" width="{_WIDTH}" height="{_HEIGHT}" rx="8" '
        f'fill="{tint(colour, 0.1)}" stroke="{colour}" stroke-width="1.6" '
        f'stroke-dasharray="{"5 3" if box.tally else "none"}"/><text x="{x}" y="{top}" font-size="20" '
        f'font-weight="700" fill="{INK}">{escape(box.symbol)}</text>{words}'
    )


def _arrow(source: Box, target: Box, two_way: bool) -> str:
    (x1, y1), (x2, y2) = _centre(source), _centre(target)
    if _skips(source, target):
        top = y1 - _HEIGHT / 2
        path = f"M{x1} {top}C{x1} {top - _ARCH} {x2} {top - _ARCH} {x2} {top - 2}"
    else:
        dx, dy = x2 - x1, y2 - y1
        inside = 1 / max(abs(dx) / (_WIDTH / 2 + 2), abs(dy) / (_HEIGHT / 2 + 2))
        apart = 10 / math.hypot(dx, dy) if two_way else 0
        x, y = x1 + dy * apart, y1 - dx * apart
        path = f"M{x + dx * inside} {y + dy * inside}L{x + dx * (1 - inside)} {y + dy * (1 - inside)}"
    dashes = "5 4" if target.tally else "none"
    return (
        f'<path d="{path}" fill="none" stroke="{MUTED}" stroke-width="1.5" stroke-dasharray="{dashes}" '
        f'marker-end="url(#head)"/>'
    )
