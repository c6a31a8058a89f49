#include "core/fem/elements/stiffness.h"

#include <cblas.h>

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "core/fem/elements/elasticity.h"
#include "core/fem/linear/blas.h"
#include "core/fem/linear/cholesky.h"

namespace elastune {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

Vector3d toEigen(const Vec3& v) { return {v.x, v.y, v.z}; }

/// A function of the stretches, from ten tape outputs.
struct Derivatives {
  double value;
  Vector3d first;
  Matrix3d second;

  explicit Derivatives(const double* v)
      : value(v[0]),
        first(v[1], v[2], v[3]),
        second{{v[4], v[5], v[6]}, {v[5], v[7], v[8]}, {v[6], v[8], v[9]}} {}
};

/// ∂²ψ/∂F² in the frames of the SVD, by its analytic eigensystem (Smith, de Goes and Kim 2019). With pi =
/// ∂ψ/∂si, the nine eigenvalues are the three of `scaling` = ∂²ψ/∂s² and, for each pair of stretches,
/// flip = (pi − pj) / (si − sj) and twist = (pi + pj) / (si + sj).
struct Tangent {
  Matrix3d scaling;
  Matrix3d mean = Matrix3d::Zero();      ///< (flip + twist) / 2
  Matrix3d contrast = Matrix3d::Zero();  ///< (flip − twist) / 2
};

Tangent tangentOf(const Vec3& s, const Derivatives& psi, Curvature curvature) {
  constexpr double kEqual = 1e-6;
  Tangent tangent{psi.second};
  const Matrix3d& h = psi.second;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    double flip = std::abs(s[i] - s[j]) < kEqual ? (h(i, i) + h(j, j)) / 2 - h(i, j)
                                                 : (psi.first[i] - psi.first[j]) / (s[i] - s[j]);
    double twist = (psi.first[i] + psi.first[j]) / std::max(s[i] + s[j], kEqual);
    if (curvature == Curvature::Projected) {
      flip = std::max(flip, 0.0);
      twist = std::max(twist, 0.0);
    }
    tangent.mean(i, j) = tangent.mean(j, i) = (flip + twist) / 2;
    tangent.contrast(i, j) = tangent.contrast(j, i) = (flip - twist) / 2;
  }
  const bool definite = h(0, 0) > 0 && h(0, 0) * h(1, 1) > h(0, 1) * h(0, 1) && h.determinant() > 0;
  if (curvature == Curvature::Projected && !definite) {
    Eigen::SelfAdjointEigenSolver<Matrix3d> eigen;
    eigen.computeDirect(h);
    tangent.scaling = eigen.eigenvectors() * eigen.eigenvalues().cwiseMax(0).asDiagonal() *
                      eigen.eigenvectors().transpose();
  }
  return tangent;
}

/// Sums a patch's matrix as Σ left × rightᵀ over pairs of vectors with three entries per node, in one dense
/// product.
class Assembler {
 public:
  Assembler(const Discretization& discretization, const Material& material, Curvature curvature,
            double viscosity, std::vector<double>& values)
      : values_(values),
        discretization_(discretization),
        pattern_(discretization.pattern()),
        tapes_(makeElementTapes(material, discretization, true)),
        curvature_(curvature),
        viscosity_(viscosity) {}

