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
    """The plain files, with each old text, which stands in them once, replaced by the next."""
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

# name: (question, words of the cause or None where none is known, *edits)
WRONG = {
    "backward edges": (
        "b1",
        "backwards",
        '(parent, "Observation" + i)',
        '("Observation" + i, parent)',
    ),
    "no edge from Pacman": ("b1", "his position", '("Pacman", "Ghost" + i)', '["Ghost" + i]'),
    "one ghost for both": ("b1", "other ghost", '"Ghost" + i)]', '"Ghost0")]'),
    "x and y": ("b1", "swapped", "[(x, y) for", "[(y, x) for"),
    "floor only": ("b1", "walls are left out", '": cells}', '": gameState.layout.legalPositions}'),
    "no inner walls": (
        "b1",
        "inner walls are left out",
        "for y in range(h)]",
        "for y in range(h)\n"
        "        if x in (0, w - 1) or y in (0, h - 1) or gameState.layout.rows[~y][x] != '%']",
    ),
    "a short range": ("b1", "largest reading is left out", " + 7 + 1", " + 7"),
    "a long range": ("b1", "too far", " - 2 + 7", " + 7"),
    "no noise": ("b1", "noise can add", " + 7 + 1", " + 1"),
    "two slips in the range": ("b1", None, "range(w + h - 2 + 7 + 1)", "range(1, w + h)"),
    "both sides": ("b2", "both sides of the bar", "right - left", "right"),
    "conditioned wins": ("b2", "ends up conditioned", "left, right - left", "left - right, right"),
    "all unconditioned": ("b2", "Every variable", "left, right - left", "left | right, []"),
    "a sum": ("b2", "added to 1", "p *= each", "p += each"),
    "the last factor": ("b2", "last factor", "p *= each", "p = each"),
    "two factors": ("b2", "first two", "each in factors", "each in factors[:2]"),
    "from zero": ("b2", "starts from 0", "p = 1.0", "p = 0"),
    "no fresh product": ("b2", "runs on", "p = 1.0", "pass"),
    "set after the loop": ("b2", "last row", "        new.setP", "    new.setP"),
    "an early return": ("b2", "first row", "    return new", "        return new"),
    "no return": ("b2", "without returning", "    return new", "    pass"),
    "rounding": ("b2", "rounded", "(row, p)", "(row, round(p, 4))"),
    "two slips in a join": ("b2", None, "p *= each", "p += each", "p = 1.0", "pass"),
    "overwriting": ("b3", "last of its terms", _ADD, "factor.getProbability(row)"),
    "the variable stays": ("b3", "still in the result", " - {variable}", ""),
    "a set of letters": ("b3", "still in the result", "{variable}", "set(variable)"),
    "nothing conditioned": ("b3", "are lost", "kept, factor.conditionedVariables()", "kept, []"),
    "a mean": ("b3", "averaged", _ADD, f"{_ADD} / len(factor.domains[variable])"),
    "halves": ("b3", None, _ADD, f"{_ADD} / 2"),
    "enumeration": (
        "b4",
        "enumeration",
        _FINISH,
        "0",
        "    tables = net",
        "    return bayes.inferenceByEnumeration(net, query, evidence)\n    tables = net",
    ),
    "one great join": (
        "b4",
        "enumeration",
        _BY_VARIABLE,
        "tables, joined = [], bayes.joinFactors(tables)",
    ),
    "sorted": ("b4", "order of eliminationOrder", "name in order", "name in sorted(order)"),
    "its own order": ("b4", "order of eliminationOrder", "evidence, order)\n", "evidence)\n"),
    "no drop": ("b4", "Drop that factor", "> 1:", "> 0:"),
    "no normalize": ("b4", "not normalized", _FINISH, "bayes.joinFactors(tables)"),
    "no evidence": ("b4", "evidence is ignored", "WithEvidence(evidence)", "WithEvidence()"),
    "no last join": ("b4", "No join follows", "bayes.joinFactors(tables)", "tables[-1]"),
    "not put back": ("b4", "Put it back", "tables.append(bayes.el", "(bayes.el"),
    "the old list": ("b4", "joined in twice", "tables, joined =", "_, joined ="),
    "never summed": (
        "b4",
        "never summed out",
        "bayes.eliminate(joined, name)",
        "joined",
        "> 1:",
        "> 0:",
    ),
    "an empty order": (
        "b4",
        "has not been given a value",
        "    return bayes.n",
        "    print(joined)\n    return bayes.n",
    ),
}
