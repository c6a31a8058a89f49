"""Writes scenes as decks, and lets CalculiX solve them."""
import json
import re
import subprocess

from program import ProgramTest

ROOT, END = {"box": [[0, 0, 0], [0, 1, 1]]}, {"box": [[1, 0, 0], [1, 1, 1]]}


class DeckTest(ProgramTest):
    def scene(self, **changes):
        return self.write("bar.json", {
            "mesh": {"box": {"size": [1, 0.2, 0.2], "cells": [10, 2, 2]}}, "gravity": [0, -2, 0],
            "pins": [{"select": ROOT}], "forces": [{"select": END, "total": [900, 0, 400]}], "probes": [[1, 0.1, 0.1]],
            "materials": [{"family": "stable-neo-hookean", "E": 1e5, "nu": 0.3, "alpha": 1.5}], **changes})

    def compare(self, scene, tolerance):
        self.assertTrue(self.result("deck", scene, "--to", "calculix", "--out", "job.inp")["exact"])
        log = subprocess.run(["ccx", "job"], cwd=self.folder, capture_output=True, text=True).stdout
        self.assertNotIn("ERROR", log)
        theirs = [float(word) for word in (self.folder / "job.dat").read_text().split()[-3:]]
        ours = self.result("simulate", scene, "--static")["results"][0]["probes"][0]
        self.assertGreater(max(map(abs, ours)), 0.2)
        self.assert_close(theirs, ours, tolerance)

    def test_calculix_reproduces_plain_tets(self):
        bone = {"name": "bone\n*STEP", "select": {"box": [[0, 0, 0], [0.3, 1, 1]]}, "stiffness": 4, "density": 3000}
        tip = {"select": {"box": [[0.8, 0, 0], [1, 1, 1]]}, "material": {"family": "stvk", "E": 3e5, "nu": 0.2}}
        self.compare(self.scene(element="plain", regions=[bone, tip]), 1e-3)

    def test_calculix_reproduces_moved_pins(self):
        turn = {"axis": [1, 0, 0], "centre": [1, 0.1, 0.1], "degrees": 40}
        self.compare(self.scene(element="plain", forces=[], probes=[[0.7, 0.2, 0.2]],
                                pins=[{"select": ROOT}, {"select": END, "move": [0.5, 0, 0], "turn": turn}]), 1e-3)

    def test_calculix_agrees_on_quadratic_bricks(self):
        self.compare(self.scene(), 0.01)

    def test_calculix_solves_each_foam_under_weight_alone(self):
        for family, nu in [("stable-neo-hookean", 0.45), ("hencky", 0.45), ("hencky", 0.3), ("neo-hookean", 0), ("neo-hookean", 0.4),
                           ("arap", 0), ("symmetric-dirichlet", 0)]:
            with self.subTest(family=family, nu=nu):
                self.compare(self.scene(element="plain", forces=[], gravity=[0, -15, 0], materials=[{"family": family, "E": 1e6, "nu": nu}]), 1e-3)

    def test_calculix_agrees_on_a_bar_one_brick_thick(self):
        self.compare(self.scene(mesh={"box": {"size": [1, 0.2, 0.2], "cells": [5, 1, 1]}}, probes=[[1, 0.2, 0.2]]), 0.01)

    def test_calculix_agrees_on_a_volume_meshs_own_tets(self):
        self.result("simulate", self.scene(element="plain", forces=[], gravity=[0, 0, 0]), "--static", "--out", "bar.vtu")
        self.compare(self.scene(mesh={"file": "bar.vtu"}, nodes=1500), 0.02)
        self.assertEqual(re.findall(r"TYPE=(\w+)", (self.folder / "job.inp").read_text()), ["C3D10"])

    def test_each_pins_reaction_is_printed(self):
        scene = self.scene(element="plain", forces=[], gravity=[0, 0, 0], pins=[{"select": ROOT}, {"select": END, "move": [0.5, 0, 0]}])
        self.compare(scene, 1e-3)
        totals = re.findall(r"total force.*\s+(\S+)", (self.folder / "job.dat").read_text())
        reactions = self.result("simulate", scene, "--static")["results"][0]["reactions"]
        self.assert_close(list(map(float, totals[-2:])), [reaction[0] for reaction in reactions], 1e-3)

    def test_calculix_agrees_on_a_partly_filled_lattice(self):
        self.write("wedge.obj", "v 0 0 0\nv 0 0.3 0\nv 0 0 0.3\nv 1 0 0\nv 1 0.3 0\nv 1 0 0.3\n"
                                "f 1 3 2\nf 4 5 6\nf 1 2 5 4\nf 2 3 6 5\nf 3 1 4 6\n")
        scene = self.scene(element="plain", mesh={"file": "wedge.obj", "tets": 2000}, forces=[], gravity=[0, -2, 0],
                           pins=[{"select": {"box": [[-1, -1, -1], [0.1, 1, 1]]}}])
        self.assertIn("fills in part", self.result("deck", scene, "--to", "calculix", "--out", "job.inp")["notes"][0])
        lines = (self.folder / "job.inp").read_text().splitlines()
        probed = lines[lines.index("*NODE, NSET=NALL") + int(lines[lines.index("*NSET, NSET=PROBE0") + 1])]
        self.compare(self.write("bar.json", {**json.loads((self.folder / "bar.json").read_text()),
                                             "probes": [[float(word) for word in probed.split(",")[1:]]]}), 0.01)

    def test_abaqus_gets_hybrid_elements_and_the_cards_error(self):
        found = self.result("deck", self.scene(materials=[{"family": "corotational", "nu": 0.499}]), "--to", "abaqus", "--out", "a.inp")
        self.assertFalse(found["exact"])
        self.assertIn("abaqus-umat", found["notes"][0])
        self.assertEqual(re.findall(r"TYPE=(\w+)", (self.folder / "a.inp").read_text()), ["C3D20RH"])

    def test_a_deck_with_a_far_off_card_is_written_only_on_request(self):
        args = ["deck", self.scene(materials=[{"family": "corotational"}]), "--to", "abaqus", "--out", "a.inp"]
        self.assert_refused(args, "abaqus-umat")
        self.assertFalse((self.folder / "a.inp").exists())
        self.run_program(*args, "--approximate")
        self.assertIn("*HYPERELASTIC", (self.folder / "a.inp").read_text())

    def test_what_a_deck_cannot_express_is_named(self):
        args = ["--to", "calculix", "--out", "job.inp"]
        self.assertIn("floor", self.result("deck", self.scene(floor={"height": -1}), *args)["notes"][0])
        self.assert_refused(["deck", self.scene(obstacles=[{"sphere": {"centre": [0, 5, 0], "radius": 1}}]), *args], "obstacles")
        self.assertIn("no cut cells", self.result("deck", self.scene(mesh={"builtin": "dinosaur"}, pins=[], forces=[]), *args)["notes"][0])
        speck = {"select": {"box": [[0.91, 0.11, 0.11], [0.94, 0.14, 0.14]]}, "move": [0.2, 0, 0]}
        self.assert_refused(["deck", self.scene(pins=[{"select": ROOT}, speck]), *args], "pins[1]: it holds no node")
        self.assert_refused(["deck", self.scene(), "--to", "calculix", "--out", "bar.json"], "bar.json")
