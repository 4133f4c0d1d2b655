"""Bayes nets: factors, and exact inference by joining and eliminating them.

>>> net = constructEmptyBayesNet(
...     ["Rain", "Grass"], [("Rain", "Grass")], {"Rain": [True, False], "Grass": ["wet", "dry"]}
... )
>>> net.fill("Rain", {True: 0.2, False: 0.8})
>>> net.fill("Grass", {True: {"wet": 1.0}, False: {"wet": 0.25, "dry": 0.75}})
>>> print(inferenceByEnumeration(net, ["Rain"], {"Grass": "wet"}))
P(Rain | Grass)
Grass  Rain   probability
wet    True   0.5
wet    False  0.5

Start reading at `factor`, and then `net`. Students write the functions in `hunt_net`,
`factor_operations` and `variable_elimination`, and the other operations are in `given`. `domains`
holds the values of the variables, `ordering` chooses an elimination order, and `large` lets
variable elimination handle thousands of variables. docs/bayes.md is the manual.
"""

from typing import TYPE_CHECKING

from ghostbusters.answers import BAYES_MODULES, in_handout
from ghostbusters.bayes import large
from ghostbusters.bayes.factor import Factor
from ghostbusters.bayes.given import inferenceByEnumeration, joinFactorsByVariable, normalize
from ghostbusters.bayes.net import BayesNet, constructEmptyBayesNet
from ghostbusters.bayes.ordering import elimination_order

if TYPE_CHECKING:
    from ghostbusters.bayes.factor_operations import eliminate, joinFactors
    from ghostbusters.bayes.hunt_net import constructBayesNet
    from ghostbusters.bayes.variable_elimination import inferenceByVariableElimination
else:

    def __getattr__(name):
        """Return one of the four functions that students write. In a handout, it is theirs."""
        if name not in BAYES_MODULES:
            raise AttributeError(f"module 'ghostbusters.bayes' has no attribute {name!r}")
        from ghostbusters.submission.default import default_class

        return default_class(name)


__all__ = [
    "BayesNet",
    "Factor",
    "constructBayesNet",
    "constructEmptyBayesNet",
    "eliminate",
    "elimination_order",
    "inferenceByEnumeration",
    "inferenceByVariableElimination",
    "joinFactors",
    "joinFactorsByVariable",
    "large",
    "normalize",
]

if in_handout():  # Otherwise `import *` in a student's file would load that very file.
    __all__ = [name for name in __all__ if name not in BAYES_MODULES]
