"""Saves, opens, undoes, recovers and exports in the real window."""

import json
import os
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from desktop import drop, press_close_button, title_bar
from driver import PATIENCE, Window

MESHES = Path(__file__).resolve().parent.parent / "meshes"
BAR = {
    "mesh": {"box": {"size": [0.3, 0.1, 0.1], "cells": [3, 1, 1]}},
    "pins": [{"select": {"box": [[0, 0, 0], [0, 1, 1]]}}],
    "materials": [{"family": "corotational"}, {"family": "stable-neo-hookean"}],
}


def alpha(state):
    return state["materials"][0]["alpha"]


class DocumentTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="work é ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.scene = self.folder / "bar.json"
        self.scene.write_text(json.dumps(BAR))

    def open(self):
        folders = {f"XDG_{kind}_HOME": str(self.folder / kind) for kind in ("CONFIG", "DATA", "STATE")}
        self.window = Window(os.environ["ELASTUNE"], self.scene, environment=folders)
        self.addCleanup(self.window.close)
        return self.window

    def titled(self, name):
        return self.window.wait(name, lambda state: state["title"] == f"{name} - Elastune" and not state["loading"])

    def test_undo_recovery_and_closing(self):
        window = self.open()
        tuned = alpha(window.slide("A.alpha", 0.8))
        self.titled("*bar.json")
        self.assertEqual(title_bar(window), "*bar.json - Elastune")
        window.key("ctrl+z")
        self.assertEqual(alpha(self.titled("bar.json")), 1)
        window.choose("fileMenu", "redo")
        self.assertEqual(alpha(self.titled("*bar.json")), tuned)

        window.click("B.presets")
        window.click("B.presets.name")
        window.xdotool("type", "Mine")
        window.click("B.presets.save")
        own = window.state["materials"][1]
        self.assertAlmostEqual(window.click("B.presets.Cork")["materials"][1]["E"], 2e7, delta=1)

        def recovery_has_cork(_):
            return any(json.loads(file.read_text())["materials"][1]["E"] == 2e7 for file in copies())

        def copies():
            return list(self.folder.glob("STATE/elastune/recovery/*/scene.json"))

        window.wait("the copy of the work", recovery_has_cork)
        window.program.kill()
        window.program.wait(PATIENCE)

        window = self.open()
        window.click("recovery.proceed")
        self.assertEqual(alpha(self.titled("*bar.json")), tuned)
        self.assertEqual(window.choose("B.presets", "own.Mine")["materials"][1], own)
        press_close_button(window)
        window.click("changes.back")
        window.key("ctrl+q")
        window.hover("changes.proceed")
        window.xdotool("click", 1)
        self.assertEqual(window.program.wait(PATIENCE), 0)
        self.assertEqual(json.loads(self.scene.read_text())["materials"][0]["alpha"], tuned)
        self.assertEqual(copies(), [])

    def test_saving_while_typing_and_over_other_work(self):
        self.scene.write_text("// my notes\n" + json.dumps(BAR))
        window = self.open()
        window.click("A.alpha.value")
        window.wait("the field to take the keyboard", lambda state: state["typing"])
        window.xdotool("type", "2.5")
        window.key("ctrl+s")
        window.click("conflict.back")
        self.assertEqual(alpha(self.titled("*bar.json")), 2.5)
        self.assertIn("my notes", self.scene.read_text())
        window.key("ctrl+s")
        window.click("conflict.discard")
        self.titled("bar.json")
        self.assertEqual(json.loads(self.scene.read_text())["materials"][0]["alpha"], 2.5)

        self.scene.write_text(json.dumps(BAR))
        window.key("ctrl+s")
        window.click("conflict.proceed")
        self.window.name_file("mine")
        self.titled("mine.json")
        self.assertEqual(json.loads(self.scene.read_text()), BAR)

    def test_a_built_in_model_is_another_document(self):
        window = self.open()
        window.key("g")
        self.titled("*bar.json")
        window.choose("model", "beam")
        window.click("changes.proceed")
        self.titled("Beam")
        window.key("ctrl+s")
        self.window.name_file("beam")
        self.titled("beam.json")
        saved = json.loads(self.scene.read_text())
        self.assertEqual((list(saved["mesh"]), saved["gravity"]), (["box"], [0, 0, 0]))

    def test_escape_closes_a_dropdown_and_nothing_else(self):
        window = self.open()
        for menu, entry in [("A.family", "A.family.arap"), ("fileMenu", "fileMenu.open"), ("B.presets", "B.presets.Cork")]:
            window.click(menu)
            window.wait("the entries", lambda state, entry=entry: entry in state["widgets"])
            window.key("Escape")
            window.wait("the menu to close", lambda state, entry=entry: entry not in state["widgets"])
        window.click("tab.model")
        window.click("pins.brush")
        window.click("view")
        window.key("Escape")
        state = window.wait("the menu to close", lambda state: "view.screenshot" not in state["widgets"])
        self.assertIn("pins.size", state["widgets"])

    def test_pins_can_be_painted_in_a_refused_scene(self):
        self.scene.write_text(json.dumps(BAR | {"forces": [{"select": {"group": "absent"}, "total": [1, 0, 0]}]}))
        window = self.open()
        window.click("tab.model")
        window.click("pins.brush")
        window.click("pins.top")
        self.assertEqual(self.titled("*bar.json")["notice"], "")

    def test_no_export_replaces_the_mesh(self):
        mesh = self.folder / "horn-left.obj"
        shutil.copy(MESHES.parent / "released/format-1/horn.obj", mesh)
        self.scene.write_text(json.dumps(BAR | {"mesh": {"file": mesh.name}, "nodes": 300, "pins": []}))
        before = mesh.read_bytes()
        window = self.open()
        window.wait("the bodies", lambda state: state["bodies"])
        window.key("ctrl+shift+s")
        self.window.name_file("copy")  # the next dialog starts in this folder
        window.choose("fileMenu", "export.obj")
        window.wait("the file dialog", lambda state: state["typing"] and "file.name" in state["widgets"])
        window.xdotool("type", "--", "horn")
        window.key("Return")
        window.click("file.accept")
        self.assertIn("file.name", window.click("file.accept")["widgets"])
        self.assertEqual(mesh.read_bytes(), before)
        window.click("file.name")
        window.key("ctrl+a")
        self.window.name_file("other")
        window.wait("the export", lambda state: "other-left.obj" in state["notice"])
        self.assertTrue((self.folder / "other-left.obj").exists())

    def test_a_recording_replaces_only_an_earlier_take(self):
        window = self.open()
        window.click("pause")
        window.key("ctrl+shift+s")
        self.window.name_file("copy")  # the next dialog starts in this folder
        self.titled("copy.json")

        def ask_to_record():
            window.choose("fileMenu", "record.obj")
            window.wait("the file dialog", lambda state: state["typing"] and "file.name" in state["widgets"])
            window.xdotool("type", "--", "film")
            window.key("Return")

        def record(frames):
            for count in range(1, frames + 1):
                if count > 1:
                    window.key("period")
                window.wait("the frame", lambda state, count=count: state["recorded_frames"] == count)
            window.click("stopRecording")
            window.wait("the recording", lambda state: f"Recorded {frames} frames" in state["notice"])

        mine = self.folder / "film-right-0001.obj"
        mine.write_text("# my own work\n")
        ask_to_record()
        self.assertIn("file.name", window.click("file.accept")["widgets"])
        self.assertEqual([path.read_text() for path in self.folder.glob("film*")], ["# my own work\n"])
        mine.unlink()
        window.click("file.accept")
        record(4)
        ask_to_record()
        window.click("file.accept")
        record(2)
        self.assertEqual(sorted(path.name for path in self.folder.glob("film*")),
                         [f"film-{side}-000{frame}.obj" for side in ("left", "right") for frame in range(2)])

    def test_dropping_saving_and_exporting(self):
        window = self.open()
        window.click("pause")
        window.key("ctrl+shift+s")
        self.window.name_file("copy")
        self.titled("copy.json")
        window.choose("fileMenu", "export.obj")
        self.window.name_file("still")
        window.wait("the export", lambda state: "still-right.obj" in state["notice"])
        self.assertIn("\nf ", (self.folder / "still-left.obj").read_text())
        window.choose("fileMenu", "record.vtu")
        self.window.name_file("film")
        for frames in (2, 3):
            window.key("period")
            window.wait("the frame", lambda state, frames=frames: state["recorded_frames"] == frames)
        window.click("stopRecording")
        window.wait("the recording", lambda state: "Recorded 3 frames" in state["notice"])
        for step, frame in enumerate(ElementTree.parse(self.folder / "film-right.pvd").iter("DataSet")):
            self.assertAlmostEqual(float(frame.get("timestep")), step / 60)
            self.assertTrue((self.folder / frame.get("file")).exists())

        for mesh in MESHES.glob("Two Tets.*"):
            shutil.copy(mesh, self.folder)
        self.assertNotEqual(alpha(window.slide("A.alpha", 0.8)), 1)
        drop(window, self.folder / "notes.txt", self.folder / "Two Tets.NODE")
        window.click("changes.discard")
        self.assertEqual(alpha(self.titled("Two Tets.NODE")), 1)
        window.key("ctrl+s")
        self.window.name_file("tets")
        camera = self.titled("tets.json")["camera"]

        window.choose("fileMenu", "recent.2")
        self.titled("copy.json")
        (self.folder / "moved").mkdir()
        for mesh in list(self.folder.glob("Two Tets.*")):
            mesh.rename(self.folder / "moved" / mesh.name)
        window.key("ctrl+o")
        self.window.name_file("tets.json")
        window.click("missing.proceed")
        self.window.name_file("moved/Two Tets.NODE")
        self.assertEqual(self.titled("*tets.json")["camera"]["target"], camera["target"])
