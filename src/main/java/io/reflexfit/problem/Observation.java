package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One measured curve: {@code y} at each {@code x}, where NaN means missing.
 *
 * <p>Arrays are shared, not copied, so that a million curves can use one {@code x}. Do not change
 * an array after passing it in, nor one that you get back.
 */
public final class Observation {
  private final String id;
  private final double[] x;
  private final double[] y;
  private double @Nullable [] sigma;
  private @Nullable Instant time;
  private double correlation;
  private Map<String, double[]> columns = Map.of();
  private Map<String, String> labels = Map.of();
  private @Nullable String defect;

  private Observation(String id, double[] x, double[] y) {
    this.id = id;
    this.x = x;
    this.y = y;
    requireLength("x", x);
  }

  public static Observation of(String id, double[] x, double[] y) {
    return new Observation(id, x, y);
  }

  /** An observation that could not be read. Its fit is {@code invalid}, with this reason. */
  @Internal
  public static Observation invalid(String id, String reason) {
    return of(id, new double[0], new double[0]).withDefect(reason);
  }

  @Internal
  public Observation withId(String newId) {
    return copy(newId, x, y);
  }

  public Observation withY(double[] values) {
    return copy(id, x, values);
  }

  /** With one standard deviation for each {@code y}, which makes the fit's errors absolute. */
  public Observation withSigma(double[] values) {
    Observation copy = copy(id, x, y);
    copy.sigma = requireLength("sigma", values);
    return copy;
  }

  public Observation withTime(Instant instant) {
    Observation copy = copy(id, x, y);
    copy.time = instant;
    return copy;
  }

  /** With noise that adjacent points share. At a distance of k points it is this to the power k. */
  public Observation withCorrelation(double adjacent) {
    if (!(Math.abs(adjacent) < 1)) {
      throw new InvalidInputException(
          "A correlation must lie between -1 and 1, not " + adjacent + ".");
    }
    Observation copy = copy(id, x, y);
    copy.correlation = adjacent;
    return copy;
  }

  /** With a further numeric column: a value for each point, or one value for them all. */
  public Observation withColumn(String name, double... values) {
    Observation copy = copy(id, x, y);
    copy.columns = plus(columns, name, values.length == 1 ? values : requireLength(name, values));
    return copy;
  }

  /** With a text, such as a plate's name, that the output keeps as a column. */
  public Observation withLabel(String name, String value) {
    Observation copy = copy(id, x, y);
    copy.labels = plus(labels, name, value);
    return copy;
  }

  /** Marked as unusable. Its fit is {@code invalid}, with this reason. */
  public Observation withDefect(String reason) {
    Observation copy = copy(id, x, y);
    copy.defect = reason;
    return copy;
  }

  /** Only the points with these indices, in this order. */
  public Observation select(int[] points) {
    Observation copy = copy(id, pick(x, points), pick(y, points));
    copy.sigma = sigma == null ? null : pick(sigma, points);
    Map<String, double[]> picked = new LinkedHashMap<>();
    columns.forEach(
        (name, values) -> picked.put(name, values.length == 1 ? values : pick(values, points)));
    copy.columns = Collections.unmodifiableMap(picked);
    return copy;
  }

  public String id() {
    return id;
  }

  public Optional<Instant> time() {
    return Optional.ofNullable(time);
  }

  public int size() {
    return y.length;
  }

  public double[] x() {
    return x;
  }

  public double[] y() {
    return y;
  }

  public Optional<double[]> sigma() {
    return Optional.ofNullable(sigma);
  }

  public double correlation() {
    return correlation;
  }

  /** The further columns as they were given: each as long as the curve, or of length one. */
  public Map<String, double[]> columns() {
    return columns;
  }

  /** The value of {@code x} or of a further column at each point. */
  public double[] column(String name) {
    double[] values = name.equals("x") ? x : columns.get(name);
    if (values == null) {
      throw new InvalidInputException("The observation has no column '" + name + "'.");
    }
    if (values.length == size()) {
      return values;
    }
    double[] repeated = new double[size()];
    Arrays.fill(repeated, values[0]);
    return repeated;
  }

  /** The first value of a column that is not missing, for a column that describes the curve. */
  public OptionalDouble constant(String name) {
    double[] values = columns.get(name);
    return values == null
        ? OptionalDouble.empty()
        : Arrays.stream(values).filter(v -> !Double.isNaN(v)).findFirst();
  }

  public Map<String, String> labels() {
    return labels;
  }

  public Optional<String> defect() {
    return Optional.ofNullable(defect);
  }

  private Observation copy(String newId, double[] newX, double[] newY) {
    Observation copy = new Observation(newId, newX, newY);
    copy.sigma = sigma;
    copy.time = time;
    copy.correlation = correlation;
    copy.columns = columns;
    copy.labels = labels;
    copy.defect = defect;
    return copy;
  }

  private double[] requireLength(String name, double[] values) {
    if (values.length != y.length) {
      throw new InvalidInputException(
          "Observation '%s' has %d values of y but %d of %s."
              .formatted(id, y.length, values.length, name));
    }
    return values;
  }

  private static double[] pick(double[] values, int[] points) {
    double[] picked = new double[points.length];
    Arrays.setAll(picked, i -> values[points[i]]);
    return picked;
  }

  private static <T> Map<String, T> plus(Map<String, T> map, String name, T value) {
    Map<String, T> more = new LinkedHashMap<>(map);
    more.put(name, value);
    return Collections.unmodifiableMap(more);
  }
}
