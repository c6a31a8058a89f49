#include "ui/bars/file_menu.h"

#include <GLFW/glfw3.h>

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/io/mesh_file.h"
#include "core/io/text_file.h"
#include "core/scene/file/scene_file.h"
#include "core/scene/fitting/measurements.h"
#include "core/sim/output/export_frames.h"
#include "core/system/desktop.h"
#include "ui/actions.h"
#include "ui/widgets/shortened.h"

namespace elastune {
namespace {

namespace fs = std::filesystem;

constexpr float kMenuWidth = 300;  // in units of the layout

/// One line of the menu, with `detail` at its right end.
bool entry(Context& ui, const std::string& name, const std::string& text, const std::string& detail = {},
           bool enabled = true, const std::string& tip = {}) {
  const float left = ImGui::GetCursorPosX(), width = ui.px(kMenuWidth);
  const bool picked = ImGui::Selectable(("##" + name).c_str(), false,
                                        enabled ? 0 : ImGuiSelectableFlags_Disabled, {width, 0});
  nameItem(ui, "fileMenu." + name, tip);
  const float detailWidth = textWidth(detail, ui.theme.small);
  ImGui::SameLine(left);
  label(shortened(text, width - detailWidth - ui.px(12)),
        enabled ? colours::kText : mix(colours::kMuted, colours::kPanel, 0.3));
  ImGui::SameLine(left + width - detailWidth);
  label(detail, colours::kMuted, ui.theme.small);
  return picked;
}

/// In UTF-8, which is all that a text field can hold.
std::string suggestedStem(const Document& document) {
  if (!document.file().empty()) return decodeText(document.file().stem().string());
  if (const auto* mesh = std::get_if<FileMesh>(&document.scene().mesh))
    return decodeText(mesh->path.stem().string());
  std::string stem = lowercase(document.title());
  std::ranges::replace_if(
      stem, [](char letter) { return letter == ' ' || letter == '/'; }, '-');
  return stem;
}

void askToExport(Context& ui, Exporter& exporter, const std::string& extension, bool sequence) {
  const auto warnedOf = std::make_shared<fs::path>();
  ui.files.askToSave(sequence ? "Record both bodies" : "Export both bodies",
                     suggestedStem(ui.document) + extension,
                     [&exporter, sequence, warnedOf](Context& later, const fs::path& path) {
                       const std::vector<fs::path> existing =
                           filesInTheWay(path, kSides, sequence ? Exporter::kMaxFrames : 0);
                       if (!existing.empty() && std::exchange(*warnedOf, path) != path)
                         throw InputError(existing.front().filename().string() +
                                          " exists already. Save again to replace it.");
                       if (later.snapshot == nullptr || later.loader.fittingCells())
                         throw InputError("The bodies are not ready yet. Try again in a moment.");
                       if (sequence) {
                         exporter.startRecording(path, later.document, *later.snapshot);
                       } else {
                         exporter.exportOnce(path, later.document, *later.snapshot);
                       }
                     });
}

std::string chord(const std::string& keys) { return kShortcutKeyName + ("+" + keys); }

bool isCommandChord(int modifiers) {
  return (modifiers & (kUsesCommandKey ? GLFW_MOD_SUPER : GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0 &&
         (modifiers & GLFW_MOD_ALT) == 0;
}

bool canUndo(const Context& ui) { return ui.document.canUndo() || ui.loader.remodelling(); }

void moveInHistory(Context& ui, bool forward) {
  const bool undoesRemodelling = !forward && ui.loader.remodelling();
  ui.loader.cancel();  // a pending load started from the state that is being left
  if (!undoesRemodelling) forward ? ui.document.redo() : ui.document.undo();
}

}  // namespace

std::vector<std::string> meshFileExtensions() {
  std::vector<std::string> extensions;
  for (const MeshFormat& format : meshFormats()) extensions.emplace_back(format.extension);
  return extensions;
}

fs::path fileToOpen(const std::vector<fs::path>& dropped) {
  return std::ranges::min(dropped, {}, [](const fs::path& file) {
    return std::tuple(!namesScene(file), meshFormatOf(file) == nullptr, !namesLabFile(file));
  });
}

void FileMenu::open(Context& ui) {
  std::vector<std::string> extensions = meshFileExtensions();
  extensions.emplace_back(".json");
  extensions.insert(extensions.end(), labFileExtensions().begin(), labFileExtensions().end());
  if (!session_.recentFiles().empty()) ui.files.startIn(session_.recentFiles().front().parent_path());
  ui.files.askToOpen("Open a scene, a mesh or a lab file", std::move(extensions),
                     [](Context& later, const fs::path& path) {
                       if (namesLabFile(path))
                         return addMeasurement(later.document, later.widgets, path, likelyTest(path));
                       later.loader.openFile(path);
                     });
}

void FileMenu::saveAs(Context& ui) {
  if (!ui.document.drawable()) return;
  const auto* mesh = std::get_if<FileMesh>(&ui.document.scene().mesh);
  fs::path beside = ui.document.file().empty() && mesh != nullptr ? mesh->path : ui.document.file();
  if (beside.empty() && !session_.recentFiles().empty()) beside = session_.recentFiles().front();
  if (!beside.empty()) ui.files.startIn(beside.parent_path());
  ui.files.askToSave("Save the scene", suggestedStem(ui.document) + ".json",
                     [this](Context&, const fs::path& path) {
                       conflict_ = session_.conflictAt(path);
                       if (conflict_ == SaveConflict::None) session_.saveAs(path);
                     });
}

void FileMenu::save(Context& ui) {
  saveDue_ = ui.loader.remodelling();
  if (saveDue_) return;
  if (ui.document.file().empty() || !saveProblem_.empty()) return saveAs(ui);
  conflict_ = session_.conflictAt(ui.document.file());
  if (conflict_ == SaveConflict::None) overwrite(ui);
}

void FileMenu::overwrite(Context& ui) {
  try {
    session_.saveAs(ui.document.file());
  } catch (const InputError& error) {
    saveProblem_ = error.what();
    ui.document.refuse("The scene was not saved. " + saveProblem_);
  }
}

void FileMenu::exportEntries(Context& ui) {
  const bool ready = ui.snapshot != nullptr;
  for (const bool sequence : {false, true}) {
    const std::string name = sequence ? "record." : "export.";
    const std::string text = sequence ? "Record a sequence as " : "Export this frame as ";
    if (entry(ui, name + "obj", text + "OBJ…", "Surface", ready))
      askToExport(ui, exporter_, ".obj", sequence);
    if (entry(ui, name + "vtu", text + "VTU…", "Stretch, stress", ready))
      askToExport(ui, exporter_, ".vtu", sequence);
  }
}

void FileMenu::recentEntries(Context& ui) {
  const std::vector<fs::path>& files = session_.recentFiles();
  if (files.empty()) return;
  divider(ui);
  label("Recent", colours::kMuted, ui.theme.bold);
  for (size_t index = 0; index < files.size(); ++index) {
    const fs::path& file = files[index];
    const std::string folder = shortened(file.parent_path().filename().string(), ui.px(100), ui.theme.small);
    if (entry(ui, "recent." + std::to_string(index), file.filename().string(), folder, true, file.string()))
      ui.loader.openFile(file);
  }
  if (entry(ui, "clearRecent", "Clear this list")) session_.clearRecentFiles();
}

void FileMenu::show(Context& ui) {
  if (!beginMenu(ui, "fileMenu", "File",
                 "Open, save, export and undo. You can also drop a file on the window."))
    return;
  ImGui::PushStyleColor(ImGuiCol_Separator, packed(colours::kRaised));
  const bool loaded = ui.document.drawable() != nullptr;
  if (entry(ui, "open", "Open…", chord("O"))) open(ui);
  if (entry(ui, "save", "Save", chord("S"), loaded)) save(ui);
  if (entry(ui, "saveAs", "Save as…", chord("Shift+S"), loaded)) saveAs(ui);
  recentEntries(ui);
  divider(ui);
  exportEntries(ui);
  divider(ui);
  if (entry(ui, "undo", "Undo", chord("Z"), canUndo(ui))) moveInHistory(ui, false);
  if (entry(ui, "redo", "Redo", chord("Shift+Z"), ui.document.canRedo())) moveInHistory(ui, true);
  divider(ui);
  if (entry(ui, "quit", "Quit", chord("Q"))) session_.askToQuit();
  ImGui::PopStyleColor();
  ImGui::EndPopup();
}

bool FileMenu::showRecording(Context& ui) {
  const std::optional<size_t> frames = exporter_.recordedFrames();
  if (!frames) return false;
  ImGui::PushStyleColor(ImGuiCol_Text, packed(colours::kError));
  const bool stop = ImGui::Button(("Stop recording (frame " + std::to_string(*frames) + ")###stop").c_str(),
                                  {ImGui::GetContentRegionAvail().x, 0});
  ImGui::PopStyleColor();
  nameItem(ui, "stopRecording",
           "Each time step is written as a frame. Time stands still while nothing moves.");
  if (stop) exporter_.stopRecording();
  return true;
}

bool FileMenu::worksWhileTyping(int key, int modifiers) {
  return isCommandChord(modifiers) && (key == GLFW_KEY_S || key == GLFW_KEY_O || key == GLFW_KEY_Q);
}

void FileMenu::handleShortcut(Context& ui, int key, int modifiers) {
  if (!isCommandChord(modifiers)) return;
  const bool shift = (modifiers & GLFW_MOD_SHIFT) != 0;
  if (key == GLFW_KEY_O) open(ui);
  if (key == GLFW_KEY_S) shift ? saveAs(ui) : save(ui);
  if (key == GLFW_KEY_Z && !shift && canUndo(ui)) moveInHistory(ui, false);
  if ((key == GLFW_KEY_Y || (key == GLFW_KEY_Z && shift)) && ui.document.canRedo()) moveInHistory(ui, true);
  if (key == GLFW_KEY_Q) session_.askToQuit();
}

}  // namespace elastune
