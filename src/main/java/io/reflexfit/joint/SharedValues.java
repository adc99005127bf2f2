package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The shared values of one family of curves.
 *
 * @param slots what each value is of, in order
 * @param covariance row by row, and empty until they are solved. An undetermined value's is NaN
 * @param used the curves that they come from
 * @param leftOut and those that were junk
 * @param bias of each value, as {@link Bias} estimates it; empty until then
 */
@Internal
public record SharedValues(
    List<Slot> slots,
    double[] values,
    double[] covariance,
    Tolerance tolerance,
    long used,
    long leftOut,
    Trouble trouble,
    double[] bias)
    implements Serializable {
  /** The most values that can depend on each other. Their equations are solved as a full matrix. */
  public static final int MOST = 1000;

  /** One of the shared parameters, by its rank among them, in one of its groups. */
  @Internal
  public record Slot(int parameter, String group) implements Comparable<Slot>, Serializable {
    @Override
    public int compareTo(Slot other) {
      return parameter == other.parameter
          ? group.compareTo(other.group)
          : Integer.compare(parameter, other.parameter);
    }
  }

  /** Why the values cannot be trusted. Runs store its name. */
  @Internal
  public enum Trouble {
    NONE,
    NOT_CONVERGED,
    AMBIGUOUS
  }

  /** Values to try. */
  public static SharedValues trial(List<Slot> slots, double[] values, Tolerance tolerance) {
    return new SharedValues(
        slots, values, new double[0], tolerance, 0, 0, Trouble.NONE, new double[0]);
  }

  /** Refuses more values than one problem can have. */
  public static void requireFew(int count) {
    if (count > MOST) {
      throw new InvalidInputException(
          "More than %d shared values depend on each other, which is the limit. Give every shared parameter a label in common, so that the groups can be solved apart."
              .formatted(MOST));
    }
  }

  /** Where each of these slots stands; negative for one that it lacks. */
  public int[] positions(List<Slot> some) {
    int[] positions = new int[some.size()];
    Arrays.setAll(positions, s -> Collections.binarySearch(slots, some.get(s)));
    return positions;
  }

  public double[] at(List<Slot> some) {
    double[] picked = new double[some.size()];
    Arrays.setAll(picked, s -> values[Collections.binarySearch(slots, some.get(s))]);
    return picked;
  }

  public double covariance(int one, int other) {
    return covariance[one * values.length + other];
  }

  public SharedValues with(Trouble other) {
    return new SharedValues(slots, values, covariance, tolerance, used, leftOut, other, bias);
  }

  public SharedValues withBias(double[] estimates) {
    return new SharedValues(
        slots, values, covariance, tolerance, used, leftOut, trouble, estimates);
  }
}
