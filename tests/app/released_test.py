"""What the releases saved and printed, kept in tests/released/, still opens and means the same."""
import json
import math
import shutil
from xml.etree import ElementTree

from program import ROOT, ProgramTest

RELEASED = ROOT / "tests" / "released"
FREE_TO_CHANGE = {"notes", "warnings", "ms_per_step", "iterations_per_step"}


def numeric(value):
    return all(map(numeric, value)) and bool(value) if isinstance(value, list) else type(value) in (int, float)


def values(tree, key):
    """Every value of that key, at any depth."""
    if isinstance(tree, dict):
        return [x for name, item in tree.items() for x in ([item] if name == key else values(item, key))]
    return [x for item in tree for x in values(item, key)] if isinstance(tree, list) else []


def fingerprint(points):
    """Changes if any vertex moves or is renumbered."""
    return [sum(math.sin(i) * point[axis] for i, point in enumerate(points)) for axis in range(3)]


class Released(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASED, self.folder, dirs_exist_ok=True)
        self.folder /= "format-1"

    def assert_covers(self, got, old, tolerance):
        """Every key of `old` is in `got`; with a tolerance, every value too."""
        if isinstance(old, dict):
            self.assertLessEqual(old.keys(), got.keys())
            for key in old.keys() - FREE_TO_CHANGE:
                with self.subTest(key=key):
                    self.assert_covers(got[key], old[key], tolerance)
        elif tolerance is None:
            if isinstance(old, list) and old and isinstance(old[0], dict):
                self.assertLessEqual(old[0].keys(), got[0].keys())
        elif numeric(old):
            self.assert_close(got, old, tolerance)
        elif isinstance(old, list):
            for a, b in zip(got, old, strict=True):
                self.assert_covers(a, b, tolerance)
        else:
            self.assertEqual(got, old)

    def test_recorded_outputs(self):
        # What a mesh affects may become truer, within the case's tolerance.
        for self.folder in sorted(self.folder.parent.glob("format-*")):
            for case in json.loads((self.folder / "outputs.json").read_text()):
                with self.subTest(format=self.folder.name, args=case["args"]):
                    got = self.result(*case["args"])
                    self.assert_covers(got, case["output"], None if case.get("keys_only", True) else 1e-4)
                    for key in case.get("numbers", ()):
                        self.assert_close(values(got, key), values(case["output"], key), case["tolerance"])

    def test_a_painted_scene_of_format_1_is_simulated_truly_with_one_note(self):
        self.assertEqual(self.run_program("modes", "painted.json").stderr.count("note:"), 1)
        converged = [2.17, 2.325]
        self.assert_close(self.result("modes", "painted.json", "--count", 2)["results"][0]["frequencies"], converged, 0.045)

    def rest_vertices(self, mesh):
        scene = {"element": "plain", "mesh": mesh, "gravity": [0, 0, 0], "pins": [], "materials": [{"family": "arap"}]}
        self.run_program("simulate", self.write("rest.json", scene), "--steps", 1, "--out", "rest.vtu")
        numbers = list(map(float, ElementTree.parse(self.folder / "rest.vtu").find(".//Points/DataArray").text.split()))
        return list(zip(numbers[0::3], numbers[1::3], numbers[2::3]))

    def test_generated_meshes_keep_their_numbering(self):
        # Released scenes hold vertex numbers, which would name other places if a generator changed.
        for case in json.loads((self.folder / "vertices.json").read_text()):
            with self.subTest(mesh=case["mesh"]):
                points = self.rest_vertices(case["mesh"])
                self.assertEqual(len(points), case["count"])
                self.assert_close(fingerprint(points), case["fingerprint"], 1e-7)
