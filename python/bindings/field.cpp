#include "creepwave/field.hpp"

#include <atomic>

#include "batches.hpp"
#include "creepwave/power.hpp"
#include "module.hpp"
#include "solver/solver.hpp"

namespace creepwave::python {
namespace {

constexpr std::size_t most_swept_frequencies = 256;

/// `transverse` and `sar` are empty unless they are wanted.
struct FieldArrays {
  const Output<Complex>& axial;
  const Output<double>& rel_err;
  const Output<Method>& method;
  /// All the radial components, then all the azimuthal ones.
  const Output<Complex>& transverse;
  const Output<double>& sar;
};

/// The points that show a solver the range of a large batch.
std::vector<Point> sample_of(const PointBatch& batch) {
  // An odd count does not fall in step with the rows of a grid.
  const std::size_t count = batch.size > Solver::chunk_points ? 257 : 0;
  std::vector<Point> sample;
  Block one;
  for (std::size_t k = 0; k < count; ++k) {
    batch.load(k * batch.size / count, 1, one);
    sample.push_back(one.points.front());
  }
  return sample;
}

class FieldWorker {
 public:
  FieldWorker(const Cylinder& body, const Source& source, const Options& options,
              const FieldArrays& out, std::atomic<std::size_t>& missed)
      : body_(body), source_(source), options_(options), out_(out), missed_(missed) {}

  void operator()(const PointBatch& batch) const {
    batch.frequencies.size() > 1 ? run_sweep(batch) : run_chunks(batch);
  }

 private:
  void run_sweep(const PointBatch& batch) const {
    Options options = options_;
    options.threads = batch.threads;
    batch.for_each_block([&](const Block& block) {
      const std::size_t points = block.points.size();
      std::vector<FieldValue> values(batch.frequencies.size() * points);
      sweep(body_, source_, batch.frequencies, block.points, values, options);
      for (std::size_t f = 0; f < batch.frequencies.size(); ++f) {
        store(batch, f, block, {&values[f * points], points});
      }
    });
  }

  void run_chunks(const PointBatch& batch) const {
    constexpr std::size_t chunk = Solver::chunk_points;
    const Solver solver(body_, source_, batch.frequencies.front(), options_);
    const Solver::Strategy strategy = solver.strategy(batch.size, sample_of(batch));
    for_each_job((batch.size + chunk - 1) / chunk, batch.threads, [&](std::size_t index) {
      thread_local Block block;  // which then stays in the cache
      batch.load(index * chunk, chunk, block);
      store(batch, 0, block, solver.evaluate_chunk(strategy, block.points));
    });
  }

  void store(const PointBatch& batch, std::size_t f, const Block& block,
             std::span<const FieldValue> values) const {
    store_axial(values.data(), batch.rows[f], block.columns);
    for (std::size_t p = 0; options_.components && p < values.size(); ++p) {
      store_extras(values[p], batch.rows[f] + block.columns[p], batch.frequencies[f],
                   block.points[p].rho);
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
  for_each_batch({frequency, first, second, cartesian}, most_swept_frequencies, threads,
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
