#pragma once

#include <span>

#include "core/fem/contact/obstacle.h"
#include "core/fem/field.h"
#include "core/model/model.h"

namespace elastune {

/// The points at which a body meets obstacles: the vertices of its drawn surface, and more on large
/// triangles. They are grouped into sites about as far apart as the nodes, since the mesh cannot rest on many
/// more points than it has nodes.
class ContactSurface {
 public:
  using Axes = std::array<bool, 3>;

  /// The deepest point of one site.
  struct Overlap {
    int site = 0;
    int point = 0;
    double gap = 0;        ///< m; negative inside the obstacle
    double middleGap = 0;  ///< m: the same for the site's middle point
  };

  /// `held` has, per surface vertex, the axes that pins hold. No obstacle pushes a point along those.
  ContactSurface(const Model& model, const std::vector<Axes>& held);

  /// Of each site that comes nearer to the obstacle than `below`. `stretch` is the body's largest.
  std::vector<Overlap> overlaps(const Obstacle& obstacle, const Field& displacement, double stretch,
                                double below) const;
  /// The deepest of all. Its gap is infinite if pins hold the whole surface.
  Overlap nearest(const Obstacle& obstacle, const Field& displacement, double stretch) const;

  Vec3 positionOf(int point, const Field& displacement) const {
    return rest_[point] + motionOf(point, displacement);
  }
  Vec3 motionOf(int point, const Field& field) const {
    return weights_.sum(point, [&](int node) { return vectorAt(field, node); });
  }
  /// Per point, its weights on the nodes.
  const SparseRows& weights() const { return weights_; }
  int middleOf(int site) const { return sites_[site].first; }
  /// m: about the distance between the nodes at a site.
  double spacingOf(int site) const { return sites_[site].spacing; }

 private:
  /// Consecutive points, of which none is farther than `radius` from the first.
  struct Site {
    int first = 0, end = 0;
    double radius = 0;
    double spacing = 0;
  };
  /// Likewise, the consecutive sites of one cell.
  struct Cluster {
    int first = 0, end = 0;
    int middle = 0;  ///< a point
    double radius = 0;
  };

  void addCluster(int firstSite, int endSite);
  bool canBePushed(int point, const Vec3& normal) const;

  std::vector<Vec3> rest_;
  std::vector<Axes> held_;
  SparseRows weights_;
  std::vector<Site> sites_;
  std::vector<Cluster> clusters_;
};

}  // namespace elastune
