// The products of field.h that every iteration runs, with the widest SIMD that the processor has.

#include <hwy/aligned_allocator.h>

#include <algorithm>

#include "core/fem/field.h"
#include "core/fem/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/fem/linear/products.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace elastune::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<double> kWide;
constexpr size_t kDoubles = hn::MaxLanes(kWide);
using Quad [[gnu::vector_size(4 * sizeof(double)), gnu::aligned(sizeof(double)), gnu::may_alias]] = double;

HWY_INLINE double dotHere(const double* a, const double* b, size_t count) {
  auto even = hn::Zero(kWide), odd = even;
  size_t i = 0;
  for (; i + 2 * kDoubles <= count; i += 2 * kDoubles) {
    even = hn::MulAdd(hn::LoadU(kWide, a + i), hn::LoadU(kWide, b + i), even);
    odd = hn::MulAdd(hn::LoadU(kWide, a + i + kDoubles), hn::LoadU(kWide, b + i + kDoubles), odd);
  }
  double sum = hn::GetLane(hn::SumOfLanes(kWide, even + odd));
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

HWY_INLINE void addScaledHere(double* y, double factor, const double* x, size_t count) {
  size_t i = 0;
  for (; i + kDoubles <= count; i += kDoubles)
    hn::StoreU(hn::MulAdd(hn::Set(kWide, factor), hn::LoadU(kWide, x + i), hn::LoadU(kWide, y + i)), kWide,
               y + i);
  for (; i < count; ++i) y[i] += factor * x[i];
}

void scaleHere(double* x, double factor, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; ++i) x[i] *= factor;
}

/// The largest |a − share × b|, or NaN if one of them is not finite.
double maxDifferenceHere(const double* a, double share, const double* b, size_t count) {
  auto largest = hn::Zero(kWide), poison = largest;
  size_t i = 0;
  for (; i + kDoubles <= count; i += kDoubles) {
    const auto difference =
        hn::NegMulAdd(hn::Set(kWide, share), hn::LoadU(kWide, b + i), hn::LoadU(kWide, a + i));
    largest = hn::Max(largest, hn::Abs(difference));
    poison += difference * hn::Zero(kWide);
  }
  double result = hn::GetLane(hn::MaxOfLanes(kWide, largest)) + hn::GetLane(hn::SumOfLanes(kWide, poison));
  for (; i < count; ++i) result = std::max(result, std::abs(a[i] - share * b[i])) + 0 * (a[i] - b[i]);
  return result;
}

void addThreeScaledHere(double* y, const Vec3& factors, const Field* x, size_t count) {
  const double *a = x[0].data(), *b = x[1].data(), *c = x[2].data();
  const auto fa = hn::Set(kWide, factors.x), fb = hn::Set(kWide, factors.y), fc = hn::Set(kWide, factors.z);
  size_t i = 0;
  for (; i + kDoubles <= count; i += kDoubles) {
    const auto sum = hn::MulAdd(fa, hn::LoadU(kWide, a + i), hn::LoadU(kWide, y + i));
    hn::StoreU(hn::MulAdd(fc, hn::LoadU(kWide, c + i), hn::MulAdd(fb, hn::LoadU(kWide, b + i), sum)), kWide,
               y + i);
  }
  for (; i < count; ++i) y[i] += dot(factors, {a[i], b[i], c[i]});
}

void multiplySymmetricHere(const double* matrix, const double* x, double* product, size_t count) {
  constexpr size_t kRows = 4;
  size_t row = 0;
  for (; row + 5 * kRows <= count; row += 5 * kRows) {  // a brick's twenty at once
    Quad sums[5] = {};
    for (size_t column = 0; column < count; ++column) {
#pragma GCC unroll 5
      for (size_t k = 0; k < 5; ++k)
        sums[k] += x[column] * *reinterpret_cast<const Quad*>(matrix + column * count + row + k * kRows);
    }
#pragma GCC unroll 5
    for (size_t k = 0; k < 5; ++k) *reinterpret_cast<Quad*>(product + row + k * kRows) = sums[k];
  }
  for (; row < count; ++row) product[row] = dotHere(matrix + row * count, x, count);
}

