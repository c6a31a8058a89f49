"""The commands `simulate` and `modes`."""
import json

from program import ProgramTest, small_beam

NODES = "4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 0 1\n4 0 1 0\n"
ELEMENTS = "1 4 0\n1 1 3 2 4\n"


class Simulate(ProgramTest):
    def test_the_pins_carry_the_weight(self):
        scene = self.write("a.json", small_beam())
        got = self.result("simulate", scene, "--static")
        self.assertEqual((got["tets"], got["vertices"]), (24, 20))
        (result,) = got["results"]
        self.assertTrue(result["converged"])
        self.assert_close(result["reactions"], [[0, 40 * 9.81, 0]], 1e-4)
        self.assertLess(result["probes"][0][1], 0)
        self.assertRegex(self.run_program("simulate", scene, "--static").stdout, r"reaction \(N\) .*392\.4")

    def test_steps_of_free_fall(self):
        # After n steps of backward Euler from rest, the fall is g h² n (n + 1) / 2.
        scene = small_beam(pins=[], damping=0, integrator="backward-euler", time_step=0.01)
        (result,) = self.result("simulate", self.write("a.json", scene), "--steps", 10)["results"]
        self.assert_close(result["probes"], [[0, -9.81e-4 * 55, 0]], 1e-4)
        self.assertLessEqual({"ms_per_step", "iterations_per_step"}, result.keys())

    def test_no_equilibrium_is_status_1(self):
        done = self.run_program("simulate", self.write("a.json", small_beam(pins=[])), "--static", "--json", status=1)
        self.assertFalse(json.loads(done.stdout)["results"][0]["converged"])
        self.assertIn("warning: materials[0]", done.stderr)

    def test_an_overflow_is_never_reported_as_done(self):
        scene = self.write("a.json", small_beam(gravity=[0, -1e300, 0], density=1e300))
        for how in (["--static"], ["--steps", 2]):
            self.assertFalse(self.result("simulate", scene, *how, status=1)["results"][0]["converged"])

    def test_a_mesh_path_counts_from_the_scene(self):
        self.write("my meshes/tét.node", NODES)
        self.write("my meshes/tét.ele", ELEMENTS)
        scene = small_beam(mesh={"file": "../my meshes/tét.node", "scale": 0.1})
        (result,) = self.result("simulate", self.write("scenes/a.json", scene), "--static")["results"]
        self.assert_close(result["reactions"], [[0, 9.81 / 6, 0]], 1e-4)

    def test_a_bare_mesh_is_pinned_and_says_so(self):
        self.write("tet.ele", ELEMENTS)
        done = self.run_program("simulate", self.write("tet.node", NODES), "--static", "--json")
        self.assertIn("note:", done.stderr)
        self.assertEqual([result["converged"] for result in json.loads(done.stdout)["results"]], [True, True])

    def test_a_scene_reads_the_same_however_it_was_saved(self):
        text = "// a beam\n" + json.dumps(small_beam(), indent="\t")
        expected = self.result("simulate", self.write("a.json", small_beam()), "--static")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            scene = self.write("B.JSON", text.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(self.result("simulate", scene, "--static"), expected)

    def test_bad_options(self):
        scene = self.write("a.json", small_beam())
        self.assert_refused(["simulate", scene], "either --static or --steps")
        self.assert_refused(["simulate", scene, "--static", "--steps", 1], "either --static or --steps")
        for number in ("0", "-1", "1.5", "1e30", "ten"):
            self.assert_refused(["simulate", scene, "--steps", number], "--steps: must be a whole number")
            self.assert_refused(["modes", scene, "--count", number], "--count: must be a whole number")

    def test_bad_files(self):
        self.assert_refused(["simulate", "absent.json", "--static"], "absent.json")
        for content, message in [
            ('{\n"mesh": {},\n}', "a.json:3:"),
            (small_beam(materials=[{"family": "stvk", "E": -1}]), "a.json: materials[0].E:"),
            (small_beam(mesh={"file": "absent.msh"}), "a.json: mesh: absent.msh"),
            (small_beam(pins=[{"select": {"box": [[5, 5, 5], [6, 6, 6]]}}]), "a.json: pins[0]"),
            (small_beam(pins=[{"select": {"box": [[999, 0, 0], [1001, 9, 9]]}}]), "to [1, 0.2, 0.2], in metres"),
            (small_beam(forces=[{"select": {"vertices": [20]}, "total": [1, 0, 0]}]), "a.json: forces[0]"),
        ]:
            self.assert_refused(["simulate", self.write("a.json", content), "--static"], message)


class Modes(ProgramTest):
    def test_four_times_the_stiffness_doubles_every_frequency(self):
        materials = [{"family": "stvk", "E": 1e5, "nu": 0.3}, {"family": "ogden", "E": 4e5, "nu": 0.3}]
        scene = self.write("a.json", small_beam(materials=materials))
        soft, stiff = (result["frequencies"] for result in self.result("modes", scene, "--count", 4)["results"])
        self.assertEqual(len(soft), 4)
        self.assertEqual(soft, sorted(soft))
        self.assert_close(stiff, [2 * frequency for frequency in soft], 1e-6)
        self.assertRegex(self.run_program("modes", scene).stdout, r"mode 6 +[\d.]+ Hz +[\d.]+ Hz\nestimated error ")
