package io.reflexfit.starts.scan;

import java.util.BitSet;

/** Sets of unknowns, by their indices. No method changes its arguments. */
final class Bits {
  private Bits() {}

  static BitSet of(int... indices) {
    BitSet set = new BitSet();
    for (int index : indices) {
      set.set(index);
    }
    return set;
  }

  static int[] list(BitSet set) {
    int[] indices = new int[set.cardinality()];
    for (int i = 0, k = set.nextSetBit(0); k >= 0; k = set.nextSetBit(k + 1)) {
      indices[i++] = k;
    }
    return indices;
  }

  static BitSet copy(BitSet set) {
    return (BitSet) set.clone();
  }

  static BitSet either(BitSet one, BitSet other) {
    BitSet union = copy(one);
    union.or(other);
    return union;
  }

  static BitSet both(BitSet one, BitSet other) {
    BitSet common = copy(one);
    common.and(other);
    return common;
  }

  static BitSet minus(BitSet one, BitSet other) {
    BitSet rest = copy(one);
    rest.andNot(other);
    return rest;
  }

  /** Whether the first holds all of the second, and more. */
  static boolean encloses(BitSet outer, BitSet inner) {
    return !outer.equals(inner) && minus(inner, outer).isEmpty();
  }
}
