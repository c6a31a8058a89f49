"""Pokes, presses, twists, drops and inflates the bodies, and paints a region."""

import json
import math
import os
import tempfile
import unittest
from pathlib import Path

from driver import Window

# 0.2 x 0.1 x 0.2 m and 4 kg, glued to the floor. B is twice as stiff as A.
BLOCK = {
    "mesh": {"box": {"size": [0.2, 0.1, 0.2], "cells": [3, 2, 3]}},
    "internal_damping": 0.03,
    "floor": {"height": 0},
    "pins": [{"select": {"box": [[0, 0, 0], [1, 0, 1]]}}],
    "camera": {"target": [0.1, 0.1, 0.1], "distance": 1, "yaw": 0, "pitch": 50},
    "materials": [{"family": "neo-hookean", "E": 1e5, "nu": 0.3}, {"family": "neo-hookean", "E": 2e5, "nu": 0.3}],
}

# One brick, of which the top face is a node set.
DECK = """*NODE
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*ELEMENT, TYPE=C3D8
1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=Lid
3, 4, 7, 8
"""


def size(vector):
    return math.hypot(*vector)


class ToolsTest(unittest.TestCase):
    def open(self, name="block.json", text=json.dumps(BLOCK)):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / name
        self.file.write_text(text)
        return self.start(str(self.file))

    def start(self, argument):
        self.window = Window(os.environ["ELASTUNE"], argument)
        self.addCleanup(self.window.close)
        self.settle()
        return self.window

    def settle(self, what="rest", condition=lambda state: True):
        return self.window.wait(what, lambda state: state.get("settled") and condition(state))

    def drag(self, shift):
        """From the middle of A's view, where the block's top is. Returns both bodies' loads."""
        x, y, width, height = self.window.state["widgets"]["A.view"]
        self.window.drag((x + width / 2, y + height / 2), shift)
        state = self.settle("the drag to hold", lambda s: all(body["drag"] for body in s["bodies"]))
        return [body["drag"] for body in state["bodies"]]

    def saved(self):
        self.window.key("ctrl+s")
        self.window.wait("the save", lambda s: not s["title"].startswith("*"))
        return json.loads(self.file.read_text())

    def test_each_tool_is_traced_left_in_place_saved_and_undone(self):
        window = self.open()
        for key, tool, shift, saved_as in [
            ("2", "poke", (0, 15), "obstacles"),
            ("3", "press", (0, 10), "obstacles"),
            ("4", "twist", (20, 0), "twists"),
        ]:
            with self.subTest(tool):
                window.key(key)
                self.settle("the tool", lambda s: s["tool"] == tool)
                a, b = self.drag(shift)
                self.assertAlmostEqual(b["force"][1] / a["force"][1], 1, delta=0.01)
                self.assertLess(size(b["displacement"]), 0.75 * size(a["displacement"]))
                self.assertAlmostEqual(window.state["curves"]["trace"][0][1] / size(a["force"]), 1, delta=0.01)
                window.release_with_shift()
                held = self.settle("the load", lambda s: s["bodies"][1]["loads"])["bodies"][1]["loads"][0]
                self.assertAlmostEqual(held["force"][1] / a["force"][1], 1, delta=0.02)
                self.assertEqual(len(self.saved()[saved_as]), 1)
                window.key("ctrl+z")
                self.settle("the undo", lambda s: s["loads"] == 0 and not s["bodies"][0]["loads"])

    def test_a_press_by_the_same_travel_compares_forces(self):
        window = self.open()
        self.assertNotIn("pressure", window.state["widgets"])
        window.choose("tool", "press")
        window.click("sameDisplacement")
        a, b = self.drag((0, 15))
        self.assertEqual(a["displacement"], b["displacement"])
        self.assertGreater(b["force"][1] / a["force"][1], 2)  # A's weight helps it down
        window.release_with_shift()
        window.click("B.removeLoad.0")
        window.wait("the plate to go", lambda s: s["loads"] == 0)

    def test_a_drop_lasts_until_reset_unless_it_is_left_in_place(self):
        window = self.open()
        window.key("d")
        state = self.settle("the landing", lambda s: s["drop"] > 0 and s["curves"]["trace"])
        self.assertAlmostEqual(state["curves"]["trace"][0][1], 4 * 9.81, delta=0.4)
        self.assertFalse(state["title"].startswith("*"))
        window.key("r")
        window.wait("the pins", lambda s: s["drop"] == 0)
        window.key("shift+d")
        window.wait("the edit", lambda s: s["title"].startswith("*"))
        self.assertEqual(self.saved()["drop"], state["drop"])
        window.click("A.removeDrop")
        window.wait("the pins", lambda s: s["drop"] == 0)

    def test_a_drop_from_a_typed_height_in_slow_motion(self):
        window = self.open()
        window.choose("speed", "16")
        window.click("tool")
        window.enter("tool.height", "30 cm")
        state = window.wait("the drop", lambda s: s["drop"] > 0 and s["pace"] == "Slow motion at 1/16 speed")
        self.assertAlmostEqual(state["drop"], 0.3)
        window.choose("speed", "1")
        self.settle("the landing", lambda s: s["curves"]["trace"])
        window.key("r")
        window.wait("the pins", lambda s: s["drop"] == 0)
        window.key("d")
        self.assertAlmostEqual(window.wait("the drop", lambda s: s["drop"] > 0)["drop"], 0.3)

    def test_a_drop_is_not_left_in_place_of_the_scenes_loads(self):
        load = {"centre": [0.1, 0.1, 0.1], "radius": 0.05, "force": [0, 5, 0]}
        window = self.open(text=json.dumps(BLOCK | {"loads": [load]}))
        window.key("shift+d")
        state = window.wait("the refusal", lambda s: "loads aside" in s["notice"])
        self.assertEqual((state["loads"], state["title"][0]), (1, "b"))

    def test_a_plate_does_not_run_into_pins(self):
        window = self.open(text=json.dumps(BLOCK | {"pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}]}))
        window.choose("tool", "press")
        x, y, width, height = window.state["widgets"]["A.view"]
        window.move(x + width / 2, y + height / 2)
        window.press()
        window.wait("the refusal", lambda s: "run into the pins" in s["notice"])

    def test_a_body_without_pins_is_lifted_and_falls_back(self):
        window = self.open(text=json.dumps(BLOCK | {"pins": []}))
        x, y, width, height = window.state["widgets"]["A.view"]
        window.drag((x + width / 2, y + height / 2), (0, -150))
        window.wait("both to hang", lambda s: all(b["drag"] and b["bounds"][0][1] > 0.05 for b in s["bodies"]))
        a, b = (body["drag"] for body in window.state["bodies"])
        self.assertLess(math.dist(a["displacement"], b["displacement"]), 1e-3)
        window.release()
        self.settle("the landing", lambda s: abs(s["bodies"][0]["bounds"][0][1]) < 1e-4)

    def test_a_region_is_painted_named_and_stiffens_the_body(self):
        window = self.open()
        sag = window.state["bodies"][0]["max_displacement"]
        window.click("tab.model")
        window.click("model.regions")
        window.click("pins.box")
        x, y, width, height = window.state["widgets"]["A.view"]
        window.drag((x + 20, y + 70), (width - 40, height - 130))
        window.release()
        window.click("pins.pull")
        window.enter("regions.name", "Bone")
        window.enter("regions.stiffness.value", "4")
        self.settle("less sag", lambda s: abs(s["bodies"][0]["max_displacement"] / sag - 0.25) < 0.01)
        self.assertEqual([(r["name"], r["stiffness"]) for r in self.saved()["regions"]], [("Bone", 4)])
        window.click("regions.remove")
        self.settle("the old sag", lambda s: abs(s["bodies"][0]["max_displacement"] / sag - 1) < 0.01)

    def test_a_node_set_becomes_a_pin(self):
        window = self.open("brick.inp", DECK)
        window.click("tab.model")
        window.click("model.floor")
        window.click("pins.none")
        window.choose("pins.groups", "0")
        state = self.settle("it to hang", lambda s: s["bodies"][0]["bounds"][0][1] < -0.005)
        self.assertAlmostEqual(state["bodies"][0]["bounds"][1][1], 1, delta=0.002)

    def test_a_model_with_a_cavity_has_a_pressure_slider(self):
        window = self.start("example:pneumatic-finger")
        self.assertGreater(window.state["bodies"][0]["cavity_volume_ratio"], 2)
        window.enter("pressure.value", "10 kPa")
        window.wait("it to deflate", lambda s: 1.05 < s["bodies"][0]["cavity_volume_ratio"] < 1.2)
