"""The mesh command and simulate --out. meshio, an independent reader, checks what they write."""
import itertools
import json
import shutil
from xml.etree import ElementTree

import vtk_files
from meshio_reader import MeshioTest
from program import ROOT, small_beam

TWO_TETS = {"kind": "volume", "vertices": 5, "tets": 2, "triangles": 6, "size": [1, 2, 6], "volume": 2}
REGIONS = {"groups": [{"name": "Region 7", "kind": "cells", "tets": 1, "nodes": 4},
                      {"name": "Region 8", "kind": "region", "tets": 1, "nodes": 4}],
           "notes": ["Regions in the file: Region 7 (the body itself), Region 8."]}


class MeshTest(MeshioTest):
    def test_every_binary_form_of_vtk_reads_the_same(self):
        forms = itertools.product(["inline", "raw", "base64"], "<>", ["UInt32", "UInt64"], [False, True])
        files = [(form, "a.vtu", vtk_files.vtu(*form)) for form in forms]
        files += [(version, "a.vtk", vtk_files.legacy(version)) for version in (4.2, 5.1)]
        for form, name, content in files:
            with self.subTest(form=form):
                self.assertEqual(self.result("mesh", self.write(name, content)), TWO_TETS | REGIONS)

    def test_a_file_opens_by_its_content(self):
        for name in ("a.msh", "a.stl", "a.dat", "a"):
            self.assertEqual(self.result("mesh", self.write(name, vtk_files.legacy(5.1))), TWO_TETS | REGIONS)
        self.assert_refused(["mesh", self.write("a.mesh", "MFEM mesh v1.0\n")], "this is an MFEM mesh")

    def test_a_vega_file_brings_its_pins_under_any_extension(self):
        shutil.copytree(ROOT / "tests/meshes/vega", self.folder / "vega")
        tower = (self.folder / "vega/tower_cubic.veg").rename(self.folder / "vega/tower_cubic.msh")
        self.assertIn("The pins are those of", self.run_program("modes", tower).stderr)

    def test_groups_are_listed_with_their_materials(self):
        tower = ROOT / "tests/meshes/vega/tower_cubic.veg"
        self.assertRegex(self.run_program("mesh", tower).stdout, r"\ntop +region +6 +8 +E = 1.64 MPa")
        soft, top = self.result("mesh", tower)["groups"]
        self.assertEqual(soft, {"name": "soft", "kind": "cells", "tets": 6, "nodes": 8})
        self.assert_close([top["material"][key] / value for key, value in
                           {"E": 18e6 / 11, "nu": 4 / 11, "density": 900}.items()], [1, 1, 1], 1e-12)

    def test_a_region_that_cannot_be_simulated_does_not_refuse_its_mesh(self):
        """A cube of too many tets to simulate as they are, whose first cell is a speck."""
        ticks = [0, 0.001] + [n / 9 for n in range(1, 10)]
        vertices = [f"{n} {x} {y} {z}" for n, (z, y, x) in enumerate(itertools.product(ticks, repeat=3), 1)]
        firsts = [1 + x + 11 * y + 121 * z for z, y, x in itertools.product(range(10), repeat=3)]
        cells = [f"{n} " + " ".join(str(first + k) for k in (0, 1, 12, 11, 121, 122, 133, 132))
                 for n, first in enumerate(firsts, 1)]
        cube = "\n".join(["*VERTICES", "1331 3 0 0", *vertices, "*ELEMENTS", "CUBIC", "1000 8 0", *cells, "*SET speck",
                          "1", "*MATERIAL own", "ENU, 1000, 2e6, 0.3", "*MATERIAL rest", "ENU, 1000, 1e6, 0.3",
                          "*REGION", "speck, own"])
        self.assertIn("the body's material: speck.", self.run_program("modes", self.write("a.veg", cube)).stderr)

        shutil.copytree(ROOT / "tests/meshes/vega", self.folder / "vega")
        tower = self.folder / "vega/tower_cubic.veg"
        tower.write_text(tower.read_text().replace("MOONEYRIVLIN, 900, 1e5, 2e5, 1e6", "ENU, 900, 1e308, 0.49"))
        self.assertIn("were given the body's material, since", self.run_program("modes", tower).stderr)

    def test_groups_pin_and_stiffen_a_bar(self):
        """Two unit cubes in series at nu = 0, of which the second is four times as stiff."""
        nodes = "".join(f"{4 * x + k + 1}, {x}, {y}, {z}\n" for x in range(3)
                        for k, (y, z) in enumerate([(0, 0), (1, 0), (1, 1), (0, 1)]))
        deck = self.write("bar.inp", f"*NODE\n{nodes}*ELEMENT, TYPE=C3D8\n1, 1, 2, 3, 4, 5, 6, 7, 8\n"
                          "*ELEMENT, TYPE=C3D8, ELSET=Stiff\n2, 5, 6, 7, 8, 9, 10, 11, 12\n"
                          "*NSET, NSET=Root, GENERATE\n1, 4\n*NSET, NSET=Tip, GENERATE\n9, 12\n")
        scene = {"mesh": {"file": deck}, "gravity": [0, 0, 0], "probes": [[1, 0, 0]],
                 "pins": [{"select": {"group": "root"}}, {"select": {"group": "tip"}, "move": [0.05, 0, 0]}],
                 "regions": [{"select": {"group": "stiff"}, "stiffness": 4}],
                 "materials": [{"family": "corotational", "E": 1000, "nu": 0}]}
        result = self.result("simulate", self.write("s.json", scene), "--static")
        self.assertEqual(result["cells"], 12)
        self.assert_close(result["results"][0]["probes"], [[0.04, 0, 0]], 1e-5)
        self.assert_close(result["results"][0]["reactions"], [[-40, 0, 0], [40, 0, 0]], 1e-5)

    def test_a_stated_unit_is_believed_unless_a_scene_gives_the_scale(self):
        for name, edge, as_read in (("gltf", 0.02, 0.02), ("dae", 0.02, 0.02), ("fbx", 0.1, 10)):
            with self.subTest(name):
                cube = ROOT / f"tests/meshes/small-cube.{name}"
                weight = self.result("simulate", cube, "--static")["results"][0]["reactions"][0][1]
                self.assert_close(weight, 9810 * edge**3, 0.01)
                self.assert_close(self.result("mesh", cube)["size"], [as_read] * 3, 1e-6)

    def test_written_meshes_read_back(self):
        source = self.write("in.vtk", vtk_files.legacy(5.1))
        names = [f"two tets é.{extension}" for extension in ("vtu", "vtk", "msh", "node", "mesh", "veg")]
        for name in names:
            self.run_program("mesh", source, "--out", name)
            noun = "Region_" if name.endswith("veg") else "Region "
            expected = json.dumps(TWO_TETS | REGIONS).replace("Region ", noun)
            self.assertEqual(self.result("mesh", name), json.loads(expected), name)
        for mesh in self.meshio(*names[:-1]):
            self.assertEqual(sum(mesh["points"], []), vtk_files.POINTS)
            self.assertEqual(sum(mesh["tetra"], []), vtk_files.CONNECTIVITY)

    def test_a_lattice_is_written_with_its_fill(self):
        result = self.result("mesh", self.write("in.vtk", vtk_files.legacy(5.1)), "--tets", 2000, "--out", "a.vtu")
        self.assert_close(result["volume"], 2, 0.05)
        self.assertEqual(len(self.meshio("a.vtu")[0]["fill"]), result["tets"])

    def test_a_stretched_bar_has_its_exact_fields(self):
        pins = [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}},
                {"select": {"box": [[1, 0, 0], [1, 1, 1]]}, "move": [0.5, 0, 0]}]
        materials = [{"family": "corotational", "E": modulus, "nu": 0} for modulus in (1000, 3000)]
        scene = self.write("s.json", small_beam(gravity=[0, 0, 0], pins=pins, materials=materials))
        results = self.result("simulate", scene, "--static", "--out", "bar.vtu")["results"]
        self.assertEqual([result["files"] for result in results], [["bar-left.vtu"], ["bar-right.vtu"]])
        self.run_program("simulate", scene, "--static", "--sweep", 2, "--out", "bar.obj")
        left, right, surface = self.meshio("bar-left.vtu", "bar-right.vtu", "bar-left.obj")
        for mesh, stress in ((left, 500), (right, 1500)):
            self.assert_close(mesh["displacement"], [[x / 3, 0, 0] for x, _, _ in mesh["points"]], 1e-5)
            self.assert_close(mesh["stretch"], [1.5] * 4, 1e-5)
            self.assert_close(mesh["volume_change"], [0.5] * 4, 1e-5)
            self.assert_close(mesh["stress"], [stress] * 4, 1e-5)
            self.assert_close(mesh["node_stress"], [stress] * len(mesh["points"]), 1e-5)
        self.assertEqual(len(surface["triangle"]), 36 * 4**3)
        self.assert_close([max(axis) for axis in zip(*surface["points"])], [1.5, 0.2, 0.2], 1e-5)

    def test_a_sequence_runs_from_rest_to_the_last_step(self):
        scene = self.write("s.json", small_beam(time_step=0.01))
        result = self.result("simulate", scene, "--steps", 5, "--every", 2, "--out", 'a&"b.vtu')["results"][0]
        self.assertEqual(result["files"], [f'a&"b-000{frame}.vtu' for frame in range(4)])
        listed = list(ElementTree.parse(self.folder / 'a&"b.pvd').iter("DataSet"))
        self.assertEqual([entry.get("file") for entry in listed], result["files"])
        self.assert_close([float(entry.get("timestep")) for entry in listed], [0, 0.02, 0.04, 0.05], 1e-12)
        frames = self.meshio(*result["files"])
        self.assertEqual(frames[0]["displacement"], [[0, 0, 0]] * 56)
        self.assert_close(frames[3]["displacement"][frames[0]["points"].index([1, 0, 0])], result["probes"][0], 1e-12)
        two_steps = self.result("simulate", scene, "--steps", 2)["results"][0]
        self.assert_close(frames[1]["displacement"][frames[0]["points"].index([1, 0, 0])], two_steps["probes"][0], 1e-6)

    def test_bad_outputs_are_refused_before_anything_is_written(self):
        scene = self.write("s.json", small_beam())
        mesh = self.write("in.vtk", vtk_files.legacy(5.1))
        self.run_program("mesh", mesh, "--out", "pair.node")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        self.assert_refused(["simulate", scene, "--static", "--out", "a.stl"], ".obj, .vtu")
        self.assert_refused(["simulate", scene, "--static", "--out", "none/a.obj"], "there is no folder none")
        self.assert_refused(["simulate", scene, "--steps", 2, "--every", 1], "--every needs")
        self.assert_refused(["mesh", mesh, "--out", "a.png"], "must end in one of .vtu")
        self.assert_refused(["mesh", mesh, "--out", "./in.vtk"], "would overwrite")
        self.assert_refused(["mesh", "pair.node", "--out", "pair.ele"], "would overwrite")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)
