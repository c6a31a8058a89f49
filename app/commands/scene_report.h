#pragma once

#include <functional>

#include "app/commands/output.h"
#include "app/commands/progress_line.h"
#include "core/material/material.h"
#include "core/sim/open/open.h"

namespace elastune {

/// What a command found for one of a scene's materials.
struct ReportEntry {
  bool converged = true;
  std::vector<Row> rows;  ///< pairs of label and value, for the material's column
  std::vector<std::string> warnings;
};

/// Computes one material's ReportEntry, and adds its keys to the JSON object.
using MaterialReporter = std::function<ReportEntry(const LoadedScene&, const Material&, Json&)>;

/// Opens the command's SCENE and prints its notes. Throws InputError.
LoadedScene openScene(const Arguments& arguments);

/// If the scene has linear tets, says that they are stiff and how to check.
void noteLinearTets(const Scene& scene);

/// Runs `report` for each of the scene's materials, after --refine, and prints them side by side. After
/// Ctrl+C it prints those that are done. Returns the exit status. Throws InputError, naming the file, or
/// Cancelled.
int reportScene(const Arguments& arguments, LoadedScene loaded, const MaterialReporter& report);

}  // namespace elastune
