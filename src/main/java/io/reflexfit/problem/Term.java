package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.BitSet;

/**
 * One term of a prediction that is a sum, by the free unknowns that it holds.
 *
 * @param factors those that only multiply the term
 * @param shape those that enter it in any other way
 */
@Internal
public record Term(BitSet factors, BitSet shape) {
  public BitSet unknowns() {
    BitSet all = (BitSet) factors.clone();
    all.or(shape);
    return all;
  }
}
