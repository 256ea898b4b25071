#include "creepwave/field.hpp"

#include <array>
#include <atomic>

#include "batches.hpp"
#include "creepwave/power.hpp"
#include "module.hpp"

namespace creepwave::python {
namespace {

/// Bounds the memory for a copy of them.
constexpr std::size_t most_swept_frequencies = 1 << 16;
constexpr std::size_t stored_at_once = 1024;

/// `transverse` and `sar` are empty unless they are wanted.
struct FieldArrays {
  const Output<Complex>& axial;
  const Output<double>& rel_err;
  const Output<Method>& method;
  /// All the radial components, then all the azimuthal ones.
  const Output<Complex>& transverse;
  const Output<double>& sar;
};

class FieldWorker {
 public:
  FieldWorker(const Cylinder& body, const Source& source, const Options& options,
              const FieldArrays& out, std::atomic<std::size_t>& missed)
      : body_(body), source_(source), options_(options), out_(out), missed_(missed) {}

  void operator()(const PointBatch& batch) const {
    Options options = options_;
    options.threads = batch.threads;
    sweep_stream(
        body_, source_, batch.frequencies,
        {batch.size, batch.load, std::bind_front(&FieldWorker::store, this, std::cref(batch))},
        options);
  }

 private:
  void store(const PointBatch& batch, std::size_t f, std::size_t first,
             std::span<const Point> points, std::span<const FieldValue> values) const {
    std::array<std::size_t, stored_at_once> room;
    for (std::size_t done = 0; done < values.size(); done += room.size()) {
      const auto columns = std::span(room).first(std::min(room.size(), values.size() - done));
      batch.locate(first + done, columns);
      store_axial(&values[done], batch.rows[f], columns);
      if (out_.transverse.size() > 0) {
        store_transverse(&values[done], batch.rows[f], columns);
      }
      if (out_.sar.size() > 0) {
        store_sar(batch.frequencies[f], points.subspan(done, columns.size()),
                  values.subspan(done, columns.size()), batch.rows[f], columns);
      }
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
    if (missed > 0) {
      missed_ += missed;
    }
  }

  void store_transverse(const FieldValue* values, std::size_t row,
                        std::span<const std::size_t> columns) const {
    Complex* const radial = &out_.transverse[row];
    Complex* const azimuthal = radial + out_.transverse.size() / 2;
    for (const std::size_t column : columns) {
      radial[column] = values->radial;
      azimuthal[column] = values++->azimuthal;
    }
  }

  void store_sar(double frequency, std::span<const Point> points,
                 std::span<const FieldValue> values, std::size_t row,
                 std::span<const std::size_t> columns) const {
    std::array<double, stored_at_once> rates;
    specific_absorption_rates(body_,
                              std::visit([](const auto& any) { return any.polarisation; }, source_),
                              frequency, points, values, std::span(rates).first(points.size()));
    for (std::size_t p = 0; p < points.size(); ++p) {
      out_.sar[row + columns[p]] = rates[p];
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
