package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;

/** In each lane, the products of some curves with each other, less their parts along a basis. */
final class LaneGram {
  /** A curve with less than this share of its squares left is lost in rounding. */
  static final double LOST = 1e-10;

  private final int size;
  private final double[] products;
  private final double[] squares;
  private final double[] along;

  LaneGram(int size) {
    this.size = size;
    products = new double[size * size * WIDTH];
    squares = new double[size * WIDTH];
    along = new double[size * WIDTH];
  }

  /** The products. Only those with {@code i <= j} are kept. */
  double[] products() {
    return products;
  }

  /** Where the lanes of one product begin. */
  int at(int i, int j) {
    return (i * size + j) * WIDTH;
  }

  /** A curve's sum of squares, with nothing removed. */
  double squares(int i, int lane) {
    return squares[i * WIDTH + lane];
  }

  void multiply(double[][] curves, LaneKernels kernels) {
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        kernels.dot(curves[i], curves[j], curves[i].length, products, at(i, j));
      }
      System.arraycopy(products, at(i, i), squares, i * WIDTH, WIDTH);
    }
  }

  /** Takes out the curves' parts along a unit vector that is orthogonal to those removed before. */
  void remove(double[] unit, double[][] curves, LaneKernels kernels) {
    for (int i = 0; i < size; i++) {
      kernels.project(curves[i], unit, along, i * WIDTH);
    }
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        for (int lane = 0, at = at(i, j); lane < WIDTH; lane++) {
          products[at + lane] -= along[i * WIDTH + lane] * along[j * WIDTH + lane];
        }
      }
    }
  }
}
