#pragma once

#include <thread>

#include "ui/document/document_session.h"

namespace elastune::test {

/// A window's work without the window.
struct HeadlessWindow {
  explicit HeadlessWindow(const std::filesystem::path& home)
      : session(document, loader, {home / "config", home / "data", home / "state"}, {}) {}

  void finishLoading() {
    while (loader.pending() && !session.blocked()) {
      session.openLoadedScene();
      std::this_thread::yield();
    }
    session.autosave();
  }
  void finishFitting() {
    for (loader.fitCells(document, false); loader.fittingCells(); loader.fitCells(document, false))
      std::this_thread::yield();
  }
  void choose(const std::string& model) {
    loader.openBuiltin({model, model});
    finishLoading();
  }
  void open(const std::filesystem::path& file) {
    loader.openFile(file);
    finishLoading();
  }
  void setAlpha(double alpha) {
    MaterialSpec spec = document.spec(0);
    spec.alpha = alpha;
    document.setMaterial(0, spec);
    session.autosave();
  }

  Document document;
  Loader loader{{}};
  DocumentSession session;
};

}  // namespace elastune::test
