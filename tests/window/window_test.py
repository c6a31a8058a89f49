"""Uses the window as a person would, and checks what happens to both bodies."""

import json
import math
import os
import subprocess
import tempfile
import time
import unittest

from driver import MIDDLE, RIGHT, WHEEL_UP, Window

PROGRAM = os.environ["ELASTUNE"]

# Small and heavily damped, so that it settles quickly.
BAR = {
    "mesh": {"box": {"size": [1, 0.25, 0.25], "cells": [12, 3, 3]}},
    "gravity": [0, 0, 0],
    "damping": 20,
    "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],
    "materials": [{"family": family, "E": 1.5e6, "nu": 0.45} for family in ("corotational", "stable-neo-hookean")],
}


def gap(a, b):
    """The distance between two vectors, relative to the longer."""
    return math.dist(a, b) / max(math.hypot(*a), math.hypot(*b))


def held(state, what):
    """The displacement or force of the first held load, on A and on B."""
    return [body["loads"][0][what] for body in state["bodies"]]


def sizes(vectors):
    return [math.hypot(*vector) for vector in vectors]


class WindowTest(unittest.TestCase):
    def open(self, *arguments, **options):
        self.window = Window(PROGRAM, *arguments, **options)
        self.addCleanup(self.window.close)
        return self.window

    def open_bar(self):
        with tempfile.NamedTemporaryFile("w", suffix=".json") as scene:
            json.dump(BAR, scene)
            scene.flush()
            return self.open(scene.name)

    def settle(self):
        """Waits until the bodies have taken up the last edit and come to rest."""
        return self.window.wait("the bodies to settle", lambda state: state["bodies"] and state["settled"])

    def pull(self, side, shift):
        """Pulls the end of a body with the mouse, and holds it there until both bodies are still."""
        self.window.drag(self.settle()["bodies"][side]["handles"]["+x"], shift)
        self.window.wait("the drag to arrive", lambda state: all(body["drag"] for body in state["bodies"]))
        return [body["drag"] for body in self.settle()["bodies"]]

    def leave_load(self):
        self.window.release_with_shift()
        self.window.wait("the held load", lambda state: all(body["loads"] for body in state["bodies"]))
        return self.settle()

    def test_dinosaurs_agree_under_a_gentle_pull_and_differ_under_a_hard_one(self):
        window = self.open()
        self.assertEqual([m["family"] for m in window.state["materials"]], ["corotational", "stable-neo-hookean"])
        window.click("gravity")
        window.wait("gravity to go", lambda state: not state["gravity"])

        a, b = self.pull(0, (0, -12))
        self.assertLess(gap(a["force"], b["force"]), 1e-9)
        self.assertGreater(a["displacement"][1], 0.01)
        self.assertLess(gap(a["displacement"], b["displacement"]), 0.02)
        window.release()
        for body in self.settle()["bodies"]:
            self.assertIsNone(body["drag"])
            self.assertLess(body["max_displacement"], 0.002)

        a, b = self.pull(0, (170, -90))
        self.assertLess(gap(a["force"], b["force"]), 1e-9)
        self.assertGreater(gap(a["displacement"], b["displacement"]), 0.05)

    def test_a_held_force_stays_while_stiffness_changes(self):
        window = self.open_bar()
        self.pull(1, (0, 2))  # small enough for Hooke's law
        before = self.leave_load()

        window.enter("E.value", "3 MPa")
        after = self.settle()
        for side in (0, 1):
            self.assertEqual(held(after, "force")[side], held(before, "force")[side])
            ratio = sizes(held(before, "displacement"))[side] / sizes(held(after, "displacement"))[side]
            self.assertAlmostEqual(ratio, 3e6 / before["materials"][0]["E"], delta=0.1)

        window.click("link")
        window.slide("B.E", 0.62)
        state = self.settle()
        self.assertFalse(state["match"])
        a, b = sizes(held(state, "displacement"))
        self.assertAlmostEqual(b / a * state["materials"][1]["E"] / 3e6, 1, delta=0.1)

        window.click("A.removeLoad.0")
        for body in self.settle()["bodies"]:
            self.assertEqual(body["loads"], [])
            self.assertLess(body["max_displacement"], 0.001)

    def test_each_slider_and_family_changes_the_force_of_a_held_stretch(self):
        window = self.open_bar()
        window.click("sameDisplacement")
        a, b = self.pull(0, (120, 16))
        self.assertLess(gap(a["displacement"], b["displacement"]), 0.01)
        self.assertGreater(gap(a["force"], b["force"]), 0.05)
        state = self.leave_load()

        def expect(edit, *changes):
            """Each side's force should rise (+), fall (-), change (~) or stay (=)."""
            nonlocal state
            before = sizes(held(state, "force"))
            edit()
            state = self.settle()
            for old, new, change in zip(before, sizes(held(state, "force")), changes):
                seen = "+" if new > 1.01 * old else "-" if new < 0.99 * old else "="
                self.assertIn(seen, change.replace("~", "+-"), f"the force went from {old} to {new}")

        expect(lambda: window.slide("E", 0.8), "+", "+")
        expect(lambda: window.click("E.reset"), "-", "-")
        volumes = [body["volume_ratio"] for body in state["bodies"]]
        expect(lambda: window.slide("nu", 0.1), "~=", "~=")
        for body, volume in zip(state["bodies"], volumes):
            self.assertGreater(body["volume_ratio"], volume + 0.02)
        expect(lambda: window.slide("A.alpha", 0.7), "+", "=")
        expect(lambda: window.slide("B.alpha", 0.3), "=", "-")
        expect(lambda: window.choose("B.family", "seth-hill"), "=", "~")
        window.click("B.more")
        expect(lambda: window.enter("B.shape.m.value", "3"), "=", "+")
        expect(lambda: window.choose("B.volume", "stable-neo-hookean"), "=", "~=")
        expect(lambda: window.slide("B.alphaVolume", 0.9), "=", "~")
        self.assertEqual(state["materials"][1]["volume"], "stable-neo-hookean")
        self.assertTrue(state["match"])

        forces = sizes(held(state, "force"))
        window.click("swap")
        self.assertLess(gap(sizes(held(self.settle(), "force")), forces[::-1]), 0.01)
        window.click("copyToB")
        state = self.settle()
        self.assertEqual(state["materials"][0], state["materials"][1])
        self.assertLess(gap(*held(state, "force")), 0.01)

    def test_playback_and_camera(self):
        window = self.open()
        window.choose("model", "beam")
        window.wait("the beam", lambda state: state["model"] == "Beam" and state["bodies"])
        window.click("pause")
        window.click("reset")
        window.wait("the reset", lambda state: state["time"] == 0)
        window.click("step")
        state = window.wait("one step", lambda state: state["time"] > 0)
        self.assertAlmostEqual(state["time"], 1 / 60)
        for body in state["bodies"]:
            self.assertGreater(body["max_displacement"], 0)
        self.assertTrue(window.choose("view", "wireframe")["wireframe"])

        x, y, width, _ = state["widgets"]["B.view"]
        empty = (x + width / 2, y + 110)
        for button, changed in ((1, "yaw"), (RIGHT, "target"), (MIDDLE, "target")):
            before = window.state["camera"]
            window.drag(empty, (40, 0), button)
            after = window.release(button)["camera"]
            self.assertEqual([key for key in after if after[key] != before[key]], [changed])
        window.xdotool("click", "--repeat", 5, WHEEL_UP)
        window.wait("the zoom", lambda state: state["camera"]["distance"] < 0.55 * after["distance"])
        window.key("f")
        window.wait("the framing", lambda state: state["camera"]["distance"] > 0.8 * after["distance"])

        def stands_still(state):
            time.sleep(0.5)
            return window.state["frame"] == state["frame"]

        window.wait("the paused window to stop drawing", stands_still)
        window.key("space")
        window.wait("time to run", lambda state: state["time"] > 0.1)

    def test_bad_input_is_explained_and_changes_nothing(self):
        with tempfile.NamedTemporaryFile("w", suffix=" %s.msh") as mesh:
            print("not a mesh", file=mesh, flush=True)
            window = self.open(mesh.name)
        self.assertIn(os.path.basename(mesh.name), window.state["notice"])
        window.choose("model", "beam")
        materials = window.wait("the beam", lambda state: state["bodies"])["materials"]
        state = window.enter("E.value", "soft")
        self.assertIn("Stiffness", state["notice"])
        self.assertEqual(state["materials"], materials)
        self.assertAlmostEqual(window.enter("nu.value", "0,7")["materials"][1]["nu"], 0.499)

        window.choose("A.family", "hill")
        materials = window.click("A.more")["materials"]
        state = window.enter("A.shape.f", "log(x")
        self.assertIn("Material A", state["notice"])
        self.assertEqual(state["materials"], materials)
        self.assertEqual(window.enter("A.shape.f", "sinh(x-1)")["materials"][0]["shape"], {"f": "sinh(x-1)"})

    def test_controls_neither_overlap_nor_leave_the_window(self):
        for screen in ((1280, 720), (3840, 2160)):
            with self.subTest(screen=screen):
                window = self.open(screen=screen)
                window.key("space")
                window.wait("the bodies", lambda state: state["bodies"])
                places = window.click("link")["widgets"]
                self.assertLessEqual(places.pop("panel.content")[3], places.pop("panel")[3])
                del places["curves"]  # the area that holds the plot's controls
                places = {name: place for name, place in places.items() if not name.endswith(".accuracy")}  # over a view
                self.assertGreater(places["pause"][3], screen[1] / 45)
                for name, (x, y, width, height) in places.items():
                    self.assertTrue(0 <= x <= screen[0] - width and 0 <= y <= screen[1] - height, name)
                    for other, (ox, oy, other_width, other_height) in places.items():
                        overlap = x < ox + other_width and ox < x + width and y < oy + other_height and oy < y + height
                        self.assertEqual(overlap, name == other, f"{name} and {other}")

    def test_without_a_display_it_names_the_commands_that_need_none(self):
        environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY")}
        result = subprocess.run([PROGRAM], env=environment, capture_output=True, text=True, timeout=60)
        self.assertEqual(result.returncode, 2)
        self.assertIn("no display", result.stderr)
        self.assertIn("simulate", result.stderr)
