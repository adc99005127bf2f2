package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The constants of an {@link Apparatus} at one time, in the order that it lists them.
 *
 * @param errors NaN where the archive has said nothing
 * @param doubts how far each value may be off, as far as results should allow for it; mostly 0
 * @param objection why no fit with these values can be believed; mostly empty
 */
@Internal
public record Tuning(double[] values, double[] errors, double[] doubts, String objection)
    implements Serializable {
  /** Values that are taken as they are. */
  public static Tuning exactly(double[] values) {
    double[] errors = new double[values.length];
    Arrays.fill(errors, Double.NaN);
    return new Tuning(values, errors, new double[values.length], "");
  }

  /** The values alone, with one of them replaced. */
  public Tuning with(int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return exactly(changed);
  }

  /** Whether the same instrument is meant, however well it is known. */
  public boolean agreesWith(Tuning other) {
    return Arrays.equals(values, other.values) && objection.equals(other.objection);
  }
}
