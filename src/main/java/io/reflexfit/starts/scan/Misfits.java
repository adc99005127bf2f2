package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.util.Arrays;

/**
 * The misfit that is left at points of a facet, when its amplitudes and a background are fitted.
 */
final class Misfits {
  private static final double ROUNDING = 1e-14;

  private final Facet facet;
  private final Basis background;
  private final double[] target;
  private final double total;
  private final double[][] parts;
  private final LaneGram gram;
  private final double[] along;
  private final double[] inverses = new double[WIDTH];

  /** For a target that the background has not been taken from yet. */
  Misfits(Facet facet, Basis background, double[] target) {
    this.facet = facet;
    this.background = background;
    this.target = background.rest(target);
    total = Sums.squares(this.target);
    parts = facet.newParts();
    gram = new LaneGram(parts.length);
    along = new double[parts.length * WIDTH];
  }

  /** The misfit that the background leaves on its own. */
  double total() {
    return total;
  }

  /**
   * Writes the misfit at each of the first {@code count} points: infinite where the model fails.
   */
  void at(double[][] points, int count, double[] misfits) {
    facet.evaluate(points, count, parts);
    LaneKernels kernels = facet.kernels();
    gram.multiply(parts, kernels);
    for (double[] unit : background.vectors()) {
      gram.remove(unit, parts, kernels);
    }
    for (int i = 0; i < parts.length; i++) {
      kernels.project(parts[i], target, along, i * WIDTH);
    }
    Arrays.fill(misfits, total);
    if (facet.movesBase()) {
      subtractBase(misfits);
    }
    for (int i = 0; i < facet.columns(); i++) {
      eliminate(i, misfits);
    }
    Penalty penalty = facet.landscape().objective().penalty();
    for (int lane = 0; lane < count; lane++) {
      double misfit = misfits[lane] + (penalty.size() == 0 ? 0 : penalty.at(points[lane]));
      for (int i = 0; i < parts.length; i++) {
        misfit += 0 * gram.squares(i, lane);
      }
      misfits[lane] = Double.isFinite(misfit) ? misfit : Double.POSITIVE_INFINITY;
    }
  }

  private void subtractBase(double[] misfits) {
    int base = facet.columns();
    for (int lane = 0; lane < WIDTH; lane++) {
      // What rounding may hide counts as misfit, or a giant base could seem to fit.
      misfits[lane] +=
          gram.products()[gram.at(base, base) + lane]
              - 2 * along[base * WIDTH + lane]
              + ROUNDING * gram.squares(base, lane);
      for (int i = 0; i < base; i++) {
        along[i * WIDTH + lane] -= gram.products()[gram.at(i, base) + lane];
      }
    }
  }

  /**
   * Fits one column, and takes it out of the later ones. Only a lone amplitude heeds its bounds.
   */
  private void eliminate(int i, double[] misfits) {
    double[] products = gram.products();
    for (int lane = 0; lane < WIDTH; lane++) {
      double pivot = products[gram.at(i, i) + lane];
      inverses[lane] = pivot > LaneGram.LOST * gram.squares(i, lane) ? 1 / pivot : 0;
      double wanted = along[i * WIDTH + lane];
      double amplitude = wanted * inverses[lane];
      if (facet.columns() == 1) {
        amplitude = facet.landscape().clamp(facet.amplitudes()[0], amplitude);
      }
      misfits[lane] -= amplitude * (2 * wanted - amplitude * pivot);
    }
    for (int j = i + 1; j < facet.columns(); j++) {
      int ij = gram.at(i, j);
      for (int lane = 0; lane < WIDTH; lane++) {
        along[j * WIDTH + lane] -= products[ij + lane] * inverses[lane] * along[i * WIDTH + lane];
      }
      for (int k = j; k < facet.columns(); k++) {
        for (int lane = 0, jk = gram.at(j, k), ik = gram.at(i, k); lane < WIDTH; lane++) {
          products[jk + lane] -= products[ij + lane] * inverses[lane] * products[ik + lane];
        }
      }
    }
  }
}
