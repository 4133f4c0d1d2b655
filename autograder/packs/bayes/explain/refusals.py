"""What it shows when the library refuses a call, by the tag of its error."""

from autograder.core.failure import Cause

ANYWHERE = {
    "value-missing": Cause(
        "assignment-incomplete", "A factor is given an assignment that lacks one of its variables."
    ),
    "no-assignment": Cause(
        "row-not-an-assignment", "A row is named by something that is not an assignment dict."
    ),
    "no-names": Cause(
        "variables-not-flat", "The variables are not given as one flat collection of names."
    ),
    "no-domains": Cause("domains-not-a-dict", "The domains are not given as a dict."),
    "domain-missing": Cause(
        "variable-without-domain", "A variable is used that has no entry in the domains."
    ),
    "no-values": Cause(
        "domain-not-a-list", "A domain is a single value. It should be a list of them."
    ),
    "value-unhashable": Cause(
        "value-is-a-collection", "A value in a domain is itself a list, a set or a dict."
    ),
    "value-repeated": Cause("value-repeated", "A domain repeats a value. List each value once."),
    "not-in-net": Cause(
        "variable-not-in-net", "A name is used that is not among the net's variables."
    ),
    "no-factor": Cause("not-a-factor", "Something that is not a Factor is passed in place of one."),
    "no-factor-list": Cause("factors-not-a-list", "The factors are not passed as a list."),
}
IN_A_JOIN = {
    "on-both-sides": Cause(
        "variable-on-both-sides",
        "A variable is on both sides of the bar. One that is unconditioned in any factor must "
        "be taken out of the conditioned.",
    ),
}
IN_A_QUERY = {
    "only-unconditioned": Cause(
        "only-variable-eliminated",
        "eliminate is called on a factor's only unconditioned variable. Drop that factor instead.",
    ),
    "sum-of-conditioned": Cause(
        "eliminated-before-join",
        "A variable is eliminated from a factor that lacks the variable's own table. Join all "
        "the factors that mention it first.",
    ),
    "unconditioned-twice": Cause(
        "table-joined-twice",
        "A table is joined in twice. Go on with only the factors that were left out of the "
        "join, and the new one.",
    ),
}
