"""Recompute the appendix: the ledger of claims, the corrections, and how tight the bounds are."""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    pass


def run(args: Namespace) -> int:
    raise NotImplementedError
