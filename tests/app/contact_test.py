"""The examples of contact and pressure, and the result keys that they bring."""
from program import ProgramTest, small_beam


class Contact(ProgramTest):
    def test_the_floor_carries_a_jelly_that_has_landed(self):
        for result in self.result("simulate", "example:jelly-drop", "--static")["results"]:
            self.assertGreater(result["floor_force"][1], 2)
            self.assertLess(result["probes"][0][1], 0)

    def test_neo_hookean_resists_a_deep_indentation_more(self):
        a, b = self.result("simulate", "example:indentation", "--static", "--sweep", 6)["results"]
        self.assertGreater(b["obstacle_forces"][0][1] / a["obstacle_forces"][0][1], 1.3)
        self.assert_close(a["sweep"][-1]["displacement"], 0.012, 1e-9)
        self.assert_close(a["sweep"][1]["force"], b["sweep"][1]["force"], 0.12)

    def test_the_finger_curls_towards_its_strip(self):
        a, b = self.result("simulate", "example:pneumatic-finger", "--static")["results"]
        self.assertGreater(a["probes"][0][1] / b["probes"][0][1], 1.2)
        self.assertLess(b["probes"][0][1], -0.05)
        self.assertGreater(a["cavity_volume_ratio"], b["cavity_volume_ratio"])

    def test_a_clamp_holds_the_moment_of_the_weight(self):
        scene = self.write("a.json", small_beam(gravity=[0, -0.1, 0]))
        self.assert_close(self.result("simulate", scene, "--static")["results"][0]["torques"], [[0, 0, 2]], 1e-3)
