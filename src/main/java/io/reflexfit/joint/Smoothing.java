package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.descent.Solution;
import io.reflexfit.numeric.Polynomials;
import io.reflexfit.problem.Objective;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lets neighbours in time inform each other, by a local quadratic under a Gaussian window. Unlike a
 * plain mean, that keeps trends, and most of a wave that lasts a few windows.
 *
 * @param windowMillis NaN to follow the cadence
 * @param leastMillis with {@code mostMillis}, the limits of a window that does
 * @param maxGapMillis NaN to follow the cadence
 * @param neighbours the most observations on each side; 0 turns it off
 */
@Internal
public record Smoothing(
    double windowMillis,
    double leastMillis,
    double mostMillis,
    double maxGapMillis,
    int neighbours) {
  private static final double WINDOW_SIGMAS = 3;
  private static final int FEWEST_POINTS = 4;
  private static final int NARROWINGS = 2;
  private static final double CADENCES_IN_WINDOW = 3;
  private static final double CADENCES_IN_GAP = 7;

  /** A step between neighbours this many times the usual one is a real jump. */
  private static final double JUMP_RATIO = 3;

  /** The smoothed free unknowns, and the share of the noise's variance that is left in them. */
  @Internal
  public record Smoothed(double[] point, double noiseLeft) {}

  /**
   * An observation in a window. {@code step} is its distance from the one before, in chi-square.
   */
  record Link(Member fit, double step) {}

  /** An observation's own fit. */
  @Internal
  public interface Member {
    long millis();

    Objective objective();

    Solution solution();

    /** The cost that stands for one unit of chi-square. */
    double chi2Unit();
  }

  public static Smoothing of(Settings settings) {
    int neighbours = settings.integer("neighbours", 1, 1000);
    String key = "window-limits-s";
    double[] limits =
        settings.has(key) ? settings.numbers(key) : new double[] {0, Double.POSITIVE_INFINITY};
    settings.require(
        limits.length == 2 && limits[0] >= 0 && limits[1] > 0 && limits[1] >= limits[0],
        key,
        "two times, the least and then the most");
    return new Smoothing(
        millis(settings, "window-s"),
        1000 * limits[0],
        1000 * limits[1],
        millis(settings, "max-gap-s"),
        settings.flag("enabled") ? neighbours : 0);
  }

  private static double millis(Settings settings, String key) {
    return settings.has(key) ? 1000 * settings.positive(key) : Double.NaN;
  }

  /** The fits in time order, by index. */
  @Internal
  public interface Series {
    /** Null where there is no fit whose status is ok. */
    @Nullable Member okAt(int index);

    /** {@link Reading#NO_TIME} where there is no observation, or it has no time. */
    long millisAt(int index);

    /** The distance between two fits, in chi-square. */
    double step(int earlier, int later);
  }

  /** Smooths one fit. */
  public Optional<Smoothed> at(int index, Series series) {
    Member own = neighbours == 0 ? null : series.okAt(index);
    if (own == null || own.millis() == Reading.NO_TIME) {
      return Optional.empty();
    }
    if (!Double.isNaN(windowMillis + maxGapMillis)) {
      return smooth(index, own, series);
    }
    long cadence = Math.max(1, Cadence.millisAround(index, neighbours, series::millisAt));
    return new Smoothing(
            Double.isNaN(windowMillis)
                ? Math.max(leastMillis, Math.min(mostMillis, CADENCES_IN_WINDOW * cadence))
                : windowMillis,
            leastMillis,
            mostMillis,
            Double.isNaN(maxGapMillis) ? CADENCES_IN_GAP * cadence : maxGapMillis,
            neighbours)
        .smooth(index, own, series);
  }

  private Optional<Smoothed> smooth(int index, Member own, Series series) {
    List<Link> earlier = side(index, -1, own, series);
    List<Link> later = side(index, 1, own, series);
    // Between two fits, noise alone makes a step of twice a chi-square.
    double jump = Math.max(JUMP_RATIO * usualStep(earlier, later), 2 * rareChi2(own));
    List<Member> window = new ArrayList<>(1 + earlier.size() + later.size());
    window.add(own);
    addUpToJump(earlier, jump, window);
    addUpToJump(later, jump, window);
    for (int narrowing = 0; narrowing < NARROWINGS && window.size() >= FEWEST_POINTS; narrowing++) {
      Optional<Smoothed> smoothed = blend(window, windowMillis / (1 << narrowing));
      if (smoothed.isPresent() && agreesWithData(own, smoothed.get())) {
        return smoothed;
      }
    }
    return Optional.empty();
  }

  private static void addUpToJump(List<Link> side, double jump, List<Member> window) {
    for (int i = 0; i < side.size() && side.get(i).step() <= jump; i++) {
      window.add(side.get(i).fit());
    }
  }

  /** The neighbours on one side, the nearest first, up to a gap. Flagged rows are passed over. */
  private List<Link> side(int index, int direction, Member own, Series series) {
    List<Link> members = new ArrayList<>();
    int last = index;
    long lastMillis = own.millis();
    for (int j = index + direction; Math.abs(j - index) <= neighbours; j += direction) {
      Member fit = series.okAt(j);
      if (fit != null) {
        if (fit.millis() == Reading.NO_TIME
            || Math.abs(fit.millis() - lastMillis) > maxGapMillis
            || Math.abs(fit.millis() - own.millis()) > WINDOW_SIGMAS * windowMillis) {
          break;
        }
        if (fit.objective().observation().labels().equals(own.objective().observation().labels())) {
          members.add(new Link(fit, series.step(Math.min(j, last), Math.max(j, last))));
          last = j;
          lastMillis = fit.millis();
        }
      }
    }
    return members;
  }

  private static double usualStep(List<Link> earlier, List<Link> later) {
    double[] steps = new double[earlier.size() + later.size()];
    Arrays.setAll(
        steps, i -> (i < earlier.size() ? earlier.get(i) : later.get(i - earlier.size())).step());
    Arrays.sort(steps);
    return steps.length == 0 ? 0 : steps[(steps.length - 1) / 2];
  }

  /** What a chi-square with a degree of freedom for each unknown seldom exceeds. */
  private static double rareChi2(Member fit) {
    int n = fit.objective().size();
    return n + 3 * Math.sqrt(2.0 * n) + 3;
  }

  /** The value at the first fit's time of the weighted least-squares quadratic through them all. */
  private static Optional<Smoothed> blend(List<Member> window, double sigmaMillis) {
    double[] times = new double[window.size()];
    double[] weights = new double[window.size()];
    double[] moments = new double[5];
    for (int j = 0; j < times.length; j++) {
      times[j] = (window.get(j).millis() - window.get(0).millis()) / sigmaMillis;
      weights[j] = Polynomials.exp(-times[j] * times[j] / 2);
      double term = weights[j];
      for (int power = 0; power < moments.length; power++, term *= times[j]) {
        moments[power] += term;
      }
    }
    double constant = moments[2] * moments[4] - moments[3] * moments[3];
    double linear = moments[2] * moments[3] - moments[1] * moments[4];
    double quadratic = moments[1] * moments[3] - moments[2] * moments[2];
    double determinant = constant * moments[0] + linear * moments[1] + quadratic * moments[2];
    if (!(determinant > 1e-9 * moments[0] * moments[2] * moments[4])) {
      return Optional.empty();
    }
    double[] point = new double[window.get(0).objective().size()];
    double noiseLeft = 0;
    for (int j = 0; j < times.length; j++) {
      double weight =
          weights[j] * (constant + times[j] * (linear + times[j] * quadratic)) / determinant;
      noiseLeft += weight * weight;
      double[] own = window.get(j).solution().point();
      for (int k = 0; k < point.length; k++) {
        point[k] += weight * own[k];
      }
    }
    window.get(0).objective().clamp(point);
    return noiseLeft < 1 ? Optional.of(new Smoothed(point, noiseLeft)) : Optional.empty();
  }

  /** Taking noise out costs about one unit of chi-square an unknown. Much more is real change. */
  private static boolean agreesWithData(Member own, Smoothed smoothed) {
    double rise = (own.objective().cost(smoothed.point()) - own.solution().cost()) / own.chi2Unit();
    return rise <= rareChi2(own);
  }
}
