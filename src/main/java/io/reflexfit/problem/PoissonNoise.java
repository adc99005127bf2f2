package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The noise of counts.
 *
 * @param dispersed whether the variance is only proportional to the mean, so that y need not be
 *     whole
 */
@Internal
public record PoissonNoise(boolean dispersed) implements NoiseLaw {
  /**
   * Below these means, for an empty bin and any other, the residual goes on as a straight line. So
   * a descent can leave a start that predicts negative counts.
   */
  private static final double LEAST_IF_EMPTY = 1e-6;

  private static final double LEAST_IF_HIT = 1e-12;

  /** A mean further below 0 than this is no rounding of 0. */
  private static final double NEGATIVE = -1e-3;

  /** From this mean on, the deviance's root is normal once its skew is taken out. */
  private static final double MANY = 50;

  @Override
  public Observation weigh(Observation observation) {
    double[] y = observation.y();
    for (int i = 0; i < y.length; i++) {
      if (Double.isFinite(y[i]) && (y[i] < 0 || (!dispersed && y[i] != Math.rint(y[i])))) {
        return observation.withDefect(
            "y is %s at x = %s; likelihood = poisson needs counts%s"
                .formatted(y[i], observation.x()[i], y[i] < 0 ? "" : ", or else errors = scaled"));
      }
    }
    if (observation.columns().containsKey(ComplexData.PART)) {
      return observation.withDefect("complex data are no counts, as likelihood = poisson needs");
    }
    return observation
        .withNoise(this)
        .withSigma(DoubleStream.of(y).map(n -> Math.sqrt(n + 1)).toArray());
  }

  @Override
  public AtPoints on(Observation observation) {
    double[] y = observation.y();
    return new AtPoints() {
      @Override
      public double sigma(int i, double fitted) {
        return Math.sqrt(Math.max(fitted, least(y[i])));
      }

      @Override
      public double residual(int i, double fitted) {
        double least = least(y[i]);
        if (!(fitted < least)) {
          return root(y[i], fitted);
        }
        double edge = root(y[i], least);
        return edge + (fitted - least) * slope(i, fitted, edge);
      }

      @Override
      public double slope(int i, double fitted, double residual) {
        double least = least(y[i]);
        if (fitted < least) {
          return y[i] == 0 ? Math.sqrt(2 / least) : (1 - y[i] / least) / root(y[i], least);
        }
        return residual == 0 ? 1 / Math.sqrt(fitted) : (fitted - y[i]) / fitted / residual;
      }

      @Override
      public double score(int i, double fitted) {
        double mean = Math.max(fitted, least(y[i]));
        if (dispersed) {
          return (fitted - y[i]) / Math.sqrt(mean);
        }
        long seed = 31L * observation.id().hashCode() + i;
        return -quantileResidual(y[i], mean, new SplittableRandom(seed).nextDouble());
      }

      @Override
      public double surprise(int i, double fitted) {
        double mean = Math.max(fitted, least(y[i]));
        return dispersed ? Double.NaN : -2 * logChance(y[i], mean);
      }

      @Override
      public Optional<String> objection(int i, double fitted) {
        return fitted < (y[i] == 0 ? NEGATIVE : LEAST_IF_HIT)
            ? Optional.of(
                String.format(
                    Locale.ROOT,
                    "the model expects %.3g counts at x = %s, where there are %.0f",
                    fitted,
                    observation.x()[i],
                    y[i]))
            : Optional.empty();
      }
    };
  }

  private static double least(double count) {
    return count == 0 ? LEAST_IF_EMPTY : LEAST_IF_HIT * Math.min(1, count);
  }

  private static double root(double count, double mean) {
    if (count == 0) {
      return Math.sqrt(2 * mean);
    }
    double u = (mean - count) / count;
    double half =
        Math.abs(u) < 1e-3
            ? u * u * (0.5 - u * (1.0 / 3 - u * (0.25 - u / 5)))
            : u - (u > -0.5 ? Math.log1p(u) : Math.log(mean / count));
    return Math.copySign(Math.sqrt(2 * count * half), u);
  }

  private static double logChance(double count, double mean) {
    return count * Math.log(mean) - mean - LogGamma.value(count + 1);
  }

  /**
   * Dunn and Smyth's residual: the normal deviate of a point drawn within the count's own step of
   * the distribution. It is exactly normal at any mean, where the deviance is far from chi-square.
   */
  private static double quantileResidual(double count, double mean, double draw) {
    double rough = -root(count, mean) + 1 / (6 * Math.sqrt(Math.max(1, mean)));
    if (mean >= MANY || Math.abs(rough) > 30) {
      return rough;
    }
    // The nearer tail, which keeps its digits.
    boolean high = count > mean;
    double beyond =
        high
            ? RegularizedGamma.P.value(count + 1, mean)
            : count == 0 ? 0 : RegularizedGamma.Q.value(count, mean);
    double tail = beyond + (1 - draw) * Math.exp(logChance(count, mean));
    return (high ? 1 : -1)
        * Math.sqrt(2)
        * InverseErfc.value(2 * Math.min(tail, Math.nextDown(1.0)));
  }
}
