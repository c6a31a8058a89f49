#include "core/io/volume/vtk/vtk.h"

#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/io/volume/clean_mesh.h"
#include "core/io/volume/vtk/vtu.h"
#include "tests/core/io/file_texts.h"
#include "tests/refusal.h"
#include "tests/support.h"

using namespace elastune;
using test::replaced;

namespace {

std::string sample(const std::string& name) {
  return readFileBytes(test::fixture(name.ends_with("vtk") ? "fuzz/seeds/vtk" : "fuzz/seeds/vtu") / name);
}

Shape modelOf(const std::string& name, const std::string& bytes) {
  return cleanMesh(name.ends_with("vtk") ? parseVtk("a", bytes) : parseVtu("a", bytes), "a");
}

void checkEditIsRefused(const std::string& name, const std::string& from, const std::string& to,
                        const std::string& message) {
  std::string bytes = sample(name);
  bytes.replace(bytes.find(from), from.size(), to);
  test::checkRefusal([&] { modelOf(name, bytes); }, message);
}

}  // namespace

TEST_CASE("legacy VTK is read past its fields, metadata and attributes") {
  const Shape model = modelOf(".vtk", sample("counted.vtk"));
  CHECK(totalVolume(model.tets) == test::approx(2));
  CHECK(model.surface.triangles.size() == 14);
  CHECK(model.notes ==
        std::vector<std::string>{"Hexahedra, wedges and pyramids split into tets: 2.",
                                 "Points, lines and faces dropped: 1.",
                                 "Regions in the file: Region 1 (the body itself), Region 2."});
  const Shape grid = modelOf(".vtk", sample("structured.vtk"));
  CHECK(totalVolume(grid.tets) == test::approx(2));
  CHECK(grid.surface.triangles.size() == 20);
  CHECK(grid.notes.size() == 1);
}

TEST_CASE("a VTK wedge may wind either way") {
  for (const std::string corners : {"0 1 2 3 4 5", "0 2 1 3 5 4"}) {
    const Shape model = modelOf(".vtk",
                                "ASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 float\n"
                                "0 0 0 1 0 0 0 1 0 0 0 2 1 0 2 0 1 2\nCELLS 1 7\n6 " +
                                    corners + "\nCELL_TYPES 1\n13\n");
    CHECK(totalVolume(model.tets) == test::approx(1));
    CHECK(model.notes.size() == 1);
  }
}

TEST_CASE("the pieces of a VTU file are joined") {
  const Shape model = modelOf(".vtu", sample("pieces.vtu"));
  CHECK(model.tets.tets == std::vector<Tet>{{0, 1, 2, 3}, {0, 2, 1, 4}});
  CHECK(model.notes.back() == "Regions in the file: Region 1 (the body itself), Region 2.");
}

TEST_CASE("every kind of VTK dataset, cell and compression has its volume") {
  for (const auto& [name, volume] : {std::pair("regular.vtk", 2.0),
                                     {"rectilinear.vtk", 3},
                                     {"types-first.vtk", 2},
                                     {"linear-type.vtk", 2},
                                     {"polyhedra.vtk", 7},
                                     {"image.vti", 12},
                                     {"rectilinear.vtr", 2},
                                     {"structured.vts", 2},
                                     {"polyhedron.vtu", 2},
                                     {"shared-faces.vtu", 2},
                                     {"lz4.vtu", 2},
                                     {"lzma.vtu", 2},
                                     {"hidden.vtu", 2},
                                     {"string-material.vtu", 12}}) {
    const std::string file = name;
    INFO(file);
    const Shape model = modelOf(file, sample(file));
    CHECK(totalVolume(model.tets) == test::approx(volume));
    // One closed surface without holes, and so no crack: V − E + F = 2.
    CHECK(2 * model.surface.vertices.size() == model.surface.triangles.size() + 4);
  }
  CHECK(boundsOf(modelOf(".vti", sample("image.vti")).tets.vertices) == Box{{-2, 1, 5}, {0, 3, 8}});
}

TEST_CASE("hidden, refined and ghost cells are left out, and so are those of hidden points") {
  const auto volumeWith = [](const std::string& from, const std::string& to) {
    return totalVolume(modelOf(".vtu", replaced(sample("hidden.vtu"), from, to)).tets);
  };
  CHECK(volumeWith(">0 32", ">0 1") == test::approx(2));
  CHECK(volumeWith(">0 32", ">8 0") == test::approx(2));
  CHECK(volumeWith(">0 32", ">16 2") == test::approx(4));
  CHECK(volumeWith("0 32</DataArray></CellData>",
                   "0 0</DataArray></CellData><PointData>"
                   "<DataArray Name='vtkGhostType'>0 0 0 0 1 1 1 1 0 0 2 0</DataArray></PointData>") ==
        test::approx(2));
  checkEditIsRefused("hidden.vtu", ">0 32", ">32 32", "marked as hidden");
}

