#include "core/io/surface/collada/collada.h"

#include "core/io/surface/surface_file.h"
#include "core/io/text_file.h"
#include "core/mesh/surface_repair.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;

namespace {

/// A tet of 100 × 200 × 300 cm, z up.
const std::string kCollada = R"(<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="tet"><mesh>
  <source id="p"><float_array id="pa" count="12">0 0 0 100 0 0 0 200 0 0 0 300</float_array><technique_common>
    <accessor source="#pa" count="4" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
  </technique_common></source>
  <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
  <triangles count="4" material="m"><input semantic="VERTEX" source="#v" offset="0"/><p>0 2 1 0 1 3 0 3 2 1 2 3</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s">
  <node id="a"><instance_geometry url="#tet"/></node>
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>)";

/// Its one joint is bound at the origin, and its bind shape is doubled along x.
const std::string kColladaSkin = R"(<library_controllers><controller id="skin"><skin source="#tet">
  <bind_shape_matrix>2 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>
  <source id="j"><Name_array id="ja" count="1">bone</Name_array><technique_common>
    <accessor source="#ja" count="1"><param name="JOINT" type="name"/></accessor></technique_common></source>
  <source id="b"><float_array id="ba" count="16">1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</float_array><technique_common>
    <accessor source="#ba" count="1" stride="16"><param name="TRANSFORM" type="float4x4"/></accessor></technique_common></source>
  <source id="w"><float_array id="wa" count="1">1</float_array><technique_common>
    <accessor source="#wa" count="1"><param name="WEIGHT" type="float"/></accessor></technique_common></source>
  <joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
  <vertex_weights count="4"><input semantic="JOINT" source="#j" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>
    <vcount> 1 1 1 1</vcount><v> 0 0 0 0 0 0 0 0</v></vertex_weights>
</skin></controller></library_controllers>)";

void checkCollada(const std::string& text, double volume, const Box& bounds) {
  const Surface surface = parseSurfaceFile("a.xml", ".dae", text).surface;
  CHECK(enclosedVolume(surface) == test::approx(volume).epsilon(1e-6));
  CHECK(norm(boundsOf(surface.vertices).low - bounds.low) < 1e-6);
  CHECK(norm(boundsOf(surface.vertices).high - bounds.high) < 1e-6);
}

std::string withLibrary(const std::string& library) {
  return test::replaced(kCollada, "<library_visual_scenes>", library + "<library_visual_scenes>");
}

}  // namespace

TEST_CASE("Collada arrives in metres with y up") {
  const Box turned{{0, 0, -2}, {1, 3, 0}};
  checkCollada(kCollada, 1, turned);
  checkCollada(test::replaced(kCollada, R"(url="#tet"/>)", R"(url="#tet"><bind_material><technique_common>
    <instance_material symbol="m" target="#absent"><bind_vertex_input semantic="UV" input_semantic="TEXCOORD"/>
    </instance_material></technique_common></bind_material></instance_geometry>)"),
               1, turned);
  checkCollada(test::asWindowsText(kCollada), 1, turned);
  checkCollada(test::replaced(kCollada, "Z_UP", "Y_UP"), 1, {{}, {1, 2, 3}});
  checkCollada(
      withLibrary(R"(<library_animations><animation><sampler id="x"><input semantic="INPUT" source="absent"/>
    </sampler><channel source="#x" target="a/b"/></animation></library_animations>)"),
      1, turned);
}

TEST_CASE("a Collada file reports a unit only if it states one") {
  const std::string unitless = test::replaced(kCollada, R"(<unit meter="0.01"/>)", "");
  CHECK(parseSurfaceFile("a", ".dae", kCollada).unit == 1.0);
  CHECK(!scanCollada("a", unitless).unit);
  CHECK(scanCollada("a", test::replaced(unitless, "<mesh>", R"(<asset><unit meter="2"/></asset><mesh>)"))
            .unit == 1.0);
}

