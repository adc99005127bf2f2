package io.reflexfit.search;

import io.reflexfit.errors.Inheritance;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import io.reflexfit.starts.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How one solution's residuals change with its instrument's constants, by differences. */
final class Retuning {
  /** The step of a difference, as a share of the doubt that it stands for. */
  private static final double SHARE_OF_DOUBT = 0.1;

  private final Observation given;
  private final Subject subject;
  private final Objective objective;
  private final double[] unknowns;
  private final double[] excess;

  /** {@code given} is the observation as it was read, with its tuning. */
  Retuning(Observation given, Subject subject, Objective objective, double[] unknowns) {
    this.given = given;
    this.subject = subject;
    this.objective = objective;
    this.unknowns = unknowns;
    excess = excess(subject);
  }

  /** What the doubts of a tuning add to the errors of a fit. */
  static Inheritance inheritance(Observation given, Settled own) {
    double[] doubts = given.tuning().map(Tuning::doubts).orElse(new double[0]);
    if (Sums.squares(doubts) == 0) {
      return Inheritance.NONE;
    }
    Objective objective = own.objective();
    double[] unknowns = own.unknowns();
    Retuning retuning = new Retuning(given, own.subject(), objective, unknowns);
    double[][] columns = new double[objective.size()][objective.residualCount()];
    objective.jacobian(own.solution().point(), columns);
    List<double[]> responses = new ArrayList<>();
    double[] slope = new double[objective.pointCount()];
    for (int a = 0; a < doubts.length; a++) {
      if (doubts[a] != 0) {
        retuning.slope(a, SHARE_OF_DOUBT * doubts[a], slope);
        responses.add(own.response(columns, slope, doubts[a]));
      }
    }
    int count = responses.size();
    double[] independent = new double[count * count];
    Arrays.setAll(independent, i -> i / count == i % count ? 1 : 0);
    return new Inheritance(responses.toArray(double[][]::new), independent, Double.NaN);
  }

  /** Writes the slope of the data's residuals by one constant, with the weights as they are. */
  void slope(int constant, double step, double[] column) {
    Tuning tuning = given.tuning().orElseThrow();
    Tuning moved = tuning.with(constant, tuning.values()[constant] + step);
    double[] after = excess(Subject.of(subject.setup(), given.withTuning(moved)));
    for (int i = 0; i < after.length; i++) {
      column[i] = (after[i] - excess[i]) / step;
    }
    objective.whitening().linear(column);
  }

  /** The prediction less the data, either of which a constant may change. */
  private double[] excess(Subject tuned) {
    double[] values = tuned.predict(unknowns);
    objective.count(1);
    for (int i = 0; i < values.length; i++) {
      values[i] -= tuned.measured().y()[i];
    }
    return values;
  }
}
