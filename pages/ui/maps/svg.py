"""A scene as a still picture for reports."""

import math
from html import escape

import numpy as np

from core.geodesy import to_mercator
from core.terrain.hillshade import UNKNOWN_COLOUR, Picture
from core.text.numbers import brief

from .scene import Scene, data_uri

WIDTH, HEIGHT = 680, 420
_HALO = 'paint-order="stroke" stroke="#fff" stroke-width="3" stroke-linejoin="round"'


class _Canvas:
    def __init__(self, scene: Scene, width: int, height: int) -> None:
        self.width, self.height = width, height
        south, west, north, east = scene.focus
        x_m, y_m = to_mercator(np.array([south, north]), np.array([west, east]))
        self._centre_m = x_m.mean(), y_m.mean()
        self._pixel_m = max(float(np.ptp(x_m)) / (self.width - 60), float(np.ptp(y_m)) / (self.height - 50), 3.0)
        self.ground_pixel_m = self._pixel_m * math.cos(math.radians((south + north) / 2))

    def at(self, lat: float, lon: float) -> tuple[float, float]:
        x_m, y_m = to_mercator(lat, lon)
        x, y = (x_m - self._centre_m[0]) / self._pixel_m, (self._centre_m[1] - y_m) / self._pixel_m
        return round(float(x) + self.width / 2, 1), round(float(y) + self.height / 2, 1)

    def image(self, picture: Picture, opacity: float = 1) -> str:
        (left, top), (right, bottom) = (
            self.at(picture.box.north, picture.box.west),
            self.at(picture.box.south, picture.box.east),
        )
        return (
            f'<image x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" opacity="{opacity}" '
            f'preserveAspectRatio="none" href="{data_uri(picture.content, picture.mime)}"/>'
        )


def _shapes(scene: Scene, canvas: _Canvas) -> list[str]:
    return [
        f"<{'polygon' if shape.fill else 'polyline'} "
        f'points="{" ".join("{},{}".format(*canvas.at(*p)) for p in shape.points)}" '
        f'fill="{shape.fill or "none"}" fill-opacity="{scene.opacity}" stroke="{shape.colour}" '
        f'stroke-width="{shape.width}" stroke-dasharray="{"6 5" if shape.dashed else "none"}"/>'
        for shape in scene.all_shapes()
    ]


def _labels(scene: Scene, canvas: _Canvas) -> list[str]:
    """Markers, and the largest places whose names cover nothing."""
    parts, taken = [], []
    for marker in scene.markers:
        x, y = canvas.at(*marker.point)
        taken.append((x - 12, x + 12, y - 12, y + 12))
        if marker.lobe:
            angles, radii = np.linspace(0, 2 * np.pi, len(marker.lobe), endpoint=False), 10 + 36 * np.array(marker.lobe)
            outline = " ".join(map("{:.1f},{:.1f}".format, x + radii * np.sin(angles), y - radii * np.cos(angles)))
            parts.append(
                f'<polygon points="{outline}" fill="{marker.colour}" fill-opacity=".2" stroke="{marker.colour}"/>'
            )
        parts.append(
            f'<circle cx="{x}" cy="{y}" r="10" fill="{marker.colour}" stroke="#fff" stroke-width="2"/>'
            f'<text x="{x}" y="{y + 4}" fill="#fff" font-weight="700" text-anchor="middle">'
            f"{escape(marker.symbol)}</text>"
        )
    labelled = False
    for place in scene.places():
        x, y = canvas.at(place.lat, place.lon)
        if not (0 < x < canvas.width and 10 < y < canvas.height - 24):
            continue
        width = 6.5 * len(place.name)
        aside = [] if labelled else [(x + 14, y), (x - width - 14, y), (x, y - 22), (x, y + 22)]  # for the largest
        spots = [(left, top) for left, top in [(x + 5, y), *aside] if 0 < left < canvas.width - width]
        free = [
            (a, b)
            for a, b in spots
            if not any(a < t[1] and a + width > t[0] and t[2] - 7 < b < t[3] + 7 for t in taken)
        ]
        for left, top in (free or ([] if labelled else spots))[:1]:
            taken.append((min(x, left) - 30, left + width + 24, top - 22, top + 22))
            name = f'<text x="{left:.1f}" y="{top + 4:.1f}" {_HALO}>{escape(place.name)}</text>'
            parts.insert(0, f'<circle cx="{x}" cy="{y}" r="2"/>{name}')
            labelled = True
    return parts


def _scale_bar(canvas: _Canvas) -> str:
    most_m = 120 * canvas.ground_pixel_m
    length_m = max(n for n in np.outer([1, 2, 5], 10.0 ** np.arange(7)).ravel() if n <= most_m)
    pixels = length_m / canvas.ground_pixel_m
    return (
        f'<path d="M10 {canvas.height - 16}v6h{pixels:.1f}v-6" fill="none" stroke="#111" stroke-width="1.5"/>'
        f'<text x="14" y="{canvas.height - 15}" {_HALO}>{brief(length_m / 1000, "km")}</text>'
    )


def map_svg(scene: Scene, width: int = WIDTH, height: int = HEIGHT) -> str:
    canvas = _Canvas(scene, width, height)
    parts = [
        f'<rect width="100%" height="100%" fill="rgb{UNKNOWN_COLOUR}"/>',
        *map(canvas.image, scene.relief()),
        canvas.image(scene.overlay, scene.opacity) if scene.overlay else "",
        *_shapes(scene, canvas),
        *_labels(scene, canvas),
        _scale_bar(canvas),
        f'<text x="{width - 8}" y="{height - 8}" text-anchor="end" font-size="9" {_HALO}>'
        f"{escape(scene.credit())}</text>",
    ]
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11"'
    return f'<svg class="fp-map" {frame}>{"".join(parts)}</svg>'


def map_html(scene: Scene, height: int = HEIGHT) -> str:
    info = scene.terrain.info
    title = (scene.title or "Karte") + ("" if info.real else f", {info.name}")
    keys = [f"<b>{escape(scene.legend_title)}</b>"] + [
        f'<span><i class="fp-{key.look}" style="color:{key.colour}"></i>{escape(key.label)}</span>'
        for key in scene.legend
    ]
    keys += [f"<span><b>{escape(marker.symbol)}</b> {escape(marker.label)}</span>" for marker in scene.markers]
    return (
        f"<figure><figcaption>{escape(title)}</figcaption>"
        f"{map_svg(scene, WIDTH, height)}"
        f'<div class="fp-keys">{"".join(keys)}</div></figure>'
    )
