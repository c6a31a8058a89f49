#include <doctest/doctest.h>

#include "core/io/mesh_writers.h"
#include "core/io/text_file.h"
#include "core/scene/edit/pin_editing.h"
#include "core/scene/regions.h"
#include "tests/scratch_folder.h"
#include "tests/support.h"
#include "tests/ui/document/headless_window.h"

namespace elastune {
namespace {

/// A bar, 200 units long, in a file that has no unit.
std::filesystem::path writeBar(const std::filesystem::path& folder) {
  const Surface bar = shapeOfTets(makeBoxMesh({{200, 60, 40}, {1, 1, 1}})).surface;
  writeFileAtomically(folder / "bar.obj", formatObj(bar.vertices, bar.triangles));
  return folder / "bar.obj";
}

/// The cells that the document has after it is saved and opened again.
std::vector<Vec3> nodesOnReopening(test::HeadlessWindow& window, const std::filesystem::path& file) {
  window.session.saveAs(file);
  return openFile(file).model->nodes();
}

TEST_CASE("after other pins the window has the cells that reopening gives, and undo has the old ones") {
  const test::ScratchFolder home;
  test::HeadlessWindow window(home.path);
  Document& document = window.document;
  window.open(writeBar(home.path));
  const auto before = document.drawable();
  CHECK(before->model->nodes() == nodesOnReopening(window, home.path / "a.json"));

  Scene scene = document.scene();
  scene.pins = {PinEditor(*before->model->shape, *before->grid).endPin(0, false)};
  document.setScene(scene);
  document.commitUndoStep();
  window.finishFitting();
  CHECK(document.drawable()->model->nodes() != before->model->nodes());
  CHECK(document.drawable()->model->nodes() == nodesOnReopening(window, home.path / "a.json"));
  CHECK(document.scene() == scene);
  document.undo();
  window.finishFitting();
  CHECK(document.drawable() == before);
  CHECK(!document.canUndo());
}

TEST_CASE("a group that is made soft gets the cells that reopening gives") {
  const test::ScratchFolder home;
  test::HeadlessWindow window(home.path);
  window.open(test::fixture("meshes/abaqus/column.inp"));
  const auto before = window.document.drawable();

  Scene scene = window.document.scene();
  scene.regions = {{"Disc", GroupName{"DISC"}, {}, 0.01}};
  window.document.setScene(scene);
  window.finishFitting();
  CHECK(!before->model->mesh->cut);
  CHECK(window.document.drawable() == before);  // so the bodies move on
  CHECK(window.document.drawable()->model->nodes() == nodesOnReopening(window, home.path / "a.json"));
}

TEST_CASE("many edits that each bring new cells can all be undone") {
  const test::ScratchFolder home;
  test::HeadlessWindow window(home.path);
  Document& document = window.document;
  window.choose("beam");
  const Scene first = document.scene();
  constexpr int kEdits = 30;
  for (int edit = 1; edit <= kEdits; ++edit) {
    window.setAlpha(1 + 0.1 * edit);
    document.commitUndoStep();
    document.replaceCells(std::make_shared<const DrawableModel>(*document.drawable()), document.meshing());
  }
  for (int edit = 0; edit < kEdits; ++edit) document.undo();
  CHECK(document.scene() == first);
}

TEST_CASE("a bare mesh that is given its true size opens at that size, with a stiffness to suit") {
  const test::ScratchFolder home;
  test::HeadlessWindow window(home.path);
  const Document& document = window.document;
  window.open(writeBar(home.path));
  CHECK(document.view.sizeInDoubt);
  const double stiffness = document.spec(0).youngsModulus;
  window.loader.resize(document, 0.1);
  window.finishLoading();
  CHECK(document.drawable()->bounds.size().x == test::approx(0.2));
  CHECK(document.spec(0).youngsModulus == test::approx(stiffness / 10).epsilon(0.1));
  CHECK(!document.view.sizeInDoubt);
  CHECK(!document.modified());
}

TEST_CASE("what is discarded does not come along to the next model") {
  const test::ScratchFolder home;
  test::HeadlessWindow window(home.path);
  window.choose("beam");
  window.setAlpha(3);
  window.open(writeBar(home.path));
  REQUIRE(window.session.blocked());
  window.session.discardChanges();
  window.finishLoading();
  CHECK(window.document.title() == "bar.obj");
  CHECK(window.document.spec(0).alpha == 1);
  CHECK(!window.document.modified());
}

}  // namespace
}  // namespace elastune
