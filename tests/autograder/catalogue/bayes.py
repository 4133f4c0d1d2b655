"""A plain solution of b1 to b4, as a student might write it, and edits of it."""

PLAIN = {
    "hunt_net.py": """\
from ghostbusters.bayes import constructEmptyBayesNet

def constructBayesNet(gameState):
    w, h = gameState.layout.width, gameState.layout.height
    cells = [(x, y) for x in range(w) for y in range(h)]
    heard = range(w + h - 2 + 7 + 1)
    domains, edges = {"Pacman": cells}, []
    for i in "01":
        domains["Ghost" + i], domains["Observation" + i] = cells, heard
        edges += [(parent, "Observation" + i) for parent in ("Pacman", "Ghost" + i)]
    return constructEmptyBayesNet(list(domains), edges, domains)
""",
    "factor_operations.py": """\
from ghostbusters.bayes import Factor

def joinFactors(factors):
    left, right = set(), set()
    for one in factors:
        left |= one.unconditionedVariables()
        right |= one.conditionedVariables()
    new = Factor(left, right - left, factors[0].variableDomainsDict())
    p = 1
    for row in new.getAllPossibleAssignmentDicts():
        p = 1.0
        for each in factors:
            p *= each.getProbability(row)
        new.setProbability(row, p)
    return new

def eliminate(factor, variable):
    kept = factor.unconditionedVariables() - {variable}
    out = Factor(kept, factor.conditionedVariables(), factor.variableDomainsDict())
    for row in factor.getAllPossibleAssignmentDicts():
        out.setProbability(row, out.getProbability(row) + factor.getProbability(row))
    return out
""",
    "variable_elimination.py": """\
from ghostbusters import bayes

def inferenceByVariableElimination(net, query, evidence, order):
    order = bayes.elimination_order(net, query, evidence, order)
    tables = net.getAllCPTsWithEvidence(evidence)
    for name in order:
        tables, joined = bayes.joinFactorsByVariable(tables, name)
        if len(joined.unconditionedVariables()) > 1:
            tables.append(bayes.eliminate(joined, name))
    return bayes.normalize(bayes.joinFactors(tables))
""",
}


def edited(*edits):
    """Return the plain files, edited by pairs of a text that occurs once and its new text."""
    files = dict(PLAIN)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert sum(text.count(old) for text in files.values()) == 1, old
        files = {name: text.replace(old, new) for name, text in files.items()}
    return files


_IMPORT = "from ghostbusters import bayes\n"
_FINISH = "bayes.normalize(bayes.joinFactors(tables))"
_BY_VARIABLE = "tables, joined = bayes.joinFactorsByVariable(tables, name)"
_ADD = "out.getProbability(row) + factor.getProbability(row)"
_BROKEN = ("p *= each", "p += each", _ADD, "0")

# name: (question, *edits)
RIGHT = {
    "sets as domains": ("b1", '{"Pacman": cells}', '{"Pacman": set(cells)}'),
    "floats as readings": ("b1", "cells, heard", "cells, [float(r) for r in heard]"),
    "one factor is its own join": (
        "b2",
        "    left, right =",
        "    if len(factors) == 1:\n        return factors[0]\n    left, right =",
    ),
    "names in any order": ("b2", "Factor(left,", "Factor(sorted(left, reverse=True),"),
    "a domain is taken away": (
        "b3",
        "factor.variableDomainsDict())",
        "{k: v[::-1] for k, v in factor.variableDomainsDict().items() if k != variable})",
    ),
    "b2 and b3 are wrong": ("b4", *_BROKEN),
    "its own wrong operations are imported": (
        "b4",
        *_BROKEN,
        _IMPORT,
        f"{_IMPORT}import factor_operations\nfrom factor_operations import eliminate as sum_out\n",
        "bayes.eliminate(",
        "sum_out(",
        "bayes.joinFactors(",
        "factor_operations.joinFactors(",
    ),
    "its own operations are imported, and cannot be read": (
        "b4",
        "p = 1.0",
        "p = = 1.0",
        _IMPORT,
        f"{_IMPORT}from factor_operations import eliminate\n",
        "bayes.eliminate(",
        "eliminate(",
    ),
    "the operations are imported by name": (
        "b4",
        _IMPORT,
        f"{_IMPORT}from ghostbusters.bayes import eliminate\n",
        "bayes.eliminate(",
        "eliminate(",
    ),
    "it picks the factors itself": (
        "b4",
        _BY_VARIABLE,
        "joined = bayes.joinFactors(f for f in tables if name in f.variables())\n"
        "        tables = [f for f in tables if name not in f.variables()]",
    ),
    "it checks itself by enumeration": (
        "b4",
        "    tables = net",
        "    print(bayes.inferenceByEnumeration(net, query, evidence))\n    tables = net",
    ),
}

