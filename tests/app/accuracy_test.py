"""The command `accuracy`, the options `--refine` and `--history`, and the accurate defaults."""
from xml.etree import ElementTree

from program import ProgramTest, small_beam


class Accuracy(ProgramTest):
    def test_linear_tets_get_one_note_and_an_estimate(self):
        scene = self.write("a.json", small_beam(element="plain", materials=[{"family": "stvk"}, {"family": "ogden"}]))
        self.assertEqual(self.run_program("modes", scene).stderr.count("elastune accuracy"), 1)
        stiff = self.result("modes", scene)["results"][0]["frequencies"][0]
        refined = self.result("modes", scene, "--refine")
        self.assertEqual((refined["element"], refined["refinement"]["limit"]), ("quadratic", None))
        self.assertLess(refined["refinement"]["stiffness_error"], 0.02)
        for result in self.result("accuracy", scene)["results"]:
            self.assert_close(1 + result["stiffness_error"], (stiff / refined["results"][0]["frequencies"][0]) ** 2, 0.03)
        self.assertRegex(self.run_program("accuracy", scene).stdout, "the mesh is +about .* too stiff")

    def test_refining_states_its_error_and_the_largest_stress(self):
        skin = {"select": {"box": [[-1, 0.049, -1], [1, 1, 1]]}, "stiffness": 101}
        scene = self.write("a.json", {
            "mesh": {"box": {"size": [0.1, 0.05, 0.05], "cells": [2, 1, 1]}}, "gravity": [0, 0, 0], "regions": [skin],
            "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}},
                     {"select": {"box": [[0.1, 0, 0], [1, 1, 1]]}, "move": [1e-5, 0, 0]}],
            "materials": [{"family": "stvk", "E": 1e6, "nu": 0}]})
        got = self.result("simulate", scene, "--static", "--refine", "--out", "a.vtu")
        [result] = got["results"]
        self.assertLess(result["error"], 0.01)
        self.assert_close(result["reactions"][1][0], 100 * 0.05 * (0.049 + 0.101), 1e-3)
        self.assert_close(result["max_stress"], 101 * 100, 1e-3)
        piece = ElementTree.parse(self.folder / "a.vtu").find(".//Piece")
        self.assertEqual(piece.find(".//DataArray[@Name='types']").text.split(), ["24"] * got["cells"])
        swept = self.result("simulate", scene, "--static", "--sweep", 2, "--refine")["results"][0]["sweep"]
        self.assert_close([point["force"] for point in swept], [0, 0.375, 0.75], 1e-3)

    def test_a_body_that_cannot_move_has_no_estimate(self):
        scene = self.write("a.json", small_beam(pins=[{"select": {"box": [[0, 0, 0], [1, 1, 1]]}}]))
        self.assert_refused(["accuracy", scene], "nothing free to move")

    def test_a_body_falls_freely_and_records_its_history(self):
        scene = self.write("a.json", small_beam(pins=[], time_step=0.1, internal_damping=0.1))
        self.assertEqual(self.run_program("simulate", scene, "--steps", 1).stderr, "")
        history = self.result("simulate", scene, "--steps", 4, "--history")["results"][0]["history"]
        self.assert_close([frame["time"] for frame in history], [0, 0.1, 0.2, 0.3, 0.4], 1e-12)
        self.assert_close([frame["probes"][0][1] for frame in history], [-0.04905 * n * n for n in range(5)], 1e-3)
        self.assert_refused(["simulate", scene, "--static", "--history"], "--history needs --steps")
        self.assert_refused(["simulate", self.write("b.json", small_beam(probes=[])), "--steps", 1, "--history"], "probes")

    def test_quadratic_cells_are_exported_as_such(self):
        got = self.result("simulate", self.write("a.json", small_beam(tolerance=None)), "--static", "--out", "a.vtu")
        piece = ElementTree.parse(self.folder / "a.vtu").find(".//Piece")
        self.assertEqual((got["cells"], got["nodes"], piece.get("NumberOfCells")), (4, 56, "4"))
        self.assertEqual(piece.find(".//DataArray[@Name='types']").text.split(), ["25"] * 4)

    def test_bad_keys(self):
        for changes, message in [
            ({"internal_damping": -1}, "internal_damping: must be 0 or more"),
            ({"element": "plain", "nodes": 100}, "nodes: applies only to the element"),
            ({"nodes": 0}, "nodes:"),
            ({"pins": [{"select": {"spheres": [[0, 0, 0, 0]]}}]}, "pins[0].select.spheres[0]"),
            ({"pins": [{"select": {"spheres": [[9, 0, 0, 1]]}}]}, "pins[0].select: it selects none"),
        ]:
            self.assert_refused(["simulate", self.write("a.json", small_beam(**changes)), "--static"], message)
