package io.reflexfit.benchmarks;

import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.lanes.LaneDescent;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Structured;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The same small curves from the same start: in our lanes, in {@link Fitter}, and by TinySolver.
 */
final class SmallFitRace {
  /** One batch, which stays in the cache for all. */
  private static final int CURVES = 2000;

  private static final int PASSES_A_ROUND = 10;
  private static final int WARM_UP_ROUNDS = 30;
  private static final int ROUNDS = 9;
  private static final double NOISE = 0.03;
  private static final double[] X =
      IntStream.range(0, 16).mapToDouble(i -> -5 + i * 10.0 / 15).toArray();
  private static final List<String> NAMES = List.of("bottom", "top", "hill", "middle");

  /** A result has the values, their errors, and the misfit. */
  private static final int RESULT = 2 * NAMES.size() + 1;

  /**
   * The peer gets its fastest settings under which no more curves end above our misfit by this
   * share.
   */
  private static final double SAME_MISFIT = 1e-8;

  private static final double MOST_ASTRAY = 0.001;
  private static final Settings SETTINGS =
      Settings.parse(
          """
          model = formula
          formula.expression = "bottom + (top - bottom) / (1 + exp(hill * (x - middle)))"
          formula.parameters { bottom.start = 0, top.start = 1, hill.start = 1, middle.start = 0 }
          """);

  private record Runner(String name, Consumer<double[]> pass) {
    double micros(double[] results) {
      long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      for (int i = 0; i < PASSES_A_ROUND; i++) {
        pass.accept(results);
      }
      return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began)
          / 1e3
          / CURVES
          / PASSES_A_ROUND;
    }
  }

  private SmallFitRace() {}

  private static native void tinySolver(
      double[] x, double[] ys, double radius, double tolerance, double[] results);

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.load(args[0]);
    List<Observation> curves = curves();
    Runner lanes = lanes(curves);
    Runner fitter = fitter(curves);
    double[] ours = new double[CURVES * RESULT];
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      var unused = lanes.micros(ours) + fitter.micros(ours);
    }
    List<Runner> runners = List.of(tunedPeer(curves, ours), lanes, fitter);
    double[][] micros = new double[runners.size()][ROUNDS];
    double[][] results = new double[runners.size()][ours.length];
    for (int round = 0; round < ROUNDS; round++) {
      for (int r = 0; r < runners.size(); r++) {
        micros[r][round] = runners.get(r).micros(results[r]);
      }
    }
    System.out.printf(
        "CPU time for one curve, with its errors: the median of %d rounds on %,d curves%n",
        ROUNDS, CURVES);
    for (int r = 0; r < runners.size(); r++) {
      Arrays.sort(micros[r]);
      System.out.printf(
          "%-45s %6.2f us (%.2f to %.2f), %.2f times the peer's speed; %.3f%% end higher%n",
          runners.get(r).name(),
          micros[r][ROUNDS / 2],
          micros[r][0],
          micros[r][ROUNDS - 1],
          micros[0][ROUNDS / 2] / micros[r][ROUNDS / 2],
          100 * astray(results[r], ours));
    }
  }

  private static List<Observation> curves() {
    Random random = new Random(1);
    List<Observation> curves = new ArrayList<>();
    while (curves.size() < CURVES) {
      double bottom = random.nextDouble(-0.1, 0.3);
      double top = random.nextDouble(0.8, 1.2);
      double hill = random.nextDouble(0.7, 2.5);
      double middle = random.nextDouble(-2, 2);
      double[] y =
          Arrays.stream(X)
              .map(
                  x ->
                      bottom
                          + (top - bottom) / (1 + Math.exp(hill * (x - middle)))
                          + NOISE * random.nextGaussian())
              .toArray();
      curves.add(Observation.of("c" + curves.size(), X, y));
    }
    return curves;
  }

  /** The descent and the errors alone, which is what the peer does. */
  private static Runner lanes(List<Observation> curves) {
    Settings resolved = Engine.resolve(SETTINGS);
    Model model = Engine.of(resolved).model();
    List<Objective> objectives = curves.stream().map(curve -> Objective.of(model, curve)).toList();
    LaneDescent lanes =
        new LaneDescent(
            ((Structured) model).sideBySide().orElseThrow(),
            model.columns(),
            Unknowns.of(model),
            Limits.of(resolved));
    return new Runner(
        "reflexfit's lanes",
        results -> {
          int[] ended = {0};
          LaneDescent.Endings endings =
              (curve, arrival) -> {
                ended[0]++;
                write(arrival, results, curve * RESULT);
              };
          for (int next = 0; ended[0] < CURVES; lanes.round(endings)) {
            for (; lanes.hasRoom() && next < CURVES; next++) {
              lanes.add(next, objectives.get(next));
            }
          }
        });
  }

  private static void write(Solution arrival, double[] results, int at) {
    double misfit = arrival == null ? Double.NaN : arrival.cost();
    for (int k = 0; arrival != null && k < NAMES.size(); k++) {
      results[at + k] = arrival.point()[k];
      results[at + NAMES.size() + k] =
          Math.sqrt(arrival.inverse().get(k, k) * misfit / (X.length - NAMES.size()));
    }
    results[at + RESULT - 1] = misfit;
  }

  /**
   * With the checks of each fit, its flags, the memory, and the full search where there is doubt.
   */
  private static Runner fitter(List<Observation> curves) {
    Fitter fitter = Fitter.of(SETTINGS);
    return new Runner(
        "reflexfit's Fitter, with verdicts and flags",
        results -> {
          List<Fit> fits = fitter.fit(curves);
          for (int curve = 0; curve < CURVES; curve++) {
            results[curve * RESULT + RESULT - 1] = fits.get(curve).rss();
          }
        });
  }

  private static Runner tunedPeer(List<Observation> curves, double[] ours) {
    double[] ys = curves.stream().flatMapToDouble(curve -> Arrays.stream(curve.y())).toArray();
    double[] results = new double[ours.length];
    Runner best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double radius : new double[] {1e1, 1e2, 1e4}) {
      for (double tolerance : new double[] {1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12}) {
        Runner peer =
            new Runner(
                "TinySolver, radius %.0e, tolerance %.0e".formatted(radius, tolerance),
                out -> tinySolver(X, ys, radius, tolerance, out));
        double micros = Math.min(peer.micros(results), peer.micros(results));
        if (astray(results, ours) <= MOST_ASTRAY && micros < least) {
          best = peer;
          least = micros;
        }
      }
    }
    return Objects.requireNonNull(best, "TinySolver does not reach our misfits");
  }

  /** The share of the curves whose misfit is above ours, or missing. */
  private static double astray(double[] results, double[] ours) {
    return IntStream.range(0, CURVES)
            .map(curve -> curve * RESULT + RESULT - 1)
            .filter(at -> !(results[at] <= ours[at] * (1 + SAME_MISFIT)))
            .count()
        / (double) CURVES;
  }
}
