package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.damped.LevenbergMarquardt;
import io.reflexfit.errors.ProfileIntervals;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.Structured;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.List;

/** The columns {@code NAME_lo} and {@code NAME_hi} that {@code output.intervals} adds. */
final class IntervalColumns {
  private static final Limits LIMITS = new Limits(1e-8, 200);

  private record End(Quantity result, int side) {}

  private final Setup setup;
  private final List<End> ends = new ArrayList<>();
  private final Descent descent = new LevenbergMarquardt(LIMITS);
  private final int first;

  /** Adds them to {@code columns}, but for any whose name a result has taken. */
  IntervalColumns(Toolkit tools, List<Schema.Column> columns) {
    setup = tools.setup();
    first = columns.size();
    if (Double.isNaN(setup.options().intervals())) {
      return;
    }
    refuse(setup.options().linear(), "a linear solver, which gives no errors");
    refuse(tools.smoothing().neighbours() > 0, "smoothing, whose results have no likelihood");
    refuse(
        setup.model().parameters().stream().anyMatch(own -> own.sharedLabels().isPresent()),
        "shared parameters: one curve's profile would leave their errors out");
    for (Quantity result : setup.results()) {
      for (int side : new int[] {-1, 1}) {
        String name = result.name() + (side < 0 ? "_lo" : "_hi");
        if (!Schema.takes(columns.subList(0, first), name)) {
          columns.add(new Schema.Column(name, result.unit(), false));
          ends.add(new End(result, side));
        }
      }
    }
  }

  private static void refuse(boolean clashes, String other) {
    if (clashes) {
      throw new InvalidInputException(
          "Setting 'output.intervals' cannot be used with " + other + ".");
    }
  }

  int count() {
    return ends.size();
  }

  /**
   * Writes the ends into a row's numbers. Returns false if they show that the fit is not the best.
   */
  boolean fill(Objective objective, double[] point, Uncertainty errors, double[] numbers) {
    if (ends.isEmpty()) {
      return true;
    }
    List<int[]> ordered = setup.model() instanceof Structured model ? model.ordered() : List.of();
    ProfileIntervals profiles =
        new ProfileIntervals(
            objective, point, errors, setup.options().intervals(), ordered, descent);
    for (int j = 0; j < ends.size(); j++) {
      numbers[first + j] = profiles.end(ends.get(j).result(), ends.get(j).side());
    }
    return !profiles.foundBetter();
  }
}
