#include <doctest/doctest.h>

#include <cmath>

#include "ui/curves/curve_comparison.h"
#include "ui/curves/drag_trace.h"
#include "ui/widgets/plot_ticks.h"

namespace elastune {
namespace {

std::string ticksAsText(double low, double high, int most, const std::string& unit) {
  const Ticks ticks = roundTicks(low, high, most, unit);
  std::string text;
  for (const Tick& tick : ticks.marks) text += tick.text + " ";
  return text + ticks.unit;
}

CurveComparison againstCorotational(const MaterialSpec& spec) {
  return {Material({.family = "corotational"}), Material(spec), LoadCase::Uniaxial, {0.5, 2}};
}

TEST_CASE("ticks are round and count in a fitting unit") {
  CHECK(ticksAsText(-2.3e5, 4.1e5, 5, "Pa") == "−200 0 200 400 kPa");
  CHECK(ticksAsText(0, 0.03, 3, "m") == "0 10 20 30 mm");
  CHECK(ticksAsText(0.9, 1.1, 4, "") == "0.9 0.95 1 1.05 1.1 ");
  CHECK(ticksAsText(0, 4000, 2, "%") == "0 2000 4000 %");
  CHECK(ticksAsText(1, 1, 5, "N") == "N");
  CHECK(ticksAsText(0, NAN, 5, "N") == "N");
}

TEST_CASE("a series is read between its points, but not across a gap") {
  PlotSeries series{.points = {{0, 0}, {2, 10}, {3, NAN}, {4, 1}}};
  CHECK(readSeries(series, 0.5, 0).value_or(PlotPoint{}).y == 2.5);
  CHECK(!readSeries(series, 2.5, 1));
  CHECK(shownRange({.series = {series}}, &PlotPoint::y).high == 10.5);
  series.style = PlotSeries::Style::Dots;
  CHECK(readSeries(series, 2.9, 2).value_or(PlotPoint{}).y == 10);
  CHECK(!readSeries(series, 1, 0.5));
}

TEST_CASE("a comparison says where the sides agree, and has one linearization if they share it") {
  const CurveComparison stvk = againstCorotational({.family = "stvk"});
  CHECK(stvk.sentence() == "A and B agree within 5% from stretch 0.966 to 1.035.");
  CHECK(stvk.plot(CurveComparison::Shown::Stress).series.size() == 3);
  const CurveComparison stiffer = againstCorotational({.family = "stvk", .youngsModulus = 2e5});
  CHECK(stiffer.sentence() == "A and B differ by over 5% even under small loads.");
  CHECK(stiffer.plot(CurveComparison::Shown::Stress).series.size() == 4);
  CHECK(againstCorotational({.family = "corotational"}).sentence().ends_with("this whole range."));
}

TEST_CASE("a drag's trace counts from the grab, stays short, and lasts until the next drag") {
  DragTrace trace;
  Snapshot snapshot{.bodies = std::vector<BodyState>(2)};
  const auto pullTo = [&](double distance) {
    ++snapshot.serial;
    for (BodyState& body : snapshot.bodies) body.drag = {{}, {distance, -3, 0}, {2 * distance, 0, 0}};
    trace.record(&snapshot, true);
  };
  for (int i = 0; i <= 5000; ++i) pullTo(i);
  trace.record(&snapshot, false);
  const std::vector<PlotPoint> points = trace.plot().series.at(0).points;
  CHECK(points.size() <= DragTrace::kMaxPoints);
  CHECK(points.front().x == 0);
  CHECK(trace.csv().ends_with("\n5000,10000,5000,10000\n"));
  pullTo(1);
  pullTo(1);
  CHECK(!trace.hasData());
}

}  // namespace
}  // namespace elastune
