#include "ui/document.h"

#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/material/custom_energy.h"

namespace elastune {

Document::Document() {
  adopt({});
  original_ = scene_;
}

void Document::adopt(Scene scene) {
  if (scene.materials.empty()) scene.materials.emplace_back();
  if (scene.materials.size() == 1) scene.materials.push_back(scene.materials.front());
  std::vector<Material> materials;
  for (int side = 0; side < kSides; ++side) {
    try {
      const bool unchanged = !materials_.empty() && scene.materials[side] == spec(side);
      materials.push_back(unchanged ? materials_[side] : Material(scene.materials[side]));
    } catch (const InputError& error) {
      throw InputError(std::string("Material ") + kSideNames[side] + ": " + error.what());
    }
  }
  scene_ = std::move(scene);
  materials_ = std::move(materials);
}

void Document::open(OpenedScene opened) {
  adopt(std::move(opened.loaded.scene));
  original_ = scene_;
  drawable_ = std::move(opened.drawable);
  title_ = scene_.title.empty() ? std::move(opened.title) : scene_.title;
  linked_ = spec(0).youngsModulus == spec(1).youngsModulus && spec(0).poissonRatio == spec(1).poissonRatio;

  std::vector<std::string> notes = drawable_->model->notes;
  if (!scene_.description.empty()) notes.insert(notes.begin(), scene_.description);
  notes.insert(notes.end(), opened.loaded.notes.begin(), opened.loaded.notes.end());
  if (scene_.materials.size() > kSides) notes.emplace_back("The window shows the first two materials.");
  notice = {join(notes, "\n")};
  noticeIsRefusal_ = false;
}

bool Document::setScene(Scene scene) {
  try {
    adopt(std::move(scene));
  } catch (const InputError& error) {
    refuse(error.what());
    return false;
  }
  if (std::exchange(noticeIsRefusal_, false)) notice = {};
  return true;
}

void Document::refuse(const std::string& reason) {
  notice = {reason, true};
  noticeIsRefusal_ = true;
}

bool Document::setMaterial(int side, const MaterialSpec& spec) {
  Scene scene = scene_;
  scene.materials[side] = spec;
  if (linked_) {
    scene.materials[1 - side].youngsModulus = spec.youngsModulus;
    scene.materials[1 - side].poissonRatio = spec.poissonRatio;
  }
  return setScene(std::move(scene));
}

bool Document::setFamily(int side, const std::string& family) {
  MaterialSpec changed = spec(side);
  if (changed.family != family) changed.shape.clear();
  changed.family = family;
  if (!isCustom(changed)) changed.custom = {};
  if (isCustom(changed) && changed.custom.energy.empty())
    changed.custom = exampleEnergy(material(side).lame());
  return setMaterial(side, changed);
}

void Document::swapSides() {
  Scene scene = scene_;
  std::swap(scene.materials[0], scene.materials[1]);
  setScene(std::move(scene));
}

void Document::setLinked(bool linked) {
  linked_ = linked;
  if (linked && !setMaterial(0, spec(0))) linked_ = false;
}

void Document::setGravity(bool on) {
  Scene scene = scene_;
  const Vec3 gravity = original_.gravity == Vec3{} ? Scene().gravity : original_.gravity;
  scene.gravity = on ? gravity : Vec3{};
  setScene(std::move(scene));
}

void Document::addLoad(const HeldLoad& load) {
  Scene scene = scene_;
  scene.loads.push_back(load);
  setScene(std::move(scene));
}

void Document::removeLoad(size_t index) {
  Scene scene = scene_;
  scene.loads.erase(scene.loads.begin() + static_cast<std::ptrdiff_t>(index));
  setScene(std::move(scene));
}

void Document::removeLoads() {
  Scene scene = scene_;
  scene.loads.clear();
  setScene(std::move(scene));
}

bool Document::sidesMatch() const {
  const Lame a = material(0).lame(), b = material(1).lame();
  return std::abs(a.mu - b.mu) <= 1e-6 * a.mu &&
         std::abs(a.lambda - b.lambda) <= 1e-6 * (a.mu + std::abs(a.lambda));
}

}  // namespace elastune
