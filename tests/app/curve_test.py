"""The curve command."""
import csv
import math

from program import ProgramTest

STVK = "stvk,E=100kPa,nu=0.3"


class CurveTest(ProgramTest):
    def test_points_keep_their_order(self):
        stretches = [1.5, 0.7, 1]
        points = self.result("curve", STVK, "--test", "uniaxial", "--at", "1.5,0.7,1")["points"]
        self.assert_close([p["stress"] for p in points], [1e5 * s * (s * s - 1) / 2 for s in stretches], 1e-9)
        self.assert_close([p["lateral_stretch"] ** 2 for p in points], [1 - 0.3 * (s * s - 1) for s in stretches], 1e-9)

    def test_limits_are_reported_whatever_is_asked_for(self):
        for material, direction, stretch in ((STVK, "compression", 3 ** -0.5), ("hencky,E=1e5,nu=0.3", "tension", math.e)):
            limits = self.result("curve", material, "--at", "1.1")["limits"]
            [peak] = [limit for limit in limits if limit["kind"] == "force-peak"]
            self.assertEqual(peak["direction"], direction)
            self.assert_close(peak["stretch"], stretch, 1e-9)

    def test_standard_output_is_only_csv(self):
        done = self.run_program("curve", STVK)
        rows = {row["stretch"]: row for row in csv.DictReader(done.stdout.splitlines())}
        self.assertEqual(len(rows), 51)
        self.assert_close(float(rows["2"]["stress"]), 3e5, 1e-9)
        self.assertEqual([rows[s]["drucker_stable"] for s in ("0.5", "1")], ["0", "1"])
        self.assertEqual([rows[s]["state"] for s in ("2", "3")], ["ok", "continued"])
        self.assertIn("force peaks at stretch 0.57735", done.stderr)

    def test_crushed_points_follow_the_formula_unless_asked(self):
        command = ("curve", "hencky,E=1e5,nu=0.1", "--test", "uniaxial", "--at", "0.05")
        [formula], [simulated] = self.result(*command)["points"], self.result(*command, "--simulated")["points"]
        self.assertEqual([formula["state"], simulated["state"]], ["crushed", "continued"])
        self.assert_close(formula["stress"], 1e5 * math.log(0.05) / 0.05, 1e-9)
        self.assertLess(abs(simulated["stress"]), 0.9 * abs(formula["stress"]))

    def test_a_sheet_that_thins_is_not_crushed(self):
        [point] = self.result("curve", "hencky,E=1e5,nu=0.45", "--test", "equibiaxial", "--at", "4", "--simulated")["points"]
        self.assertEqual(point["state"], "ok")
        self.assert_close(point["stress"], 1e5 / 0.55 * math.log(4) / 4, 1e-9)

    def test_bad_input(self):
        self.assert_refused(["curve", STVK, "--test", "uniaxal"], "Did you mean 'uniaxial'?")
        self.assert_refused(["curve", STVK, "--at", "1,0"], "--at: a stretch is length over rest length")
        self.assert_refused(["curve", STVK, "--at", "1,x"], "'x' is not a number")
