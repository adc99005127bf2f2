package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Complex data as a real fit sees them: the real part at each point, and then the imaginary. */
@Internal
public final class ComplexData {
  /** The input column that holds the imaginary part of y. */
  public static final String IMAGINARY = "y_imag";

  /** The column that is 1 at an imaginary part and 0 at a real one. No formula can name it. */
  public static final String PART = "`part`";

  private ComplexData() {}

  /** Whether a formula is fitted to such data. */
  public static boolean isFittedBy(Model model) {
    return model instanceof Structured formula && formula.isComplex();
  }

  /** The observation with each point twice. The column {@link #IMAGINARY} moves into y. */
  public static Observation stacked(Observation given) {
    int size = given.size();
    double[] y = Arrays.copyOf(given.y(), 2 * size);
    System.arraycopy(given.column(IMAGINARY), 0, y, size, size);
    double[] part = new double[2 * size];
    Arrays.fill(part, size, 2 * size, 1);
    return given
        .select(IntStream.range(0, 2 * size).map(i -> i % size).toArray())
        .withY(y)
        .withColumn(IMAGINARY, 0)
        .withColumn(PART, part);
  }

  /**
   * The series that each point is of: its channel, its part, or both. Empty if there is neither.
   */
  public static List<String> seriesOf(Observation prepared) {
    Optional<String[]> channels = prepared.channelsByPoint();
    if (!prepared.columns().containsKey(PART)) {
      return channels.map(List::of).orElse(List.of());
    }
    double[] part = prepared.column(PART);
    return IntStream.range(0, part.length)
        .mapToObj(
            i ->
                channels.map(names -> names[i] + " ").orElse("")
                    + (part[i] == 1 ? "imaginary" : "real"))
        .toList();
  }
}
