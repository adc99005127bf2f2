package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Observation;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds stray signals: runs of lifted points of a known width, and single spikes. */
@Internal
public final class Outliers {
  private static final int[] NONE = {};
  private static final int MOST_RUNS = 3;
  private static final int NARROWEST_WITH_EDGES = 5;
  private static final double EDGE_SIGMAS = 4;
  private static final double RUN_SIGMAS = 5;
  private static final double SPIKE_SIGMAS = 5.5;

  /** With more points astray, an observation is junk, not blemished. */
  private static final int MOST_SPIKES = 10;

  /** The fit must be within this factor of good once the outliers are left out. */
  private static final double NEARLY_GOOD = 4;

  private Outliers() {}

  /** Runs that begin and end with a step. They would mislead the ranking, so they go first. */
  public static int[] byEdges(Subject subject) {
    if (width(subject) == 0) {
      return NONE;
    }
    Guide guide = subject.setup().guide();
    IntStream.Builder masked = IntStream.builder();
    int from = 0;
    for (Observation channel : subject.observation().channels()) {
      for (int[] some :
          List.of(guide.strays(channel), byEdges(channel, guide.outlierWidth(channel)))) {
        for (int point : some) {
          masked.add(from + point);
        }
      }
      from += channel.size();
    }
    return masked.build().toArray();
  }

  private static int[] byEdges(Observation channel, int width) {
    if (width < NARROWEST_WITH_EDGES) {
      return NONE;
    }
    double[] y = channel.y();
    double[] sigma = channel.sigma().orElseThrow();
    int[] masked = NONE;
    for (int i = 3, runs = 0; i + 2 < y.length; i++) {
      if (rise(y, i) > edge(sigma, i)) {
        int end = fall(y, sigma, i + width);
        if (end > 0) {
          if (++runs > MOST_RUNS) {
            return NONE;
          }
          masked = withRun(masked, i - 1, end + 1, y.length);
          i = end;
        }
      }
    }
    return masked;
  }

  /** Points that stand out from a fit which is nearly good without them. */
  public static int[] inResiduals(Subject subject, Attempt attempt) {
    int width = width(subject);
    double[] residuals = attempt.residuals().clone();
    int[] masked = NONE;
    for (int i = 0; width > 0 && i < residuals.length; i++) {
      double beside =
          Math.max(
              Math.abs(residuals[Math.abs(i - 1)]),
              Math.abs(residuals[i + 1 < residuals.length ? i + 1 : i - 1]));
      if (Math.abs(residuals[i]) > Math.max(SPIKE_SIGMAS, 1.5 * beside)) {
        masked = withRun(masked, i, i + 1, residuals.length);
        residuals[i] = 0;
      }
    }
    int first = width > 0 ? highestRun(residuals, width) : -1;
    if (first >= 0) {
      masked = withRun(masked, first - 2, first + width + 2, residuals.length);
      Arrays.stream(masked).forEach(i -> residuals[i] = 0);
    }
    boolean few = masked.length <= width + MOST_SPIKES;
    return few && Sums.squares(residuals) < NEARLY_GOOD * residuals.length ? masked : NONE;
  }

  /**
   * Whether the points lie above the fit or on it. A stray signal only adds: a wrong valley errs
   * both ways.
   */
  public static boolean areLifted(Subject subject, int[] points, Attempt attempt) {
    double[] predicted = subject.predict(attempt.unknowns());
    attempt.objective().count(1);

    double[] sigma = subject.measured().sigma().orElseThrow();
    return points.length < width(subject)
        || Arrays.stream(points)
            .noneMatch(i -> predicted[i] - subject.measured().y()[i] > EDGE_SIGMAS * sigma[i]);
  }

  private static int width(Subject subject) {
    boolean masks = subject.setup().options().masks() && subject.observation().sigma().isPresent();
    return masks ? subject.setup().guide().outlierWidth(subject.observation()) : 0;
  }

  /** The rise into a point beyond the slope on both sides. NaN beside a gap. */
  private static double rise(double[] y, int i) {
    return y[i] - y[i - 1] - (y[i - 1] - y[i - 3] + y[i + 2] - y[i]) / 4;
  }

  /** The least rise that is an edge. */
  private static double edge(double[] sigma, int i) {
    return EDGE_SIGMAS * 0.9 * (sigma[i - 3] + sigma[i + 2]);
  }

  /** Where the data step down near the expected end of a run, or -1. */
  private static int fall(double[] y, double[] sigma, int expected) {
    for (int i = Math.min(y.length - 3, expected + 2); i >= expected - 2; i--) {
      if (rise(y, i) < -edge(sigma, i)) {
        return i;
      }
    }
    return -1;
  }

  /** Where the data stand highest above the fit, if significantly; else -1. */
  private static int highestRun(double[] residuals, int width) {
    double highest = RUN_SIGMAS * Math.sqrt(width);
    double lift = 0;
    int first = -1;
    for (int i = 0; i < residuals.length; i++) {
      lift += (i >= width ? residuals[i - width] : 0) - residuals[i];
      if (lift > highest) {
        highest = lift;
        first = Math.max(0, i - width + 1);
      }
    }
    return first;
  }

  private static int[] withRun(int[] masked, int from, int to, int size) {
    return IntStream.concat(
            Arrays.stream(masked), IntStream.range(Math.max(0, from), Math.min(size, to)))
        .toArray();
  }
}
