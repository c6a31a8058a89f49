#include "ui/tabs/compare/comparison.h"
#include "core/sim/studies.h"
#include "tests/support.h"

#include <doctest/doctest.h>

#include "core/base/error.h"
#include "core/sim/run.h"

namespace elastune {
namespace {

Document beamDocument() {
  LoadedScene loaded{{.mesh = BoxSpec{{1, 0.25, 0.25}, {8, 2, 2}},
                      .density = 700,
                      .pins = {{Box{{0, 0, 0}, {0, 1, 1}}}},
                      .materials = {{"stvk", 2e5, 0.2}, {"stable-neo-hookean", 2e5, 0.2}}}};
  loaded.model = loadModel(loaded.scene);
  Document document;
  document.open({loaded, std::make_shared<DrawableModel>(loaded.model)});
  return document;
}

void finish(Comparison& comparison, Document& document) {
  for (comparison.update(document, true); comparison.matching() || comparison.modes.pending();
       comparison.update(document, true)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

TEST_CASE("a background job gives only its latest result, or its error") {
  BackgroundJob<int> job({});
  const auto outcome = [&] {
    for (;; std::this_thread::yield()) {
      if (auto finished = job.take()) return *finished;
    }
  };
  job.start([](Progress*) { return 1; }, std::chrono::hours(1));
  job.start([](Progress* progress) {
    for (;; std::this_thread::yield()) Progress::report(progress, 0);
    return 2;
  });
  job.start([](Progress*) { return 3; });
  CHECK(outcome().result == 3);
  CHECK_FALSE(job.pending());
  job.start([](Progress*) -> int { throw InputError("no"); });
  CHECK(outcome().error == "no");
}

TEST_CASE("the frequencies are each side's own, and are solved for only when ν changes") {
  Document document = beamDocument();
  Comparison comparison({});
  const auto checkFrequencies = [&] {
    for (int side = 0; side < kSides; ++side) {
      const std::vector<Mode> modes = vibrationModes(document.scene(), document.drawable()->model,
                                                     document.material(side), ModeStudy::kCount);
      for (size_t i = 0; i < modes.size(); ++i)
        CHECK(comparison.modes.frequencies(side).at(i) == test::approx(modes[i].frequency).epsilon(1e-7));
    }
  };
  finish(comparison, document);
  checkFrequencies();

  document.setMaterial(0, {"ogden", 9e5, 0.2, 3});
  comparison.update(document, true);
  CHECK_FALSE(comparison.modes.pending());
  checkFrequencies();

  document.setMaterial(1, {.youngsModulus = 9e5, .poissonRatio = 0.2, .normalize = false});
  finish(comparison, document);
  checkFrequencies();

  document.setMaterial(1, {.poissonRatio = 0.1, .normalize = false});
  finish(comparison, document);
  CHECK(comparison.modes.frequencies(1).empty());
  CHECK(comparison.modes.error(1) == "it is unstable at rest.");
}

TEST_CASE("a mode's shape takes the sign and the direction of its reference") {
  const std::vector<Mode> modes = {{1, {{0, 1, 0}}}, {1, {{0, 0, 1}}}, {2, {{1, 0, 0}}}};
  CHECK(norm(alignedShape(modes, 0, {{0.5, -0.6, 0.8}})[0] - Vec3{0, -0.6, 0.8}) < 1e-12);
  CHECK(alignedShape(modes, 2, {{-0.5, 1, 0}})[0] == Vec3{-1, 0, 0});
  CHECK(alignedShape(modes, 2, {{0, 1, 0}})[0] == Vec3{1, 0, 0});
}

TEST_CASE("matching and linearizing never change A") {
  Document document = beamDocument();
  const MaterialSpec raw{.youngsModulus = 2e5, .poissonRatio = 0.2, .normalize = false};
  document.setMaterial(0, raw);
  SUBCASE("match") {
    Comparison comparison({});
    comparison.startMatch(document);
    finish(comparison, document);
    CHECK(comparison.difference().matched);
  }
  SUBCASE("linearize") { Comparison::linearize(document); }
  CHECK(document.spec(0) == raw);
  CHECK(document.sidesMatch());
}

}  // namespace
}  // namespace elastune
