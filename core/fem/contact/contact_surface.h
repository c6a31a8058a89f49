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

  /// Consecutive points, of which none is farther than `radius` from the first.
  struct Site {
    int first = 0, end = 0;
    double radius = 0;   ///< m
    double spacing = 0;  ///< m: about the distance between the nodes there
  };
  /// Likewise, the consecutive sites of one cell.
  struct Cluster {
    int first = 0, end = 0;
    int middle = 0;  ///< a point
    double radius = 0;
    std::vector<int> nodes;  ///< that its points follow
    double gain = 0;         ///< the largest sum of the sizes of one point's weights
  };

  /// `held` has, per surface vertex, the axes that pins hold. No obstacle pushes a point along those.
  ContactSurface(const Model& model, const std::vector<Axes>& held);

  Vec3 positionOf(int point, const Field& displacement) const {
    return rest_[point] + motionOf(point, displacement);
  }
  Vec3 motionOf(int point, const Field& field) const {
    return weights_.sum(point, [&](int node) { return vectorAt(field, node); });
  }
  /// Per point, its weights on the nodes.
  const SparseRows& weights() const { return weights_; }
  int middleOf(int site) const { return sites_[site].first; }
  double spacingOf(int site) const { return sites_[site].spacing; }
  const std::vector<Site>& sites() const { return sites_; }
  const std::vector<Cluster>& clusters() const { return clusters_; }
  bool canBePushed(int point, const Vec3& normal) const;

 private:
  void addCluster(int firstSite, int endSite);

  std::vector<Vec3> rest_;
  std::vector<Axes> held_;
  SparseRows weights_;
  std::vector<Site> sites_;
  std::vector<Cluster> clusters_;
};

}  // namespace elastune
