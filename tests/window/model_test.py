"""Resizes, remeshes and pins a model in the Model tab."""

import os
import tempfile
import unittest
from pathlib import Path

from driver import Window

# A block of 1 x 0.5 x 0.25 m.
BLOCK = """MeshVersionFormatted 2
Dimension 3
Vertices 8
0 0 0 0  1 0 0 0  1 .5 0 0  0 .5 0 0  0 0 .25 0  1 0 .25 0  1 .5 .25 0  0 .5 .25 0
Tetrahedra 6
1 2 3 7 0  1 3 4 7 0  1 4 8 7 0  1 8 5 7 0  1 5 6 7 0  1 6 2 7 0
End
"""


class ModelTest(unittest.TestCase):
    def open(self, name, text):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        (Path(folder.name) / "block.mesh").write_text(BLOCK.replace("  ", "\n"))
        path = Path(folder.name) / name
        path.write_text(text)
        self.window = Window(os.environ["ELASTUNE"], str(path))
        self.addCleanup(self.window.close)
        return self.window

    def mesh(self, what, condition):
        return self.window.wait(what, lambda s: not s["loading"] and "mesh" in s and condition(s["mesh"]))["mesh"]

    def size(self, *wanted):
        self.mesh(f"the size {wanted}", lambda m: all(abs(a - b) < 1e-9 for a, b in zip(m["size"], wanted)))

    def test_size_and_resolution(self):
        window = self.open("block.mesh", BLOCK.replace("  ", "\n"))
        window.click("tab.model")
        stiffness = window.state["materials"][0]["E"]
        window.choose("model.units", "cm")
        self.size(0.01, 0.005, 0.0025)
        window.enter("model.length", "2 m")
        self.size(2, 1, 0.5)
        window.enter("model.density.value", "2000")
        window.click("model.stand")
        window.wait("four times the stiffness", lambda s: abs(s["materials"][0]["E"] / stiffness - 4) < 1e-6)
        window.slide("model.damping", 0.8)
        self.mesh("more damping", lambda m: m["damping"] > 15)

        window.choose("model.up", "z")
        self.size(2, 0.5, 1)
        self.assertIn("new base", window.state["notice"])
        nodes = window.state["mesh"]["nodes"]
        window.slide("model.resolution", 0)
        self.mesh("few nodes", lambda m: 200 < m["nodes"] < 450 and m["nodes"] != nodes)
        window.click("model.resolution.reset")
        self.mesh("the default again", lambda m: m["nodes"] == nodes)

    def test_a_mesh_without_a_unit_is_asked_for_its_size(self):
        window = self.open("block.mesh", BLOCK.replace("  ", "\n"))
        window.click("size.cm")
        self.size(0.01, 0.005, 0.0025)
        state = window.wait("the question to go", lambda s: "size.keep" not in s["widgets"])
        self.assertEqual(state["title"], "block.mesh - Elastune")

    def test_standing_as_before_stiffens_a_region_too(self):
        window = self.open(
            "block.json",
            '{"mesh": {"file": "block.mesh"}, "gravity": [0, -9.8, 0], "density": 1000,'
            ' "pins": [{"select": {"box": [[0, 0, 0], [1, 0, 1]]}}], "materials": [{"family": "corotational", "E": 1e6}],'
            ' "regions": [{"name": "core", "select": {"box": [[0, 0, 0], [0.5, 1, 1]]},'
            ' "material": {"family": "corotational", "E": 2e6}}]}',
        )
        window.click("tab.model")
        window.enter("model.density.value", "3000")
        window.click("model.stand")
        window.wait("three times the stiffness", lambda s: abs(s["regions"][0]["E"] / 6e6 - 1) < 1e-6)

    def test_resolution_of_linear_tets(self):
        window = self.open(
            "block.json",
            '{"mesh": {"file": "block.mesh"}, "pins": [{"select": {"box": [[0, 0, 0], [1, 0, 1]]}}],'
            ' "element": "plain", "materials": [{"family": "corotational", "E": 1e6}]}',
        )
        window.click("tab.model")
        window.slide("model.resolution", 0)
        self.assertEqual(self.mesh("a lattice", lambda m: 500 < m["tets"] < 1500)["pinned"], 4)
        window.click("model.resolution.reset")
        self.assertEqual(self.mesh("the file's own mesh", lambda m: m["tets"] == 6)["pinned"], 4)

    def test_pins(self):
        window = self.open(
            "bar.json",
            '{"mesh": {"box": {"size": [1, 0.25, 0.25], "cells": [8, 2, 2]}}, "gravity": [0, 0, 0],'
            ' "materials": [{"family": "corotational", "E": 1e6}]}',
        )
        window.click("tab.model")
        for preset, count in (("base", 27), ("left", 9), ("top", 27), ("right", 9), ("both", 18), ("none", 0)):
            window.click(f"pins.{preset}")
            self.mesh(preset, lambda m: m["pinned"] == count)
        handles = window.wait("the note", lambda s: "pins.weightless" in s["widgets"])["bodies"][0]["handles"]

        window.click("pins.brush")
        window.slide("pins.size", 0.7)
        window.drag(handles["-x"], (60, 0))
        window.release()
        self.assertLess(self.mesh("painted pins", lambda m: m["pinned"] > 2)["pinned"], 40)

        window.click("pins.box")
        x, y, width, height = window.state["widgets"]["A.view"]
        window.drag((x + 5, y + 60), (width - 10, height - 70))
        window.release()
        self.mesh("all to be pinned", lambda m: m["pinned"] == 81)
        window.click("pins.erase")
        window.drag((x + width / 2, y + 60), (width / 2 - 5, height - 70))
        window.release()
        self.mesh("half to be freed", lambda m: 30 < m["pinned"] < 55)

        window.key("Escape")
        window.wait("the tool to be put away", lambda s: "pins.erase" not in s["widgets"])
        window.drag(handles["+x"], (0, 30))
        window.wait("a pull", lambda s: s["bodies"][0]["drag"])
        window.release()

    def test_offer_of_a_coarser_mesh(self):
        # With so short a time step, no computer keeps up.
        window = self.open(
            "slow.json",
            '{"mesh": {"builtin": "beam"}, "nodes": 3000, "time_step": 1e-4,'
            ' "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],'
            ' "materials": [{"family": "corotational", "E": 1e6}]}',
        )
        window.click("coarser")
        self.assertGreater(self.mesh("fewer nodes", lambda m: m["nodes"] < 1500)["pinned"], 20)
