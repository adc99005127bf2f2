package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.errors.Flags;
import io.reflexfit.errors.Goodness;
import io.reflexfit.errors.Inheritance;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Quantity;
import io.reflexfit.search.Schema.Column;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The output's columns for one model, and how a solution fills them. */
final class Results {

  /** The columns that every model has, in the order of {@link #figures}. */
  private static final List<Column> GOODNESS =
      List.of(
          new Column("fit_points", "", true),
          new Column("fit_dof", "", false),
          new Column("fit_r2", "", false),
          new Column("fit_aic", "", false));

  /** Which of those the model's own names leave room for. */
  private final boolean[] shown = new boolean[GOODNESS.size()];

  private final Flags flags;
  private final IntervalColumns intervals;
  private final Setup setup;
  private final KnownValues knownValues;
  private final ProfileColumns profiles;
  private final Uncertainty.Scratch scratch = new Uncertainty.Scratch();

  /** Of each result, at the last solution. */
  private final double[][] gradients;

  private final Schema schema;
  private final boolean countsMasked;
  private final Optional<Apparatus> apparatus;
  private final int diagnostics;

  /** {@code free} is the number of unknowns that the descent's own columns are named for. */
  Results(Toolkit tools, int free) {
    setup = tools.setup();
    knownValues = tools.known();
    gradients = new double[setup.results().size()][setup.unknowns().size()];

    Optional<String> maskedColumn = setup.guide().maskedColumn();
    countsMasked = maskedColumn.isPresent();
    List<Column> results =
        setup.results().stream()
            .map(result -> new Column(result.name(), result.unit(), false))
            .toList();
    List<Column> fit = new ArrayList<>();
    results.forEach(result -> addWithError(fit, result.name(), result.unit()));
    maskedColumn.ifPresent(name -> fit.add(new Column(name, "", true)));
    apparatus = setup.guide().apparatus();
    apparatus.ifPresent(
        own -> own.columns().forEach(name -> fit.add(Column.yieldingToLabels(name))));
    knownValues
        .series()
        .forEach(
            known -> addWithError(fit, known.result().name() + "_known", known.result().unit()));
    for (int a = 0; setup.options().covariance() && a < results.size(); a++) {
      for (int b = a; b < results.size(); b++) {
        fit.add(
            new Column("cov_" + results.get(a).name() + "_" + results.get(b).name(), "", false));
      }
    }
    intervals = new IntervalColumns(tools, fit);
    List<String> diagnosed = tools.descent().diagnostics(free);
    diagnostics = diagnosed.size();
    diagnosed.forEach(name -> fit.add(new Column(name, "", false)));
    flags = new Flags(setup);
    for (int g = 0; g < GOODNESS.size(); g++) {
      shown[g] = !Schema.takes(fit, GOODNESS.get(g).name());
      if (shown[g]) {
        fit.add(GOODNESS.get(g));
      }
    }
    Optional<Axis> axis =
        setup.unknowns().functions().isEmpty() ? Optional.empty() : setup.model().profileAxis();
    profiles = new ProfileColumns(setup.unknowns(), axis);
    List<Column> profile = profiles.columns();
    requireDistinct(Schema.COMMON_COLUMNS, fit);
    requireDistinct(List.of(Schema.SETTINGS_ID), fit);
    axis.ifPresent(found -> requireDistinct(List.of("id", "time", found.name()), profile));
    schema = new Schema(results, List.copyOf(fit), axis, profile, setup.options().curves());
  }

  static void addWithError(List<Column> columns, String name, String unit) {
    columns.add(new Column(name, unit, false));
    columns.add(new Column(name + "_err", unit, false));
  }

  private static void requireDistinct(List<String> common, List<Column> columns) {
    Set<String> taken = new HashSet<>(common);
    for (Column column : columns) {
      if (!taken.add(column.name())) {
        throw new InvalidInputException(
            "The output would have two columns called '"
                + column.name()
                + "'. Rename that unknown.");
      }
    }
  }

  Schema schema() {
    return schema;
  }

  Fit unfitted(Observation observation, Outcome outcome) {
    double[] numbers = new double[schema.fitColumns().size()];
    Arrays.fill(numbers, Double.NaN);
    return new Fit(observation, schema, outcome, numbers, ProfileColumns.NONE, Optional::empty);
  }

