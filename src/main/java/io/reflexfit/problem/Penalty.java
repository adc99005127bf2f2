package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A Gaussian prior on the unknowns: a sum of squares of linear terms. Immutable. */
public final class Penalty {
  private static final Penalty NONE =
      new Penalty(new BandedRows(new int[0], new double[0][]), new double[0]);
  private static final int SAMPLES_PER_KNOT = 16;

  private final BandedRows rows;
  private final double[] targets;

  /** The curvature of the first {@code summedRows} terms, which every observation shares. */
  private final Dense summed;

  private final int summedRows;

  private Penalty(BandedRows rows, double[] targets) {
    this(rows, targets, new Dense(0, 0), 0);
  }

  private Penalty(BandedRows rows, double[] targets, Dense summed, int summedRows) {
    this.rows = rows;
    this.targets = targets;
    this.summed = summed;
    this.summedRows = summedRows;
  }

  public static Penalty none() {
    return NONE;
  }

  /** Holds the unknown at {@code index} to {@code mean}, within {@code sigma}. */
  public static Penalty gaussian(int index, double mean, double sigma) {
    return new Penalty(
        new BandedRows(new int[] {index}, new double[][] {{1 / sigma}}),
        new double[] {mean / sigma});
  }

  /** Holds the dot product of {@code weights} and the unknowns to {@code mean}. */
  public static Penalty linear(double[] weights, double mean, double sigma) {
    double[] scaled = Arrays.stream(weights).map(weight -> weight / sigma).toArray();
    return new Penalty(
        new BandedRows(new int[1], new double[][] {scaled}), new double[] {mean / sigma});
  }

  /**
   * The integral of {@code weight(s)} times the square of a derivative of a function's spline, less
   * {@code mean(s)}. For a logarithmic function the spline is its logarithm.
   */
  public static Penalty integral(
      Unknowns unknowns,
      String function,
      int derivative,
      DoubleUnaryOperator mean,
      DoubleUnaryOperator weight) {
    double[] knots = unknowns.function(function).spline().knots();
    int count = (knots.length - 1) * SAMPLES_PER_KNOT;
    double[] points = new double[count];
    double[] roots = new double[count];
    for (int i = 0; i < count; i++) {
      // Two Gauss points in each eighth of a knot interval.
      int interval = i / SAMPLES_PER_KNOT;
      double width = (knots[interval + 1] - knots[interval]) / SAMPLES_PER_KNOT;
      double gauss = i % 2 == 0 ? 1 - 1 / Math.sqrt(3) : 1 / Math.sqrt(3);
      points[i] = knots[interval] + width * (i % SAMPLES_PER_KNOT + gauss);
      roots[i] = Math.sqrt(width * weight.applyAsDouble(points[i]));
    }
    double[] means = Arrays.stream(points).map(mean).toArray();
    return new Penalty(unknowns.rows(function, points, derivative), means)
        .weighted(roots)
        .compressed();
  }

  /** The sum of both penalties. */
  public Penalty plus(Penalty other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    int[] first = Arrays.copyOf(rows.first(), size() + other.size());
    double[][] weights = Arrays.copyOf(rows.weights(), first.length);
    double[] joined = Arrays.copyOf(targets, first.length);
    System.arraycopy(other.rows.first(), 0, first, size(), other.size());
    System.arraycopy(other.rows.weights(), 0, weights, size(), other.size());
    System.arraycopy(other.targets, 0, joined, size(), other.size());
    return new Penalty(new BandedRows(first, weights), joined, summed, summedRows);
  }

  /** This penalty, multiplied by a factor that is not negative. */
  public Penalty times(double factor) {
    double[] roots = new double[size()];
    Arrays.fill(roots, Math.sqrt(factor));
    return weighted(roots);
  }

  /** The penalty's value, up to a constant. */
  public double at(double[] unknowns) {
    double sum = 0;
    for (int row = 0; row < size(); row++) {
      double residual = residual(row, unknowns);
      sum += residual * residual;
    }
    return sum;
  }

  /** The number of terms. */
  @Internal
  public int size() {
    return targets.length;
  }

  @Internal
  public BandedRows rows() {
    return rows;
  }

  @Internal
  public double residual(int row, double[] unknowns) {
    return rows.dot(row, unknowns) - targets[row];
  }

  @Internal
  public double target(int row) {
    return targets[row];
  }

  /** Adds RᵀR, where R is {@link #rows}, to a matrix over the whole vector. */
  @Internal
  public void addCurvatureTo(Dense matrix) {
    matrix.add(summed);
    rows.addGramTo(matrix, summedRows);
  }

  /** The same penalty, but for a constant, in at most one term an unknown, by Givens rotations. */
  @Internal
  public Penalty compressed() {
    int width =
        IntStream.range(0, size())
            .map(i -> rows.first()[i] + rows.weights()[i].length)
            .max()
            .orElse(0);
    double[][] triangle = new double[width][width + 1];
    for (int i = 0; i < size(); i++) {
      double[] row = new double[width + 1];
      rows.addRow(i, 1, row);
      row[width] = targets[i];
      for (int k = rows.first()[i]; k < width; k++) {
        rotate(triangle[k], row, k);
      }
    }
    List<Integer> kept = new ArrayList<>();
    List<double[]> runs = new ArrayList<>();
    for (int k = 0; k < width; k++) {
      int end = width;
      while (end > k && triangle[k][end - 1] == 0) {
        end--;
      }
      if (end > k) {
        kept.add(k);
        runs.add(Arrays.copyOfRange(triangle[k], k, end));
      }
    }
    BandedRows terms =
        new BandedRows(kept.stream().mapToInt(k -> k).toArray(), runs.toArray(new double[0][]));
    Dense curvature = new Dense(width, width);
    terms.addGramTo(curvature, 0);
    double[] keptTargets = kept.stream().mapToDouble(k -> triangle[k][width]).toArray();
    return new Penalty(terms, keptTargets, curvature, terms.size());
  }

  private static void rotate(double[] pivot, double[] row, int column) {
    if (row[column] == 0) {
      return;
    }
    double length = Math.hypot(pivot[column], row[column]);
    double cos = pivot[column] / length;
    double sin = row[column] / length;
    for (int j = column; j < row.length; j++) {
      double upper = pivot[j];
      pivot[j] = cos * upper + sin * row[j];
      row[j] = cos * row[j] - sin * upper;
    }
  }

  private Penalty weighted(double[] roots) {
    double[][] weights = new double[size()][];
    double[] scaled = new double[size()];
    for (int i = 0; i < size(); i++) {
      weights[i] = rows.weights()[i].clone();
      for (int k = 0; k < weights[i].length; k++) {
        weights[i][k] *= roots[i];
      }
      scaled[i] = targets[i] * roots[i];
    }
    return new Penalty(new BandedRows(rows.first(), weights), scaled);
  }
}
