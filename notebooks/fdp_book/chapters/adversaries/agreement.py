"""Say whether the notebook's code does what the library's does."""

from collections.abc import Sequence


def say_whether(trials: Sequence[bool], claim: str) -> None:
    """Print in how many trials a claim of agreement held."""
    if all(trials):
        print(f"In all {len(trials)} trials, {claim}.")
    else:
        print(
            f"In only {sum(trials)} of {len(trials)} trials, {claim}. "
            "That is to be expected if you have changed the code."
        )
