#pragma once

#include "core/sim/live/snapshot.h"

namespace elastune {

/// How the window names and explains a tool.
struct ToolEntry {
  Tool tool;
  const char* title;
  const char* key;      ///< one capital or digit, which is also its GLFW code
  const char* detail;   ///< for the picker
  const char* gesture;  ///< for the status bar, with `effect`
  const char* effect;
};

constexpr std::array<ToolEntry, 6> kTools = {{
    {Tool::Pull, "Pull", "1", "Take hold of a spot and move it", "Drag a body", "pull"},
    {Tool::Poke, "Poke", "2", "Push a ball into the surface", "Drag from a spot", "push the ball in"},
    {Tool::Press, "Press", "3", "Lower a plate onto the body", "Drag a body down", "lower the plate"},
    {Tool::Twist, "Twist", "4", "Turn a spot like a knob", "Drag a spot sideways", "twist"},
    {Tool::Pose, "Pose", "5", "Move a spot; the material follows", "Drag a spot to where it should rest",
     "tune the material"},
    {Tool::Drop, "Drop", "D", "Lift the pins and let both fall", "D", "drop"},
}};

constexpr const ToolEntry& entryOf(Tool tool) { return kTools.at(static_cast<size_t>(tool)); }

}  // namespace elastune
