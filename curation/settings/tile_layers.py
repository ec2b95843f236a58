"""Reading the tile layers that a site offers its readers."""

import json
import re
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from .environment import text

_DEFAULTS = {"name": "", "url": "", "attribution": "", "max_zoom": 19}
_EXAMPLE = '[{"name": "Roman world", "url": "https://tiles.example/{z}/{x}/{y}.png"}]'


def tile_layers(variable: str) -> list[dict[str, Any]]:
    try:
        given = json.loads(text(variable, "[]"))
    except ValueError:
        given = None
    if not isinstance(given, list) or not all(isinstance(layer, dict) for layer in given):
        raise ImproperlyConfigured(f"{variable} must be a JSON list such as {_EXAMPLE}.")
    layers = [_DEFAULTS | layer for layer in given]
    for number, layer in enumerate(layers, 1):
        if fault := _fault(layer):
            raise ImproperlyConfigured(f"Layer {number} of {variable} {fault}.")
    return layers


def _fault(layer: dict[str, Any]) -> str:
    for key, value in layer.items():
        if key not in _DEFAULTS:
            return f'has "{key}", which is none of {", ".join(_DEFAULTS)}'
        if type(value) is not type(_DEFAULTS[key]):
            return f"needs {'a whole number' if key == 'max_zoom' else 'text'} as its {key}"
    if not layer["name"].strip():
        return "needs a name"
    marks = set(re.findall(r"\{(.*?)\}", layer["url"].replace("{-y}", "{y}"))) - {"s", "r"}
    if marks != {"z", "x", "y"} or not layer["url"].startswith(("https://", "http://", "/")):
        return "needs a url such as https://tiles.example/{z}/{x}/{y}.png"
    return "" if 0 <= layer["max_zoom"] <= 24 else "needs a max_zoom from 0 to 24"
