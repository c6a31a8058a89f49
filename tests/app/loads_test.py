"""Pins and loads in places that are awkward for the mesh."""
from program import ProgramTest, small_beam

ROOT = {"select": {"box": [[0, 0, 0], [0, 1, 1]]}}
TIP_FORCE = {"select": {"box": [[1, 0, 0], [1, 1, 1]]}, "total": [0, -5, 0]}
TIP_GRIP = {"centre": [1, 0.1, 0.1], "radius": 0.2}


def plane(x):
    return {"box": [[x, -1, -1], [x, 1, 1]]}


class LoadsTest(ProgramTest):
    def solve(self, *options, **changes):
        scene = self.write("a.json", small_beam(**{"gravity": [0, 0, 0]} | changes))
        return self.result("simulate", scene, *(options or ["--static"]))["results"][0]

    def test_a_plane_acts_alike_whether_or_not_it_meets_nodes(self):
        for changes in (lambda x: {"pins": [{"select": plane(x)}], "forces": [TIP_FORCE]},
                        lambda x: {"forces": [{"select": plane(0.5 + x), "total": [0, -5, 5]}]}):
            before, on, after = (self.solve(**changes(x))["probes"][0] for x in (0.124, 0.125, 0.126))
            self.assert_close(on, [(a + b) / 2 for a, b in zip(before, after)], 0.01)

    def test_a_held_load_acts_under_plane_strain(self):
        pins = [{"select": {"box": [[-1, -1, -1], [2, 2, 2]]}, "axes": "z"}, ROOT]
        for element in ("quadratic", "plain"):
            with self.subTest(element=element):
                pushed = self.solve(element=element, pins=pins, loads=[TIP_GRIP | {"force": [0, -5, 0]}])
                self.assert_close(pushed["reactions"][1][1], 5, 1e-4)
                for options in (["--static"], ["--steps", 120]):
                    moved = self.solve(*options, element=element, pins=pins, internal_damping=0.01,
                                       loads=[TIP_GRIP | {"displacement": [0, -0.01, 0]}])
                    self.assert_close(moved["probes"][0][1], -0.01, 0.2)

    def test_a_load_that_does_not_act_as_stated_is_named(self):
        half = [{"select": {"box": [[0, 0, 0], [0.5, 1, 1]]}}]
        on_the_pins = {"centre": [0.2, 0.2, 0.2], "radius": 0.1, "axis": [0, 1, 0], "degrees": 10}
        fine = {"box": {"size": [1, 0.2, 0.2], "cells": [10, 2, 2]}}
        for warning, result in [
            ("twists[0] does nothing", self.solve("--steps", 2, mesh=fine, element="plain", pins=half, twists=[on_the_pins])),
            ("loads[0] does nothing", self.solve(pins=half, loads=[{"centre": [0, 0.1, 0.1], "radius": 0.01, "force": [0, 1, 0]}])),
            ("loads[0] lies far", self.solve(loads=[{"centre": [1000, 100, 100], "radius": 0.01, "force": [0, 1, 0]}])),
            ("obstacles[0] misses", self.solve(obstacles=[{"sphere": {"centre": [3, 3, 3], "radius": 0.1}, "force": [0, -100, 0]}])),
        ]:
            self.assertIn(warning, " ".join(result["warnings"]))

    def test_a_sweep_measures_a_load_that_acts(self):
        idle = TIP_GRIP | {"axis": [1, 0, 0], "torque": 0}
        self.assert_close(self.solve("--static", "--sweep", 2, forces=[TIP_FORCE], twists=[idle])["sweep"][-1]["force"], 5, 1e-6)
        dropped = self.solve("--static", "--sweep", 2, pins=[ROOT | {"move": [0.1, 0, 0]}], gravity=[0, -10, 0], drop=0.2, floor={})
        self.assert_close(dropped["sweep"][-1]["force"], 400, 1e-6)
