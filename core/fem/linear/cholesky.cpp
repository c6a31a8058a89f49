#include "core/fem/linear/cholesky.h"

#include <cblas.h>
#include <cholmod.h>

#include <algorithm>
#include <climits>
#include <mutex>
#include <numeric>

#include "core/base/error.h"
#include "core/fem/linear/blas.h"
#include "core/fem/memory_estimate.h"
#include "core/system/huge_pages.h"

namespace elastune {
namespace {

[[noreturn]] void failToFactor(int status) {
  const std::string advice = " Try a mesh with fewer nodes or tets.";
  switch (status) {
    case CHOLMOD_OUT_OF_MEMORY:
      throw InputError("out of memory while factoring the stiffness matrix." + advice);
    case CHOLMOD_TOO_LARGE:
      throw InputError("the mesh is too large to factor: 32-bit indices cannot count the entries." + advice);
    case CHOLMOD_NOT_INSTALLED:
      throw InputError("this system's CHOLMOD was built without a module that factoring needs.");
    case CHOLMOD_INVALID:
      throw InputError("CHOLMOD refused its input as invalid. This is a fault of Elastune.");
    default:
      throw InputError("CHOLMOD failed with status " + std::to_string(status) + ".");
  }
}

}  // namespace

/// A CHOLMOD workspace and the factor that was made in it.
struct CholmodWorkspace {
  cholmod_common common{};
  cholmod_factor* factor = nullptr;

  CholmodWorkspace() {
    cholmod_start(&common);
    common.print = 0;
    common.quick_return_if_not_posdef = 1;
  }
  ~CholmodWorkspace() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  CholmodWorkspace(const CholmodWorkspace&) = delete;
  CholmodWorkspace& operator=(const CholmodWorkspace&) = delete;

