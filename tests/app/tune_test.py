"""The tune command, and the gallery of the render command."""
from program import ProgramTest

END = {"box": [[1, 0, 0], [1, 1, 1]]}


class TuneTest(ProgramTest):
    def bar(self, load, name="bar.json", material=(), **more):
        return self.write(name, {
            "mesh": {"box": {"size": [1, 0.2, 0.2], "cells": [4, 1, 1]}}, "gravity": [0, 0, 0], "tolerance": None,
            "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}], "forces": [{"select": END, "total": load}],
            "probes": [[0.5, 0.1, 0.1], [1, 0.1, 0.1]],
            "materials": [{"family": "neo-hookean", "E": 1e5, "nu": 0.4, **dict(material)}], **more})

    def tune(self, scene, vary, goal):
        return self.result("tune", scene, "--vary", vary, "--probe", "1", "--to=" + ",".join(map(str, goal)))

    def test_the_value_that_gave_a_pose_is_found_again(self):
        for key, load, values in (("E", [0, -20, 0], (4e3, 7e4, 3e8)), ("alpha", [2500, 0, 0], (0.6, 1.1, 5))):
            for value in values:
                with self.subTest(key=key, value=value):
                    truth = self.bar(load, "truth.json", {key: value})
                    goal = self.result("simulate", truth, "--static")["results"][0]["probes"][1]
                    tuned = self.tune(self.bar(load), key, goal)
                    self.assert_close(tuned["material"][key], value, 1e-3)
                    self.assertLess(tuned["miss"], 1e-4)
                    self.assertEqual(tuned["warnings"], [])

    def test_a_converged_value_is_within_its_stated_error(self):
        for key, load, value in (("E", [0, -20, 0], 2e4), ("alpha", [2500, 0, 0], 1.1)):
            with self.subTest(key=key):
                truth = self.bar(load, "truth.json", {key: value}, tolerance=0.004)
                tuned = self.tune(self.bar(load, tolerance=0.03), key, self.result("simulate", truth, "--static")["results"][0]["probes"][1])
                self.assert_close(tuned["material"][key], value, tuned["error"])

    def test_a_goal_out_of_reach_gives_the_nearest_pose_and_a_reason(self):
        for scene, vary, goal, reason in (
                (self.bar([0, -20, 0], "a.json"), "E", [0, 0.1, 0], "No stiffness"),
                (self.bar([0, -20, 0], "b.json"), "E", [0, -0.1, 0.1], "nearest"),
                (self.bar([1, 0, 0], "c.json"), "alpha", [0.5, 0, 0], "hard load"),
                (self.bar([500, 0, 0], "g.json", {"family": "hencky"}), "alpha", [0.5, 0, 0], "Hencky"),
                (self.bar([0, 0, 0], "d.json"), "E", [0.5, 0, 0], "no load"),
                (self.bar([2500, 0, 0], "e.json"), "alpha", [0.01, 0, 0], "α ends at 10"),
                (self.bar([500, 0, 0], "f.json", {"family": "hencky"}), "E", [9, 0, 0], "gives way")):
            with self.subTest(reason=reason):
                tuned = self.tune(scene, vary, goal)
                self.assertIn(reason, tuned["warnings"][0])
                self.assertGreater(tuned["miss"], 0.05)
                if "hardly" in tuned["warnings"][0]:
                    self.assertEqual(tuned["material"]["alpha"], 1)

    def test_a_frequency_gives_the_stiffness(self):
        bone = {"select": {"box": [[0, 0, 0], [0.25, 1, 1]]}, "material": {"family": "stvk", "E": 1e7}}
        for more in ({}, {"regions": [bone]}):
            material = self.result("tune", self.bar([0, 0, 0], **more), "--hz", "2")["material"]
            modes = self.result("modes", self.bar([0, 0, 0], "tuned.json", material, **more))
            self.assert_close(modes["results"][0]["frequencies"][0], 2, 1e-4)
        self.assert_refused(["tune", "bar.json", "--hz", "500"], "own material")

    def test_bad_input_is_refused(self):
        scene = self.bar([0, -20, 0])
        for args, message in ((["--vary", "E"], "--to"), (["--vary", "nu", "--to", "0,0,0"], "E or alpha"),
                              (["--vary", "E", "--to", "1,2"], "X,Y,Z"), (["--vary", "alpha", "--hz", "2"], "vary E"),
                              (["--vary", "E", "--to", "0,0,0", "--probe", "2"], "from 0 to 1")):
            self.assert_refused(["tune", scene, *args], message)
        self.assert_refused(["tune", self.bar([0, 1, 0], probes=[]), "--vary", "E", "--to", "0,0,0"], "no probes")
        self.assert_refused(["tune", self.bar([0, 1, 0], pins=[]), "--vary", "E", "--to", "0,0,0"], "no pin")

    def test_a_gallerys_tiles_are_the_static_solutions(self):
        scene = self.bar([1800, 0, 0])
        tiles = self.result("render", scene, "--gallery", "families", "--out", "all.png", "--size", "600x400")["results"]
        self.assertEqual(len(tiles), len(self.result("families")["families"]))
        alphas = self.result("render", scene, "--gallery", "alpha", "--out", "row.png", "--size", "600x400")["results"]
        self.assertEqual({tile["material"]["family"] for tile in alphas}, {"neo-hookean"})
        self.assertIn("hencky", [tile["material"]["family"] for tile in tiles if not tile["converged"]])
        held = [tile for tile in tiles + alphas if tile["converged"]]
        self.assertGreater(len(held), 15)
        solved = self.result("simulate", self.bar([1800, 0, 0], materials=[tile["material"] for tile in held]), "--static")
        for tile, result in zip(held, solved["results"], strict=True):
            self.assert_close(tile["max_displacement"], result["max_displacement"], 1e-3)
        self.assert_refused(["render", scene, "--gallery", "nu", "--out", "a.png"], "families, alpha")
