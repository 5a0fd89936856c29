import pytest
from pytest import approx

from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.steps import model_steps
from core.office import Office
from core.propagation import MODELS
from tests.support.broadcasts import broadcast, transmitter
from tests.support.calculator import calculate
from tests.support.terrains import HOME, flat


@pytest.mark.parametrize("model", MODELS)
def test_the_steps_lead_from_the_model_s_field_to_the_verdict(model):
    tx = transmitter(HOME, frequency_mhz=600, kind="beam", azimuth_deg=20)
    study = BroadcastAssessment(broadcast(tx, model=model, area="town", distance_km=17), flat(), Office())
    at = study.receiver
    steps = model_steps(study.network, at)[-3:]
    for step, value in zip(steps, (at.field_dbuv_m, at.field_dbuv_m - 70, 70 - at.field_dbuv_m), strict=True):
        assert calculate(step.inserted.rpartition(": ")[2]) == approx(value, abs=0.021)
        assert calculate(step.result.split()[0]) == approx(value, abs=0.006)
