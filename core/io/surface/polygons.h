#pragma once

#include <optional>
#include <vector>

#include "core/io/scanner.h"

namespace elastune {

/// Limits the time to triangulate a polygon, which grows faster than its number of corners.
constexpr int kMaxPolygonCorners = 10'000;

/// The checked geometry of a surface file. Assimp alone takes the simple formats on trust: it allocates what
/// a header asks for, reads past bad numbers and indices, and names no line.
struct Polygons {
  std::vector<Vec3> vertices;
  std::vector<int> corners;  ///< of one face after another, as indices into `vertices`
  std::vector<size_t> ends;  ///< per face, where its corners end
  size_t dropped = 0;        ///< points and lines
  std::vector<std::string> notes;
  std::optional<double> unit;  ///< metres per unit of `vertices`, if the file states it

  void addVertex(const Vec3& vertex, const Scanner& scanner);
  /// Fails unless `number` is one of `count` vertices that are numbered from `first`.
  void addCorner(std::int64_t number, int first, std::int64_t count, const Scanner& scanner);
  /// Makes a face of the corners added since the last one, or drops them if they are fewer than three.
  void endFace(const Scanner& scanner);
};

/// Scanner::point, but it refuses a comma: taken for a separator, that would make two numbers of 0,5.
Vec3 pointWithoutCommas(Scanner& scanner);

// Each takes a file's name and bytes, and throws InputError with the line or byte.
Polygons scanObj(const std::string& fileName, std::string_view bytes);
Polygons scanOff(const std::string& fileName, std::string_view bytes);
Polygons scanStl(const std::string& fileName, std::string_view bytes);
Polygons scanPly(const std::string& fileName, std::string_view bytes);

}  // namespace elastune
