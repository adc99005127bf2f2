package io.reflexfit.models.formula;

/** The nodes that hold a real or a complex number. A real one has no imaginary node. */
record Value(int re, int im) {
  private static final int NONE = -1;

  static Value real(int node) {
    return new Value(node, NONE);
  }

  boolean isComplex() {
    return im != NONE;
  }
}
