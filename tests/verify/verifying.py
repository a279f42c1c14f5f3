"""Runs `qcc verify` on a text whose checksum is made to fit, so that only the checks themselves can tell an edit."""

import hashlib
import json
import re

from click.testing import CliRunner

from qcc.cli.main import main
from qcc.report import header
from qcc.verify import claims


def sealed(text):
    line = re.search(r"// qcc-checksum: sha256:(.*)\n", text)
    return text.replace(line[1], hashlib.sha256(text.replace(line[0], "").encode()).hexdigest())


def verify(folder, source, text, shots=3):
    paths = folder / "source.qasm", folder / "compiled.qasm"
    for path, content in zip(paths, (source, sealed(text))):
        path.write_text(content)
    done = CliRunner().invoke(main, ["verify", *map(str, paths), "--shots", str(shots)], catch_exceptions=False)
    assert "edited" not in done.output
    return done.exit_code, done.output


def words(text):
    """The exact part alone."""
    return claims.check(text, header.read_report(text, "test"), lambda _, items: items)


def edited(text, pattern, replacement, count=1):
    changed = re.sub(pattern, replacement, text, count=count, flags=re.DOTALL)
    assert changed != text, pattern
    return changed


def with_errors(text, **terms):
    report = header.read_report(text, "test")
    report["error"] |= terms
    return edited(text, r"(?<=// qcc-report: )[^\n]*", json.dumps(report))
