#pragma once

#include <functional>

#include "app/commands/output.h"
#include "app/commands/progress_line.h"
#include "core/material/material.h"
#include "core/sim/converged/convergence.h"
#include "core/sim/open/open.h"

namespace elastune {

/// What a command found for one of a scene's materials.
struct ReportEntry {
  bool converged = true;
  std::vector<Row> rows;  ///< pairs of label and value, for the material's column
  std::vector<std::string> warnings;
  Convergence convergence;  ///< at least its model
};

/// Computes one material's ReportEntry, and adds its keys to the JSON object.
using MaterialReporter = std::function<ReportEntry(const Material&, Json&)>;

/// Opens the command's SCENE and prints its notes. Throws InputError.
LoadedScene openScene(const Arguments& arguments);
/// The same for a Converger. The scene may have no cells yet. With --refine its tolerance is at most 1%.
LoadedScene openToConverge(const Arguments& arguments);
/// Does --refine for time steps, which keep one mesh. Returns the JSON that says so.
Json refineForSteps(LoadedScene& loaded);

/// Adds "error" to the JSON and a row for it, and a warning if it is over the tolerance. Returns whether it
/// is within. Its notes are added too, and printed after `subject`.
bool reportError(const Convergence& convergence, const std::string& subject, Json& json,
                 std::vector<Row>& rows, std::vector<std::string>& warnings);

/// If the scene has linear tets, says that they are stiff and how to check.
void noteLinearTets(const Scene& scene);

/// Runs `report` for each of the scene's materials, and prints them side by side, with `json` at the top.
/// After Ctrl+C it prints those that are done. Returns the exit status. Throws InputError, naming the file,
/// or Cancelled.
int reportScene(const Arguments& arguments, const LoadedScene& loaded, const MaterialReporter& report,
                Json json);

}  // namespace elastune
