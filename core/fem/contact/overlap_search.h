#pragma once

#include "core/fem/contact/contact_surface.h"

namespace elastune {

/// The deepest point of one site.
struct Overlap {
  int site = 0;
  int point = 0;
  double gap = 0;        ///< m; negative inside the obstacle
  double middleGap = 0;  ///< m: the same for the site's middle point
};

/// Finds where one surface meets one obstacle. It remembers how clear each site was, and looks at its points
/// again only once they may have moved that far. The surface must outlive it.
class OverlapSearch {
 public:
  explicit OverlapSearch(const ContactSurface& surface);

  /// Of each site that comes nearer to the obstacle than its entry of `below`. `stretch` is the body's
  /// largest.
  std::vector<Overlap> overlaps(const Obstacle& obstacle, const Field& displacement, double stretch,
                                const std::vector<double>& below);
  /// The deepest of all. Its gap is infinite if pins hold the whole surface.
  Overlap nearest(const Obstacle& obstacle, const Field& displacement, double stretch);

 private:
  /// m: no point of a cluster has moved farther against the obstacle since this was last asked.
  double takeDrift(size_t cluster, const Field& displacement, const Vec3& origin);
  /// Its point is −1 if none that can be pushed is nearer than `below`.
  Overlap scan(int site, const Obstacle& obstacle, const Field& displacement, double below);

  const ContactSurface* surface_;
  // The last search, and in metres the least that the gaps were then.
  Obstacle obstacle_;
  Field displacement_;
  double reach_ = 0;  ///< the stretch that it allowed for
  std::vector<double> clusterGaps_;
  /// Per cluster, its nodes' displacement less the obstacle's place, when its sites were last looked at.
  std::vector<std::vector<Vec3>> seen_;
  std::vector<double> siteGaps_;  ///< m: the least that their gaps were then
};

}  // namespace elastune
