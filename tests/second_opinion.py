"""A second solver, cvc5, for the answers that the kernel takes from Z3."""

import cvc5

RESOURCE_LIMIT = 2_000_000


def cvc5_says_unsat(script):
    """Whether cvc5 finds this SMT-LIB script, which ends in one check-sat, unsatisfiable."""
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("rlimit", str(RESOURCE_LIMIT))
    symbols = cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    answers = []
    while not (command := parser.nextCommand()).isNull():
        answers += command.invoke(solver, symbols).split()
    return answers == ["unsat"]
