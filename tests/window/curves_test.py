"""Uses the plot strip."""

import csv
import json
import math
import os
import tempfile
import unittest
from pathlib import Path

from driver import Window

SCENE = {
    "mesh": {"box": {"size": [1, 0.25, 0.25], "cells": [8, 2, 2]}},
    "gravity": [0, 0, 0],
    "damping": 20,
    "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],
    "materials": [{"family": family, "E": 1e6, "nu": 0.3} for family in ("stvk", "hencky")],
}


class CurvesTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        (self.folder / "bar.json").write_text(json.dumps(SCENE))
        self.window = Window(os.environ["ELASTUNE"], str(self.folder / "bar.json"))
        self.addCleanup(self.window.close)

    def curves(self, what, condition):
        return self.window.wait(what, lambda state: condition(state["curves"]))["curves"]

    def export(self, entry):
        file = self.folder / f"{entry}.csv"
        self.window.choose("curves.csv", entry)
        self.window.wait("the dialog", lambda state: state["typing"])
        self.window.xdotool("type", "--", file)
        self.window.key("Return")
        self.window.wait("the file", lambda state: file.exists() and "file.name" not in state["widgets"])
        return list(csv.DictReader(file.read_text().splitlines()))

    def test_curves(self):
        window = self.window
        window.choose("curves.range", "3")
        bands = self.curves("the wider range", lambda curves: "B's force peaks" in curves["bands"])["bands"]
        self.assertAlmostEqual(bands["A's force peaks"][0], 3**-0.5)
        self.assertAlmostEqual(bands["B's force peaks"][0], math.e)

        window.hover("curves.plot", (2 - 0.3) / (3 - 0.3))
        readout = self.curves("the readout", lambda curves: curves["readout"])["readout"]
        self.assertEqual(readout[:4], ["Stretch 2", "A: 3 MPa", "B: 346.6 kPa", "PK1-linearization: 1 MPa"])

        self.assertEqual(window.state["curves"]["sentence"], "A and B agree within 5% from stretch 0.983 to 1.017.")
        window.choose("A.family", "hencky")
        self.curves("the curves to follow", lambda curves: "whole range" in curves["sentence"])

        window.choose("curves.test", "volumetric")
        window.click("curves.volume")
        self.curves("the volume", lambda curves: (curves["test"], curves["shown"]) == ("volumetric", "Volume change"))
        last = self.export("test")[-1]
        self.assertEqual([last["test"], last["stretch"], last["B_volume_ratio"]], ["volumetric", "3", "27"])
        self.assertAlmostEqual(float(last["B_stress_Pa"]), 2.5e6 * math.log(3) / 3, places=2)
        window.click("curves.stress")
        self.curves("the stress", lambda curves: curves["shown"] == "Nominal stress")

        window.click("curves.fold")
        window.wait("the strip to fold", lambda state: state["widgets"]["curves"][3] < 40)
        window.click("curves.fold")
        window.wait("the plot to return", lambda state: "curves.plot" in state["widgets"])

    def test_drag(self):
        window = self.window
        state = window.wait("the bodies", lambda state: state["bodies"] and state["settled"])
        window.move(*state["bodies"][0]["handles"]["+x"])
        window.press()
        state = window.wait("the grip", lambda state: all(body["drag"] for body in state["bodies"]))
        window.move(state["mouse"][0] + 15, state["mouse"][1] - 50)
        state = window.wait("the pull", lambda state: state["settled"] and state["curves"]["trace"])
        for name, body, (distance, force) in zip("AB", state["bodies"], state["curves"]["trace"], strict=True):
            self.assertAlmostEqual(distance, math.hypot(*body["drag"]["displacement"]), places=5)
            self.assertAlmostEqual(force, math.hypot(*body["drag"]["force"]))
            low, high = state["curves"]["bands"][f"{name} now"]
            self.assertTrue(low < 0.99 and high > 1.01, (low, high))
        window.release()

        self.assertAlmostEqual(float(self.export("drag")[-1]["B_force_N"]) / force, 1, places=6)
        window.click("curves.trace.close")
        window.wait("the trace to close", lambda state: "curves.trace" not in state["widgets"])
