package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.Sums;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How far a facet turns between two points: the angle between the spaces that its columns span
 * there. It has no units, and a grid whose steps are under a radian misses no valley.
 */
final class Angles {
  private final Facet facet;
  private final Basis fixed;

  /** The constant curve, unless the fixed columns hold it. A faint dip shows only without it. */
  private final double @Nullable [] level;

  private final double[] dataSquares = new double[2];
  private final double[][] from;
  private final double[][] to;
  private final double[][] both;
  private final LaneGram gram;
  private final double[][] matrix;

  /** For a model that also has these columns, which no shape moves. */
  Angles(Facet facet, List<double[]> fixedColumns) {
    this.facet = facet;
    fixed = new Basis();
    Basis levelled = new Basis();
    fixedColumns.forEach(fixed::add);
    fixedColumns.forEach(levelled::add);
    level =
        levelled.add(facet.landscape().objective().whitening().constant())
            ? levelled.vectors().get(fixed.vectors().size())
            : null;
    double[] data = facet.landscape().data();
    dataSquares[0] = Math.max(Double.MIN_NORMAL, Sums.squares(fixed.rest(data)));
    dataSquares[1] = Math.max(1e-8 * dataSquares[0], Sums.squares(levelled.rest(data)));
    from = facet.newParts();
    to = facet.newParts();
    both = Stream.concat(Stream.of(from), Stream.of(to)).toArray(double[][]::new);
    gram = new LaneGram(both.length);
    matrix = new double[both.length][both.length];
  }

  Landscape landscape() {
    return facet.landscape();
  }

  /** Whether a column serves as well as its negative, which no angle tells apart from it. */
  boolean ignoresSigns() {
    return facet.columns() > facet.amplitudes().length
        || IntStream.of(facet.amplitudes())
            .mapToObj(landscape()::parameter)
            .allMatch(bounds -> bounds.min() < 0 && bounds.max() > 0);
  }

  /** The angle for each pair of points; NaN where the facet fails or vanishes at either. */
  double[] between(List<double[]> these, List<double[]> those) {
    double[] angles = new double[these.size()];
    for (int first = 0; first < angles.length; first += WIDTH) {
      int count = Math.min(WIDTH, angles.length - first);
      facet.evaluate(these.subList(first, first + count).toArray(new double[0][]), count, from);
      facet.evaluate(those.subList(first, first + count).toArray(new double[0][]), count, to);
      gram.multiply(both, facet.kernels());
      for (double[] unit : fixed.vectors()) {
        gram.remove(unit, both, facet.kernels());
      }
      for (int lane = 0; lane < count; lane++) {
        angles[first + lane] = angle(lane, dataSquares[0]);
      }
      if (level != null) {
        gram.remove(level, both, facet.kernels());
        for (int lane = 0; lane < count; lane++) {
          double levelled = angle(lane, dataSquares[1]);
          angles[first + lane] = levelled > angles[first + lane] ? levelled : angles[first + lane];
        }
      }
    }
    return angles;
  }

  private double angle(int lane, double data) {
    for (int i = 0; i < both.length; i++) {
      for (int j = i; j < both.length; j++) {
        matrix[i][j] = gram.products()[gram.at(i, j) + lane];
        matrix[j][i] = matrix[i][j];
      }
      if (!Double.isFinite(matrix[i][i])) {
        return Double.NaN;
      }
    }
    int columns = facet.columns();
    int other = from.length;
    double sineSquared = 0;
    if (facet.movesBase()) {
      // The base has no amplitude, so its size counts too, until it dwarfs the data.
      double product = matrix[columns][other + columns] + data;
      sineSquared =
          1
              - product
                  / (matrix[columns][columns] + data)
                  * (product / (matrix[other + columns][other + columns] + data));
    }
    int rank = Math.min(orthonormalise(0, lane), orthonormalise(other, lane));
    double overlap = 0;
    for (int i = 0; i < columns; i++) {
      for (int j = 0; j < columns; j++) {
        overlap += matrix[i][other + j] * matrix[i][other + j];
      }
    }
    if (rank == 0 && !facet.movesBase()) {
      return Double.NaN;
    }
    sineSquared += rank == 0 ? 0 : 1 - overlap / rank;
    return Math.asin(Math.sqrt(Math.max(0, Math.min(1, sineSquared))));
  }

  /** Gram–Schmidt on one point's columns, in their products alone. Returns their rank. */
  private int orthonormalise(int first, int lane) {
    int rank = 0;
    for (int i = first; i < first + facet.columns(); i++) {
      boolean independent =
          matrix[i][i] > LaneGram.LOST * gram.squares(i, lane) && matrix[i][i] > 1e-280;
      rank += independent ? 1 : 0;
      combine(i, independent ? 1 / Math.sqrt(matrix[i][i]) : 0, i, 0);
      for (int j = i + 1; j < first + facet.columns(); j++) {
        combine(j, 1, i, -matrix[i][j]);
      }
    }
    return rank;
  }

  /** Replaces column i by a multiple of itself plus a multiple of column j. */
  private void combine(int i, double own, int j, double multiple) {
    for (int k = 0; k < matrix.length; k++) {
      matrix[i][k] = own * matrix[i][k] + multiple * matrix[j][k];
    }
    for (double[] row : matrix) {
      row[i] = own * row[i] + multiple * row[j];
    }
  }
}
