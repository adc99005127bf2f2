package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The bias of shared values, to second order in the noise (Box, 1971). Each curve's own unknowns
 * scatter, and where the model bends along them, that pushes the shared values one way. More curves
 * shrink the errors but not this, so in a large archive it can outgrow them.
 */
@Internal
public final class Bias {
  /**
   * A curve whose bending exceeds its noise this many times is beyond what the expansion covers.
   */
  private static final double MOST_BENDING = 3;

  private final SharedValues values;
  private final double[] push;

  Bias(SharedValues values) {
    this.values = values;
    push = new double[values.slots().size()];
  }

  /** Vectors whose outer products sum to a covariance; none if it is singular. */
  public static List<double[]> axes(Dense covariance) {
    int size = covariance.rows();
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    Arrays.setAll(matrix.data, at -> covariance.get(at / size, at % size));
    return Symmetric.root(matrix).stream()
        .flatMap(
            root ->
                IntStream.range(0, size)
                    .mapToObj(row -> Arrays.copyOfRange(root.data, row * size, (row + 1) * size)))
        .toList();
  }

  /** Takes in one of the curves that the values come from. */
  void add(
      Member member, int[] indices, List<SharedValues.Slot> slots, Profile profile, Penalty prior) {
    double unit = values.tolerance().unit(profile.absolute());
    member
        .bending(profile, prior, unit)
        .filter(bending -> Sums.squares(bending) < MOST_BENDING * MOST_BENDING * unit)
        .ifPresent(
            bending -> {
              Linearisation fit = member.linearised(profile, prior, indices);
              fit.eliminate();
              int[] at = values.positions(slots);
              for (int s = 0; s < at.length; s++) {
                push[at[s]] += Sums.dot(fit.common()[s], bending) / unit;
              }
            });
  }

  /** How far each value is expected to lie above the truth; NaN where one has no error. */
  double[] ofEach() {
    double[] bias = new double[push.length];
    Arrays.setAll(
        bias,
        a ->
            -IntStream.range(0, push.length)
                .filter(b -> a == b || !Double.isNaN(values.covariance(a, b)))
                .mapToDouble(b -> values.covariance(a, b) * push[b])
                .sum());
    return bias;
  }
}
