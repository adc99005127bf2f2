package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Tuning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a sample has shown of its instrument.
 *
 * @param tuning what the fits use
 * @param basis what they would use if the settings held nothing
 * @param witnesses the fits that it rests on
 * @param patterns of their residuals under the tuning
 */
@Internal
public record Finding(
    Tuning tuning,
    double[] basis,
    int witnesses,
    List<Line> lines,
    List<Apparatus.Complaint> complaints,
    List<Apparatus.Pattern> patterns)
    implements Serializable {
  private static final double STEP_SIGMAS = 4;

  /**
   * One constant, as people know it.
   *
   * @param value the one in use, which is the stated one unless the measured one clearly differs
   */
  @Internal
  public record Line(
      String name, String channel, double value, double error, double measured, double stated)
      implements Serializable {}

  /** Whether some constant differs from the other's by more than both their errors allow. */
  public boolean differsFrom(Finding other) {
    return IntStream.range(0, basis.length)
        .anyMatch(
            a ->
                Math.abs(basis[a] - other.basis[a])
                    > STEP_SIGMAS * Math.hypot(tuning.errors()[a], other.tuning.errors()[a]));
  }

  public boolean agreesWith(Finding other) {
    return tuning.agreesWith(other.tuning) && Arrays.equals(basis, other.basis);
  }
}
