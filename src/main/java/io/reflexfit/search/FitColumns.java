package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Many fits as columns. Each fit is laid into them as it is made, so whatever writes or sums them
 * up reads arrays. The arrays are shared: do not change them.
 */
@Internal
public final class FitColumns {
  private final Schema schema;
  private final IntFunction<Observation> observations;
  private final String[] ids;
  private final @Nullable Instant[] times;
  private final List<Map<String, String>> labels;
  private final Outcomes outcomes;
  private final double[][] numbers;
  private final String[] flags;
  private final double[][][] profiles;
  private final Evaluation[] evaluations;

  /**
   * Every row must be {@linkplain #set set} before any is read.
   *
   * @param observations gives a row's observation again, as it was fitted, since none is kept
   */
  public FitColumns(Schema schema, int size, IntFunction<Observation> observations) {
    this.schema = schema;
    this.observations = observations;
    labels = new ArrayList<>(Collections.nCopies(size, Map.of()));
    ids = new String[size];
    times = new Instant[size];
    outcomes = new Outcomes(size);
    numbers = new double[schema.fitColumns().size()][size];
    flags = new String[size];
    profiles = new double[size][][];
    evaluations = new Evaluation[size];
  }

  public static FitColumns of(Schema schema, List<Fit> fits) {
    FitColumns columns = new FitColumns(schema, fits.size(), row -> fits.get(row).observation());
    for (int row = 0; row < fits.size(); row++) {
      columns.set(row, fits.get(row));
    }
    return columns;
  }

  /** The words in a cell of {@link #flags}. */
  public static List<String> words(String flags) {
    return flags.isEmpty() ? List.of() : List.of(flags.split(" "));
  }

  public void set(int row, Fit fit) {
    labels.set(row, fit.labels());
    ids[row] = fit.id();
    times[row] = fit.time().orElse(null);
    outcomes.set(row, fit.outcome());
    double[] own = fit.numbers();
    for (int k = 0; k < numbers.length; k++) {
      numbers[k][row] = own[k];
    }
    flags[row] = fit.flags().isEmpty() ? "" : String.join(" ", fit.flags());
    profiles[row] = fit.profiles();
    evaluations[row] = fit.evaluation();
  }

  public Fit get(int row) {
    double[] own = new double[numbers.length];
    for (int k = 0; k < own.length; k++) {
      own[k] = numbers[k][row];
    }
    return new Fit(
        observation(row),
        schema,
        outcomes.get(row),
        own,
        words(flags[row]),
        profiles[row],
        evaluations[row]);
  }

  public int size() {
    return ids.length;
  }

  public Observation observation(int row) {
    return observations.apply(row);
  }

  /** A label's value in each row; empty where it has none. */
  public String[] label(String name) {
    return labels.stream().map(own -> own.getOrDefault(name, "")).toArray(String[]::new);
  }

  public String[] ids() {
    return ids;
  }

  /** Null where a fit has no time. */
  public @Nullable Instant[] times() {
    return times;
  }

  public Outcomes outcomes() {
    return outcomes;
  }

  /** A column for each of {@link Schema#fitColumns}. */
  public double[][] numbers() {
    return numbers;
  }

  /** Each fit's flags, with a space between them. */
  public String[] flags() {
    return flags;
  }

  /** Each fit's {@link Fit#profiles}. */
  public double[][][] profiles() {
    return profiles;
  }
}
