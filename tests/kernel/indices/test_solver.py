import pytest
import z3

from corrigenda.kernel import Rejected
from corrigenda.kernel.indices import solver
from corrigenda.kernel.indices.region import combined, negative, unknown
from corrigenda.kernel.obligations import recording
from second_opinion import cvc5_says_unsat

# 2u = 2v + 1 has rational solutions only.
ODD = combined(unknown(0, 2, -1), -2, unknown(1))


def test_an_impossible_case_is_recorded_even_when_it_is_remembered():
    with recording() as obligations:
        assert solver.impossible([ODD, negative(ODD)])
        assert solver.impossible([ODD, negative(ODD)])
    assert [cvc5_says_unsat(write()) for write in obligations] == [True, True]


def test_a_possible_case_is_not_relied_on():
    with recording() as obligations:
        assert not solver.impossible([ODD])
    assert not obligations


def test_a_polynomial_has_no_root_only_if_z3_says_so():
    square = (2, *[0] * (solver.UNKNOWNS - 1))
    constant = (0,) * solver.UNKNOWNS
    with recording() as obligations:
        assert solver.never([], [(1, square), (-2, constant)], "=")
        assert not solver.never([], [(1, square), (-4, constant)], "=")
    assert [cvc5_says_unsat(write()) for write in obligations] == [True]


def test_running_out_of_resources_is_a_rejection(monkeypatch):
    monkeypatch.setattr(solver, "RESOURCE_LIMIT", 30)
    solver._shared_context.cache_clear()
    bounds = [combined(unknown(i, 7, -i), -5, unknown((i + 1) % 6)) for i in range(6)]
    with pytest.raises(Rejected, match="resource limit"):
        solver.impossible(bounds)
    monkeypatch.undo()
    assert not solver.impossible(bounds)


def test_the_second_solver_can_disagree():
    assert not cvc5_says_unsat("(set-logic QF_LIA)(declare-const u Int)(assert (> u 0))(check-sat)")


def test_the_limit_is_not_left_on_other_users_of_z3():
    assert solver.never([], [(1, (4, *[0] * (solver.UNKNOWNS - 1)))], "<")
    assert z3.get_param("rlimit") == "0"
