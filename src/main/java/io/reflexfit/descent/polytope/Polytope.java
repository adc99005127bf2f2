package io.reflexfit.descent.polytope;

/** Figures of unit edge, centred on the origin of n dimensions. */
enum Polytope {
  SIMPLEX {
    @Override
    int vertices(int n) {
      return n + 1;
    }

    @Override
    double coordinate(int n, int vertex, int axis) {
      return HALF_DIAGONAL
          * (vertex == n ? -lastShift(n) : (vertex == axis ? 1 : 0) - commonShift(n));
    }
  },
  /**
   * The same figure as the paper builds it: each new axis gets one vertex, and the earlier vertices
   * step back along it. So a vertex leaves all the unknowns before its own unchanged.
   */
  STACKED_SIMPLEX {
    @Override
    int vertices(int n) {
      return n + 1;
    }

    @Override
    double coordinate(int n, int vertex, int axis) {
      double back = HALF_DIAGONAL / Math.sqrt((axis + 1.0) * (axis + 2));
      return vertex <= axis ? -back : vertex == axis + 1 ? (axis + 1) * back : 0;
    }
  },
  ORTHOPLEX {
    @Override
    int vertices(int n) {
      return 2 * n;
    }

    @Override
    double coordinate(int n, int vertex, int axis) {
      return vertex / 2 != axis ? 0 : vertex % 2 == 0 ? HALF_DIAGONAL : -HALF_DIAGONAL;
    }
  },
  HYPERCUBE {
    @Override
    int vertices(int n) {
      return 1 << n;
    }

    @Override
    double coordinate(int n, int vertex, int axis) {
      return ((vertex >> axis) & 1) - 0.5;
    }
  };

  static final double HALF_DIAGONAL = Math.sqrt(0.5);

  abstract int vertices(int n);

  abstract double coordinate(int n, int vertex, int axis);

  /** The simplex's first n vertices are the unit vectors, moved this far back along every axis. */
  static double commonShift(int n) {
    return (1 - lastShift(n)) / n;
  }

  /** Its last vertex is the origin, moved this far back along every axis. */
  static double lastShift(int n) {
    return 1 / Math.sqrt(n + 1.0);
  }
}
