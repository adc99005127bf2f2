package io.reflexfit.problem;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private double @Nullable [] correlations;
  private @Nullable Tuning tuning;
  private Map<String, double[]> columns = Map.of();
  private Map<String, String> labels = Map.of();
  private @Nullable String defect;

  /** The channel of each point; null if it has no channels. */
  private String @Nullable [] channelOf;

  private @Nullable Observation history;
  private @Nullable NoiseLaw noise;

  private Observation(String id, double[] x, double[] y) {
    this.id = id;
    this.x = x;
    this.y = y;
    requireLength("x", x);
  }

  public static Observation of(String id, double[] x, double[] y) {
    return new Observation(id, x, y);
  }

  /**
   * Several curves that are fitted as one, each {@linkplain #withChannel named}. The model prepares
   * and predicts each by itself, from the same unknowns. The id, time and labels are those of the
   * first.
   */
  public static Observation ofChannels(List<Observation> channels) {
    if (channels.isEmpty() || channels.stream().anyMatch(channel -> channel.channelOf == null)) {
      throw new InvalidInputException(
          "An observation's channels must be one or more, each with a name.");
    }
    Observation first = channels.get(0);
    Observation all =
        first.copy(first.id, joined(channels, Observation::x), joined(channels, Observation::y));
    all.channelOf =
        channels.stream()
            .flatMap(channel -> Stream.of(requireNonNull(channel.channelOf)))
            .toArray(String[]::new);
    all.sigma =
        channels.stream().allMatch(channel -> channel.sigma == null)
            ? null
            : joined(channels, channel -> channel.sigma);
    all.columns = Map.of();
    for (String name :
        channels.stream()
            .flatMap(channel -> channel.columns.keySet().stream())
            .distinct()
            .toList()) {
      all.columns =
          plus(
              all.columns,
              name,
              joined(
                  channels,
                  channel -> channel.columns.containsKey(name) ? channel.column(name) : null));
    }
    all.defect =
        channels.stream().flatMap(channel -> channel.defect().stream()).findFirst().orElse(null);
    all.correlations =
        channels.stream().anyMatch(Observation::isCorrelated)
            ? joined(channels, Observation::innerCorrelations)
            : null;
    return all;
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
    copy.correlations = null;
    return copy;
  }

  /** With a correlation of its own between each point and the one before, in place of one. */
  @Internal
  public Observation withCorrelations(double[] withPrevious) {
    Observation copy = copy(id, x, y);
    copy.correlations = requireLength("correlations", withPrevious);
    return copy;
  }

  /** With the constants of its instrument, for a model that has an {@link Apparatus}. */
  @Internal
  public Observation withTuning(Tuning constants) {
    Observation copy = copy(id, x, y);
    copy.tuning = constants;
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

  /** As one channel of an observation, such as one of two detectors. See {@link #ofChannels}. */
  public Observation withChannel(String name) {
    String[] names = new String[size()];
    Arrays.fill(names, name);
    return withChannels(names);
  }

  /** With a channel for each point. Those of one channel stand together. */
  @Internal
  public Observation withChannels(String[] names) {
    Observation copy = copy(id, x, y);
    copy.channelOf = names;
    return copy;
  }

  /** With the rows that it, and all that is selected from it, will give as its {@link #history}. */
  @Internal
  public Observation withHistory(Observation rows) {
    Observation copy = copy(id, x, y);
    copy.history = rows;
    return copy;
  }

  /**
   * Every row of every channel, before any was dropped. A row with no {@code y} is not fitted, but
   * its dose or input still acts on the points after it.
   */
  @Internal
  public Observation history() {
    return history == null ? this : history;
  }

  /** With noise that follows the fitted value, in place of its sigma. */
  @Internal
  public Observation withNoise(NoiseLaw kind) {
    Observation copy = copy(id, x, y);
    copy.noise = kind;
    return copy;
  }

  @Internal
  public Optional<NoiseLaw> noise() {
    return Optional.ofNullable(noise);
  }

  @Internal
  public Observation withX(double[] values) {
    return copy(id, values, y);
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
    copy.correlations = correlations == null ? null : pick(correlations, points);
    String[] names = channelOf;
    copy.channelOf =
        names == null ? null : Arrays.stream(points).mapToObj(i -> names[i]).toArray(String[]::new);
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

  /** Between one point and the one before. */
  @Internal
  public double correlationAt(int point) {
    return correlations == null ? correlation : correlations[point];
  }

  @Internal
  public boolean isCorrelated() {
    return correlations != null || correlation != 0;
  }

  @Internal
  public Optional<Tuning> tuning() {
    return Optional.ofNullable(tuning);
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

  /**
   * The name of the channel that all its points are of; empty if they are of none, or of several.
   */
  public String channel() {
    return channelOf == null || size() == 0 || !channelOf[0].equals(channelOf[size() - 1])
        ? ""
        : channelOf[0];
  }

  /** Each of its channels by itself, in order. Without any, that is the observation alone. */
  public List<Observation> channels() {
    String[] names = channelOf;
    if (names == null || size() == 0 || names[0].equals(names[size() - 1])) {
      return List.of(this);
    }
    List<Observation> channels = new ArrayList<>();
    for (int from = 0, to = 1; from < size(); to++) {
      if (to == size() || !names[to].equals(names[from])) {
        channels.add(select(IntStream.range(from, to).toArray()));
        from = to;
      }
    }
    return channels;
  }

  /** The channel of each point. */
  @Internal
  public Optional<String[]> channelsByPoint() {
    return Optional.ofNullable(channelOf);
  }

  public Optional<String> defect() {
    return Optional.ofNullable(defect);
  }

  private Observation copy(String newId, double[] newX, double[] newY) {
    Observation copy = new Observation(newId, newX, newY);
    copy.sigma = sigma;
    copy.time = time;
    copy.correlation = correlation;
    copy.correlations = correlations;
    copy.tuning = tuning;
    copy.columns = columns;
    copy.labels = labels;
    copy.defect = defect;
    copy.channelOf = channelOf;
    copy.history = history;
    copy.noise = noise;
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

  /** A channel's first point shares no noise with the channel before. */
  private double[] innerCorrelations() {
    double[] inner = new double[size()];
    Arrays.setAll(inner, i -> i == 0 ? 0 : correlationAt(i));
    return inner;
  }

  /** NaN where a channel has no such values. */
  private static double[] joined(
      List<Observation> channels, Function<Observation, double @Nullable []> values) {
    return channels.stream()
        .flatMapToDouble(
            channel -> {
              double[] own = values.apply(channel);
              return own == null
                  ? DoubleStream.generate(() -> Double.NaN).limit(channel.size())
                  : Arrays.stream(own);
            })
        .toArray();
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
