#include "core/fem/linear/panels.h"

#include <algorithm>

namespace elastune {

void PanelLayout::addSupernode(int columns, std::span<const int> supernodeRows) {
  const size_t firstRow = rows.size();
  const int height = static_cast<int>(supernodeRows.size());
  for (int row = 0; row < height; row += 3) rows.push_back(supernodeRows[row]);
  for (int first = 0; first < columns; first += kWidest) {
    const Panel& panel = panels.emplace_back(Panel{supernodeRows[first], std::min(kWidest, columns - first),
                                                   height - first, firstRow + first / 3, values});
    values += static_cast<size_t>(panel.paddedRows()) * panel.columns;
    mostRows = std::max(mostRows, panel.paddedRows());
  }
}

void PanelLayout::findUpdates() {
  for (int source = 0; source < std::ssize(panels); ++source) {
    const Panel& panel = panels[source];
    const auto rowAt = [&](int row) { return rows[panel.firstRow + row / 3]; };
    for (int first = panel.columns, end = first; first < panel.rows; first = end) {
      Panel& target = *(std::ranges::upper_bound(panels, rowAt(first), {}, &Panel::firstColumn) - 1);
      while (end < panel.rows && rowAt(end) < target.firstColumn + target.columns) end += 3;
      target.updates.push_back({source, first, end});
    }
  }
}

}  // namespace elastune
