"""Fits a material to curves in the Fit tab."""

import os
import unittest
from pathlib import Path

from driver import Window

MU = 0.4  # MPa, of the incompressible Neo-Hookean rubber that is "measured"
STRAINS = [step / 10 for step in range(21)]


class FitTest(unittest.TestCase):
    def load(self, window, test, header, power):
        path = Path(window.folder.name) / f"{test}##%s.csv"
        rows = [f"{strain};{MU * (1 + strain - (1 + strain) ** power):.6f}" for strain in STRAINS]
        path.write_text("\n".join(header + rows).replace(".", ","))
        window.click(f"fit.{test}.load")
        window.enter("file.name", str(path))

    def test_fit(self):
        window = Window(os.environ["ELASTUNE"])
        self.addCleanup(window.close)
        window.key("space")
        window.click("tab.fit")
        self.load(window, "uniaxial", [], -2)
        state = window.wait("two questions", lambda state: state["fit"]["uniaxial"]["questions"] == 2)
        self.assertFalse(state["fit"]["ready"])
        window.choose("fit.uniaxial.strain", "engineering")
        window.choose("fit.uniaxial.unit", "MPa")
        self.load(window, "equibiaxial", ["Strain;Stress (MPa)"], -5)
        window.wait("both curves", lambda state: state["fit"]["ready"] and state["fit"]["series"] == 2)

        window.enter("fit.nu", "0.7")
        window.wait("the refusal", lambda state: state["notice"] and state["fit"]["nu"] == 0.499)
        window.enter("fit.nu", "0,498")
        window.click("fit.run")
        state = window.wait("the ranking", lambda state: state["fit"]["fits"])
        fits = state["fit"]["fits"]
        self.assertLess(fits[0]["rms_error"], 0.005)
        self.assertAlmostEqual(fits[0]["E"] / (3e6 * MU), 1, delta=0.03)
        self.assertEqual(state["fit"]["series"], 4)
        self.assertGreater(state["widgets"]["fit.plot"][3], 220)

        window.click("fit.rank.2")
        window.click("fit.apply.B")
        state = window.wait("the material", lambda state: abs(state["materials"][1]["E"] / fits[1]["E"] - 1) < 1e-6)
        self.assertEqual(state["materials"][1]["family"], fits[1]["family"])
        self.assertAlmostEqual(state["materials"][1]["nu"], 0.498)

        window.click("fit.equibiaxial.remove")
        window.wait("the stale fits to go", lambda state: not state["fit"]["fits"] and state["fit"]["series"] == 1)

        window.click("fit.uniaxial.file")
        window.choose("fit.uniaxial.stress", "true")
        window.wait("the correction", lambda state: "as true stress in MPa" in state["fit"]["uniaxial"]["understood"])
        window.choose("fit.uniaxial.strain.column", "2")
        window.wait("new questions on the swapped columns", lambda state: state["fit"]["uniaxial"]["questions"] == 2)
