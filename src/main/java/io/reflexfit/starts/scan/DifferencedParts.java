package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Separable;

/** The base and the columns of a model that only predicts, one lane at a time. */
record DifferencedParts(Landscape landscape, int[] amplitudes, int[] wanted)
    implements Separable.Parts {
  @Override
  public void evaluate(double[][] unknowns, int lanes, LaneKernels kernels, double[][] out) {
    double[] point = new double[unknowns.length];
    for (int lane = 0; lane < lanes; lane++) {
      for (int k = 0; k < point.length; k++) {
        point[k] = unknowns[k][lane];
      }
      for (int k : amplitudes) {
        point[k] = landscape.clamp(k, 0);
      }
      double[] least = landscape.unweighted(point);
      for (int j = 0; j < wanted.length; j++) {
        double[] part =
            wanted[j] == Separable.BASE ? base(point, least) : column(point, wanted[j], least);
        for (int i = 0; i < part.length; i++) {
          out[j][i * WIDTH + lane] = part[i];
        }
      }
    }
  }

  /** Bounds may keep an amplitude from 0, and the model is never called outside them. */
  private double[] base(double[] point, double[] least) {
    double[] base = least.clone();
    for (int k : amplitudes) {
      if (point[k] != 0) {
        Basis.addTo(base, -point[k], column(point, k, least));
      }
    }
    return base;
  }

  private double[] column(double[] point, int k, double[] least) {
    double step = landscape.stride(k, point[k]);
    landscape.count(1);
    double[] column = landscape.unweighted(Landscape.with(point, k, point[k] + step));
    for (int i = 0; i < column.length; i++) {
      column[i] = (column[i] - least[i]) / step;
    }
    return column;
  }
}
