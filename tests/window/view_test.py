"""The View menu, and the warnings over a body in trouble."""

import json
import os
import struct
import tempfile
import unittest
from pathlib import Path

from driver import Window


def face(x):
    return {"box": [[x, 0, 0], [x, 1, 1]]}


class ViewTest(unittest.TestCase):
    def open(self, materials, **scene):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        scene = {
            "mesh": {"box": {"size": [1, 1, 1], "cells": [3, 3, 3]}},
            "gravity": [0, 0, 0],
            "damping": 20,
            "materials": materials,
        } | scene
        (self.folder / "scene.json").write_text(json.dumps(scene))
        window = Window(os.environ["ELASTUNE"], self.folder / "scene.json")
        self.addCleanup(window.close)
        return window

    def save_screenshot(self, window, name):
        path = self.folder / name
        window.choose("view", "screenshot")
        window.wait("the name to be asked for", lambda state: state["typing"])
        window.key("ctrl+a")
        window.xdotool("type", "--", path)
        window.key("Return")
        window.wait("the screenshot", lambda state: path.exists() and not state["typing"])
        return path.read_bytes()

    def test_colours_ghosts_and_screenshots(self):
        materials = [{"family": family, "E": 1e5, "nu": 0.3} for family in ("corotational", "stvk")]
        window = self.open(materials, pins=[{"select": face(0)}, {"select": face(1), "move": [0.25, 0, 0]}])
        state = window.wait("rest", lambda state: state.get("settled"))
        self.assertNotIn("colourBar", state["widgets"])
        for field, low, high in [("stress", 2e4, 1e5), ("stretch", 0.3, 0.7), ("distance", 1e-3, 0.1), ("volume", 0.1, 0.4)]:
            window.choose("view", "colour." + field)
            window.wait(field, lambda state: low <= state["colour_scale"] <= high and "colourBar" in state["widgets"])
        window.choose("view", "colour.side")
        window.wait("the colour bar to go", lambda state: "colourBar" not in state["widgets"])

        plain = self.save_screenshot(window, "plain.png")
        _, _, width, height = window.state["widgets"]["A.view"]
        self.assertEqual(struct.unpack(">II", plain[16:24]), (4 * width, 2 * height))
        window.choose("view", "ghost.rest")
        self.assertNotEqual(self.save_screenshot(window, "ghost.png"), plain)

    def test_an_overloaded_body_says_so_and_is_reset(self):
        # StVK carries at most 0.19 E in compression.
        materials = [{"family": "stvk", "E": modulus, "nu": 0.3} for modulus in (1e5, 1e7)]
        window = self.open(materials, pins=[{"select": face(0)}], forces=[{"select": face(1), "total": [-8e4, 0, 0]}])

        def warns(state, words):
            return any(words in warning for body in state["bodies"][:1] for warning in body["warnings"])

        window.wait("the overload", lambda state: warns(state, "cannot carry") and warns(state, "inside out"))
        state = window.wait("rest", lambda state: state["settled"] and "A.resetCollapsed" in state["widgets"])
        self.assertFalse(warns(state, "collapsed"))  # that word is for a body with no load on it
        self.assertNotIn("B.resetCollapsed", state["widgets"])
        self.assertEqual(state["bodies"][1]["warnings"], [])
        window.click("pause")  # or the force would crush it again
        window.click("A.resetCollapsed")
        state = window.wait("the reset", lambda state: not state["bodies"][0]["warnings"])
        self.assertLess(state["bodies"][0]["max_displacement"], 1e-6)