void dotTriplesHere(std::span<const std::array<const double*, 2>> pairs, size_t length, Mat3& product) {
  using Wide = hn::Vec<decltype(kWide)>;
  Wide sums[3][3];
  for (auto& column : sums) column[0] = column[1] = column[2] = hn::Zero(kWide);
  for (const auto& [a, b] : pairs) {
    for (size_t k = 0; k < length; k += kDoubles) {
      const Wide x = hn::LoadU(kWide, a + k), y = hn::LoadU(kWide, a + length + k),
                 z = hn::LoadU(kWide, a + 2 * length + k);
#pragma GCC unroll 3
      for (int j = 0; j < 3; ++j) {
        const Wide other = hn::LoadU(kWide, b + j * length + k);
        sums[j][0] = hn::MulAdd(x, other, sums[j][0]);
        sums[j][1] = hn::MulAdd(y, other, sums[j][1]);
        sums[j][2] = hn::MulAdd(z, other, sums[j][2]);
      }
    }
  }
#pragma GCC unroll 9
  for (int i = 0; i < 9; ++i) product[i / 3][i % 3] = hn::GetLane(hn::SumOfLanes(kWide, sums[i / 3][i % 3]));
}

void multiplyHere(const SparseRows& matrix, const Field& field, double* product) {
  // Padded and aligned, so that no node straddles two cache lines.
  const auto padded = hwy::AllocateAligned<double>(field.size() / 3 * 4);
  if (!padded) throw std::bad_alloc();
  auto* x = reinterpret_cast<Quad*>(padded.get());
  for (size_t node = 0; node < field.size() / 3; ++node)
    x[node] = Quad{field[3 * node], field[3 * node + 1], field[3 * node + 2], 0};
  for (size_t row = 0; row < matrix.size(); ++row) {
    const std::span<const int> columns = matrix.columns(row);
    const double* weights = matrix.weights(row).data();
    Quad a{}, b{}, c{}, d{};
    size_t i = 0;
    for (; i + 4 <= columns.size(); i += 4) {
      a += weights[i] * x[columns[i]];
      b += weights[i + 1] * x[columns[i + 1]];
      c += weights[i + 2] * x[columns[i + 2]];
      d += weights[i + 3] * x[columns[i + 3]];
    }
    for (; i < columns.size(); ++i) a += weights[i] * x[columns[i]];
    a += b + (c + d);
    product[3 * row] = a[0];
    product[3 * row + 1] = a[1];
    product[3 * row + 2] = a[2];
  }
}

}  // namespace elastune::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elastune {

HWY_EXPORT(dotHere);
HWY_EXPORT(addScaledHere);
HWY_EXPORT(scaleHere);
HWY_EXPORT(maxDifferenceHere);
HWY_EXPORT(addThreeScaledHere);
HWY_EXPORT(multiplySymmetricHere);
HWY_EXPORT(dotTriplesHere);
HWY_EXPORT(multiplyHere);

double dot(const Field& a, const Field& b) {
  return HWY_DYNAMIC_DISPATCH(dotHere)(a.data(), b.data(), a.size());
}

void addScaled(Field& y, double factor, const Field& x) {
  HWY_DYNAMIC_DISPATCH(addScaledHere)(y.data(), factor, x.data(), y.size());
}

void addScaled(Field& y, const Vec3& factors, const Field* x) {
  HWY_DYNAMIC_DISPATCH(addThreeScaledHere)(y.data(), factors, x, y.size());
}

void scale(Field& x, double factor) { HWY_DYNAMIC_DISPATCH(scaleHere)(x.data(), factor, x.size()); }

double maxAbs(const Field& x) {
  return HWY_DYNAMIC_DISPATCH(maxDifferenceHere)(x.data(), 0, x.data(), x.size());
}

double maxDifference(const Field& a, const Field& b) {
  return HWY_DYNAMIC_DISPATCH(maxDifferenceHere)(a.data(), 1, b.data(), a.size());
}

void multiplySymmetric(const std::vector<double>& matrix, const std::vector<double>& x,
                       std::vector<double>& product) {
  product.resize(x.size());
  HWY_DYNAMIC_DISPATCH(multiplySymmetricHere)(matrix.data(), x.data(), product.data(), x.size());
}

Mat3 dotTriples(std::span<const std::array<const double*, 2>> pairs, size_t length) {
  Mat3 product;
  HWY_DYNAMIC_DISPATCH(dotTriplesHere)(pairs, length, product);
  return product;
}

void multiply(const SparseRows& matrix, const Field& x, Field& product) {
  product.resize(3 * matrix.size());
  HWY_DYNAMIC_DISPATCH(multiplyHere)(matrix, x, product.data());
}

}  // namespace elastune
#endif