  void check() const {
    if (common.status < CHOLMOD_OK) failToFactor(common.status);
  }
};

namespace {

cholmod_sparse lowerTriangle(std::vector<int>& starts, std::vector<int>& rows, double* values) {
  cholmod_sparse matrix{};
  matrix.nrow = matrix.ncol = starts.size() - 1;
  matrix.nzmax = rows.size();
  matrix.p = starts.data();
  matrix.i = rows.data();
  matrix.x = values;
  matrix.stype = -1;
  matrix.itype = CHOLMOD_INT;
  matrix.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
  matrix.dtype = CHOLMOD_DOUBLE;
  matrix.sorted = matrix.packed = 1;
  return matrix;
}

/// The better of nested dissection (George 1973) and minimum degree. Ordering vertices, not scalars, is
/// faster and keeps each vertex's three columns in one supernode.
std::vector<int> fillReducingOrder(const std::vector<std::vector<int>>& neighbours) {
  constexpr size_t kFewVertices = 6000;  // for more, a second dissection costs more than it is likely to save
  std::vector<int> starts{0};
  std::vector<int> rows;
  for (int v = 0; v < std::ssize(neighbours); ++v) {
    std::ranges::copy_if(neighbours[v], std::back_inserter(rows), [&](int other) { return other >= v; });
    starts.push_back(static_cast<int>(rows.size()));
  }
  cholmod_sparse graph = lowerTriangle(starts, rows, nullptr);
  CholmodWorkspace work;
  work.common.supernodal = CHOLMOD_SIMPLICIAL;
  work.common.nmethods = kFewVertices < neighbours.size() ? 2 : 3;
  work.common.method[0].ordering = CHOLMOD_METIS;
  work.common.method[1].ordering = CHOLMOD_AMD;
  work.common.method[2].ordering = CHOLMOD_NESDIS;
  // METIS draws from the process's one random sequence, so two orderings at once would not be repeatable.
  static std::mutex metis;
  const std::scoped_lock lock(metis);
  work.factor = cholmod_analyze(&graph, &work.common);
  work.check();
  const auto* order = static_cast<const int*>(work.factor->Perm);
  return {order, order + neighbours.size()};
}

}  // namespace

struct SparsePattern::Symbolic : CholmodWorkspace {
  std::vector<int> starts{0};
  std::vector<int> rows;
};

SparsePattern::SparsePattern(const std::vector<std::vector<int>>& neighbours)
    : neighbours_(neighbours),
      order_(fillReducingOrder(neighbours)),
      rank_(order_.size()),
      columnStart_{0},
      symbolic_(std::make_unique<Symbolic>()) {
  for (int position = 0; position < std::ssize(order_); ++position) rank_[order_[position]] = position;
  for (const int vertex : order_) {
    for (const int other : neighbours[vertex]) {
      if (rank_[other] >= rank_[vertex]) rows_.push_back(rank_[other]);
    }
    std::sort(rows_.begin() + columnStart_.back(), rows_.end());
    columnStart_.push_back(static_cast<int>(rows_.size()));
  }
  if (9 * rows_.size() > INT_MAX) failToFactor(CHOLMOD_TOO_LARGE);
  std::vector<int> positions(order_.size());
  std::iota(positions.begin(), positions.end(), 0);
  lastPanels_ = panels_ = analyse(std::move(positions), *symbolic_);
  factorFlops_ = symbolic_->common.fl;
  factorEntries_ = symbolic_->common.lnz;
}

std::shared_ptr<const PanelLayout> SparsePattern::analyse(std::vector<int> positions,
                                                          Symbolic& symbolic) const {
  auto layout =
      std::make_shared<PanelLayout>(PanelLayout{std::move(positions), std::vector(order_.size(), -1)});
  for (int v = 0; v < std::ssize(layout->positions); ++v) layout->vertexAt[layout->positions[v]] = v;
  symbolic.rows.reserve(9 * rows_.size());
  for (size_t column = 0; column < 3 * layout->positions.size(); ++column) {
    for (const int row : rowsOf(layout->positions[column / 3])) {
      for (int k = 0; k < 3 && layout->vertexAt[row] >= 0; ++k)
        symbolic.rows.push_back(3 * layout->vertexAt[row] + k);
    }
    symbolic.starts.push_back(static_cast<int>(symbolic.rows.size()));
  }
  cholmod_common& common = symbolic.common;
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_NATURAL;
  common.postorder = 0;
  cholmod_sparse matrix = lowerTriangle(symbolic.starts, symbolic.rows, nullptr);
  symbolic.factor = cholmod_analyze(&matrix, &common);
  symbolic.check();
  cholmod_free_work(&common);
  const cholmod_factor& l = *symbolic.factor;
  const auto* firstColumns = static_cast<const int*>(l.super);
  const auto* firstRows = static_cast<const int*>(l.pi);
  for (size_t s = 0; s < l.nsuper; ++s) {
    layout->addSupernode(firstColumns[s + 1] - firstColumns[s],
                         std::span(static_cast<const int*>(l.s), firstRows[s + 1]).subspan(firstRows[s]));
  }
  layout->findUpdates();
  return layout;
}

std::shared_ptr<const PanelLayout> SparsePattern::panelsWithout(const FixedMask& fixed) const {
  constexpr double kMostKept = 0.97;  // leaving out fewer would not repay the analysis
  std::vector<int> positions;
  for (int position = 0; position < std::ssize(order_); ++position) {
    if (!std::ranges::all_of(std::span(fixed).subspan(size_t{3} * order_[position], 3), std::identity()))
      positions.push_back(position);
  }
  if (positions.empty() ||
      static_cast<double>(positions.size()) > kMostKept * static_cast<double>(order_.size()))
    return panels_;
  const std::scoped_lock lock(mutex_);
  if (lastPanels_->positions != positions) {
    Symbolic symbolic;
    lastPanels_ = analyse(std::move(positions), symbolic);
  }
  return lastPanels_;
}

SparsePattern::~SparsePattern() = default;

bool SparsePattern::couples(int vertex, std::span<const int> others) const {
  return std::ranges::all_of(
      others, [&](int other) { return std::ranges::binary_search(neighbours_[vertex], other); });
}

SparsePattern::Place SparsePattern::place(int rowVertex, int columnVertex) const {
  const auto [column, row] = std::minmax(rank_[rowVertex], rank_[columnVertex]);
  const std::span<const int> rows = rowsOf(column);
  return {columnStart_[column] + static_cast<int>(std::ranges::lower_bound(rows, row) - rows.begin()),
          row != rank_[rowVertex]};
}

Field SparsePattern::times(const Field& values, const Field& x) const {
  Field product(x.size());
  for (int column = 0; column < std::ssize(order_); ++column) {
    const Vec3 own = vectorAt(x, order_[column]);
    Vec3 sum;
    for (int block = columnStart_[column]; block < columnStart_[column + 1]; ++block) {
      const double* v = &values[kBlockValues * block];
      const Mat3 columns{Vec3{v[0], v[1], v[2]}, Vec3{v[4], v[5], v[6]}, Vec3{v[8], v[9], v[10]}};
      addAt(product, order_[rows_[block]], outOfFrame(columns, own));
      if (rows_[block] != column) sum += intoFrame(columns, vectorAt(x, order_[rows_[block]]));
    }
    addAt(product, order_[column], sum);
  }
  return product;
}

void SparsePattern::isolate(MatrixValues& values, const FixedMask& fixed) const {
  std::vector<unsigned> axesAt(order_.size());  // by position, a bit for each fixed axis
  for (int entry = 0; entry < std::ssize(fixed); ++entry)
    axesAt[rank_[entry / 3]] |= fixed[entry] != 0 ? 1U << static_cast<unsigned>(entry % 3) : 0;
  if (std::ranges::max(axesAt) == 0) return;
  const auto clear = [&](auto& all) {
    for (int column = 0; column < std::ssize(order_); ++column) {
      for (int block = columnStart_[column]; block < columnStart_[column + 1]; ++block) {
        const unsigned down = axesAt[rows_[block]], across = axesAt[column];
        for (unsigned i = 0; i < 9 && (down | across) != 0; ++i) {
          const unsigned row = i % 3, k = i / 3;
          if (((down >> row | across >> k) & 1U) != 0 && (rows_[block] != column || row != k))
            all[kBlockValues * block + 4 * k + row] = 0;
        }
      }
    }
  };
  std::visit(clear, values);
}

struct Cholesky::Numeric : CholmodWorkspace {};

Cholesky::Cholesky(const SparsePattern& pattern)
    : pattern_(&pattern), numeric_(std::make_unique<Numeric>()) {}

Cholesky::~Cholesky() = default;

std::unique_ptr<Cholesky> Cholesky::factor(const SparsePattern& pattern, std::vector<double> values) {
  if (!std::isfinite(maxAbs(values))) return nullptr;
  requireMemoryForFactor(sizeof(double) * static_cast<double>(pattern.symbolic_->factor->xsize));
  std::vector<double> columns;  // of scalars, as CHOLMOD takes them
  columns.reserve(pattern.symbolic_->rows.size());
  for (int column = 0; column < 3 * std::ssize(pattern.order()); ++column) {
    for (size_t v = pattern.firstValue(column / 3) + column % 3 * size_t{4};
         v < pattern.firstValue(column / 3 + 1); v += kBlockValues)
      columns.insert(columns.end(), &values[v], &values[v] + 3);
  }
  values = std::move(columns);
  std::unique_ptr<Cholesky> result(new Cholesky(pattern));
  CholmodWorkspace& work = *result->numeric_;
  work.factor = cholmod_copy_factor(pattern.symbolic_->factor, &work.common);
  work.check();
  cholmod_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, work.factor, &work.common);
  work.check();
  preferHugePages(work.factor->x, work.factor->xsize * sizeof(double));
  cholmod_sparse matrix = lowerTriangle(pattern.symbolic_->starts, pattern.symbolic_->rows, values.data());
  const BlasScope blas;
  cholmod_factorize(&matrix, work.factor, &work.common);
  work.check();
  if (work.common.status == CHOLMOD_NOT_POSDEF) return nullptr;
  return result;
}