  Fit of(
      Observation observation,
      Settled own,
      Optional<Smoothing.Smoothed> smoothed,
      Inheritance inherited) {
    Objective objective = own.objective();
    double[] point = smoothed.map(Smoothing.Smoothed::point).orElse(own.solution().point());
    double[] unknowns = objective.whole(point);
    double[] residuals = smoothed.isEmpty() ? own.residuals() : null;
    if (residuals == null) {
      residuals = new double[objective.pointCount()];
      objective.rawResiduals(point, residuals);
    }
    double rss = Sums.squares(residuals);
    double[] scores = objective.scores(point, residuals);
    double misfit =
        objective.isLeastSquares()
            ? rss
            : objective.deviance().isPresent()
                ? Goodness.cost(objective, scores)
                : own.solution().cost() - objective.penalty().at(unknowns);
    Solved solved =
        new Solved(
            setup,
            own.subject().masked(),
            unknowns,
            smoothed.isEmpty() ? unknowns : objective.whole(own.solution().point()),
            objective.penalty(),
            misfit,
            smoothed.map(Smoothing.Smoothed::noiseLeft).orElse(1.0),
            inherited);
    Uncertainty errors =
        solved.errors(objective, own.covariance(), own.subject().absolute(), scratch);

    Goodness goodness =
        Goodness.of(
            objective, point, residuals, scores, errors.freedom(), own.subject().absolute());
    double[] numbers = numbers(own, unknowns, errors, goodness);
    boolean bettered =
        !intervals.fill(objective, point, errors, numbers) && own.status() == Status.OK;
    own.effort().collect(objective);
    Outcome outcome =
        own.effort()
            .outcome(
                bettered ? Status.NOT_CONVERGED : own.status(),
                bettered ? "the search for its intervals met a better fit" : own.message(),
                rss,
                errors.reduced(rss),
                own.origin());
    return new Fit(
        observation,
        schema,
        outcome,
        numbers,
        flags.of(unknowns, gradients, errors, goodness),
        profiles.of(unknowns, errors),
        solved);
  }

  /** The row's numbers. It fills {@code gradients} with those of the results. */
  private double[] numbers(Settled own, double[] unknowns, Uncertainty errors, Goodness goodness) {
    double[] numbers = new double[schema.fitColumns().size()];
    int at = 0;
    int[] absent = setup.guide().absent(own.subject().observation());
    for (int a = 0; a < gradients.length; a++) {
      Quantity result = setup.results().get(a);
      Arrays.fill(gradients[a], 0);
      numbers[at++] = result.evaluate(unknowns, gradients[a]);
      numbers[at++] = finiteOrEmpty(Math.sqrt(errors.between(gradients[a], gradients[a])));
      for (int index : absent) {
        if (gradients[a][index] != 0) {
          Arrays.fill(numbers, at - 2, at, Double.NaN);
        }
      }
    }
    if (countsMasked) {
      numbers[at++] = own.subject().masked().length;
    }
    if (apparatus.isPresent()) {
      for (double value : apparatus.get().row(own.subject().observation())) {
        numbers[at++] = value;
      }
    }
    for (int s = 0; s < knownValues.series().size(); s++) {
      KnownValues.Series series = knownValues.series().get(s);
      Optional<KnownValues.Known> known = knownValues.at(series, own.subject().observation());
      numbers[at++] = known.map(KnownValues.Known::value).orElse(Double.NaN);
      numbers[at++] = known.map(KnownValues.Known::error).orElse(Double.NaN);
    }
    for (int a = 0; setup.options().covariance() && a < gradients.length; a++) {
      for (int b = a; b < gradients.length; b++) {
        numbers[at++] = finiteOrEmpty(errors.between(gradients[a], gradients[b]));
      }
    }
    at += intervals.count();
    double[] diagnosed = own.solution().diagnostics();
    for (int d = 0; d < diagnostics; d++) {
      numbers[at++] = d < diagnosed.length ? diagnosed[d] : Double.NaN;
    }
    double[] figures = figures(goodness);
    for (int g = 0; g < figures.length; g++) {
      if (shown[g]) {
        numbers[at++] = figures[g];
      }
    }
    return numbers;
  }

  private double[] figures(Goodness goodness) {
    // Nothing counts the unknowns that a linear solver determines.
    double known = setup.options().linear() ? Double.NaN : 1;
    return new double[] {
      goodness.points(), known * goodness.freedom(), goodness.r2(), known * goodness.aic()
    };
  }

  private static double finiteOrEmpty(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
