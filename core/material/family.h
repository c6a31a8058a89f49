#pragma once

#include <string>
#include <vector>

#include "core/material/material_spec.h"

namespace elastune {

struct ShapeKey {
  std::string key;
  std::string description;  ///< plain words, for a tooltip
  ShapeValue byDefault;     ///< its type is the key's type
  double low = 0;           ///< a useful slider range for a number, or for each entry of a list
  double high = 0;
};

/// What menus and commands need to know of a family.
struct Family {
  std::string name;       ///< as in files: "stable-neo-hookean"
  std::string title;      ///< "Stable Neo-Hookean"
  std::string group;      ///< families of one group are listed together
  std::string character;  ///< one line on how it behaves
  std::vector<ShapeKey> shape;
};

const std::vector<Family>& families();

/// Throws InputError, with the nearest known name, if there is no such family.
const Family& findFamily(const std::string& name);

}  // namespace elastune