TEST_CASE("bad point or cell data, and a heading over several lines, refuse no mesh") {
  const std::string legacy = sample("counted.vtk");
  for (const std::string& bytes :
       {replaced(legacy, "POINTS 9 float", "POINTS\n9\nfloat"), replaced(legacy, "CELLS 3 19", "CELLS 3\n19"),
        replaced(legacy, "nan 1 1 1 1", ""), replaced(legacy, "flow float", "flow quaternion"),
        replaced(legacy, "POINT_DATA 9", "POINT_DATA many")}) {
    const Shape model = modelOf(".vtk", bytes);
    CHECK(totalVolume(model.tets) == test::approx(2));
    CHECK(model.groups.size() == 2);
  }
  CHECK(modelOf(".vtk", replaced(legacy, "default\n1 2 3", "default\n1"))
            .notes.back()
            .starts_with("Point or cell"));
  CHECK(modelOf(".vtu", replaced(sample("hidden.vtu"), ">0 32", ">0"))
            .notes.back()
            .starts_with("Point or cell"));
}

TEST_CASE("VTK text reads the same with CRLF and as UTF-16") {
  for (const std::string name : {"counted.vtk", "pieces.vtu", "inline.vtu", "base64-zlib.vtu"}) {
    std::string windows = "\xEF\xBB\xBF";
    std::string wide = "\xFF\xFE";
    for (const char c : sample(name)) {
      windows += c == '\n' ? "\r\n" : std::string(1, c);
      wide += {c, '\0'};
    }
    const Shape clean = modelOf(name, sample(name));
    for (const std::string& bytes : {windows, wide}) {
      const Shape model = modelOf(name, bytes);
      CHECK(model.tets.vertices == clean.tets.vertices);
      CHECK(model.tets.tets == clean.tets.tets);
      CHECK(model.notes == clean.notes);
    }
  }
}

TEST_CASE("bad legacy VTK is refused with its place") {
  const std::string name = "counted.vtk";
  checkEditIsRefused(name, "0.5 0.5 4", "0.5 nan 4", "a, line 13: expected a coordinate");
  checkEditIsRefused(name, "7 6 8", "7 6 9", "line 25: a cell uses point 9");
  checkEditIsRefused(name, "CELLS 3 19", "CELLS 3 20", "line 23: CELLS states 20 values but has 19");
  checkEditIsRefused(name, "11 14 5", "11 10 5", "line 28: cell 1 is of type 10, which cannot have 5");
  checkEditIsRefused(name, "11 14 5", "11 42 5", "a polyhedron, but does not list its faces");
  checkEditIsRefused(name, "11 14 5", "11 41 5", "a convex point set");
  checkEditIsRefused("regular.vtk", "3 2 2", "300 200 200", "Threshold or Contour");
  checkEditIsRefused(name, "11 14 5", "11 14 5 5", "line 28: there are more values");
  checkEditIsRefused(name, "POINTS 9", "POINTS 999999999", "line 11: the number of points is");
  checkEditIsRefused(name, "UNSTRUCTURED_GRID", "MULTIBLOCK", "line 4: expected one grid");
  checkEditIsRefused("structured.vtk", "3 2 2", "3 2 20000000", "line 5: DIMENSIONS");
  checkEditIsRefused("binary-5.1.vtk", "POINTS 5", "POINTS 20000000", "a, byte ");
}

TEST_CASE("bad VTU is refused with its place") {
  checkEditIsRefused("pieces.vtu", "0 2 0 0 0 3", "0 2 0 0 0 inf", "a, line 9: expected a coordinate");
  checkEditIsRefused("pieces.vtu", "0 1 2 3", "0 1 2 4", "line 12: a cell uses point 4");
  checkEditIsRefused("pieces.vtu", "0 1 2 3", "0 1 2", "line 12: the array has 3 values where 4");
  checkEditIsRefused("pieces.vtu", "</VTKFile>", "", "the XML is damaged or cut short");
  checkEditIsRefused("pieces.vtu", "\"UnstructuredGrid", "\"PUnstructuredGrid", "Merge Blocks");
  checkEditIsRefused("raw.vtu", "</AppendedData>", "", "ends inside its appended data");
  checkEditIsRefused("raw.vtu", "offset=\"16", "offset=\"99999", "line 8: the array's data ends too early");
  checkEditIsRefused("raw-zlib.vtu", "ZLib", "Zstd", "expected compressor vtkZLibDataCompressor");
  for (const char* other : {"LZ4", "LZMA"}) checkEditIsRefused("raw-zlib.vtu", "ZLib", other, "a, line ");
  std::string damaged = sample("raw-zlib.vtu");
  damaged[damaged.rfind("x\x9C") + 1] = 'x';
  test::checkRefusal([&] { modelOf(".vtu", damaged); }, "compressed data is damaged");
  checkEditIsRefused("raw-zlib.vtu", "Points=\"5", "Points=\"20000000", "has 120 bytes where 480000000");
  checkEditIsRefused("inline.vtu", "Points=\"5", "Points=\"20000001", "line 3: NumberOfPoints is");
}

