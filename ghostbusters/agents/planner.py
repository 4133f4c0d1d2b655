from ghostbusters.agents.base import BustersAgent


class PlanningAgent(BustersAgent):
    pass
