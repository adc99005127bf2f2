package io.reflexfit.starts.scan;

import io.reflexfit.Internal;
import io.reflexfit.problem.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a scan found.
 *
 * @param starts the best solution, and then its rivals in other valleys
 * @param gap why the scan did not cover the ranges, if so
 * @param rivalMargin the chi-square within which another valley is not ruled out
 */
@Internal
public record Survey(List<double[]> starts, Optional<Gap> gap, double rivalMargin) {
  /** The margin where valleys are few: odds of about 1 in 20. */
  public static final double LEAST_MARGIN = 6;

  /** Among many valleys, one is more likely to win by luck, or by what the model leaves out. */
  private static final double MARGIN_PER_E_FOLD = 1.2;

  private static final int MOST_STARTS = 4;
  private static final double SAME_COST = 1e-4;

  /**
   * A range that was not covered.
   *
   * @param swept whether each shape was at least swept on its own
   */
  @Internal
  public record Gap(String message, boolean swept) {}

  static Survey of(Scan scan, Landscape landscape, boolean absolute, long cap) {
    double longest = scan.needed().stream().mapToDouble(Grid::length).max().orElse(1);
    double margin = Math.max(LEAST_MARGIN, MARGIN_PER_E_FOLD * Math.log(longest));
    List<Landing> landings = scan.landings();
    List<double[]> starts = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (Landing landing : landings) {
      double lowest = landings.get(0).cost();
      boolean contends =
          landing.cost() - lowest <= margin * (absolute ? 1 : landscape.unit(lowest));
      if (contends
          && starts.size() < MOST_STARTS
          && landing.cost() - last > SAME_COST * landscape.unit(lowest) + 1e-6 * lowest) {
        starts.add(landing.unknowns());
        last = landing.cost();
      }
    }
    Optional<Gap> gap =
        scan.needed().stream()
            .filter(grid -> grid.coverage() != Grid.Coverage.WHOLE)
            .max(Comparator.comparing(Grid::coverage))
            .map(grid -> gap(grid, landscape, cap));
    return new Survey(starts, gap, margin);
  }

  /** The same, where only so many of the curve's points were scanned. */
  Survey ofSample(int points) {
    Gap unseen =
        new Gap(
            "the curve is so long that the scan saw only "
                + points
                + " of its points, and doubt remains: bin or crop it, or set scan.enabled = false",
            false);
    return new Survey(
        starts, gap.filter(found -> !found.swept()).or(() -> Optional.of(unseen)), rivalMargin);
  }

  private static Gap gap(Grid grid, Landscape landscape, long cap) {
    double[] knots = grid.arcs().get(0).knots();
    Parameter widest = landscape.parameter(grid.axes()[0]);
    String range =
        String.format(
            Locale.ROOT,
            "narrow the range of %s, now %.4g to %.4g",
            widest.name(),
            Double.isFinite(widest.min()) ? widest.min() : knots[0],
            Double.isFinite(widest.max()) ? widest.max() : knots[knots.length - 1]);
    return grid.coverage() == Grid.Coverage.SAMPLED
        ? new Gap(
            "signal is left over, and one term has too many parameters to scan together: " + range,
            true)
        : new Gap(
            "the scan cannot cover its ranges in "
                + cap
                + " evaluations: "
                + range
                + ", or raise scan.max-evaluations",
            false);
  }
}
