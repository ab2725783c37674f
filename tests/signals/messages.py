"""First-generation messages with valid BCH codes (C/S T.001 annex B), as hex with sync."""

import numpy as np

BCH1_GENERATOR = 0x26D9E3
BCH2_GENERATOR = 0x1539
NORMAL_SYNC = f"{0xFFFE2F:024b}"
SELF_TEST_SYNC = f"{0xFFFED0:024b}"
COUNTRIES = (201, 211, 227, 232, 257, 316, 366, 431, 503, 512)


def to_bits(text: str) -> np.ndarray:
    return np.array([int(bit) for digit in text for bit in f"{int(digit, 16):04b}"], dtype=int)


def to_hex(bits: str) -> str:
    return f"{int(bits, 2):0{len(bits) // 4}X}"


def protect(bits: str, generator: int) -> str:
    """The bits followed by their parity."""
    degree = generator.bit_length() - 1
    remainder = int(bits, 2) << degree
    while remainder.bit_length() > degree:
        remainder ^= generator << (remainder.bit_length() - degree - 1)
    return bits + f"{remainder:0{degree}b}"


def random_message(rng: np.random.Generator, long: bool = True, self_test: bool = False) -> str:
    """A standard test location message if `long`, otherwise a test user message."""

    def field(width: int, end: int = 0) -> str:
        return f"{rng.integers(end or 1 << width):0{width}b}"

    def offset() -> str:
        return field(1) + field(5, 7) + field(4, 15)

    sync = SELF_TEST_SYNC if self_test else NORMAL_SYNC
    country = f"{rng.choice(COUNTRIES):010b}"
    if not long:
        first = "01" + country + "111" + field(46)
        return to_hex(sync + protect(first, BCH1_GENERATOR) + "010000")
    position = field(1) + field(9, 356) + field(1) + field(10, 716)
    first = "10" + country + "1110" + field(24) + position
    second = "1101" + field(2) + offset() + offset()
    return to_hex(sync + protect(first, BCH1_GENERATOR) + protect(second, BCH2_GENERATOR))
