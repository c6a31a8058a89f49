"""No command harms its inputs, runs out of memory unawares, or passes over a likely slip."""
import json
import os
import re
import resource
import shutil
import subprocess
from xml.etree import ElementTree

from program import PROGRAM, ROOT, ProgramTest, small_beam

POST = ROOT / "tests/meshes/post.off"


class FolderTest(ProgramTest):
    def assert_kept(self, args, message="would overwrite"):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        self.assert_refused(args, message)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)


class Inputs(FolderTest):
    def scene_on(self, mesh, materials=1):
        self.run_program("mesh", POST, "--tets", 50, "--out", mesh)
        return self.write("a.json", small_beam(mesh={"file": mesh}, pins=[], materials=[{"family": "arap"}] * materials))

    def test_no_output_replaces_the_mesh(self):
        self.assert_kept(["simulate", self.scene_on("p.vtu"), "--static", "--out", "./p.vtu"])
        self.assert_kept(["simulate", "a.json", "--static", "--sweep", 2, "--out", "p.vtu"])
        self.assert_kept(["simulate", self.scene_on("p-right.vtu", 2), "--steps", 1, "--out", "p.vtu"])
        self.assert_kept(["simulate", self.scene_on("q-0002.vtu"), "--steps", 2, "--every", 1, "--out", "q.vtu"])

    def test_nor_does_one_through_a_link(self):
        scene = self.write("a.json", small_beam())
        for name in ("a.png", "a.svg", "a.obj"):
            os.symlink(scene, self.folder / name)
        self.assert_kept(["render", scene, "--out", "a.png"])
        self.assert_kept(["simulate", scene, "--static", "--sweep", 1, "--plot", "a.svg"])
        self.assert_kept(["simulate", scene, "--static", "--out", "a.obj"])

    def test_nor_an_included_file(self):
        self.run_program("mesh", POST, "--tets", 50, "--out", "part.veg")
        self.assert_kept(["mesh", self.write("whole.veg", "*INCLUDE part.veg\n"), "--out", "part.veg"])

    def test_an_earlier_result_is_replaced(self):
        for _ in range(2):
            self.run_program("simulate", self.write("a.json", small_beam()), "--steps", 1, "--every", 1, "--out", "a.vtu")


class Outputs(FolderTest):
    def names(self, pattern):
        return sorted(path.name for path in self.folder.glob(pattern))

    def test_a_name_that_was_not_typed_replaces_only_our_own_file(self):
        one = ["simulate", self.write("one.json", small_beam()), "--steps", 3]
        two = ["simulate", self.write("two.json", small_beam(materials=[{"family": "arap"}] * 2)), "--steps", 1]
        for args, derived in ((two + ["--out", "a.obj"], "a-right.obj"), (two + ["--out", "a.vtu"], "a-left.vtu"),
                              (one + ["--every", 2, "--out", "b.obj"], "b-0002.obj"),
                              (one + ["--every", 2, "--out", "b.vtu"], "b.pvd"),
                              (["mesh", POST, "--tets", 50, "--out", "x.node"], "x.ele"),
                              (["mesh", POST, "--tets", 50, "--out", "y.ele"], "y.node")):
            self.write(derived, "# my own work\n")
            self.assert_kept(args, derived + ": the output would overwrite")
            (self.folder / derived).unlink()
            self.run_program(*args)
            self.run_program(*args)

    def test_a_name_that_was_typed_replaces_any_file(self):
        self.write("a.obj", "old")
        self.run_program("simulate", self.write("a.json", small_beam()), "--static", "--out", "a.obj")
        self.assertIn("\nf ", (self.folder / "a.obj").read_text())

    def test_a_shorter_take_removes_our_later_frames_and_nothing_else(self):
        simulate = ["simulate", self.write("a.json", small_beam()), "--steps"]
        self.run_program(*simulate, 6, "--every", 1, "--out", "take.vtu")
        self.write("take-0003.vtu", "my own work")
        shutil.copy(self.folder / "take-0004.vtu", self.folder / "take-0100.vtu")
        self.run_program(*simulate, 1, "--out", "take-2024.vtu")
        self.run_program(*simulate, 2, "--every", 1, "--out", "take.vtu")
        self.assertEqual(self.names("take-*"), [f"take-{n:04}.vtu" for n in (0, 1, 2, 3, 100, 2024)])
        self.assertEqual(len(list(ElementTree.parse(self.folder / "take.pvd").iter("DataSet"))), 3)

    def test_standard_output_is_appended_to(self):
        scene = self.write("a.json", small_beam())
        os.symlink("/dev/stdout", self.folder / "link.obj")
        for args, written in ((["deck", scene, "--to", "calculix", "--out", "/dev/stdout"], "*NODE"),
                              (["simulate", scene, "--static", "--out", "link.obj"], "\nf ")):
            log = self.folder / self.write("log", "earlier lines\n")
            with log.open("a") as stream:
                self.run_program(*args, stdout=stream)
            self.assertTrue(log.read_text().startswith("earlier lines\n"))
            self.assertIn(written, log.read_text())
            self.assertIn(written, self.run_program(*args).stdout)


