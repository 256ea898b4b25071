#include "creepwave/field.hpp"

#include <atomic>

#include "batches.hpp"
#include "creepwave/power.hpp"
#include "module.hpp"
#include "scratch.hpp"
#include "solver/solver.hpp"

namespace creepwave::python {
namespace {

/// `transverse` and `sar` are empty unless they are wanted.
struct FieldArrays {
  const Output<Complex>& axial;
  const Output<double>& rel_err;
  const Output<Method>& method;
  /// All the radial components, then all the azimuthal ones.
  const Output<Complex>& transverse;
  const Output<double>& sar;
};

/// A plan judges from the size of a block whether poles are worth finding, so blocks are large.
constexpr BlockSize field_block_size{256, 1 << 17};

class FieldWorker {
 public:
  FieldWorker(const Cylinder& body, const Source& source, const Options& options,
              const FieldArrays& out, std::atomic<std::size_t>& missed)
      : body_(body), source_(source), options_(options), out_(out), missed_(missed) {}

  void operator()(const Block& block) {
    options_.threads = block.threads;
    if (block.frequencies.size() > 1) {
      const std::size_t points = block.points.size();
      values_.resize(block.frequencies.size() * points);
      sweep(body_, source_, block.frequencies, block.points, values_, options_);
      for (std::size_t f = 0; f < block.frequencies.size(); ++f) {
        store(block, f, 0, {&values_[f * points], points});
      }
      return;
    }
    if (!solver_) {
      solver_ = std::make_shared<const Solver>(body_, source_, block.frequencies.front(), options_);
    }
    solver_->stream(block.points, [&](std::size_t first, std::span<const FieldValue> values) {
      store(block, 0, first, values);
    });
  }

 private:
  void store(const Block& block, std::size_t f, std::size_t first,
             std::span<const FieldValue> values) const {
    const std::span<const std::size_t> columns = block.columns.subspan(first, values.size());
    store_axial(values.data(), block.rows[f], columns);
    for (std::size_t p = 0; options_.components && p < columns.size(); ++p) {
      store_extras(values[p], block.rows[f] + columns[p], block.frequencies[f],
                   block.points[first + p].rho);
    }
  }

  void store_axial(const FieldValue* values, std::size_t row,
                   std::span<const std::size_t> columns) const {
    Complex* const axial = &out_.axial[row];
    double* const rel_err = &out_.rel_err[row];
    Method* const method = &out_.method[row];
    const double tolerance = options_.tolerance;
    std::size_t missed = 0;
    for (const std::size_t column : columns) {
      const FieldValue& value = *values++;
      axial[column] = value.axial;
      rel_err[column] = value.rel_err;
      method[column] = value.method;
      missed += value.rel_err <= tolerance ? 0 : 1;
    }
    missed_ += missed;
  }

  void store_extras(const FieldValue& value, std::size_t index, double frequency,
                    double rho) const {
    if (const std::size_t size = out_.transverse.size() / 2; size > 0) {
      out_.transverse[index] = value.radial;
      out_.transverse[size + index] = value.azimuthal;
    }
    if (out_.sar.size() > 0) {
      const Polarisation polarisation =
          std::visit([](const auto& any) { return any.polarisation; }, source_);
      out_.sar[index] = specific_absorption_rate(body_, polarisation, frequency, rho, value);
    }
  }

  const Cylinder& body_;
  const Source& source_;
  Options options_;
  const FieldArrays& out_;
  std::atomic<std::size_t>& missed_;
  std::shared_ptr<const Solver> solver_;
  Scratch<FieldValue> values_;
};

/// Returns how many values missed the tolerance.
std::size_t fill_field(const Cylinder& body, const Source& source, const Input<double>& frequency,
                       const Input<double>& first, const Input<double>& second, bool cartesian,
                       double tolerance, Method method, int threads, const Output<Complex>& axial,
                       const Output<double>& rel_err, const Output<Method>& methods,
                       const Output<Complex>& transverse, const Output<double>& sar) {
  const Options options{
      .tolerance = tolerance, .method = method, .components = transverse.size() + sar.size() > 0};
  const FieldArrays out{axial, rel_err, methods, transverse, sar};
  std::atomic<std::size_t> missed = 0;
  for_each_batch({frequency, first, second, cartesian}, field_block_size, threads,
                 FieldWorker(body, source, options, out, missed));
  return missed;
}

}  // namespace

void bind_field(nb::module_& module) {
  nb::enum_<Method>(module, "Method")
      .value("auto", Method::automatic)
      .value("series", Method::series)
      .value("watson", Method::watson)
      .value("extended", Method::extended);
  module.def("field", fill_field);
}

}  // namespace creepwave::python
