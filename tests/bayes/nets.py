"""Nets that several tests share."""

from itertools import pairwise

from ghostbusters.bayes import Factor, constructEmptyBayesNet


def chance(p):
    return {True: p, False: 1 - p}


def boolean_net(edges, rows):
    net = constructEmptyBayesNet(rows, edges, {name: [True, False] for name in rows})
    for name, table in rows.items():
        net.fill(name, table)
    return net


def burglary():
    """Return the burglary net of Russell and Norvig's textbook."""
    alarm = {(True, True): 0.95, (True, False): 0.94, (False, True): 0.29, (False, False): 0.001}
    return boolean_net(
        [("Burglary", "Alarm"), ("Earthquake", "Alarm"), ("Alarm", "John"), ("Alarm", "Mary")],
        {
            "Burglary": chance(0.001),
            "Earthquake": chance(0.002),
            "Alarm": {causes: chance(p) for causes, p in alarm.items()},
            "John": {True: chance(0.9), False: chance(0.05)},
            "Mary": {True: chance(0.7), False: chance(0.01)},
        },
    )


def umbrella_chain(days):
    """Return the chain Rain0 -> Rain1 -> ..., in which each day has an Umbrella."""
    rain = [f"Rain{t}" for t in range(days)]
    umbrellas = [f"Umbrella{t}" for t in range(days)]
    return boolean_net(
        [*pairwise(rain), *zip(rain, umbrellas, strict=True)],
        {
            **{name: {True: chance(0.7), False: chance(0.3)} for name in rain},
            **{name: {True: chance(0.9), False: chance(0.2)} for name in umbrellas},
            "Rain0": chance(0.5),
        },
    )


def factor(unconditioned, conditioned, domains, numbers):
    """Return a factor that holds these numbers, with the first variable changing fastest."""
    result = Factor(unconditioned, conditioned, domains)
    for row, p in zip(result.getAllPossibleAssignmentDicts(), numbers, strict=True):
        result.setProbability(row, p)
    return result
