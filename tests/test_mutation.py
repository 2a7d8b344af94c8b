"""A quick sample of what benchmarks/mutation.py tries in full."""

import random
from itertools import islice

import pytest

from mutants import Mutant, false_mutants, gets_proved, proof_of, true_statements

STATEMENTS = true_statements()
SAMPLE = random.Random(1).sample(sorted(STATEMENTS), 30)


@pytest.mark.parametrize("name", SAMPLE)
def test_no_false_mutant_is_proved(name):
    proof = proof_of(STATEMENTS[name]) or []
    mutants = list(islice(false_mutants(STATEMENTS[name], name), 2))
    assert mutants
    assert [str(mutant) for mutant in mutants if gets_proved(mutant, proof)] == []


def test_a_proof_would_be_noticed():
    true = STATEMENTS["proofs::squares"]
    assert gets_proved(Mutant("none", true), [])
