package io.reflexfit.numeric;

import static io.reflexfit.numeric.Columns.BLOCK;
import static io.reflexfit.numeric.Columns.GROUP;

import io.reflexfit.Internal;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The column kernels in Vector API lanes. Vectors narrower than a block take it in turns. */
@Internal
public final class VectorColumnKernels implements ColumnKernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() <= BLOCK
          ? DoubleVector.SPECIES_PREFERRED
          : DoubleVector.SPECIES_512;
  private static final int LANES = SPECIES.length();

  @Override
  public void gram(Columns matrix, Dense out) {
    int n = matrix.count();
    out.resize(n, n);
    for (int i = 0; i < n; i += GROUP) {
      for (int j = i; j < n; j += GROUP) {
        int from = Math.max(matrix.groupFrom(i), matrix.groupFrom(j));
        int to = Math.min(matrix.groupTo(i), matrix.groupTo(j));
        for (int lane = 0; lane < BLOCK; lane += LANES) {
          sumTile(matrix, i, j, from, to, lane);
        }
        writeTile(matrix, i, j, out);
      }
    }
  }

  /** The partial sums of three columns against three, held in registers. */
  private static void sumTile(Columns matrix, int i, int j, int from, int to, int lane) {
    double[] a = matrix.get(i);
    double[] b = matrix.get(i + 1);
    double[] c = matrix.get(i + 2);
    double[] x = matrix.get(j);
    double[] y = matrix.get(j + 1);
    double[] z = matrix.get(j + 2);
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = ax;
    DoubleVector az = ax;
    DoubleVector bx = ax;
    DoubleVector by = ax;
    DoubleVector bz = ax;
    DoubleVector cx = ax;
    DoubleVector cy = ax;
    DoubleVector cz = ax;
    for (int row = from + lane; row < to; row += BLOCK) {
      DoubleVector ofX = DoubleVector.fromArray(SPECIES, x, row);
      DoubleVector ofY = DoubleVector.fromArray(SPECIES, y, row);
      DoubleVector ofZ = DoubleVector.fromArray(SPECIES, z, row);
      DoubleVector left = DoubleVector.fromArray(SPECIES, a, row);
      ax = left.fma(ofX, ax);
      ay = left.fma(ofY, ay);
      az = left.fma(ofZ, az);
      left = DoubleVector.fromArray(SPECIES, b, row);
      bx = left.fma(ofX, bx);
      by = left.fma(ofY, by);
      bz = left.fma(ofZ, bz);
      left = DoubleVector.fromArray(SPECIES, c, row);
      cx = left.fma(ofX, cx);
      cy = left.fma(ofY, cy);
      cz = left.fma(ofZ, cz);
    }
    double[] sums = matrix.partialSums;
    ax.intoArray(sums, lane);
    ay.intoArray(sums, BLOCK + lane);
    az.intoArray(sums, 2 * BLOCK + lane);
    bx.intoArray(sums, 3 * BLOCK + lane);
    by.intoArray(sums, 4 * BLOCK + lane);
    bz.intoArray(sums, 5 * BLOCK + lane);
    cx.intoArray(sums, 6 * BLOCK + lane);
    cy.intoArray(sums, 7 * BLOCK + lane);
    cz.intoArray(sums, 8 * BLOCK + lane);
  }

  private static void writeTile(Columns matrix, int i, int j, Dense out) {
    for (int cell = 0; cell < GROUP * GROUP; cell++) {
      int row = i + cell / GROUP;
      int column = j + cell % GROUP;
      if (row <= column && column < matrix.count()) {
        double product = matrix.total(cell);
        out.set(row, column, product);
        out.set(column, row, product);
      }
    }
  }

  @Override
  public void project(Columns matrix, double[] vector, double[] out) {
    for (int first = 0; first < matrix.count(); first += GROUP) {
      for (int lane = 0; lane < BLOCK; lane += LANES) {
        sumGroup(matrix, first, vector, lane);
      }
      for (int k = first; k < Math.min(first + GROUP, matrix.count()); k++) {
        out[k] = matrix.total(k - first);
      }
    }
  }

  private static void sumGroup(Columns matrix, int first, double[] vector, int lane) {
    double[] a = matrix.get(first);
    double[] b = matrix.get(first + 1);
    double[] c = matrix.get(first + 2);
    DoubleVector ofA = DoubleVector.zero(SPECIES);
    DoubleVector ofB = ofA;
    DoubleVector ofC = ofA;
    for (int row = matrix.groupFrom(first) + lane, to = matrix.groupTo(first);
        row < to;
        row += BLOCK) {
      DoubleVector values = DoubleVector.fromArray(SPECIES, vector, row);
      ofA = DoubleVector.fromArray(SPECIES, a, row).fma(values, ofA);
      ofB = DoubleVector.fromArray(SPECIES, b, row).fma(values, ofB);
      ofC = DoubleVector.fromArray(SPECIES, c, row).fma(values, ofC);
    }
    ofA.intoArray(matrix.partialSums, lane);
    ofB.intoArray(matrix.partialSums, BLOCK + lane);
    ofC.intoArray(matrix.partialSums, 2 * BLOCK + lane);
  }

  @Override
  public void addColumns(Columns matrix, double[] factors, int at, double[] out) {
    for (int k = 0; k < matrix.count(); k++) {
      double[] column = matrix.get(k);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[at + k]);
      for (int row = matrix.from(k), to = matrix.to(k); row != to; row += LANES) {
        DoubleVector.fromArray(SPECIES, column, row)
            .fma(factor, DoubleVector.fromArray(SPECIES, out, row))
            .intoArray(out, row);
      }
    }
  }

  @Override
  public void times(
      SparseRows matrix, double[] vector, int from, int to, double[] factors, double[] out) {
    int[] first = matrix.firstTerm();
    int[] columns = matrix.column();
    double[] weights = matrix.weights();
    for (int row = from; row < to; row += LANES) {
      DoubleVector even = DoubleVector.zero(SPECIES);
      DoubleVector odd = even;
      int term = first[row / BLOCK];
      int end = first[row / BLOCK + 1];
      int at = term * BLOCK + row % BLOCK;
      // The compiler would unroll a counted loop, which costs more than these few terms do.
      do {
        even =
            DoubleVector.fromArray(SPECIES, weights, at)
                .fma(DoubleVector.broadcast(SPECIES, vector[columns[term]]), even);
        odd =
            DoubleVector.fromArray(SPECIES, weights, at + BLOCK)
                .fma(DoubleVector.broadcast(SPECIES, vector[columns[term + 1]]), odd);
        at += 2 * BLOCK;
        term += 2;
      } while (term != end);
      even.add(odd).mul(DoubleVector.fromArray(SPECIES, factors, row)).intoArray(out, row);
    }
  }

  @Override
  public void blend(double a, double[] x, double b, double[] y, int from, double[] out) {
    DoubleVector ofX = DoubleVector.broadcast(SPECIES, a);
    DoubleVector ofY = DoubleVector.broadcast(SPECIES, b);
    for (int row = from; row != out.length; row += LANES) {
      DoubleVector.fromArray(SPECIES, x, row)
          .fma(ofX, DoubleVector.fromArray(SPECIES, y, row).mul(ofY))
          .intoArray(out, row);
    }
  }
}
