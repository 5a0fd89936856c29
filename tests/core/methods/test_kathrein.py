from pytest import approx

from core.methods.kathrein import table_loss_db


def test_the_table_is_linear_in_distance_and_in_log_height():
    assert table_loss_db(50, 100) == approx(28)
    assert table_loss_db(40, 100 * 2**0.5) == approx(21.5)
