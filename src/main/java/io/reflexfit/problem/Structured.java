package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A model that knows how its prediction is built. Of any other, a scan finds that by probing. */
@Internal
public interface Structured {
  /** The prediction, multiplied out. */
  List<Term> terms();

  /** The free unknowns along which the prediction may jump, so that slopes do not tell all. */
  BitSet jumps();

  /** Whether a free unknown stands in a periodic function of the data. */
  boolean oscillates();

  /** For each wave that is steady in x, the radians that it gains in one unit of x. */
  double[] waveNumbers(double[] unknowns);

  /** Lists of indices of unknowns, each to be held in rising order. */
  List<int[]> ordered();

  /** The same model, where these parameters replace its own and may be fixed otherwise. */
  Model with(List<Parameter> parameters);

  /** Whether it is fitted to {@link ComplexData}. */
  default boolean isComplex() {
    return false;
  }

  /** A new evaluator, if each point's prediction depends on that point's columns alone. */
  default Optional<SideBySide> sideBySide() {
    return Optional.empty();
  }
}
