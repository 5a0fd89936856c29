"""The propagation models, each behind the interface of `base.Model`."""

from importlib import import_module

from ..scenario.models import MODEL_LABELS
from .base import Model

MODELS: dict[str, Model] = {name: import_module(f".{name}", __package__).MODEL(name) for name in MODEL_LABELS}
