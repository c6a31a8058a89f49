"""Uses the Export tab."""

import os
import unittest
from pathlib import Path

from driver import Window


class ExportTabTest(unittest.TestCase):
    def test_export(self):
        window = Window(os.environ["ELASTUNE"], "example:unnormalized-beam")
        self.addCleanup(window.close)

        def shows(name):
            return window.wait(name, lambda state: name in state["widgets"])

        def saved(name):
            path = Path(window.folder.name) / name
            window.click("export.save")
            window.wait("the dialog", lambda state: "file.name" in state["widgets"] and state["typing"])
            window.key("ctrl+a")
            window.xdotool("type", "--", str(path))
            window.key("Return")
            window.wait("the file", lambda state: path.exists() and "file.name" not in state["widgets"])
            return path.read_text()

        window.key("space")
        window.click("tab.export")
        state = shows("export.approximate")
        self.assertIn("export.plot", state["widgets"])
        self.assertLessEqual(state["widgets"]["panel.content"][3], state["widgets"]["panel"][3])
        window.enter("export.low", "2")
        shows("export.refusal")
        window.enter("export.high", "2,5")
        shows("export.approximate")

        window.enter("export.name", "soft %s")
        window.choose("export.test", "pure-shear")
        shows("export.approximate")
        self.assertIn("pure-shear", saved("soft.inp"))
        window.click("export.megapascals")
        window.choose("export.side", "B")
        window.choose("export.target", "newton")
        shows("export.exact")
        text = saved("soft.py")
        for part in ("nu = -0.25", "MPa.", "soft_s_material = dict("):
            self.assertIn(part, text)

        window.click("export.copy")
        window.click("export.name")
        window.wait("the caret", lambda state: state["typing"])
        window.key("ctrl+a", "ctrl+v", "Return")
        window.wait("the pasted name", lambda state: not state["typing"] and "export.exact" in state["widgets"])
        self.assertIn("\nFrom_Elastune_", saved("pasted.py"))

    def test_a_poor_card_can_be_seen_on_the_body_or_avoided(self):
        window = Window(os.environ["ELASTUNE"])
        self.addCleanup(window.close)
        window.key("space")
        window.click("tab.export")
        widgets = window.wait("the exact route", lambda state: "export.route" in state["widgets"])["widgets"]
        self.assertLess(widgets["export.route"][0], widgets["export.anyway"][0])
        self.assertFalse({"export.copy", "export.save"} & set(widgets))
        window.click("export.anyway")
        window.wait("the card", lambda state: "export.save" in state["widgets"])
        window.click("export.compare")
        a, b = window.wait("the card on B", lambda state: state["materials"][1]["family"] == "custom")["materials"]
        self.assertEqual(a["family"], "corotational")
        self.assertAlmostEqual(b["E"] / a["E"], 1)
        window.click("export.route")
        window.wait("the UMAT", lambda state: "export.exact" in state["widgets"])


if __name__ == "__main__":
    unittest.main()
