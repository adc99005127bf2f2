package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The instrument behind a model, whose constants an archive can tell. The engine finds them on a
 * sample, and hands them back as each observation's {@linkplain Observation#tuning tuning}. They
 * are never unknowns of a fit.
 */
@Internal
public interface Apparatus {
  /**
   * One constant. All its numbers are on the scale of a tuning's values.
   *
   * @param channel empty if it belongs to them all
   * @param stated what the settings say
   * @param held whether fits must use that, whatever the archive says
   * @param ofNoise whether it changes only the weights, and no prediction
   * @param bias the error that no number of observations averages away
   * @param shape how a descent finds it; empty for one that {@link #measure} gives
   * @param shown from a value to the number that people know by this name
   */
  @Internal
  record Constant(
      String name,
      String channel,
      double stated,
      boolean held,
      boolean ofNoise,
      double bias,
      Optional<Shape> shape,
      DoubleUnaryOperator shown) {}

  /**
   * For a constant that changes the prediction.
   *
   * @param spread how far it may well be from the stated value, and the longest step of a descent
   * @param guesses values to try where the stated one explains nothing
   */
  @Internal
  record Shape(double min, double max, double spread, List<Double> guesses) {}

  /** A value and its standard error. */
  @Internal
  record Estimate(double value, double error) {}

  /**
   * One fit of the sample.
   *
   * @param given as it was read, with its tuning
   * @param observation as the model prepared it, with its masked points missing
   * @param known what another instrument measured at that time, over this fit's result, by name
   */
  @Internal
  record Witness(
      Observation given,
      Observation observation,
      double[] unknowns,
      double[] predicted,
      Map<String, Double> known) {}

  /**
   * A setting that the archive contradicts.
   *
   * @param grave whether no fit that keeps to it can be believed
   */
  @Internal
  record Complaint(String setting, String message, boolean grave) implements Serializable {}

  /**
   * Sums of residuals, in sigmas, over even bins of something that they should not depend on.
   *
   * @param label that quantity, with its unit
   */
  @Internal
  record Pattern(String channel, String label, double low, double high, double[] sums, int[] counts)
      implements Serializable {
    /** The sums of those that are of the same thing, in the order of the first of each. */
    public static List<Pattern> summed(Stream<Pattern> all) {
      Map<List<String>, Pattern> sums = new LinkedHashMap<>();
      all.forEach(one -> sums.merge(List.of(one.channel, one.label), one, Pattern::plus));
      return List.copyOf(sums.values());
    }

    private Pattern plus(Pattern other) {
      double[] both = sums.clone();
      int[] all = counts.clone();
      for (int bin = 0; bin < both.length; bin++) {
        both[bin] += other.sums[bin];
        all[bin] += other.counts[bin];
      }
      return new Pattern(channel, label, low, high, both, all);
    }
  }

  /** Equal for observations that the settings describe alike. Others are calibrated apart. */
  String regime(Observation observation);

  /** The constants in that observation's regime. Every regime lists the same ones. */
  List<Constant> constants(Observation observation);

  /** By index, those of the constants without a shape that these fits tell. */
  Map<Integer, Estimate> measure(List<Witness> fits);

  /** What is clearly wrong in that observation's settings, given the constants as found. */
  List<Complaint> complaints(Observation observation, Tuning found);

  List<Pattern> patterns(Witness fit);

  /** The columns of {@code fits} that describe the instrument. */
  List<String> columns();

  /** Their values for an observation, as the model prepared it. */
  double[] row(Observation observation);
}
