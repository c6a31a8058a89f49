#pragma once

// The whole public interface of elastune::material. It needs C++17, and later versions only add to it.

#include <array>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace elastune {

/// A material or a deformation gradient cannot be used. The message names the field and the cause.
class MaterialError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An isotropic hyperelastic material. Immutable, cheap to copy, and safe to share between threads.
class Hyperelastic {
 public:
  /// Row by row: entry (i, j) is at 3 i + j.
  using Matrix3 = std::array<double, 9>;
  /// ∂P(i, j) / ∂F(k, l) is at [3 i + j][3 k + l].
  using Matrix9 = std::array<std::array<double, 9>, 9>;

  struct Parameters {
    std::string family = "stable-neo-hookean";  ///< as `elastune families` lists them
    double youngsModulus = 1e5;                 ///< E, Pa
    double poissonRatio = 0.45;                 ///< ν, above −1 and below 0.5
    double alpha = 1;                           ///< nonlinearity; 1 is the family as published
  };

  /// All in Pa.
  struct Evaluation {
    double energy = 0;  ///< ψ, per volume at rest
    Matrix3 stress{};   ///< first Piola-Kirchhoff, P = ∂ψ/∂F
    Matrix9 tangent{};  ///< ∂P/∂F; symmetric, and indefinite where the energy is not convex
  };

  /// With the family's default shape. Throws MaterialError.
  explicit Hyperelastic(const Parameters& parameters);
  /// From the short form, "stvk,E=200kPa,nu=0.45", or from a material's JSON text. Throws MaterialError.
  static Hyperelastic parse(std::string_view text);

  // Moving copies, so that no material is ever empty.
  Hyperelastic(const Hyperelastic&) = default;
  Hyperelastic& operator=(const Hyperelastic&) = default;

  /// Lamé's constants in Pa, measured from the energy at rest.
  double lambda() const;
  double mu() const;

  /// These take the deformation gradient F, which may be flat or inverted. They throw MaterialError if an
  /// entry is not finite.
  double energy(const Matrix3& deformation) const;
  Matrix3 stress(const Matrix3& deformation) const;
  Matrix9 tangent(const Matrix3& deformation) const;
  /// All three, for the price of the tangent.
  Evaluation evaluate(const Matrix3& deformation) const;

 private:
  struct Implementation;
  explicit Hyperelastic(std::shared_ptr<const Implementation> implementation);
  std::shared_ptr<const Implementation> implementation_;
};

}  // namespace elastune
