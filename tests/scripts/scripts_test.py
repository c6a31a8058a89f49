"""scripts/dependencies against stand-ins for the package tools, and scripts/check-layers."""
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


class Scripts(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def install(self, missing="", user=0, sudo=False, apt=True, lists=True):
        """Runs `dependencies test` with nothing but stand-ins on the path; returns it and their calls."""
        tools = {
            "id": f"echo {user}",
            "dpkg-query": f'for p in "${{@:3}}"; do [[ $p == "{missing}" ]] || echo "installed $p"; done',
        }
        if apt:
            tools["apt-get"] = '[[ $* == *--simulate* ]] || echo "apt-get ${*:3}" >>calls\n' \
                               '[[ $* == *update ]] && : >lists; [[ -e lists ]]'
        if sudo:
            tools["sudo"] = 'echo sudo >>calls; "$@"'
        for name, body in tools.items():
            (self.folder / name).write_text(f"#!/usr/bin/env bash\n{body}\n")
            (self.folder / name).chmod(0o755)
        for name in ("bash", "env", "grep"):
            (self.folder / name).symlink_to(shutil.which(name))
        for name in ["calls"] + ["lists"] * lists:
            (self.folder / name).touch()
        done = subprocess.run([SCRIPTS / "dependencies", "test"], cwd=self.folder, env={"PATH": str(self.folder)},
                              capture_output=True, text=True)
        self.assertEqual(done.stdout, "")
        return done, (self.folder / "calls").read_text()

    def test_nothing_missing_needs_no_sudo(self):
        done, calls = self.install(user=1000, sudo=True)
        self.assertEqual((done.returncode, done.stderr, calls), (0, "", ""))

    def test_root_installs_only_what_is_missing(self):
        done, calls = self.install("xvfb", sudo=True)
        self.assertEqual((done.returncode, done.stderr), (0, "Installing with apt-get: xvfb\n"))
        self.assertRegex(calls, r"^apt-get install( --\S+)* xvfb\n$")

    def test_a_fresh_machine_updates_first(self):
        done, calls = self.install("xvfb", user=1000, sudo=True, lists=False)
        self.assertEqual(done.returncode, 0)
        self.assertRegex(calls, r"^sudo\napt-get update\nsudo\napt-get install .* xvfb\n$")

    def test_without_sudo_it_gives_the_command(self):
        done, calls = self.install("xvfb", user=1000)
        self.assertEqual((done.returncode, calls), (1, ""))
        self.assertIn("apt-get install xvfb", done.stderr)

    def test_another_system_gets_the_list(self):
        done, _ = self.install(apt=False)
        self.assertEqual(done.returncode, 0)
        self.assertIn("doctest-dev", done.stderr)

    def test_includes_that_point_up_are_found(self):
        (self.folder / "core/mesh").mkdir(parents=True)
        (self.folder / "core/mesh/a.h").write_text(
            '#include "core/base/vec3.h"\n#include "core/scene/scene.h"\n#include <GLFW/glfw3.h>\n#include <map>\n')
        done = subprocess.run([SCRIPTS / "check-layers", self.folder], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertEqual(done.stderr.splitlines(), ["core/mesh/a.h:2: core/mesh may not include core/scene/scene.h",
                                                    "core/mesh/a.h:3: core/mesh may not include GLFW/glfw3.h"])