TEST_CASE("a nested Collada asset holds for all that its element holds or instances") {
  const std::string node = R"(<node id="a">)", doubled = R"(<asset><unit meter="0.02"/></asset>)",
                    shift = "<translate>100 0 0</translate>";
  for (const std::string tag : {R"(<node id="a">)", R"(<visual_scene id="s">)", "<library_visual_scenes>",
                                R"(<geometry id="tet">)", "<library_geometries>"})
    checkCollada(test::replaced(kCollada, tag, tag + doubled), 8, {{0, 0, -4}, {2, 6, 0}});
  // A node's own transform is in its own unit, and a unit that is stated twice counts once.
  const std::string shifted = test::replaced(kCollada, node, node + doubled + shift);
  checkCollada(shifted, 8, {{2, 0, -4}, {4, 6, 0}});
  checkCollada(test::replaced(shifted, "<mesh>", doubled + "<mesh>"), 8, {{2, 0, -4}, {4, 6, 0}});
  checkCollada(test::replaced(shifted, "<mesh>", R"(<asset><unit meter="0.01"/></asset><mesh>)"), 1,
               {{2, 0, -2}, {3, 3, 0}});
  checkCollada(test::replaced(kCollada, node, node + "<asset><up_axis>Y_UP</up_axis></asset>"), 1,
               {{}, {1, 2, 3}});
  checkCollada(
      test::replaced(withLibrary(kColladaSkin), R"(<instance_geometry url="#tet"/>)",
                     doubled + R"(<instance_controller url="#skin"/><node sid="bone">)" + shift + "</node>"),
      16, {{2, 0, -4}, {6, 6, 0}});
}

TEST_CASE("a hidden Collada node is left out with its children") {
  const std::string two = test::replaced(kCollada, "</visual_scene>", R"(<node><translate>500 0 0</translate>
    <node><instance_geometry url="#tet"/></node>
    <extra><technique profile="FCOLLADA"><visibility>0.000000</visibility></technique></extra></node></visual_scene>)");
  checkCollada(two, 1, {{0, 0, -2}, {1, 3, 0}});
  checkCollada(test::replaced(two, "0.000000", "1.000000"), 2, {{0, 0, -2}, {6, 3, 0}});
}

TEST_CASE("a Collada skin is posed by its joints") {
  checkCollada(test::replaced(withLibrary(kColladaSkin), R"(<instance_geometry url="#tet"/></node>)",
                              R"(<instance_controller url="#skin"/></node>
                                 <node id="b1" sid="bone" type="JOINT"><scale>1 1 3</scale></node>)"),
               6, {{0, 0, -2}, {2, 9, 0}});
}

TEST_CASE(
    "each copy of a Collada skin follows its own skeleton, and a vertex without weights the bind shape") {
  const std::string rigs =
      test::replaced(withLibrary(kColladaSkin), R"(<instance_geometry url="#tet"/></node>)", R"(
    <instance_controller url="#skin"><skeleton>#b1</skeleton></instance_controller>
    <instance_controller url="#skin"><skeleton>#b2</skeleton></instance_controller></node>
    <node id="b1" sid="bone"/><node id="b2" sid="bone"><translate>500 0 0</translate></node>)");
  checkCollada(rigs, 4, {{0, 0, -2}, {7, 3, 0}});
  checkCollada(test::replaced(
                   test::replaced(rigs, "> 1 1 1 1<", ">0 0 0 0<"),
                   R"(<instance_controller url="#skin"><skeleton>#b1</skeleton></instance_controller>)", ""),
               2, {{0, 0, -2}, {2, 3, 0}});
}

TEST_CASE("a Collada rig goes where it is instanced, and a skin without its joints where its node is") {
  const std::string instance = R"(<instance_geometry url="#tet"/>)",
                    skinned = R"(<instance_controller url="#skin"/>)";
  const std::string rig =
      R"(<library_nodes><node id="rig"><node sid="bone"/>)" + skinned + "</node></library_nodes>";
  const std::string scale = "<scale>1 1 3</scale>";
  checkCollada(
      test::replaced(withLibrary(kColladaSkin + rig), instance, scale + R"(<instance_node url="#rig"/>)"), 6,
      {{0, 0, -2}, {2, 9, 0}});
  const std::string boneless = test::replaced(withLibrary(kColladaSkin), instance, scale + skinned);
  checkCollada(boneless, 6, {{0, 0, -2}, {2, 9, 0}});
  CHECK(scanCollada("a", boneless).notes.size() == 1);
}

TEST_CASE("a Collada morph is blended at its weights") {
  const size_t start = kCollada.find("<library_geometries>");
  const std::string wider = test::replaced(
      test::replaced(kCollada.substr(start, kCollada.find("<library_visual") - start), "\"tet\"", "\"wide\""),
      "100 0", "500 0");
  const std::string morphed =
      test::replaced(withLibrary(wider + R"(<library_controllers><controller id="m"><morph source="#tet">
    <source id="t"><IDREF_array>wide</IDREF_array></source><source id="w"><float_array>0.5</float_array></source>
    <targets><input semantic="MORPH_TARGET" source="#t"/><input semantic="MORPH_WEIGHT" source="#w"/></targets>
    </morph></controller></library_controllers>)"),
                     R"(instance_geometry url="#tet")", R"(instance_controller url="#m")");
  checkCollada(morphed, 3, {{0, 0, -2}, {3, 3, 0}});
  checkCollada(test::replaced(morphed, "0.5", "0"), 1, {{0, 0, -2}, {1, 3, 0}});
}

TEST_CASE("Collada's transforms apply from the last to the first") {
  const std::string upright = test::replaced(kCollada, "Z_UP", "Y_UP");
  const auto placed = [&](const std::string& transforms) {
    return test::replaced(upright, "<instance_geometry", transforms + "<instance_geometry");
  };
  checkCollada(placed("<rotate>0 0 2 90</rotate><translate>100 0 0</translate>"), 1, {{-2, 1, 0}, {0, 2, 3}});
  checkCollada(placed("<matrix>-2 0 0 100 0 1 0 0 0 0 1 0 0 0 0 1</matrix>"), 2, {{-1, 0, 0}, {1, 2, 3}});
  checkCollada(placed("<skew>45 0 1 0 1 0 0</skew>"), 1, {{}, {2, 2, 3}});
  checkCollada(placed("<lookat>100 0 0 0 0 0 0 1 0</lookat>"), 1, {{1, 0, -1}, {4, 2, 0}});
}

TEST_CASE("Collada's faces may take any form, and what does not shape them refuses nothing") {
  const std::string input = R"(<input semantic="VERTEX" source="#v" offset="0"/>)";
  const size_t start = kCollada.find("<triangles");
  const std::string triangles = kCollada.substr(start, kCollada.find("</mesh>") - start);
  for (const auto& [from, to] : std::vector<std::array<std::string, 2>>{
           {triangles, "<tristrips>" + input + "<p>0 2 1 3 0 2</p></tristrips>"},
           {triangles, "<trifans>" + input + "<p>0 2 1 3 2</p><p>1 2 3</p></trifans>"},
           {triangles, "<polylist>" + input + R"(<input semantic="NORMAL" source="#absent" offset="1"/>
              <vcount>3 3 3 3</vcount><p>0 4294967295 2 x 1 9 0 9 1 9 3 9 0 9 3 9 2 9 1 9 2 9 3 9</p></polylist>)"},
           {"100 0", "100,0 <!-- a --> 0"},
           {"0 2 1 0", "0 2 1 0.0"},
           {"0 0 300", "0 0 300 1.#QNAN 0 0"},
           {"</node>", "</node><node><scale>NaN 1 1</scale></node>"},
           {"</mesh>", "<lines>" + input + "<p>0 9</p></lines></mesh>"},
           {"<vertices", R"(<source id="n"><float_array>-1.#IND</float_array></source><vertices)"},
           {R"(<scene><instance_visual_scene url="#s"/></scene>)", ""},
           {R"(<instance_geometry url="#tet"/>)", ""}}) {
    INFO(to);
    checkCollada(test::replaced(kCollada, from, to), 1, {{0, 0, -2}, {1, 3, 0}});
  }
}

TEST_CASE("a Collada polygon keeps its holes") {
  // A square frame of 3 × 3 × 1 m.
  checkCollada(readFileBytes(test::fixture("fuzz/seeds/collada/frame.dae")), 8, {{}, {3, 3, 1}});
}

TEST_CASE("a part that a Collada file lacks is a note, and a fault names its line") {
  const std::string instance = R"(<instance_geometry url="#tet"/>)";
  CHECK(scanCollada("a", test::replaced(kCollada, instance, instance + R"(<instance_node url="b.dae#n"/>)"))
            .notes.size() == 1);
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"#tet", "b.dae#tet", "line 12: what this names is not a mesh in this file"},
           {instance, R"(<instance_node url="#a"/>)", "line 12: the nodes hold themselves"},
           {"0 2 1", "0 x 1", "line 9: a face's corner is not a vertex number"},
           {"0 2 1", "0 4 1", "line 9: a face uses vertex 4"},
           {"0 2 1", "0 2", "line 9: the list of corners ends within a face"},
           {"100 0", "nan 0", "line 12: vertex 1 of this mesh comes to lie at no finite position"},
           {"100 0", "1x 0", "line 5: expected a number"},
           {"</COLLADA>", "", "not valid XML"}}) {
    test::checkRefusal([text = test::replaced(kCollada, from, to)] { scanCollada("a", text); }, message);
  }
  Progress progress;
  progress.cancel();
  CHECK_THROWS_AS(scanCollada("a.dae", kCollada, &progress), Cancelled);
}
