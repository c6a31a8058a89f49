"""The estimate beside the views, and the slider from jelly to putty."""

import json
import os
import re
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

    def percent(self, condition):
        state = self.window.wait("an estimate", lambda s: s["accuracy"] and "mesh" in s and condition(s["mesh"]))
        return int(re.search(r"(\d+)%", state["accuracy"])[1])

    def test_refining_lowers_the_estimate_and_is_undone(self):
        window = self.open()
        coarse = self.percent(lambda mesh: mesh["element"] == "quadratic")
        self.assertLess(coarse, 10)
        nodes = window.state["mesh"]["nodes"]
        window.click("accuracy.refine")
        self.assertLessEqual(self.percent(lambda mesh: mesh["nodes"] > 1.5 * nodes), coarse)
        window.key("ctrl+z")
        window.wait("the scene as it was", lambda s: s["title"] == "bar.json - Elastune")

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
