"""Long commands on a terminal, and Ctrl+C."""
import json
import os
import pty
import re
import signal
import subprocess
from xml.etree import ElementTree

from program import PROGRAM, ProgramTest, small_beam


class Interruption(ProgramTest):
    def interrupt(self, shown, *args):
        """Presses Ctrl+C once the terminal has shown this. Returns standard output."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([PROGRAM, *map(str, args)], cwd=self.folder, stdout=subprocess.PIPE, stderr=terminal,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            self.addCleanup(process.kill)
            os.close(terminal)
            text = b""
            while not re.search(shown, text):
                text += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            output = process.communicate(timeout=120)[0]
        self.assertEqual(process.returncode, -signal.SIGINT)
        return output

    def test_a_recording_ends_with_its_last_frame(self):
        scene = self.write("a.json", small_beam(materials=[{"family": "stvk", "E": 1e7}] * 2))
        got = json.loads(self.interrupt(rb"\rMaterial 1 of 2", "simulate", scene, "--steps", 10**7, "--every", 997,
                                        "--out", "a.vtu", "--json"))
        self.assertTrue(got["interrupted"])
        (result,) = got["results"]
        self.assertFalse(result["converged"])
        steps = int(re.search(r"interrupted after (\d+) of", " ".join(result["warnings"]))[1])
        frames = list(ElementTree.parse(self.folder / "a-left.pvd").iter("DataSet"))
        self.assertEqual([frame.get("file") for frame in frames], result["files"])
        self.assert_close(float(frames[-1].get("timestep")), steps / 60, 1e-9)
        for name in result["files"]:
            ElementTree.parse(self.folder / name)
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"a.json", "a-left.pvd", *result["files"]})

    def test_a_sweep_keeps_its_points(self):
        mesh = {"box": {"size": [1, 0.2, 0.2], "cells": [30, 6, 6]}}
        scene = self.write("a.json", small_beam(mesh=mesh, tolerance=None))
        got = json.loads(self.interrupt(rb"\rSolving: \d+%", "simulate", scene,
                                        "--static", "--sweep", 1000, "--plot", "a.svg", "--json"))
        last = got["results"][0]["sweep"][-1]
        self.assertLess(last["load_share"], 1)
        self.assert_close(got["results"][0]["reactions"][0][1], last["load_share"] * 40 * 9.81, 1e-4)
        ElementTree.parse(self.folder / "a.svg")

    def test_without_a_result_nothing_is_written(self):
        scene = self.write("a.json", {"mesh": {"builtin": "dinosaur"}, "nodes": 60000,
                                      "materials": [{"family": "stvk"}]})
        output = self.interrupt(rb"\r(Opening|Solving)", "simulate", scene, "--static", "--out", "a.vtu", "--json")
        self.assertEqual(output, b"")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["a.json"])
