"""Damage to a file, for the readers' property tests."""

from hypothesis import strategies as st

_INSERTS = [
    *(bytes([each]) for each in b'\n\t\x00\xff",;:/-.#[]{}&*<0'),
    *(b"", b" ", b"nan", b"inf", b"1e999", b"1e-320", b"1e300", b"9" * 400, b"-1", b"text"),
]


@st.composite
def damaged(draw, content):
    """The content with a few spans, words or lines cut, repeated or overwritten."""
    random = draw(st.randoms(use_true_random=True))
    for _ in range(random.randint(1, 3)):
        separator = random.choice([b"\n", b" ", b",", None])
        parts = content.split(separator) if separator else [bytes([each]) for each in content]
        start = int(len(parts) * random.random() ** 2)  # headers are damaged more often
        span = slice(start, start + random.choice([0, 1, 1, 1, 1, 3, 20, len(parts)]))
        parts[span] = random.choice([[], parts[span] * 2, *[[random.choice(_INSERTS)]] * 3])
        content = (separator or b"").join(parts)
    return content
