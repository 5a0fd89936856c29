"""A pocket calculator for the inserted values of a Rechenweg."""

import math
import re

SPELLINGS = {
    "\u202f": "",
    ",": ".",
    ";": ",",
    "−": "-",
    "·10⁶": "e6",
    "·10⁴": "e4",
    "·10⁻⁵": "e-5",
    "·": "*",
    "²": "**2",
    "^": "**",
}


def calculate(text):
    for old, new in SPELLINGS.items():
        text = text.replace(old, new)
    text = re.sub(r"(log|√) ?([\d.]+)", r"\1(\2)", text).replace("√", "sqrt")
    text = re.sub(r"(?<=[\d)]) log", " * log", text)
    names = {"log": math.log10, "sqrt": math.sqrt, "arccos": math.acos, "exp": math.exp, "min": min, "max": max}
    return eval(text, {"__builtins__": {}}, names)
