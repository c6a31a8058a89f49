"""The render command, judged by the pixels that it writes."""
import struct
import zlib

from program import ProgramTest, small_beam


def read_png(path):
    """Rows of (red, green, blue), from an 8-bit RGB file with one data chunk."""
    data = path.read_bytes()
    width, height = struct.unpack(">II", data[16:24])
    raw = zlib.decompressobj().decompress(data[data.index(b"IDAT") + 4:])
    rows, above = [], bytes(3 * width + 3)
    for start in range(0, height * (3 * width + 1), 3 * width + 1):
        row = bytearray(3) + raw[start + 1:start + 1 + 3 * width]
        for i in range(3, len(row)):
            a, b, c = row[i - 3], above[i], above[i - 3]
            nearest = min((a, b, c), key=lambda v: abs(a + b - c - v)) if raw[start] == 4 else 0
            row[i] = (row[i] + (0, a, b, (a + b) // 2, nearest)[raw[start]]) % 256
        rows.append(list(zip(row[3::3], row[4::3], row[5::3])))
        above = row
    return rows


def materials(*moduli):
    return [{"family": "stable-neo-hookean", "E": modulus, "nu": 0.3} for modulus in moduli]


class RenderTest(ProgramTest):
    def render(self, scene, *options, status=0):
        report = self.result("render", self.write("scene.json", scene), "--out", "a.png", "--size", "400x200",
                             *options, status=status)
        return report, read_png(self.folder / "a.png")

    def test_the_softer_body_sags_further(self):
        _, rows = self.render(small_beam(materials=materials(1e8, 2e5)))
        self.assertEqual((len(rows[0]), len(rows)), (400, 200))
        middle = list(enumerate(rows))[30:170]
        orange = [(x, y) for y, row in middle for x, (r, _, b) in enumerate(row) if r > b + 60]
        blue = [(x, y) for y, row in middle for x, (r, _, b) in enumerate(row) if b > r + 60]
        self.assertLess(max(x for x, _ in orange), 200)
        self.assertGreater(max(y for x, y in blue if x > 200), max(y for _, y in orange) + 15)

    def test_each_option_changes_the_picture(self):
        scene = small_beam(materials=materials(1e6, 3e5))
        options = [[], ["--wireframe"], ["--view", "0,0"], ["--ghost", "rest"], ["--ghost", "other"]]
        options += [["--colour", field] for field in ("stretch", "stress", "volume", "distance")]
        pictures = set()
        for option in options:
            self.run_program("render", self.write("scene.json", scene), "--out", "a.png", "--size", "400x200", *option)
            pictures.add((self.folder / "a.png").read_bytes())
        self.assertEqual(len(pictures), len(options))

    def test_the_scale_holds_the_stretch_of_a_pulled_bar(self):
        ends = [{"select": {"box": [[x, 0, 0], [x, 1, 1]]}, "move": [0.5 * x, 0, 0]} for x in (0, 1)]
        scene = small_beam(pins=ends, gravity=[0, 0, 0], materials=[{"family": "corotational", "E": 1e5, "nu": 0}])
        self.assert_close(self.render(scene, "--colour", "stretch")[0]["colour_range"], [1, 1.6], 1e-9)

    def test_no_equilibrium_is_status_1_with_a_picture(self):
        report, _ = self.render(small_beam(pins=[]), status=1)
        self.assertIn("no equilibrium", report["results"][0]["warnings"][0])

    def test_refusals(self):
        scene = self.write("scene.json", small_beam())
        self.assert_refused(["render", scene], "--out is required")
        self.assert_refused(["render", scene, "--out", scene], "must name a .png file")
        self.assert_refused(["render", scene, "--out", "missing/a.png"], "missing/a.png")
        for option, value in [("--size", "800"), ("--size", "9000x500"), ("--colour", "heat"), ("--ghost", "b"),
                              ("--view", "30")]:
            self.assert_refused(["render", scene, "--out", "a.png", option, value], option + ": must be")