  void addPatch(const Patch& patch, const Field& displacement) {
    const ElementTapes& tapes = tapes_[patch.zone];
    const PatchShape shape = discretization_.shapeOf(patch);
    const std::vector<SignedSvd> svd = decomposePoints(patch, shape, displacement);
    const int points = static_cast<int>(svd.size()), count = static_cast<int>(patch.nodes.size());
    std::array<std::array<double, 20>, kMostPoints> outputs{};
    double volume = 0, strain = 0, spreadCubed = 0;
    for (int p = 0; p < points; ++p) {
      const Vec3& s = svd[p].s;
      (s.z < tapes.exactDownTo ? tapes.continued : tapes.exact).run({s.x, s.y, s.z}, outputs[p]);
      volume += shape.volumes[p];
      strain += shape.volumes[p] * outputs[p][10];
    }
    strain /= volume;
    for (int p = 0; p < points; ++p)
      spreadCubed += shape.volumes[p] / volume * std::pow(outputs[p][10] - strain, 3);
    std::array<double, 3> well{};
    tapes.well.run({strain, 0, 0}, well);

    // The last pairs are the patch's own terms, in the derivatives of mean c, of Σ spread stiffness × c, and
    // of mean J.
    left_.setZero(3 * count, 9 * points + 3);
    right_.resize(3 * count, 9 * points + 3);
    auto meanStrain = left_.col(9 * points), spreadStrain = left_.col(9 * points + 1),
         meanSwelling = left_.col(9 * points + 2);
    double spreadTotal = 0;
    for (int p = 0; p < points; ++p) {
      Derivatives psi(outputs[p].data());
      const Derivatives c(&outputs[p][10]);
      const Vec3& s = svd[p].s;
      const Vector3d cofactors(s.y * s.z, s.z * s.x, s.x * s.y);
      const double spread = c.value - strain, spreadStiffness = 12 * tapes.spreadModulus * spread * spread;
      const double pressure =
          tapes.patchModulus * well[1] + 4 * tapes.spreadModulus * (spread * spread * spread - spreadCubed);
      psi.first += pressure * c.first;
      psi.second += pressure * c.second;
      Tangent tangent = tangentOf(s, psi, curvature_);
      tangent.scaling += spreadStiffness * c.first * c.first.transpose() +
                         viscosity_ * (2 * tapes.mu * Matrix3d::Identity() +
                                       std::max(tapes.pointLambda, 0.0) * cofactors * cofactors.transpose());
      tangent.mean.array() += viscosity_ * tapes.mu;
      tangent.contrast.array() += viscosity_ * tapes.mu;
      addPoint(p, svd[p], {&shape.gradients[p * count], patch.nodes.size()}, tangent, shape.volumes[p]);
      for (int i = 0; i < 3; ++i) {
        const auto stretch = left_.col(9 * p + 4 * i);
        meanStrain += shape.volumes[p] / volume * c.first[i] * stretch;
        spreadStrain += shape.volumes[p] * spreadStiffness * c.first[i] * stretch;
        meanSwelling += shape.volumes[p] / volume * cofactors[i] * stretch;
      }
      spreadTotal += shape.volumes[p] * spreadStiffness;
    }
    right_.col(9 * points) =
        (volume * tapes.patchModulus * std::max(well[2], 0.0) + spreadTotal) * meanStrain - spreadStrain;
    right_.col(9 * points + 1) = -meanStrain;
    right_.col(9 * points + 2) = volume * viscosity_ * tapes.patchModulus * meanSwelling;

    matrix_.resize(3 * count, 3 * count);
    const BlasScope blas;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, 3 * count, 3 * count, static_cast<int>(left_.cols()),
                tapes.unit, left_.data(), 3 * count, right_.data(), 3 * count, 0, matrix_.data(), 3 * count);
    for (int b = 0; b < count; ++b) {
      for (int a = 0; a < count; ++a) {
        Matrix3d block = matrix_.block<3, 3>(3 * a, 3 * b);
        if (!shape.stabilizer.empty())
          block.diagonal().array() += tapes.unit * tapes.mu * shape.stabilizer[a * count + b];
        addBlock(patch.nodes[a], patch.nodes[b], block);
      }
    }
  }

 private:
  void addBlock(int row, int column, const Matrix3d& block) {
    const std::optional<SparsePattern::Place> place = pattern_.place(row, column);
    for (int j = 0; j < 3 && place; ++j)
      Vector3d::Map(&values_[place->offset + j * place->stride]) += block.col(j);
  }

  /// Left vector 3 i + j of a point is the derivative of uiᵀ F vj.
  void addPoint(int point, const SignedSvd& svd, std::span<const Vec3> gradients, const Tangent& tangent,
                double volume) {
    const auto left = [&](int i, int j) { return left_.col(9 * point + 3 * i + j); };
    for (int j = 0; j < 3; ++j) {
      for (int n = 0; n < std::ssize(gradients); ++n) {
        const double along = dot(svd.v[j], gradients[n]);
        for (int i = 0; i < 3; ++i) left(i, j).segment<3>(3 * n) = along * toEigen(svd.u[i]);
      }
    }
    const Matrix3d scaling = volume * tangent.scaling;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        auto right = right_.col(9 * point + 3 * i + j);
        if (i == j) {
          right = scaling(i, 0) * left(0, 0) + scaling(i, 1) * left(1, 1) + scaling(i, 2) * left(2, 2);
        } else {
          right = volume * tangent.mean(i, j) * left(i, j) + volume * tangent.contrast(i, j) * left(j, i);
        }
      }
    }
  }

  std::vector<double>& values_;
  const Discretization& discretization_;
  const SparsePattern& pattern_;
  std::vector<ElementTapes> tapes_;
  Curvature curvature_;
  double viscosity_;

  Eigen::MatrixXd left_, right_, matrix_;
};

}  // namespace

void addStiffness(const Discretization& discretization, const Material& material, const Field& displacement,
                  Curvature curvature, double viscosity, std::vector<double>& values) {
  Assembler assembler(discretization, material, curvature, viscosity, values);
  for (const Patch& patch : discretization.patches) assembler.addPatch(patch, displacement);
}

}  // namespace elastune
