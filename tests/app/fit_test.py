"""The fit command."""
import math

from program import ProgramTest

RUBBER = "neo-hookean,E=600kPa,nu=0.499,alpha=1.4"
STRETCHES = [0.8, 1, 1.2, 1.5, 2, 2.5]


class FitTest(ProgramTest):
    def stresses(self, material, test):
        curve = self.result("curve", material, "--test", test, "--at", ",".join(map(str, STRETCHES)))
        return [point["stress"] for point in curve["points"]]

    def table(self, name, header, row, test="uniaxial", material=RUBBER):
        rows = [",".join(map(str, row(s, p))) for s, p in zip(STRETCHES, self.stresses(material, test))]
        return self.write(name, "\n".join([header] + rows) + "\n")

    def assert_recovers_rubber(self, *args):
        [fit] = self.result("fit", "--family", "neo-hookean", *args)["fits"]
        self.assert_close(fit["material"]["E"], 6e5, 1e-5)
        self.assert_close(fit["material"]["alpha"], 1.4, 1e-5)
        self.assertTrue(fit["stable"])

    def test_a_formula_that_cannot_reach_nu_still_states_its_true_modulus(self):
        file = self.table("pull.csv", "stretch,stress (Pa)", lambda s, p: (s, p), material="mooney-rivlin,c2_fraction=0,E=1.2MPa,nu=0.499")
        for volume in ("+1e8*(J-1)^2", "+1000*C10*(J-1)^2", ",E=1MPa,nu=0.49"):
            [fit] = self.result("fit", "--uniaxial", file, "--family", "custom", "--custom", f"custom,C10=1e5,energy=C10*(I1/J^(2/3)-3){volume}")["fits"]
            self.assert_close(fit["material"]["shape"]["parameters"]["C10"], 1.2e6 / (4 * 1.499), 1e-3)

    def test_a_percent_sign_counts_for_its_own_cell(self):
        self.assert_recovers_rubber("--uniaxial", self.table("a.csv", "strain,stress (Pa)", lambda s, p: (f"{100 * (s - 1):g}%" if s < 1.3 else s - 1, p)))
        self.assert_recovers_rubber("--uniaxial", self.table("b.csv", "stretch,stress (Pa)", lambda s, p: (f"{100 * s:g}%", p)), "--strain", "stretch")

    def test_lines_pass_over_a_bad_cell_and_exclude_a_cycle(self):
        file = self.table("a.csv", "stretch,stress (Pa)", lambda s, p: (s, p if s != 2 else "#N/A"))
        self.assert_refused(["fit", "--uniaxial", file], "line 6")
        self.assert_recovers_rubber("--uniaxial", file, "--lines", "2-5")
        self.assert_refused(["fit", "--uniaxial", file, "--lines", "2-5", "--cycle", "2"], "only one of them")

    def test_every_family_is_ranked_and_has_the_error_of_its_curve(self):
        tests = ("uniaxial", "equibiaxial", "pure-shear")
        args = [arg for test in tests
                for arg in (f"--{test}", self.table(f"{test}.csv", "stretch,stress (Pa)", lambda s, p: (s, p), test))]
        fits = self.result("fit", *args)["fits"]
        self.assertCountEqual([fit["material"]["family"] for fit in fits],
                              [family["name"] for family in self.result("families")["families"]])
        errors = [fit["rms_error"] for fit in fits]
        # Of the families that fit exactly, one with the fewest parameters comes first.
        self.assertNotIn("shape", fits[0]["material"])
        self.assertLess(errors[0], 1e-4)
        self.assertLess(min(errors), 1e-5)
        self.assertGreater(errors[-1], 0.01)

        worst = self.write("worst.json", fits[-1]["material"])
        residuals = []
        for test in tests:
            measured = self.stresses(RUBBER, test)
            residuals += [(a - b) / max(map(abs, measured)) for a, b in zip(self.stresses(worst, test), measured)]
        self.assert_close(errors[-1], math.sqrt(sum(r * r for r in residuals) / len(residuals)), 1e-9)
        self.assertFalse(fits[-1]["stable"])
        self.assertIn(" stretch ", fits[-1]["instability"])

    def test_the_reading_and_the_held_nu_are_reported(self):
        file = self.table("a.csv", "Stress (kPa),Strain (%)", lambda s, p: (p / 1e3, 100 * (s - 1)),
                          material="neo-hookean,E=600kPa,nu=0.3")
        done = self.run_program("fit", "--uniaxial", file, "--family", "neo-hookean,stvk", "--nu", "0.3")
        self.assertRegex(done.stdout, r"neo-hookean +0% +600 kPa +1 +stable\nstvk")
        self.assertIn('"nu":0.3', done.stdout)
        for words in ("Stress (kPa)", "Strain (%)", "ν is held at 0.3"):
            self.assertIn(words, done.stderr)
        self.assertNotIn("Fitting", done.stderr)

    def test_options_say_what_a_file_does_not(self):
        file = self.table("a.csv", "", lambda s, p: (7, s * p / 1e3, math.log(s)))
        args = ["--uniaxial", file]
        self.assert_refused(["fit", *args], "--strain-column")
        args += ["--strain-column", "3", "--stress-column", "2"]
        self.assert_refused(["fit", *args], "--strain ")
        args += ["--strain", "true", "--stress", "true"]
        self.assert_refused(["fit", *args], "--unit")
        self.assert_recovers_rubber(*args, "--unit", "kPa")

    def test_an_option_can_differ_between_files(self):
        pull = self.table("a.csv", "stretch,stress", lambda s, p: (s, p / 1e6))
        shear = self.table("b.csv", "stretch,stress", lambda s, p: (s, p / 1e3), "pure-shear")
        files = ["--uniaxial", pull, "--pure-shear", shear]
        self.assert_recovers_rubber(*files, "--unit", "uniaxial=MPa,pure-shear=kPa")
        self.assert_refused(["fit", *files, "--unit", "uniaxial=MPa"], "b.csv")

    def test_force_and_travel_need_the_specimens_size(self):
        file = self.table("a.csv", "Travel (mm),Load (N)", lambda s, p: (33 * (s - 1), 18e-6 * p))
        self.assert_refused(["fit", "--uniaxial", file, "--unit", "MPa"], "--area")
        for area, length in (("18mm2", "33mm"), ("6x3mm", "3.3 cm"), ("1.8e-5", "0.033")):
            self.assert_recovers_rubber("--uniaxial", file, "--area", area, "--length", length)
        self.assert_refused(["fit", "--uniaxial", file, "--area", "18mm"], "--area: must be")

    def test_a_test_may_have_several_files_and_they_may_differ(self):
        points = list(zip(STRETCHES, self.stresses(RUBBER, "uniaxial")))
        pull = self.write("pull.csv", "".join(f"{s},{p / 1e3}\n" for s, p in points[1:]))
        squeeze = self.write("squeeze.csv", "Strain (%),Stress\n" + "".join(
            f"{100 * (1 - point['stretch'])},{-point['stress'] / 1e6}\n"
            for point in self.result("curve", RUBBER, "--at", "1,0.9,0.8,0.7")["points"]))
        args = ["--uniaxial", pull, "--uniaxial", squeeze, "--unit", "uniaxial=kPa,squeeze.csv=MPa",
                "--loading", "squeeze.csv=compression"]
        self.assert_recovers_rubber(*args)
        result = self.result("fit", *args, "--family", "neo-hookean")
        self.assertEqual(result["warnings"], [])
        self.assertEqual([round(end, 9) for end in result["fits"][0]["material"]["range"]], [0.7, 2.5])
        self.assertEqual([load["load"] for load in result["predictions"]["loads"]], ["equibiaxial tension", "pure shear"])

    def test_simple_shear_gives_the_shear_modulus(self):
        file = self.write("a.csv", "Shear strain,Shear stress (kPa)\n" + "".join(f"{i / 10},{10 * i}\n" for i in range(12)))
        result = self.result("fit", "--simple-shear", file, "--family", "neo-hookean")
        self.assert_close(result["fits"][0]["material"]["E"], 2 * 1.499 * 1e5, 1e-6)
        self.assertIn("--simple-shear", self.result("fit", "--pure-shear", file, "--family", "stvk")["warnings"][0])

    def test_what_is_doubtful_is_a_warning(self):
        def warnings(row, *more, family="neo-hookean"):
            file = self.table("a.csv", "stretch,stress (Pa)", row)
            return " ".join(self.result("fit", "--uniaxial", file, "--family", family, *more)["warnings"])

        self.assertEqual(warnings(lambda s, p: (s, p)), "")
        self.assertIn("implausibly stiff", warnings(lambda s, p: (s, 1e3 * p)))
        self.assertIn("implausibly soft", warnings(lambda s, p: (s, p / 1e6)))
        self.assertIn("poor", warnings(lambda s, p: (s, p * (2 if s == 1.5 else 1))))
        self.assertIn("Its volume", warnings(lambda s, p: (s, p), "--nu", "0.45", family="corotational"))
        stiffer = self.table("b.csv", "stretch,stress (Pa)", lambda s, p: (s, 2 * p))
        self.assertIn("differ by a factor of 2", warnings(lambda s, p: (s, p), "--uniaxial", stiffer))

    def test_predictions_hold_the_truth_and_name_a_test(self):
        predictions = self.result("fit", "--uniaxial", self.table("a.csv", "stretch,Pa", lambda s, p: (s, p)))["predictions"]
        self.assertGreater(predictions["good_fits"], 3)
        self.assertIn("equibiaxial tension", predictions["advice"])
        for load in predictions["loads"]:
            [truth] = self.result("curve", RUBBER, "--test", load["test"], "--at", str(load["stretch"][-1]))["points"]
            self.assertTrue(load["low"][-1] <= truth["stress"] * 1.001 and truth["stress"] <= load["high"][-1] * 1.001)
            self.assertGreaterEqual(load["spread"], load["high"][-1] / load["low"][-1])

    def test_a_formulas_parameters_are_fitted(self):
        formula = "custom,energy=a*(I1/J^(2/3)-3)+b*(exp(c*(I1/J^(2/3)-3))-1)+k*(J-1)^2,"
        truth = formula + "a=1e5,b=2e4,c=0.5,k=1e8"
        file = self.table("a.csv", "stretch,Pa", lambda s, p: (s, p), material=truth)
        nu = str(self.result("material", truth)["nu"])
        [fit] = self.result("fit", "--uniaxial", file, "--family", "custom", "--nu", nu,
                            "--custom", formula + "a=1,b=1,c=0.2,k=10")["fits"]
        for name, value in (("a", 1e5), ("b", 2e4), ("c", 0.5), ("k", 1e8)):
            self.assert_close(fit["material"]["shape"]["parameters"][name], value, 1e-3)
        self.assert_refused(["fit", "--uniaxial", file, "--family", "custom"], "no custom formula")

    def test_export_and_match_default_to_the_fitted_range(self):
        fitted = "stvk,E=1MPa,range=[0.9,1.3]"
        self.assertEqual(self.result("export", fitted, "--to", "abaqus")["range"], [0.9, 1.3])
        self.assertEqual(self.result("match", fitted, "hencky")["range"], [0.9, 1.3])
        self.assertEqual(self.result("match", fitted, "hencky", "--range", "1,2")["range"], [1, 2])
        self.assert_refused(["material", "stvk,range=[2,1]"], "range")

    def test_a_scene_names_its_measurements(self):
        self.table("a.csv", "stretch,stress", lambda s, p: (s, p / 1e3))
        self.assert_recovers_rubber(self.write("scene.json", {
            "mesh": {"builtin": "beam"}, "materials": [{"family": "stvk"}],
            "fit": {"measurements": [{"test": "uniaxial", "file": "a.csv", "unit": "kPa"}]}}))

    def test_a_scene_holds_its_measurements(self):
        self.table("a.csv", "stretch,stress", lambda s, p: (s, p / 1e3))
        held = {"test": "uniaxial", "name": "pull.csv", "text": (self.folder / "a.csv").read_text(), "unit": "Pa"}
        scene = self.write("scene.json", {"mesh": {"builtin": "beam"}, "materials": [{"family": "stvk"}],
                                          "fit": {"measurements": [held]}})
        self.assert_recovers_rubber(scene, "--unit", "pull.csv=kPa")

    def test_bad_input_is_refused(self):
        file = self.table("a.csv", "stretch,stress (Pa)", lambda s, p: (s, p))
        self.assert_refused(["fit"], "--uniaxial")
        self.assert_refused(["fit", "--uniaxial", "absent.csv"], "absent.csv")
        for option, value, message in (("--nu", "0.5", "--nu"), ("--family", "ogdn", "Did you mean 'ogden'"),
                                       ("--unit", "kg", "--unit"), ("--unit", "uniaxial=Pa,kPa", "TEST=VALUE"),
                                       ("--strain", "green", "--strain: must be stretch"),
                                       ("--stress", "pk2", "nominal or true"),
                                       ("--stress-column", "9", "--stress-column")):
            self.assert_refused(["fit", "--uniaxial", file, option, value], message)
