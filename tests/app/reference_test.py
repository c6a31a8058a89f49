"""Scenes against the values of an independent finite-element computation, kept in reference/."""
import json
from pathlib import Path

from program import ProgramTest

REFERENCE = Path(__file__).resolve().parent / "reference"
TOLERANCES = {"--steps": 1e-2, "--static": 1e-4, "--count": 1e-6}


class Reference(ProgramTest):
    def test_scenes(self):
        scenes = sorted((REFERENCE / "scenes").glob("*.json"))
        self.assertTrue(scenes)
        for scene in scenes:
            for case in json.loads((REFERENCE / "expected" / scene.name).read_text()):
                with self.subTest(scene=scene.stem, args=case["args"]):
                    command, *options = case["args"]
                    results = self.result(command, scene, *options)["results"]
                    for got, expected in zip(results, case["results"], strict=True):
                        for key, value in expected.items():
                            self.assert_close(got[key], value, TOLERANCES[options[0]])