_HEARD = "range(w + h - 2 + 7 + 1)"
_SIDES = "left, right - left"
_GIVEN = "kept, factor.conditionedVariables()"
_TERM = "factor.getProbability(row)"
_SET_SUM = f"out.setProbability(row, {_ADD})"
_LOOP_OVER_ROWS = "    for row in factor.getAllPossibleAssignmentDicts():"


def _combining_terms(expression):
    """Return the edits that make each row of the result an expression in its list of `terms`."""
    terms = "[factor.getProbability(row | {variable: x}) for x in factor.domains[variable]]"
    return (
        *(_LOOP_OVER_ROWS, "    total = 0\n    for row in out.getAllPossibleAssignmentDicts():"),
        *(_SET_SUM, f"terms = {terms}\n        out.setProbability(row, {expression})"),
    )


# name: (question, the id of its cause or None if none can be proved, *edits)
WRONG = {
    "backward edges": (
        "b1", "edges-backwards", '(parent, "Observation" + i)', '("Observation" + i, parent)',
    ),
    "no edge from Pacman": (
        "b1", "reading-ignores-pacman", '("Pacman", "Ghost" + i)', '["Ghost" + i]',
    ),
    "every edge": ("b1", "reading-of-both-ghosts", '"Ghost" + i)]', '"Ghost0", "Ghost1")]'),
    "one ghost for both": ("b1", "reading-of-other-ghost", '"Ghost" + i)]', '"Ghost0")]'),
    "x and y": ("b1", "width-and-height-swapped", "[(x, y) for", "[(y, x) for"),
    "one more cell": (
        "b1", "positions-too-far", "range(w)", "range(w + 1)", "range(h)", "range(h + 1)",
    ),
    "cells from 1": ("b1", "positions-from-one", "[(x, y) for", "[(x + 1, y + 1) for"),
    "one cell fewer": (
        "b1", "positions-too-short", "range(w)", "range(w - 1)", "range(h)", "range(h - 1)",
    ),
    "no border": (
        "b1", "border-left-out", "range(w)", "range(1, w - 1)", "range(h)", "range(1, h - 1)",
    ),
    "floor only": ("b1", "walls-left-out", '": cells}', '": gameState.layout.legalPositions}'),
    "no inner walls": (
        "b1", "inner-walls-left-out", "for y in range(h)]",
        "for y in range(h)\n"
        "        if x in (0, w - 1) or y in (0, h - 1) or gameState.layout.rows[~y][x] != '%']",
    ),
    "a short range": ("b1", "largest-reading-left-out", " + 7 + 1", " + 7"),
    "a long range": ("b1", "readings-too-far", " - 2 + 7", " + 7"),
    "no noise": ("b1", "noise-left-out", " + 7 + 1", " + 1"),
    "readings below 0": ("b1", "negative-readings", "range(w + h", "range(-7, w + h"),
    "readings from 1": ("b1", "zero-reading-left-out", "range(w + h", "range(1, w + h"),
    "two mistakes in the range": ("b1", None, _HEARD, "range(1, w + h)"),
    "a short range on wide mazes only": ("b1", None, " + 7 + 1", " + 7 + (w < h)"),
    "lists for cells": ("b1", "value-is-a-collection", "[(x, y) for", "[[x, y] for"),
    "a reading for each cell": ("b1", "value-repeated", _HEARD, "[x + y for x, y in cells]"),
    "a misspelt parent": ("b1", "variable-not-in-net", '("Pacman", ', '("pacman", '),
    "a variable with no values": (
        "b1", "variable-without-domain", "(list(domains),", '([*domains, "Ghost2"],',
    ),
    "no net": ("b1", "nothing-returned", "return constructEmpty", "constructEmpty"),

    "both sides": ("b2", "variable-on-both-sides", "right - left", "right"),
    "conditioned wins": ("b2", "shared-variable-conditioned", _SIDES, "left - right, right"),
    "all unconditioned": ("b2", "all-unconditioned", _SIDES, "left | right, []"),
    "a join's sides swapped": ("b2", "sides-swapped", _SIDES, "right - left, left"),
    "a list of sets": ("b2", "variables-not-flat", _SIDES, "[left], right - left"),
    "a variable is lost": ("b2", "assignment-incomplete", _SIDES, "left, []"),
    "a sum": ("b2", "factors-added-to-one", "p *= each", "p += each"),
    "a sum from 0": ("b2", "factors-added", "p *= each", "p += each", "p = 1.0", "p = 0"),
    "the last factor": ("b2", "only-last-factor", "p *= each", "p = each"),
    "the first factor": ("b2", "only-first-factor", "each in factors", "each in factors[:1]"),
    "two factors": ("b2", "only-two-factors", "each in factors", "each in factors[:2]"),
    "a head start": ("b2", "first-factor-twice", "p = 1.0", "p = factors[0].getProbability(row)"),
    "from zero": ("b2", "rows-all-zero", "p = 1.0", "p = 0"),
    "no fresh product": ("b2", "product-runs-on", "p = 1.0", "pass"),
    "set after the loop": ("b2", "only-last-row", "        new.setP", "    new.setP"),
    "an early return": ("b2", "only-first-row", "    return new", "        return new"),
    "no return": ("b2", "nothing-returned", "    return new", "    pass"),
    "rounding": ("b2", "factor-rounded", "(row, p)", "(row, round(p, 4))"),
    "two mistakes in a join": ("b2", None, "p *= each", "p += each", "p = 1.0", "pass"),
    "the last factor, but only of two": (
        "b2", None, "each in factors", "each in (factors[1:] if len(factors) == 2 else factors)",
    ),

    "overwriting": ("b3", "only-last-term", _ADD, _TERM),
    "the first term": ("b3", "only-first-term", *_combining_terms("terms[0]")),
    "two terms": ("b3", "only-two-terms", *_combining_terms("terms[0] + terms[1]")),
    "the largest term": ("b3", "largest-term", *_combining_terms("max(terms)")),
    "a sum from 1": ("b3", "sum-from-one", *_combining_terms("sum(terms, 1)")),
    "no fresh sum": ("b3", "sum-runs-on", *_combining_terms("total := total + sum(terms)")),
    "a product": ("b3", "terms-multiplied", _ADD, f"(out.getProbability(row) or 1) * {_TERM}"),
    "a mean": ("b3", "terms-averaged", _ADD, f"{_ADD} / len(factor.domains[variable])"),
    "a normalized sum": (
        "b3", "factor-normalized",
        _ADD, f"{_ADD} / sum(map(factor.getProbability, factor.assignments()))",
    ),
    "halves": ("b3", None, _ADD, f"{_ADD} / 2"),
    "the variable stays": ("b3", "variable-kept", " - {variable}", ""),
    "a set of letters": ("b3", "variable-kept", "{variable}", "set(variable)"),
    "the variable moves": ("b3", "variable-conditioned", _GIVEN, _GIVEN + " | {variable}"),
    "nothing conditioned": ("b3", "conditioned-lost", _GIVEN, "kept, []"),
    "no bar": ("b3", "conditioned-freed", _GIVEN, "kept | factor.conditionedVariables(), []"),
    "a sum's sides swapped": ("b3", "sides-swapped", _GIVEN, "factor.conditionedVariables(), kept"),

    "enumeration": (
        "b4", "joined-before-summing", _FINISH, "0", "    tables = net",
        "    return bayes.inferenceByEnumeration(net, query, evidence)\n    tables = net",
    ),
    "one great join": (
        "b4", "joined-before-summing",
        _BY_VARIABLE, "tables, joined = [], bayes.joinFactors(tables)",
    ),
    "sorted": ("b4", "order-ignored", "name in order", "name in sorted(order)"),
    "sorted, and checked by enumeration": (
        "b4", "order-ignored", "name in order", "name in sorted(order)", "    tables = net",
        "    bayes.inferenceByEnumeration(net, query, evidence)\n    tables = net",
    ),
    "its own order": ("b4", "order-ignored", "evidence, order)\n", "evidence)\n"),
    "no drop": ("b4", "only-variable-eliminated", "> 1:", "> 0:"),
    "no join": (
        "b4", "eliminated-before-join", "> 1:", "> 0:",
        _BY_VARIABLE, "joined = next(f for f in tables if name in f.conditionedVariables())",
    ),
    "no normalize": ("b4", "query-not-normalized", _FINISH, "bayes.joinFactors(tables)"),
    "normalized by hand": (
        "b4", "evidence-unconditioned", f"return {_FINISH}",
        "joint = bayes.joinFactors(tables)\n"
        "    total = sum(map(joint.getProbability, joint.assignments()))\n"
        "    for row in joint.assignments():\n"
        "        joint.setProbability(row, joint.getProbability(row) / total)\n"
        "    return joint",
    ),
    "no evidence": ("b4", "evidence-ignored", "WithEvidence(evidence)", "WithEvidence()"),
    "no last join": ("b4", "no-final-join", "bayes.joinFactors(tables)", "tables[-1]"),
    "not put back": ("b4", "sum-never-joined", "tables.append(bayes.el", "(bayes.el"),
    "the old list": ("b4", "table-joined-twice", "tables, joined =", "_, joined ="),
    "never summed": (
        "b4", "hidden-never-summed", "bayes.eliminate(joined, name)", "joined", "> 1:", "> 0:",
    ),
}  # fmt: skip
