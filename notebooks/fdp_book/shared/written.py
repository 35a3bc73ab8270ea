"""Run a reader's policy inside a check."""

from fdp.core.policy import Answer, Decide, Policy, State, start

from .feedback import Untried


class Written:
    """A reader's policy, which ends the check kindly if it still returns the dots."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy

    def start(self, state: State) -> Decide:
        decide = start(self.policy, state)

        def answer(state: State) -> Answer:
            answered = decide(state)
            if answered is ...:
                raise Untried
            return answered

        return answer