void Cholesky::solveInOrder(int system, Field& x) const {
  cholmod_dense right{x.size(), 1, x.size(), x.size(), x.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
  const BlasScope blas;
  cholmod_dense* solution = cholmod_solve(system, numeric_->factor, &right, &numeric_->common);
  numeric_->check();
  std::copy_n(static_cast<double*>(solution->x), x.size(), x.begin());
  cholmod_free_dense(&solution, &numeric_->common);
}

void Cholesky::solveLower(Field& x) const {
  const std::vector<int>& order = pattern_->order();
  Field permuted(x.size());
  for (size_t i = 0; i < order.size(); ++i) std::copy_n(&x[3 * order[i]], 3, &permuted[3 * i]);
  solveInOrder(CHOLMOD_L, permuted);
  x.swap(permuted);
}

LowerSolves Cholesky::solveLower(const std::vector<SparseVector>& sparse) const {
  const size_t size = 3 * pattern_->order().size(), count = sparse.size();
  const int width = static_cast<int>(count);
  Field x(size * count), update;  // by rows
  std::vector<char> reached(size);
  for (size_t k = 0; k < count; ++k) {
    for (const auto& [entry, value] : sparse[k]) {
      x[pattern_->positionOf(entry) * count + k] += value;
      reached[pattern_->positionOf(entry)] = 1;
    }
  }
  LowerSolves solved;
  const BlasScope blas;
  for (int s = 0; s < supernodeCount(); ++s) {
    const auto [columns, rows, values] = supernode(s);
    if (std::ranges::none_of(rows.first(columns), [&](int row) { return reached[row] != 0; })) continue;
    const int height = static_cast<int>(rows.size()), below = height - columns;
    double* own = &x[rows[0] * count];
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, width, columns, 1,
                values.data(), height, own, width);
    solved.rows.insert(solved.rows.end(), rows.begin(), rows.begin() + columns);
    solved.values.insert(solved.values.end(), own, own + columns * count);
    if (below == 0) continue;
    update.resize(below * count);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, width, below, columns, 1, own, width,
                values.data() + columns, height, 0, update.data(), width);
    for (int i = 0; i < below; ++i) {
      const int row = rows[columns + i];
      reached[row] = 1;
      for (size_t k = 0; k < count; ++k) x[row * count + k] -= update[i * count + k];
    }
  }
  return solved;
}

void Cholesky::solveUpper(Field& x) const {
  const std::vector<int>& order = pattern_->order();
  Field permuted = x;
  solveInOrder(CHOLMOD_Lt, permuted);
  for (size_t i = 0; i < order.size(); ++i) std::copy_n(&permuted[3 * i], 3, &x[3 * order[i]]);
}

void Cholesky::solve(Field& x) const {
  solveLower(x);
  solveUpper(x);
}

int Cholesky::supernodeCount() const { return static_cast<int>(numeric_->factor->nsuper); }

Cholesky::Supernode Cholesky::supernode(int index) const {
  const cholmod_factor& l = *numeric_->factor;
  const int* column = static_cast<const int*>(l.super) + index;
  const int* row = static_cast<const int*>(l.pi) + index;
  const int* value = static_cast<const int*>(l.px) + index;
  return {column[1] - column[0],
          {static_cast<const int*>(l.s) + row[0], static_cast<size_t>(row[1] - row[0])},
          {static_cast<double*>(l.x) + value[0], static_cast<size_t>(value[1] - value[0])}};
}

}  // namespace elastune
