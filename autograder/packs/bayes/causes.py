"""The table of every cause that the questions on Bayes nets can name.

Programs count causes by id, so an id never changes, but its sentence may be reworded. `explain`
chooses among the causes. Each id needs a wrong answer in tests/autograder/catalogue/bayes.py.
"""

SENTENCES = {
    # Any question: the function gave no result.
    "nothing-returned": "The function ends without returning its result.",
    "assignment-incomplete": "A factor is given an assignment that lacks one of its variables.",
    "variables-not-flat": "The variables are not given as one flat collection of names.",
    "variable-without-domain": "A variable is used that has no entry in the domains.",
    "variable-not-in-net": "A name is used that is not among the net's variables.",
    "value-is-a-collection": "A value in a domain is itself a list, a set or a dict.",
    "value-repeated": "A domain repeats a value. List each value once.",
    # b1: the edges.
    "edges-backwards": (
        "The edges point backwards. An edge is (parent, child), from cause to effect."
    ),
    "reading-ignores-pacman": (
        "A reading is a distance from Pacman, so it depends on his position too."
    ),
    "reading-of-both-ghosts": (
        "Each reading depends on both ghosts. It should depend on its own ghost alone."
    ),
    "reading-of-other-ghost": "A reading depends on the other ghost, and not on its own.",
    # b1: the positions.
    "width-and-height-swapped": (
        "Width and height are swapped. A position is (x, y), and x runs along the width."
    ),
    "positions-too-far": (
        "The positions run one too far. x ends at width − 1, and y at height − 1."
    ),
    "positions-from-one": "The positions count from 1. They should count from 0.",
    "positions-too-short": "The last row and the last column are left out.",
    "border-left-out": "The border is left out. Here a position is any cell of the grid.",
    "inner-walls-left-out": (
        "The inner walls are left out. Here a position is any cell of the grid."
    ),
    "walls-left-out": "The walls are left out. Here a position is any cell of the grid.",
    # b1: the readings.
    "largest-reading-left-out": (
        "The largest reading is left out. Remember that range(n) ends at n − 1."
    ),
    "readings-too-far": (
        "The readings run too far. The largest distance is (width − 1) + (height − 1)."
    ),
    "noise-left-out": "The readings stop at the largest distance. The noise can add to that.",
    "negative-readings": "Some readings are negative. The sensor never reads below 0.",
    "zero-reading-left-out": "The reading 0 is left out.",
    # b2 and b3: making the new factor, and the loop that fills it.
    "sides-swapped": (
        "The two sides of the bar are swapped. Factor takes the unconditioned variables first."
    ),
    "rows-all-zero": (
        "Every row is still 0. Either setProbability is never called on the new factor, or "
        "the number that it is given is always 0, as when a product starts from 0."
    ),
    "only-last-row": "Only the last row is set. setProbability belongs inside the loop over rows.",
    "only-first-row": "Only the first row is set. The return belongs after the loop over rows.",
    "factor-normalized": (
        "The result is normalized. Leave that to normalize, at the end of a query."
    ),
    "factor-rounded": "The numbers are rounded. Keep every digit.",
    # b2: joining.
    "variable-on-both-sides": (
        "A variable is on both sides of the bar. If it is unconditioned in any factor, take it "
        "out of the conditioned variables."
    ),
    "all-unconditioned": (
        "Every variable is unconditioned. A variable that no factor has on the left of its bar "
        "should stay conditioned."
    ),
    "shared-variable-conditioned": (
        "A variable that is unconditioned in one factor and conditioned in another ends up "
        "conditioned. It should be unconditioned."
    ),
    "factors-added": "The factors' numbers are added. A join multiplies them.",
    "factors-added-to-one": "The factors' numbers are added to 1. A join multiplies them.",
    "only-last-factor": "Only the last factor counts. Multiply every factor into the product.",
    "only-first-factor": "Only the first factor counts. Multiply every factor into the product.",
    "only-two-factors": "Only the first two factors count. There may be any number of factors.",
    "first-factor-twice": "The first factor is multiplied in twice.",
    "product-runs-on": (
        "The product carries over from one row to the next. Start it from 1 for each row."
    ),
    # b3: eliminating.
    "variable-kept": (
        "The variable is still in the result. Take it out of the unconditioned variables."
    ),
    "variable-conditioned": "The variable has become conditioned. It should be gone altogether.",
    "conditioned-lost": "The conditioned variables are lost. They should stay as they were.",
    "conditioned-freed": (
        "The conditioned variables have become unconditioned. They should stay as they were."
    ),
    "only-last-term": (
        "Each row keeps only the last of its terms. Add to the row instead of overwriting it."
    ),
    "only-first-term": "Each row keeps only the first of its terms. Sum over every value.",
    "only-two-terms": "Only two values are summed. A variable may have any number of values.",
    "terms-multiplied": "The terms are multiplied. Eliminating a variable adds them.",
    "terms-averaged": "The terms are averaged. Eliminating a variable only adds them.",
    "largest-term": "Each row keeps the largest of its terms. Eliminating a variable adds them.",
    "sum-from-one": "The sum starts from 1. It should start from 0.",
    "sum-runs-on": "The sum carries over from one row to the next. Start it from 0 for each row.",
    # b4: the answer.
    "query-not-normalized": "The result is not normalized. Return what normalize returns.",
    "evidence-ignored": "The evidence is ignored. Pass evidenceDict to getAllCPTsWithEvidence.",
    "evidence-unconditioned": (
        "The numbers are right, but the evidence is still unconditioned. normalize moves it to "
        "the right of the bar."
    ),
    # b4: the calls of joinFactors and eliminate.
    "hidden-never-summed": "The hidden variables are joined, and never summed out.",
    "no-final-join": (
        "No join follows the last elimination. Join all the factors that are left, and then "
        "normalize."
    ),
    "sum-never-joined": "What eliminate returns is never joined. Put it back among the factors.",
    "only-variable-eliminated": (
        "eliminate is called on a factor's only unconditioned variable. Drop that factor instead."
    ),
    "eliminated-before-join": (
        "A variable is eliminated from a factor that lacks the variable's own table. Join all "
        "the factors that mention it first."
    ),
    "table-joined-twice": (
        "A table is joined in twice. After a join, keep only the new factor and the factors that "
        "were left out of the join."
    ),
    "joined-before-summing": (
        "Every table is joined before a variable is summed out, which is enumeration. Join only "
        "the factors that mention the variable, and eliminate it at once."
    ),
    "order-ignored": "The variables are not eliminated in the order of eliminationOrder.",
}
