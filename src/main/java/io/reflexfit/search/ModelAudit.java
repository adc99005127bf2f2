package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * Looks once for the mistakes in a model's code that would give wrong rows, and refuses the model.
 * One odd observation must not end a job, so a mistake counts only if several in a row show it.
 */
final class ModelAudit {
  private static final int WITNESSES = 3;
  private static final int MOST_TRIED = 20;
  private static final double STEP = 1e-5;

  /** A column may be off by this share, and the differences must be ten times surer than that. */
  private static final double TOLERANCE = 0.02;

  /** A change in the curve below this share of it may be rounding. */
  private static final double VISIBLE = 1e-11;

  /** A start of 0 or 1 hides a missing term or factor, so the model is looked at beside it. */
  private static final double[] MOVES = {0.23, -0.17};

  private final Setup setup;
  private final boolean checksJacobian;
  private boolean passed;

  ModelAudit(Setup setup, boolean checksJacobian) {
    this.setup = setup;
    this.checksJacobian = checksJacobian;
    passed = setup.model() instanceof NamesColumns;
  }

  /**
   * Throws {@link InvalidInputException} for a mistake. Once the model has passed, it does nothing.
   */
  void examine(List<Observation> batch) {
    List<String> complaints = new ArrayList<>();
    for (int i = 0;
        !passed && i < Math.min(MOST_TRIED, batch.size()) && complaints.size() < WITNESSES;
        i++) {
      try {
        Subject subject = Subject.of(setup, batch.get(i));
        Optional<String> complaint = standInX(subject).or(() -> wrongJacobian(subject));
        complaint.ifPresent(complaints::add);
        passed = complaint.isEmpty();
      } catch (Refusal | ModelFailure | InvalidInputException unusable) {
        // Its own row will say why.
      }
    }
    if (!passed && !complaints.isEmpty()) {
      throw new InvalidInputException(complaints.get(0));
    }
  }

  /**
   * Without an x in the input, the first column stands in, and the model may take it for another.
   */
  private Optional<String> standInX(Subject subject) {
    Observation data = subject.measured();
    if (setup.columns().isEmpty() || setup.columns().contains("x")) {
      return Optional.empty();
    }
    String first = setup.columns().get(0);
    if (!Arrays.equals(data.x(), data.column(first))) {
      return Optional.empty();
    }
    double[] unknowns = beside(subject, MOVES[0]);
    double[] usual = subject.predict(unknowns);
    double[] other = DoubleStream.of(data.x()).map(x -> 1.01 * x + 0.01).toArray();
    Predicate<Observation> differs =
        changed -> {
          double[] values = new double[usual.length];
          Forward forward = Subject.forward(setup, changed);
          ModelFailure.run("Forward.predict", () -> forward.predict(unknowns, values));
          return !Arrays.equals(values, usual);
        };
    return differs.test(data.withX(other)) && differs.test(data.withColumn(first, other))
        ? Optional.of(
            "The model reads both x and the column '%s', but the input has no x, and columns() does not list it. Add \"x\" there, and name its column with input.x."
                .formatted(first))
        : Optional.empty();
  }

  private Optional<String> wrongJacobian(Subject subject) {
    if (!checksJacobian || !(subject.forward() instanceof Forward.WithJacobian)) {
      return Optional.empty();
    }
    // A kink spoils the differences at one point, and a mistake is at both.
    Map<String, String> wrong = wrongColumns(subject, beside(subject, MOVES[0]));
    if (!wrong.isEmpty()) {
      wrong.keySet().retainAll(wrongColumns(subject, beside(subject, MOVES[1])).keySet());
    }
    return wrong.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The model's Jacobian is wrong for '%s': for the observation '%s', %s. Mend it, or set check-jacobian = false if it is meant to be rough."
                .formatted(
                    String.join("', '", wrong.keySet()),
                    subject.observation().id(),
                    wrong.values().iterator().next()));
  }

  private double[] beside(Subject subject, double move) {
    Objective objective = subject.objective(Penalty.none());
    double[] point = objective.start();
    for (int k = 0; k < point.length; k++) {
      double shift = move * objective.typical(k) * (1 + 0.1 * (k % 5));
      boolean room = point[k] + shift > objective.lower(k) && point[k] + shift < objective.upper(k);
      point[k] += room ? shift : -shift / 2;
    }
    objective.clamp(point);
    return objective.whole(point);
  }

  /** By the name of each unknown whose column is wrong, its worst entry in words. */
  private Map<String, String> wrongColumns(Subject subject, double[] unknowns) {
    Objective objective = subject.objective(Penalty.none());
    double[] values = subject.predict(unknowns);
    double[][] own = new double[unknowns.length][values.length];
    objective.derivatives(unknowns, own);
    double[] y = subject.observation().y();
    Map<String, String> wrong = new LinkedHashMap<>();
    for (int f = 0; f < objective.size(); f++) {
      int k = setup.unknowns().free()[f];
      double step = STEP * Math.max(Math.abs(unknowns[k]), objective.typical(f));
      double[] coarse = difference(subject, unknowns, k, step);
      double[] fine = difference(subject, unknowns, k, step / 4);
      double size = 0;
      double doubt = 0;
      double worst = 0;
      int at = 0;
      for (int i = 0; i < values.length; i++) {
        if (!Double.isNaN(y[i]) && Double.isFinite(fine[i] + coarse[i])) {
          double miss = Double.isFinite(own[k][i]) ? Math.abs(own[k][i] - fine[i]) : 0;
          size = Math.max(size, Math.abs(fine[i]));
          doubt =
              Math.max(doubt, Math.abs(fine[i] - coarse[i]) + VISIBLE * Math.abs(values[i]) / step);
          at = miss > worst ? i : at;
          worst = Math.max(worst, miss);
        }
      }
      if (worst > TOLERANCE * size && worst > 10 * doubt) {
        wrong.put(
            setup.unknowns().get(k).name(),
            String.format(
                Locale.ROOT,
                "at x = %s it gives %.4g, where differences give %.4g",
                subject.observation().x()[at],
                own[k][at],
                fine[at]));
      }
    }
    return wrong;
  }

  private double[] difference(Subject subject, double[] unknowns, int k, double step) {
    double[] above = unknowns.clone();
    double[] below = unknowns.clone();
    above[k] = Math.min(setup.unknowns().get(k).max(), unknowns[k] + step);
    below[k] = Math.max(setup.unknowns().get(k).min(), unknowns[k] - step);
    double[] slope = subject.predict(above);
    double[] lower = subject.predict(below);
    Arrays.setAll(slope, i -> (slope[i] - lower[i]) / (above[k] - below[k]));
    return slope;
  }
}
