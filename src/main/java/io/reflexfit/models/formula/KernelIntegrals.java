package io.reflexfit.models.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The first and second integrals of a kernel from 0. The kernel is fitted by polynomials on panels
 * that are halved until they follow it, so it may be far narrower than the data's steps, jump, or
 * be infinite at 0.
 */
final class KernelIntegrals {
  private static final int DEGREE = 8;
  private static final int EVEN_PANELS = 64;

  /** The first of those is cut by four so many times, since most kernels are sharpest at 0. */
  private static final int GRADED_PANELS = 16;

  private static final int MOST_PANELS = 5000;
  private static final int DEEPEST = 200;

  /** A panel is done when its last terms are this share of its values, or add as little to all. */
  private static final double OF_PANEL = 1e-8;

  private static final double OF_WHOLE = 1e-12;

  /** cos(kπ / DEGREE), for the Chebyshev points and transform. */
  private static final double[] COSINES =
      IntStream.range(0, 2 * DEGREE).mapToDouble(k -> Math.cos(Math.PI * k / DEGREE)).toArray();

  /** Both integrals on a stretch, as Chebyshev series. */
  private record Panel(double from, double to, double[] first, double[] second) {
    double at(double[] series, double t) {
      double s = (2 * t - from - to) / (to - from);
      double later = 0;
      double sum = 0;
      for (int k = series.length - 1; k > 0; k--) {
        double next = series[k] + 2 * s * sum - later;
        later = sum;
        sum = next;
      }
      return series[0] + s * sum - later;
    }
  }

  private final DoubleUnaryOperator kernel;
  private final List<Panel> panels = new ArrayList<>();
  private double whole;
  private boolean failed;
  private int lastUsed;

  /**
   * For lags up to {@code span}. If the kernel is not finite, or too wild, the integrals are NaN.
   */
  KernelIntegrals(DoubleUnaryOperator kernel, double span) {
    this.kernel = kernel;
    double[] edges = new double[GRADED_PANELS + EVEN_PANELS + 1];
    for (int i = 1; i < edges.length; i++) {
      int even = i - GRADED_PANELS;
      edges[i] = span / EVEN_PANELS * (even > 0 ? even : Math.scalb(1.0, 2 * (even - 1)));
    }
    double[][] rough = new double[edges.length - 1][];
    for (int i = 0; i < rough.length; i++) {
      rough[i] = series(edges[i], edges[i + 1]);
      whole += i == 0 ? 0 : Math.abs(rough[i][0]) * (edges[i + 1] - edges[i]);
    }
    for (int i = 0; span > 0 && i < rough.length; i++) {
      refine(edges[i], edges[i + 1], rough[i], 0);
    }
  }

  double first(double lag) {
    return failed ? Double.NaN : lag <= 0 ? 0 : panelOf(lag).at(panels.get(lastUsed).first(), lag);
  }

  double second(double lag) {
    return failed ? Double.NaN : lag <= 0 ? 0 : panelOf(lag).at(panels.get(lastUsed).second(), lag);
  }

  /** Lags come in order, so the search starts from the last answer. */
  private Panel panelOf(double lag) {
    while (lastUsed > 0 && lag < panels.get(lastUsed).from()) {
      lastUsed--;
    }
    while (lastUsed + 1 < panels.size() && lag > panels.get(lastUsed).to()) {
      lastUsed++;
    }
    return panels.get(lastUsed);
  }

  private void refine(double from, double to, double[] series, int depth) {
    double tail = Math.abs(series[DEGREE]) + Math.abs(series[DEGREE - 1]);
    failed |= !Double.isFinite(tail) || panels.size() > MOST_PANELS;
    if (failed) {
      return;
    }
    double middle = (from + to) / 2;
    boolean follows =
        tail <= OF_PANEL * (Math.abs(series[0]) + Math.abs(series[1]))
            || tail * (to - from) <= OF_WHOLE * whole;
    if (follows || to - from <= 4 * Math.ulp(to)) {
      add(from, to, series);
    } else {
      failed = depth == DEEPEST;
      refine(from, middle, series(from, middle), depth + 1);
      refine(middle, to, series(middle, to), depth + 1);
    }
  }

  private void add(double from, double to, double[] series) {
    Panel before = panels.isEmpty() ? null : panels.get(panels.size() - 1);
    double half = (to - from) / 2;
    double[] first = integral(series, half, before == null ? 0 : before.at(before.first(), from));
    double[] second = integral(first, half, before == null ? 0 : before.at(before.second(), from));
    panels.add(new Panel(from, to, first, second));
  }

  private double[] series(double from, double to) {
    double[] series = new double[DEGREE + 1];
    for (int j = 0; j <= DEGREE; j++) {
      double t = from + (to - from) * (1 + COSINES[j]) / 2;
      double value = kernel.applyAsDouble(t);
      value = t == 0 && !Double.isFinite(value) ? kernel.applyAsDouble(to / 100) : value;
      value *= (j == 0 || j == DEGREE ? 1.0 : 2.0) / DEGREE;
      for (int k = 0; k <= DEGREE; k++) {
        series[k] += value * COSINES[j * k % COSINES.length];
      }
    }
    series[0] /= 2;
    series[DEGREE] /= 2;
    return series;
  }

  /** The series of the integral that has the value {@code start} at the panel's left end. */
  private static double[] integral(double[] series, double half, double start) {
    double[] integral = new double[series.length + 1];
    integral[0] = start;
    for (int k = 1; k < integral.length; k++) {
      double below = (k == 1 ? 2 : 1) * series[k - 1];
      integral[k] = half * (below - (k + 1 < series.length ? series[k + 1] : 0)) / (2 * k);
      integral[0] -= k % 2 == 0 ? integral[k] : -integral[k];
    }
    return integral;
  }
}