class Memory(ProgramTest):
    def run_within(self, limit, mesh, element="plain"):
        scene = self.write("a.json", small_beam(mesh=mesh, pins=[], element=element))
        return subprocess.run([PROGRAM, "simulate", scene, "--steps", "1"], cwd=self.folder, capture_output=True, text=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))

    def test_under_any_limit_it_works_or_names_memory(self):
        scene = self.write("a.json", small_beam(materials=[{"family": "stvk"}, {"family": "arap"}]))
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            statuses = set()
            for megabytes in range(100, 700, 23):
                with self.subTest(kind=kind, megabytes=megabytes):
                    done = subprocess.run([PROGRAM, "simulate", scene, "--steps", "2"], cwd=self.folder, text=True,
                                          capture_output=True, timeout=120,
                                          preexec_fn=lambda: resource.setrlimit(kind, (megabytes << 20,) * 2))
                    statuses.add(done.returncode)
                    if done.returncode == 127:  # the system could not even load the libraries
                        self.assertIn("error while loading shared libraries", done.stderr)
                    elif done.returncode != 0:
                        self.assertEqual(done.returncode, 2, done.stderr)
                        self.assertRegex(done.stderr, "elastune: error: .*memory")
            self.assertLessEqual({0, 2}, statuses)

    def test_drawing_is_refused_before_the_driver_runs_short(self):
        done = subprocess.run([PROGRAM, "render", self.write("a.json", small_beam()), "--out", "a.png"],
                              cwd=self.folder, capture_output=True, text=True, timeout=120,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (500 << 20,) * 2))
        self.assertEqual(done.returncode, 2)
        self.assertIn("too low for OpenGL", done.stderr)

    def test_a_box_is_refused_with_cells_that_fit(self):
        for element, count in (("quadratic", "2,744,000 quadratic cells"), ("plain", "16,464,000 tets")):
            done = self.run_within(3 << 29, {"box": {"size": [1, 1, 1], "cells": [140] * 3}}, element)
            self.assertEqual(done.returncode, 2)
            cells = re.search(count + r" need about .* of memory.* The cells (\[.*\]) would fit", done.stderr)[1]
            done = self.run_within(3 << 29, {"box": {"size": [1, 1, 1], "cells": json.loads(cells)}}, element)
            self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_lattice_is_refused_before_it_is_made(self):
        for mesh in ({"builtin": "dinosaur"}, {"file": str(POST)}):
            done = self.run_within(2 << 30, mesh | {"tets": 2_000_000})
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, r"2,000,000 tets need .* About [\d,]+ would fit")


class Slips(ProgramTest):
    def notes(self, **changes):
        return self.run_program("modes", self.write("a.json", small_beam(**changes)), "--count", 1).stderr

    def test_other_units_get_a_hint(self):
        self.assertNotIn("mm", self.notes())
        self.assertIn("divide mesh.box.size by 1000", self.notes(mesh={"box": {"size": [100, 10, 20], "cells": [4, 1, 1]}}))
        self.assertIn("tonnes per mm", self.notes(density=1.1e-9))
        self.assertIn("mm/s", self.notes(gravity=[0, -9810, 0]))

    def test_the_view_option_overrules_a_saved_camera(self):
        def picture(scene, *options):
            self.run_program("render", self.write("a.json", scene), "--out", "a.png", "--size", "400x200", *options)
            return (self.folder / "a.png").read_bytes()

        saved = small_beam(camera={"target": [0, 0, 0], "distance": 3, "yaw": 10, "pitch": 20})
        self.assertEqual(picture(saved, "--view", "90,10"), picture(small_beam(), "--view", "90,10"))
        self.assertNotEqual(picture(saved, "--view", "90,10"), picture(saved))

    def test_any_title_makes_a_valid_plot(self):
        scene = self.write("a.json", small_beam(title="a\uffff<\x01>\ufffe'"))
        self.run_program("simulate", scene, "--static", "--sweep", 1, "--plot", "a.svg")
        self.assertIn("a\ufffd< >\ufffd'", [text.text for text in ElementTree.parse(self.folder / "a.svg").iter()])

    def test_many_forces_add_up(self):
        end = {"box": [[1, 0, 0], [1, 1, 1]]}
        many, one = ([{"select": end, "total": [0, 50 / count, 0]}] * count for count in (5000, 1))
        got, expected = (self.result("simulate", self.write("a.json", small_beam(forces=forces)), "--static")["results"][0]
                         for forces in (many, one))
        self.assert_close(got["probes"], expected["probes"], 1e-9)
