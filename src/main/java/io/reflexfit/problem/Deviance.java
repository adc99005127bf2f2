package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An observation's {@link NoiseLaw} applied to whole curves. A missing point has the residual 0.
 */
@Internal
public final class Deviance {
  private final NoiseLaw.AtPoints noise;
  private final int[] used;
  private final int size;

  Deviance(NoiseLaw.AtPoints noise, Whitening whitening) {
    this.noise = noise;
    size = whitening.size();
    used = IntStream.range(0, size).filter(i -> whitening.weights()[i] != 0).toArray();
  }

  /** The arrays may be the same. */
  void residuals(double[] fitted, double[] residuals) {
    for (int i = 0, next = 0; i < size; i++) {
      boolean present = next < used.length && used[next] == i;
      residuals[i] = present ? noise.residual(i, fitted[i]) : 0;
      next += present ? 1 : 0;
    }
  }

  /** How each residual follows its fitted value. */
  double[] slopes(double[] fitted) {
    return each(i -> noise.slope(i, fitted[i], noise.residual(i, fitted[i])));
  }

  public double[] sigmas(double[] fitted) {
    return each(i -> noise.sigma(i, fitted[i]));
  }

  /** See {@link NoiseLaw.AtPoints#score}. */
  public double[] scores(double[] fitted) {
    return each(i -> noise.score(i, fitted[i]));
  }

  /** −2 ln L. */
  public double surprise(double[] fitted) {
    return IntStream.of(used).mapToDouble(i -> noise.surprise(i, fitted[i])).sum();
  }

  public Optional<String> objection(double[] fitted) {
    return IntStream.of(used)
        .mapToObj(i -> noise.objection(i, fitted[i]))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private double[] each(IntToDoubleFunction value) {
    double[] values = new double[size];
    for (int i : used) {
      values[i] = value.applyAsDouble(i);
    }
    return values;
  }
}
