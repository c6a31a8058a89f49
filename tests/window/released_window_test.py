"""The window opens the scene, the material and the settings that release 1.0 saved, and saves the scene whole."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from driver import Window

SAVED = Path(__file__).resolve().parents[1] / "released" / "format-1"


class ReleasedTest(unittest.TestCase):
    def test_format_1(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        home = Path(scratch.name)
        (home / "elastune/materials").mkdir(parents=True)
        for name, folder in [("painted.json", "."), ("horn.obj", "."), ("settings.json", "elastune"),
                             ("rubber.json", "elastune/materials")]:
            shutil.copy(SAVED / name, home / folder)
        saved = json.loads((SAVED / "painted.json").read_text())
        folders = {"XDG_CONFIG_HOME": str(home), "XDG_DATA_HOME": str(home)}
        window = Window(os.environ["ELASTUNE"], home / "painted.json", environment=folders)
        self.addCleanup(window.close)

        state = window.wait("the bodies", lambda state: state["bodies"])
        self.assertEqual(state["title"], "painted.json - Elastune")
        self.assertTrue(state["wireframe"])
        self.assertEqual(state["camera"]["target"], saved["camera"]["target"])
        self.assertEqual((state["mesh"]["element"], state["mesh"]["pinned"]), ("quadratic", 116))
        self.assertIn("brought up to date", state["notice"])
        window.enter("damping.value", "20 ms")
        state = window.converged()
        command = [os.environ["ELASTUNE"], "simulate", home / "painted.json", "--static", "--json"]
        recorded = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["results"]
        for body, result in zip(state["bodies"], recorded, strict=True):
            self.assertAlmostEqual(body["max_displacement"] / result["max_displacement"], 1, delta=5e-3)
        window.click("fileMenu")
        window.wait("both recent files", lambda state: "fileMenu.recent.1" in state["widgets"])
        window.click("fileMenu")

        rubber = window.choose("B.presets", "own.rubber")["materials"][1]
        self.assertEqual((rubber["family"], rubber["alpha"], rubber["alpha_volume"]), ("ogden", 1.3, 0.8))
        self.assertEqual(rubber["shape"], {"exponents": [1.3, -2], "weights": [0.6, -0.01]})
        window.key("ctrl+s")
        window.wait("the save", lambda state: state["title"] == "painted.json - Elastune")
        again = json.loads((home / "painted.json").read_text())
        self.assertEqual((again["format"], again["damping"], again["pins"][0]), (3, 0, saved["pins"][0]))
        # Each vertex becomes a point, and one outside the body gains an image on it.
        vertices = len(saved["pins"][1]["select"]["vertices"])
        self.assertIn(len(again["pins"][1]["select"]["simplices"]["points"]), range(vertices, 2 * vertices))
        for key in ("mesh", "density", "gravity", "time_step", "loads", "probes"):
            self.assertEqual(again[key], saved[key], key)
