"""Reads what the program wrote with meshio, an independent reader."""
import json
import shutil
import subprocess
import sys

from program import ProgramTest

DUMP = """
import json, sys, meshio
def dump(path):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    return ({"points": mesh.points.tolist()} | {cells.type: cells.data.tolist() for cells in mesh.cells} |
            {name: values.tolist() for name, values in (mesh.point_data | mesh.field_data).items()} |
            {name: values[0].tolist() for name, values in mesh.cell_data.items()})
print(json.dumps([dump(path) for path in sys.argv[1:]]))
"""


class MeshioTest(ProgramTest):
    def meshio(self, *names):
        """Debian's meshio is for the system's Python, which need not be the one running this."""
        for python in filter(shutil.which, ["/usr/bin/python3", sys.executable]):
            done = subprocess.run([python, "-c", DUMP, *names], cwd=self.folder, capture_output=True, text=True)
            if "No module named 'meshio'" not in done.stderr:
                self.assertEqual(done.returncode, 0, done.stderr)
                return json.loads(done.stdout.splitlines()[-1])
        self.fail("meshio is missing; run scripts/dependencies test")
