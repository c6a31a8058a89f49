"""Clones the repository and runs the README's commands in the clone. That is a full build, so it is opt-in."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@unittest.skipUnless(os.environ.get("ELASTUNE_TEST_CLONE"), "set ELASTUNE_TEST_CLONE=1 to build a fresh clone")
class FreshCloneTest(unittest.TestCase):
    def test_the_readme_is_enough(self):
        with tempfile.TemporaryDirectory() as clone:
            subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), clone], check=True)
            readme = (Path(clone) / "README.md").read_text()
            commands = re.findall(r"^    (scripts/run (?:material|simulate) .*)", readme, re.MULTILINE)
            self.assertGreaterEqual(len(commands), 2)
            for command in commands:
                done = subprocess.run(command, shell=True, cwd=clone, capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertRegex(done.stdout, r"\d")
