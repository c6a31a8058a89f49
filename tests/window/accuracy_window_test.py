"""The converged bodies at rest, and the slider from jelly to putty."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from driver import Window

BAR = {
    "mesh": {"box": {"size": [1, 0.2, 0.2], "cells": [10, 2, 2]}},
    "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],
    "materials": [{"family": "neo-hookean", "E": 1e7}],
}


class AccuracyTest(unittest.TestCase):
    def open(self, **changes):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "bar.json"
        self.path.write_text(json.dumps(BAR | changes))
        self.window = Window(os.environ["ELASTUNE"], str(self.path))
        self.addCleanup(self.window.close)
        return self.window

    def converged(self, *args):
        done = subprocess.run([os.environ["ELASTUNE"], *args, self.path, "--json"], capture_output=True, check=True)
        return json.loads(done.stdout)["results"][0]

    def test_bodies_at_rest_become_the_converged_ones_until_they_are_dragged(self):
        window = self.open(mesh={"box": {"size": [1, 0.2, 0.2], "cells": [2, 1, 1]}}, internal_damping=0.02)
        body = window.wait("the converged bodies", lambda s: s["accuracy"].startswith("±"))["bodies"][0]
        settled = self.converged("simulate", "--static")
        self.assertAlmostEqual(body["max_displacement"] / settled["max_displacement"], 1, delta=0.02)
        wobble = window.wait("the wobble", lambda s: s["wobble"][0])["wobble"][0]
        self.assertAlmostEqual(wobble / self.converged("modes", "--refine")["frequencies"][0], 1, delta=0.02)
        window.drag(body["handles"]["+x"], (0, -60))
        window.wait("a preview", lambda s: s["accuracy"] == "Preview")
        window.release()
        window.wait("the converged bodies again", lambda s: s["accuracy"].startswith("±"))

    def test_damping_and_painted_pins_are_saved(self):
        window = self.open()
        window.slide("damping", 1)
        window.wait("putty", lambda s: s["mesh"]["internal_damping"] == 0.5)
        window.enter("damping.value", "20 ms")
        window.click("tab.model")
        handles = window.wait("rest", lambda s: s.get("settled"))["bodies"][0]["handles"]
        window.click("pins.box")
        window.drag((handles["+x"][0] - 40, handles["+x"][1] - 60), (70, 120))
        window.release()
        window.key("ctrl+s")
        window.wait("the save", lambda s: s["title"] == "bar.json - Elastune")
        saved = json.loads(self.path.read_text())
        self.assertEqual((saved["format"], saved["internal_damping"]), (3, 0.02))
        self.assertTrue(all(sphere[0] > 0.7 for sphere in saved["pins"][1]["select"]["spheres"]))
