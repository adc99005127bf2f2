// A four-parameter logistic on 16 points by TinySolver, for SmallFitRace to call in its own process.
#include <ceres/tiny_solver.h>
#include <jni.h>

#include <cmath>

namespace {

constexpr int kPoints = 16;
constexpr int kUnknowns = 4;

struct Logistic {
  using Scalar = double;
  enum { NUM_RESIDUALS = kPoints, NUM_PARAMETERS = kUnknowns };

  // The unknowns are bottom, top, hill and middle. The Jacobian is stored column by column.
  bool operator()(const double* p, double* residuals, double* columns) const {
    const double bottom = p[0], height = p[1] - p[0], hill = p[2], middle = p[3];
    double share[kPoints];
    for (int i = 0; i < kPoints; i++) share[i] = 1 / (1 + std::exp(hill * (x[i] - middle)));
    for (int i = 0; i < kPoints; i++) residuals[i] = bottom + height * share[i] - y[i];
    for (int i = 0; columns && i < kPoints; i++) {
      const double slope = height * share[i] * (1 - share[i]);
      columns[i] = 1 - share[i];
      columns[kPoints + i] = share[i];
      columns[2 * kPoints + i] = slope * (middle - x[i]);
      columns[3 * kPoints + i] = slope * hill;
    }
    return true;
  }

  const double* x;
  const double* y;
};

}  // namespace

// For each curve in `ys`, writes its four values, their errors and its misfit to `results`.
extern "C" JNIEXPORT void JNICALL Java_io_reflexfit_benchmarks_SmallFitRace_tinySolver(
    JNIEnv* env, jclass, jdoubleArray xs, jdoubleArray ys, jdouble radius, jdouble tolerance,
    jdoubleArray results) {
  const int count = env->GetArrayLength(ys) / kPoints;
  auto* x = static_cast<double*>(env->GetPrimitiveArrayCritical(xs, nullptr));
  auto* y = static_cast<double*>(env->GetPrimitiveArrayCritical(ys, nullptr));
  auto* out = static_cast<double*>(env->GetPrimitiveArrayCritical(results, nullptr));
  ceres::TinySolver<Logistic> solver;
  solver.options.initial_trust_region_radius = radius;
  solver.options.function_tolerance = tolerance;
  for (int curve = 0; curve < count; curve++) {
    const Logistic model{x, y + curve * kPoints};
    Eigen::Vector4d point(0, 1, 1, 0);
    solver.Solve(model, &point);
    Eigen::Matrix<double, kPoints, 1> residuals;
    Eigen::Matrix<double, kPoints, kUnknowns> jacobian;
    model(point.data(), residuals.data(), jacobian.data());
    const double misfit = residuals.squaredNorm();
    const Eigen::Matrix4d curvature = jacobian.transpose().lazyProduct(jacobian);
    double* row = out + curve * (2 * kUnknowns + 1);
    Eigen::Map<Eigen::Vector4d>{row} = point;
    Eigen::Map<Eigen::Vector4d>{row + kUnknowns} =
        (curvature.inverse().diagonal() * misfit / (kPoints - kUnknowns)).cwiseSqrt();
    row[2 * kUnknowns] = misfit;
  }
  env->ReleasePrimitiveArrayCritical(results, out, 0);
  env->ReleasePrimitiveArrayCritical(ys, y, JNI_ABORT);
  env->ReleasePrimitiveArrayCritical(xs, x, JNI_ABORT);
}
