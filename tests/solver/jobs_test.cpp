#include "creepwave/jobs.hpp"

#include <gtest/gtest.h>

#include <atomic>

#include "creepwave/field.hpp"
#include "numeric/scratch.hpp"

namespace creepwave::testing {
namespace {

struct Cancelled {};

TEST(Jobs, ACheckpointEndsACallAndLeavesThePlanWhole) {
  const Cylinder body(0.05, Material::tissue("muscle"));
  const std::vector<Point> points(30000, {0.07, 1});
  for (const int threads : {1, 2}) {
    const FieldPlan plan(body, PlaneWave{}, 1e9, {.threads = threads});
    {
      std::atomic<int> checks = 0;
      const Checkpoint checkpoint([&] {
        if (++checks > 4) {
          throw Cancelled{};
        }
      });
      EXPECT_THROW(
          for_each_job(2, threads, [&](std::size_t) { std::ignore = plan.evaluate(points); }),
          Cancelled);
    }
    EXPECT_EQ(plan.evaluate(points).back().axial,
              FieldPlan(body, PlaneWave{}, 1e9).evaluate(points).back().axial);
  }
}

TEST(Jobs, ScratchInUseIsNotLentAgain) {
  Scratch<int> outer(4);
  outer.span()[0] = 1;
  for (const std::size_t size : {4, 100000}) {
    Scratch<int> inner(size);
    inner.span()[0] = 2;
  }
  EXPECT_EQ(outer.span()[0], 1);
}

}  // namespace
}  // namespace creepwave::testing
