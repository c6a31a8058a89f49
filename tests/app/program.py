"""Runs the built program, named by $ELASTUNE, in a scratch folder and without a display."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ELASTUNE", ROOT / "build" / "elastune")).resolve()


def small_beam(**changes):
    """0.04 m³ in 4 bricks, held at x = 0."""
    return {
        "mesh": {"box": {"size": [1, 0.2, 0.2], "cells": [4, 1, 1]}},
        "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],
        "probes": [[1, 0, 0]],
        "materials": [{"family": "stable-neo-hookean", "E": 1e7, "nu": 0.3}],
    } | changes


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content, indent=1)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_program(self, *args, status=0, stdout=subprocess.PIPE):
        env = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY")}
        done = subprocess.run([PROGRAM, *map(str, args)], cwd=self.folder, env=env, stdout=stdout,
                              stderr=subprocess.PIPE, encoding="utf-8", timeout=600)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def result(self, *args, status=0):
        return json.loads(self.run_program(*args, "--json", status=status).stdout, parse_constant=refuse_constant)

    def assert_refused(self, args, message):
        with self.subTest(args=args):
            done = self.run_program(*args, status=2)
            self.assertEqual(done.stdout, "")
            self.assertIn(message, done.stderr)
            self.assertEqual(done.stderr.count("elastune: error:"), 1, done.stderr)

    def assert_close(self, got, expected, tolerance):
        """Numbers or nested lists of them, within `tolerance` times the largest expected magnitude."""
        def flat(value):
            return [x for item in value for x in flat(item)] if isinstance(value, list) else [value]

        bound = tolerance * max(map(abs, flat(expected)))
        for a, b in zip(flat(got), flat(expected), strict=True):
            self.assertLessEqual(abs(a - b), bound, f"{got} is not {expected}")
