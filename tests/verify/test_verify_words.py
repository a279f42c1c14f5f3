"""The part of `qcc verify` that checks mixed words exactly."""

import re
from functools import cache

import pytest
from support import compiled, program, rotations
from verifying import edited, verify, with_errors, words

ONE = program(1, "rz(0.7) q;")
WIDE = program(30, *(f"rz({0.1 + wire / 50}) q[{wire}];" for wire in range(0, 30, 6)))
CHAINED = rotations(0, 3, 60, [0.3])
forms = pytest.mark.parametrize("flat", [False, True], ids=["compact", "flat"])


@cache
def text_of(source, epsilon=1e-6, **options):
    return compiled(source, epsilon, **options).qasm


def leaning(text, place):
    """With one digit of the first word's coin changed. Place 0 is the leading digit."""
    if "def coin" in text:
        return edited(
            text,
            r"(/\* mixed[^/]*/ if \(coin(\d+)\(k, )(\d+)",
            lambda found: found[1] + str(int(found[3]) ^ 1 << int(found[2]) - 1 - place),
        )
    # A round notes its digit only where that changes, so this one is given its own and the next gets the old one back.
    start = text.index("/* mixed")
    rounds = list(re.finditer(r"h (carry\[0\]); coin\[0\] = measure", text[start:]))[: place + 2]
    notes = re.findall(r"([xX] carry\[0\]; )?coin\[1\] = measure", text[start : start + rounds[place].start()])
    flip = "h carry[0]; t carry[0]; t carry[0]; t carry[0]; t carry[0]; h carry[0]; "
    old, new = (
        f"{flip * digit}coin[1] = measure carry[0]; reset carry[0]; " for digit in (bool(notes[-1]), not notes[-1])
    )
    here, following = (start + found.start() for found in rounds[place:])
    restored = "" if "coin[1]" in text[here:following] else old
    return text[:here] + new + text[here:following] + restored + text[following:]


@forms
@pytest.mark.parametrize("basis", ["htcx", "clifford+t"])
@pytest.mark.parametrize("source", [ONE, WIDE], ids=["narrow", "wide"])
def test_a_leaning_coin_fails(tmp_path, source, basis, flat):
    text = text_of(source, method="mixed", basis=basis, flat=flat)
    assert verify(tmp_path, source, text, shots=1)[0] == 0
    for place in range(3):
        code, output = verify(tmp_path, source, leaning(text, place))
        assert code == 1 and re.search(r"FAIL: the mixed word on line \d+ is \S+ from R\(.*\), but claims", output)


def test_a_wide_source_is_told_what_was_not_checked(tmp_path):
    code, output = verify(tmp_path, WIDE, text_of(WIDE, method="mixed"))
    assert code == 0 and "5 checked exactly" in output
    assert "Nothing else was checked: the source has 30 qubits" in output
    assert verify(tmp_path, program(31), text_of(WIDE, method="mixed"))[0] == 1


def test_a_long_source_has_its_words_checked(tmp_path):
    source = program(1, "for int i in [1:1000000] { rz(0.7) q; h q; }")
    text = text_of(source, 1e-2, method="mixed")
    code, output = verify(tmp_path, source, text)
    assert (code, "Nothing else was checked: a run executes" in output) == (0, True), output
    assert verify(tmp_path, source, leaning(text, 0))[0] == 1


def scaled(text, factor):
    return edited(text, r"(?<=\) within )\S+", lambda found: f"{float(found[0]) * factor:.5e}", count=0)


@forms
@pytest.mark.parametrize(
    ("epsilon", "rounding"), [(1e-2, None), (1e-10, None), (1e-40, None), (1e-3, "nearest"), (1e-10, "nearest")]
)
def test_the_error_is_found_to_three_digits(epsilon, rounding, flat):
    text = text_of(ONE, epsilon, method="mixed", rounding=rounding, flat=flat)
    assert (words(text).count, words(text).faults) == (1, [])
    assert "but claims" in words(scaled(text, 0.999)).faults[0]


