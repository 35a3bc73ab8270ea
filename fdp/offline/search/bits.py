"""Sets of small numbers as the bits of an int: n is a member if bit n is set."""


def has(bits: int, n: int) -> bool:
    return (bits >> n) & 1 == 1


def members(bits: int) -> list[int]:
    return [n for n, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]


def lowest_missing(bits: int) -> int:
    """The least number that is no member.

    >>> lowest_missing(0b1011)
    2
    """
    return (bits ^ (bits + 1)).bit_length() - 1


def missing_up_to(bits: int, n: int) -> int:
    """The set of the numbers from 0 to n that are no members.

    >>> members(missing_up_to(0b1001, 4))
    [1, 2, 4]
    """
    return ~bits & ((2 << n) - 1)
