#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/mesh/cells/cell_mesh.h"
#include "core/mesh/tet_mesh.h"

namespace elastune {

/// Values to write with a mesh: `components` in a row for each vertex, or for each tet.
struct MeshField {
  std::string name;
  std::vector<double> values;
  int components = 1;
  bool integral = false;  ///< the values are whole numbers, and are written as such
};

/// One file of a ParaView collection.
struct TimedFile {
  double time = 0;
  std::string name;  ///< relative to the collection
};

// Each of these is a whole file, whose numbers read back exactly.

/// A mesh with partly filled tets gets the further cell field `fill`.
std::string formatVtu(const TetMesh& mesh, const std::vector<MeshField>& vertexFields = {},
                      std::vector<MeshField> tetFields = {});
/// Cut cells get the further cell field `fill`. A node that hangs on a larger cell is written as a point of
/// its own. `nodeField` has one component.
std::string formatVtu(const CellMesh& mesh, const std::vector<Vec3>& displacement, const MeshField& nodeField,
                      std::vector<MeshField> cellFields);
std::string formatLegacyVtk(const TetMesh& mesh, const std::vector<MeshField>& vertexFields,
                            const std::vector<MeshField>& tetFields);
std::string formatObj(const std::vector<Vec3>& vertices, const std::vector<Triangle>& triangles);
std::string formatPvd(const std::vector<TimedFile>& files);

/// Returns the path's extension in lower case. Throws InputError unless it is one of `extensions` and the
/// path's folder exists, so that a slip shows before the work is done.
std::string checkOutputPath(const std::filesystem::path& path, const std::vector<std::string>& extensions);

}  // namespace elastune