def test_errors_may_not_cancel_where_nothing_is_charged_to_rounding():
    text = with_errors(text_of(ONE, method="mixed"), rounding=0, synthesis=1e-6)
    assert "but claims" in words(text).faults[0]


@forms
@pytest.mark.parametrize(
    ("source", "options"),
    [
        (WIDE, {"method": "mixed"}),
        (WIDE, {"method": "mixed", "rounding": "nearest"}),
        (program(1, "for int i in [1:500] { rz(0.7) q; h q; }"), {"method": "mixed"}),
        (program(2, "bit c; h q; c = measure q[0];", "if (c) { rz(0.7) q[1]; h q[1]; rz(0.7) q[1]; }"), {}),
        (CHAINED, {"max_ancillas": 10}),
    ],
    ids=["plain", "nearest", "loop", "branch", "chain"],
)
def test_a_claim_cannot_be_loosened_beyond_the_ledger(source, options, flat):
    text = text_of(source, flat=flat, **options)
    assert words(text).count and not words(text).faults
    assert "the report allows them" in words(scaled(text, 1.1)).faults[0]


def test_the_total_of_the_ledger_must_hold_the_claims():
    text = with_errors(scaled(text_of(ONE, method="mixed"), 1000), rounding=1)
    assert "the report allows them" in words(text).faults[0]


@forms
@pytest.mark.parametrize(
    ("source", "epsilon"),
    [(WIDE, 1e-6), (CHAINED, 1e-6), (program(1, "rz(0.02) q;"), 1e-2)],
    ids=["wide", "chain", "coin"],
)
def test_a_word_cannot_lose_its_comments(source, epsilon, flat):
    text = text_of(source, epsilon, flat=flat, method="auto" if source is CHAINED else "mixed")
    assert "without the comments" in words(edited(text, r"/\* mixed.*?\*/(.*?)/\* end \*/", r"\1")).faults[0]
    for comment in (r"/\* mixed.*?\*/", r"/\* end \*/", r"(?<=\) within )\S+"):
        assert "damaged or unpaired" in words(edited(text, comment, "")).faults[0]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (r"R\(0\.7\)", "R(0.70001)", "but claims"),
        (r"(if \(f\) \{[^{}]*?word\d+ k;)", r"\1 t k;", "but claims"),
        (r"(gate word1 a \{)", r"\1 t a; h a;", "but claims"),
        (r"heads = \(\(d0 >> i\) & 1\) == 1", "heads = ((d0 >> i) & 1) == 0", "but claims"),
        (r"/\* end", "h k; /* end", "ancilla at zero"),
        (r"/\* end", "h u; /* end", "no rotation about Z"),
        (r"/\* end", "cx u, k; reset k; /* end", "measures its data"),
        (r"/\* end", "reset u; /* end", "two qubits"),
        (r"/\* end", "cx v, k; /* end", "third qubit"),
        (r"/\* end", "rz(1) u; /* end", "no mixed word does"),
        (r"/\* end", "sx k; /* end", "no Clifford+T gate"),
        (r"/\* end", "if (unset) { t u; } /* end", "before it is set"),
        (r"/\* end", "while (true) { } /* end", "does not end"),
        (r"return heads;", "return heads; t k;", "returns early"),
        (r"(gate word1 a \{)", r"\1 word1 a;", "uses itself"),
        (r"gate word1 ", "gate word0 ", "twice"),
        (r"\ndef mixed0", "\ngate t a { }\ndef mixed0", "redefines"),
        (r"\nreset carry;", "\n}", "stray"),
        (r"\nreset carry;", "\nif (true) {", "unfinished"),
    ],
)
def test_an_altered_word_fails(old, new, fault):
    assert fault in words(edited(text_of(ONE, method="mixed"), old, new)).faults[0]


def test_line_ends_and_other_comments_change_nothing():
    text = text_of(ONE, method="mixed", flat=True)
    noted = edited(text, r"\nif ", " // a; {note\n/* and } another */ if ", count=0).replace("\n", "\r\n")
    assert (words(noted).count, words(noted).faults) == (1, [])
