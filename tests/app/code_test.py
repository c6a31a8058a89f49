"""Compiles and runs exported code, and compares it with the program's own values."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

POINTS = [(1.5, 0.9, 0.7), (1.2, 0.8, -0.3)]


def output(*command):
    return subprocess.run([*map(str, command)], check=True, capture_output=True, text=True).stdout


def elastune(*arguments):
    return output(os.environ["ELASTUNE"], *arguments)


class CodeTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        names = [family["name"] for family in json.loads(elastune("families", "--json"))["families"]]
        cls.materials = [f"{name},E=2e5,nu=0.4,alpha=1.5" for name in names] + [
            "corotational,E=1e6,nu=0.45,volume=neo-hookean,alpha_volume=0.5",
            "custom,energy=m/2*(I1-3)-m/2*log(I1+1)+l/2*(J-1-3*m/(4*l))^2,m=4e4,l=9e4,alpha=2",
        ]
        cls.expected = [
            [json.loads(elastune("material", m, "--json", "--stretch", ",".join(map(str, p)))) for p in POINTS]
            for m in cls.materials
        ]

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def exported(self, target):
        return "".join(elastune("export", m, "--to", target, "--name", f"m{i}") for i, m in enumerate(self.materials))

    def assert_close(self, got, expected):
        self.assertEqual(len(got), len(expected))
        for a, b in zip(got, expected):
            self.assertAlmostEqual(a, b, delta=1e-10 * max(map(abs, expected)))

    def test_python(self):
        functions = {}
        exec(self.exported("python"), functions)
        for index, results in enumerate(self.expected):
            for point, result in zip(POINTS, results):
                energy, stress = functions[f"m{index}_response"](*point)
                self.assert_close([energy, *stress], [result["energy"], *result["stress"]])

    def test_cpp(self):
        calls = "".join("show(m%d_response, %r, %r, %r);" % (i, *p) for i in range(len(self.materials)) for p in POINTS)
        main = """#include <cstdio>
            template <class F> void show(F f, double a, double b, double c) {
              double s[3] = {a, b, c}, p[3], h[3][3];
              std::printf("%%.17g", f(s, p, h));
              for (int i = 0; i < 12; ++i) std::printf(" %%.17g", i < 3 ? p[i] : h[i / 3 - 1][i %% 3]);
              std::puts("");
            }
            int main() { %s }"""
        (self.folder / "main.cpp").write_text(self.exported("cpp") + main % calls)
        output("c++", "-Wall", "-Wextra", "-Werror", self.folder / "main.cpp", "-o", self.folder / "main")
        lines = output(self.folder / "main").splitlines()
        for line, result in zip(lines, sum(self.expected, []), strict=True):
            numbers = [float(word) for word in line.split()]
            self.assert_close(numbers[:4], [result["energy"], *result["stress"]])
            self.assert_close(numbers[4:], sum(result["hessian"], []))

    def test_glsl_is_valid(self):
        main = "out vec4 c; void main() { vec3 p; float e = m0_response(vec3(1.0), p); c = vec4(p, e); }\n"
        (self.folder / "all.frag").write_text("#version 330 core\n" + self.exported("glsl") + main)
        self.assertNotIn("ERROR", output("glslangValidator", self.folder / "all.frag"))

    def test_a_name_stays_an_identifier(self):
        for target in ("cpp", "glsl", "python"):
            code = elastune("export", "stvk", "--to", target, "--name", '3 "soft" */ gel; é')
            self.assertEqual(re.findall(r"\w+_response", code), ["material_3_soft_gel_response"])
            self.assertNotIn('"soft"', code)
