package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Suggestions;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The answer for one observation: its row of {@code fits}, and its rows of {@code profiles}. */
public final class Fit {
  private final Observation observation;
  private final Schema schema;
  private final Outcome outcome;
  private final double[] numbers;
  private final List<String> flags;
  private final double[][] profiles;
  private final Evaluation evaluation;

  /** A fit with no flags. */
  @Internal
  public Fit(
      Observation observation,
      Schema schema,
      Outcome outcome,
      double[] numbers,
      double[][] profiles,
      Supplier<Optional<Curve>> curve) {
    this(observation, schema, outcome, numbers, List.of(), profiles, curve);
  }

  @Internal
  public Fit(
      Observation observation,
      Schema schema,
      Outcome outcome,
      double[] numbers,
      List<String> flags,
      double[][] profiles,
      Supplier<Optional<Curve>> curve) {
    this(observation, schema, outcome, numbers, flags, profiles, new Evaluation.Stored(curve));
  }

  Fit(
      Observation observation,
      Schema schema,
      Outcome outcome,
      double[] numbers,
      List<String> flags,
      double[][] profiles,
      Evaluation evaluation) {
    this.observation = observation;
    this.schema = schema;
    this.outcome = outcome;
    this.numbers = numbers;
    this.flags = flags;
    this.profiles = profiles;
    this.evaluation = evaluation;
  }

  Evaluation evaluation() {
    return evaluation;
  }

  /** The same solution under another verdict. */
  Fit judged(Outcome verdict, List<String> newFlags) {
    return new Fit(observation, schema, verdict, numbers, newFlags, profiles, evaluation);
  }

  public String id() {
    return observation.id();
  }

  public Optional<Instant> time() {
    return observation.time();
  }

  public Map<String, String> labels() {
    return observation.labels();
  }

  public Status status() {
    return outcome.status();
  }

  /** Why the status is not {@code ok}. When it is, this is empty, or tells of an exact rival. */
  public String message() {
    return outcome.message();
  }

  /** The words of the column {@code fit_flags}, such as {@code flat} or {@code at_bound:rate}. */
  public List<String> flags() {
    return flags;
  }

  /** The weighted sum of squared residuals, without penalties. */
  public double rss() {
    return outcome.rss();
  }

  public double reducedChi2() {
    return outcome.reducedChi2();
  }

  public int iterations() {
    return outcome.iterations();
  }

  /** Every forward evaluation spent on the observation. */
  public long evaluations() {
    return outcome.evaluations();
  }

  /** The number of descents from distinct starts. */
  public int starts() {
    return outcome.starts();
  }

  /** Where the winning start came from, such as {@code neighbour} or {@code base}. */
  public String startOrigin() {
    return outcome.startOrigin();
  }

  /** The names of the model's results, each of which has a {@link #value} and an {@link #error}. */
  public List<String> resultNames() {
    return schema.results().stream().map(Schema.Column::name).toList();
  }

  /** A result, or another column of {@code fits} after {@code start_origin}. NaN where empty. */
  public double value(String name) {
    return numbers[found(schema.fitIndex(name), name, schema.fitColumns())];
  }

  /** The one-sigma error of a result. NaN where the data do not determine it. */
  public double error(String name) {
    return value(name + "_err");
  }

  /** A column of {@code profiles}, or its axis. Empty where the fit has no solution. */
  public double[] profile(String name) {
    Optional<Axis> axis = schema.axis().filter(found -> found.name().equals(name));
    if (axis.isPresent()) {
      return profiles.length == 0 ? new double[0] : axis.get().points();
    }
    int index = found(schema.profileIndex(name), name, schema.profileColumns());
    return profiles.length == 0 ? new double[0] : profiles[index].clone();
  }

  /** The fitted curve at these x, with its error. Call it on the thread that owns the fitter. */
  public Prediction predict(double... x) {
    return predict(x, Map.of());
  }

  /**
   * The same, with other values for some of the model's columns: one for each x, or one for all.
   * Any other column keeps its value, or is linear between the observation's points.
   */
  public Prediction predict(double[] x, Map<String, double[]> columns) {
    if (x.length == 0 || !Arrays.stream(x).allMatch(Double::isFinite)) {
      throw new InvalidInputException("A prediction needs one value of x or more, each finite.");
    }
    return evaluation.predict(observation, x, columns);
  }

  /** A value for each of {@link Schema#fitColumns}. Shared: do not change it. */
  @Internal
  public double[] numbers() {
    return numbers;
  }

  /** An array over the axis for each of {@link Schema#profileColumns}; none without a solution. */
  @Internal
  public double[][] profiles() {
    return profiles;
  }

  /** The fit over its data. It costs one evaluation, on the thread that owns the engine. */
  @Internal
  public Optional<Curve> curve() {
    return evaluation.curve(observation);
  }

  /** The observation as it was read. */
  @Internal
  public Observation observation() {
    return observation;
  }

  @Internal
  public Outcome outcome() {
    return outcome;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(id() + ": " + status().label());
    for (Schema.Column result : schema.results()) {
      text.append(
          ", %s = %.6g ± %.2g"
              .formatted(result.name(), value(result.name()), error(result.name())));
    }
    return message().isEmpty() ? text.toString() : text + " (" + message() + ")";
  }

  private static int found(int index, String name, List<Schema.Column> columns) {
    if (index < 0) {
      List<String> known = columns.stream().map(Schema.Column::name).toList();
      throw new InvalidInputException("No column '" + name + "'." + Suggestions.hint(name, known));
    }
    return index;
  }
}
