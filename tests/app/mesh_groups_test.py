"""mesh --out keeps groups, as far as each format can hold them."""
from meshio_reader import MeshioTest


def node(x, k):
    return 4 * x + k + 1


def bar(extra=""):
    """Four unit cubes along x. The first three are one region and the last another; Middle is the second and third."""
    nodes = [f"{node(x, k)}, {x}, {y}, {z}" for x in range(5)
             for k, (y, z) in enumerate([(0, 0), (1, 0), (1, 1), (0, 1)])]
    cubes = [", ".join(map(str, [x + 1, *range(node(x, 0), node(x + 2, 0))])) for x in range(4)]
    return "\n".join(["*NODE", *nodes, "*ELEMENT, TYPE=C3D8, ELSET=Long", *cubes[:3],
                      "*ELEMENT, TYPE=C3D8, ELSET=Short", cubes[3], "*ELSET, ELSET=Middle", "2, 3",
                      "*NSET, NSET=Root", "1, 2, 3, 4", "*NSET, NSET=Marks", "9, 19",
                      "*SOLID SECTION, ELSET=Long, MATERIAL=A", "*SOLID SECTION, ELSET=Short, MATERIAL=B", extra])


LONG, SHORT, MIDDLE = ("cells", 18, 16), ("region", 6, 8), ("cells", 12, 12)
ROOT, MARKS = ("nodes", 0, 4), ("nodes", 0, 2)
NAMED = {"Long": LONG, "Short": SHORT, "Middle": MIDDLE, "Root": ROOT, "Marks": MARKS}
NUMBERED = {"Region 1": LONG, "Region 2": SHORT, "Surface 1": ROOT, "Surface 2": MARKS}


class GroupsTest(MeshioTest):
    def groups(self, name):
        return {group["name"]: (group["kind"], group["tets"], group["nodes"])
                for group in self.result("mesh", name)["groups"]}

    def convert(self, text, out, *options):
        return self.run_program("mesh", self.write("in", text), "--out", out, *options).stderr

    def test_vtk_and_gmsh_keep_everything(self):
        for out in ("a.vtu", "a.vtk", "a.msh"):
            self.assertNotIn("This format", self.convert(bar(), out))
            self.assertEqual(self.groups(out), NAMED, out)
        *grids, gmsh = self.meshio("a.vtu", "a.vtk", "a.msh")
        for mesh in grids:
            self.assertEqual(mesh["region"], [1] * 18 + [2] * 6)
            self.assertEqual(mesh["cells:Middle"], [0] * 6 + [1] * 12 + [0] * 6)
            self.assertEqual([point[0] for point, held in zip(mesh["points"], mesh["nodes:Root"]) if held], [0] * 4)
        self.assertEqual(gmsh["gmsh:physical"], [1] * 18 + [2] * 6)
        self.assertEqual((gmsh["Short"], gmsh["Root"], gmsh["Marks"]), ([2, 3], [1, 2], [2, 0]))
        self.assertEqual((len(gmsh["triangle"]), gmsh["vertex"]), (2, [[8], [18]]))

    def test_tetgen_and_medit_keep_numbers(self):
        for out, key in (("a.node", "tetgen:ref"), ("a.mesh", "medit:ref")):
            notes = self.convert(bar(), out)
            for note in ("Long is Region 1, Short is Region 2", "Root is Surface 1, Marks is Surface 2",
                         "Not written: Middle"):
                self.assertIn(note, notes)
            self.assertEqual(self.groups(out), NUMBERED, out)
            self.assertEqual(self.meshio(out)[0][key], [1] * 18 + [2] * 6)

    def test_overlapping_markers_are_told(self):
        self.assertIn("smaller ones: Root.", self.convert(bar("*NSET, NSET=Corner\n1\n"), "a.node"))

    def test_vega_keeps_sets_of_cells(self):
        self.assertIn("no node sets. Not written: Root, Marks", self.convert(bar(), "a.veg"))
        self.assertEqual(self.groups("a.veg"), {"Long": LONG, "Short": SHORT, "Middle": MIDDLE})

    def test_cells_in_no_region_stay_the_body(self):
        partial = bar().replace("*SOLID SECTION, ELSET=Long, MATERIAL=A", "").replace(", ELSET=Long", "")
        for out in ("a.vtu", "a.vtk", "a.msh", "a.veg", "a.node", "a.mesh"):
            self.convert(partial, out)
            self.assertEqual([group for group in self.groups(out).values() if group[0] == "region"], [SHORT], out)

    def test_names_stay_text(self):
        name = 'Weich & "zäh", <5%> #2'
        self.convert(bar(), "plain.vtu")
        escaped = name.replace("&", "&amp;").replace('"', "&quot;").replace("<", "&lt;")
        text = (self.folder / "plain.vtu").read_text().replace(":Short", ":" + escaped)
        for out, written in (("a.vtu", name), ("a.vtk", name), ("a.msh", name.replace('"', "_")),
                             ("a.veg", 'Weich_&_"zäh"__<5%>__2')):
            self.assertEqual("cannot hold the name" in self.convert(text, out), written != name)
            self.assertEqual(self.groups(out)[written], SHORT)
        self.assertEqual([len(mesh["tetra"]) for mesh in self.meshio("a.vtu", "a.vtk", "a.msh")], [24] * 3)

    def test_a_lattice_gets_the_groups_by_place(self):
        self.convert(bar(), "a.vtu", "--tets", 3000)
        self.assertEqual({name: group[0] for name, group in self.groups("a.vtu").items()},
                         {name: group[0] for name, group in NAMED.items()})
        mesh = self.meshio("a.vtu")[0]
        centres = [sum(mesh["points"][v][0] for v in tet) / 4 for tet in mesh["tetra"]]
        for key, low, high in (("region:Long", -1, 3), ("region:Short", 3, 5), ("cells:Middle", 1, 3)):
            for x, member in zip(centres, mesh[key], strict=True):
                if min(abs(x - low), abs(x - high)) > 1e-9:
                    self.assertEqual(member, low < x < high, key)
        self.assertEqual(mesh["nodes:Root"], [point[0] < 0.01 for point in mesh["points"]])
        self.assertEqual(sum(mesh["nodes:Marks"]), 2)
