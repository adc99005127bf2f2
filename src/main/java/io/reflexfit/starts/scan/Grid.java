package io.reflexfit.starts.scan;

import java.util.List;

/**
 * The points at which a facet is scanned, in rows along its fastest shape.
 *
 * @param axes the shapes that vary, the fastest first
 * @param pivot a point at which the facet is alive, which gives the phases their values
 * @param arcs each axis's, at its longest
 */
record Grid(
    int[] axes,
    double[] pivot,
    List<Facet.Quadrature> quadratures,
    List<Arc> arcs,
    List<Row> rows,
    Coverage coverage) {
  /** How much of the ranges a grid covers, the best first. */
  enum Coverage {
    WHOLE,
    /** Too many shapes for one grid, though each can be swept on its own. */
    SAMPLED,
    /** The cap on the effort thinned it. */
    THINNED
  }

  /**
   * One row.
   *
   * @param outer the value of each axis; that of the first is not used
   * @param reach for each axis, the distance to the next row
   * @param inner the values of the first axis
   */
  record Row(double[] outer, double[] reach, double[] inner) {}

  long size() {
    return rows.stream().mapToLong(row -> row.inner().length).sum();
  }

  /** The radians along the fastest axis. */
  double length() {
    return arcs.isEmpty() ? 0 : arcs.get(0).length();
  }
}