TEST_CASE("public VTK files have their measured volumes" * doctest::test_suite(test::kPublicData)) {
  for (const auto& [name, volume] : {std::pair("vtk/cut-cylinder.vtk", 0.168394197),
                                     {"vtk/multi_material_cylinder_plate.vtk", 0.0018225},
                                     {"vtk/CylinderQuadratic.vtk", 3.05608209e-05},
                                     {"vtk/notch_stress_fixed.vtk", 0.000384866046},
                                     {"vtu/QuadraticTetra.vtu", 8},
                                     {"vtu/hexahedron_zlib.vtu", 1},
                                     {"vtu/hexahedron_inline_binary.vtu", 1}}) {
    const auto path = test::publicData(std::string("volume/") + name);
    CHECK(totalVolume(readMeshFile(path).tets) / volume == test::approx(1));
  }
}

TEST_CASE("legacy VTK may give an extent, bytes as colours, and a bad face beside its solids") {
  const std::string grid =
      "ASCII\nDATASET RECTILINEAR_GRID\nEXTENT 1 3 0 1 0 1\nX_COORDINATES 3 float 0 1 2\nY_COORDINATES 2 "
      "float 0 1\nZ_COORDINATES 2 float 0 1\n";
  CHECK(totalVolume(modelOf(".vtk", grid).tets) == test::approx(2));
  CHECK(totalVolume(modelOf(".vtk", grid + "CELL_DATA 2\nCOLOR_SCALARS vtkGhostType 1\n0 0.12549\n").tets) ==
        test::approx(1));
  CHECK(totalVolume(modelOf(".vtk",
                            "ASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 0 2 0 0 0 "
                            "3\nCELLS 2 9\n4 0 1 2 3 3 0 1 9\nCELL_TYPES 2\n10 5\n")
                        .tets) == test::approx(1));
}

TEST_CASE("cells that share no points are welded within and across the pieces of a VTU file") {
  const auto piece = [](const std::string& x) {
    return R"(<Piece NumberOfPoints="8" NumberOfCells="2"><Points><DataArray type="Float32" NumberOfComponents="3">0 0 0 )" +
           x + " 0 0 0 1 0 0 0 1 0 0 0 " + x + R"( 0 0 0 1 0 0 0 -1</DataArray></Points><Cells>
      <DataArray type="Int32" Name="connectivity">0 1 2 3 4 5 6 7</DataArray>
      <DataArray type="Int32" Name="offsets">4 8</DataArray>
      <DataArray type="Int32" Name="types">10 10</DataArray></Cells></Piece>)";
  };
  const Shape model = modelOf(
      ".vtu", "<VTKFile><UnstructuredGrid>" + piece("1") + piece("-1") + "</UnstructuredGrid></VTKFile>");
  CHECK(model.tets.vertices.size() == 6);
  CHECK(model.surface.triangles.size() == 8);
}

TEST_CASE("voxels with label 0 are empty, and the other labels are regions") {
  const std::string grid = "ASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 5 2 2\nSPACING 2 1 1\n";
  const auto withCells = [&](const std::string& name, const std::string& values) {
    return modelOf(".vtk", grid + "CELL_DATA 4\nSCALARS " + name + " float\nLOOKUP_TABLE default\n" + values);
  };
  for (const std::string name : {"label", "Segmentation", "ImageScalars"}) {
    const Shape model = withCells(name, "0 7 7 3");
    CHECK(totalVolume(model.tets) == test::approx(6));
    CHECK(boundsOf(model.tets.vertices).low.x == 2);
    CHECK(model.notes.back() == "Regions in the file: Region 7 (the body itself), Region 3.");
  }
  // Materials may count from 0, and a measured field is no label.
  CHECK(totalVolume(withCells("material", "0 7 7 3").tets) == test::approx(8));
  CHECK(totalVolume(withCells("pressure", "0 7 7 3").tets) == test::approx(8));
  CHECK(totalVolume(withCells("scalars", "0 0.5 7 3").tets) == test::approx(8));
  test::checkRefusal([&] { withCells("label", "0 0 0 0"); }, "label 0");
}

TEST_CASE("a label on a grid's point stands for the voxel around it") {
  const std::string labels = "0 1 2 0 0 0 0 0 0 0 0 0";
  const std::string data = "POINT_DATA 12\nSCALARS scalars short\nLOOKUP_TABLE default\n" + labels;
  for (const auto& [name, bytes] : std::vector<std::pair<std::string, std::string>>{
           {".vtk", "ASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 2\nSPACING 2 1 1\n" + data},
           {".vtk",
            "ASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS 3 2 2\nX_COORDINATES 3 float\n0 2 4\n"
            "Y_COORDINATES 2 float\n0 1\nZ_COORDINATES 2 float\n0 1\n" +
                data},
           {".vti",
            R"(<VTKFile type="ImageData"><ImageData Spacing="2 1 1"><Piece Extent="0 2 0 1 0 1"><PointData>
              <DataArray type="UInt8" Name="Labels" format="ascii">)" +
                labels + "</DataArray></PointData></Piece></ImageData></VTKFile>"}}) {
    const Shape model = modelOf(name, bytes);
    CHECK(boundsOf(model.tets.vertices).low == Vec3{1, -0.5, -0.5});
    CHECK(boundsOf(model.tets.vertices).high == Vec3{5, 0.5, 0.5});
    CHECK(model.groups.size() == 2);
  }
}
