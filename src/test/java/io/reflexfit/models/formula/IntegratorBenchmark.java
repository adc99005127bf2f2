package io.reflexfit.models.formula;

import io.reflexfit.problem.Forward;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStepHandler;

/** One solve of two ODEs by our integrator, and by Hipparchus's DOP853 with the rates in Java. */
public final class IntegratorBenchmark {
  private static final double TOLERANCE = 1e-6;
  private static final long NANOS = 500_000_000;

  private IntegratorBenchmark() {}

  public static void main(String[] args) {
    race(
        "kinetics",
        "states { a { initial = 500, rate = \"-k*a\" }, u { initial = 0, rate = \"k*a - 25*u/(120 + u)\" } }",
        new double[] {0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 30, 36, 48, 72},
        1.2,
        new double[] {500, 0},
        y -> new double[] {-1.2 * y[0], 1.2 * y[0] - 25 * y[1] / (120 + y[1])},
        1e-4 * 500);
    race(
        "stiff",
        """
        define { made = "k*a - 1e4*b*u", used = "3e7 * b^2" }
        states { a { initial = 1, rate = "-made" }, b { initial = 0, rate = "made - used" } }
        states.u { initial = 0, rate = used }
        """,
        Formulas.map(Formulas.grid(-1, 2, 16), power -> Math.pow(10, power)),
        0.04,
        new double[] {1, 0, 0},
        y -> {
          double made = 0.04 * y[0] - 1e4 * y[1] * y[2];
          double used = 3e7 * y[1] * y[1];
          return new double[] {-made, made - used, used};
        },
        1e-4);
  }

  private static void race(
      String name,
      String states,
      double[] x,
      double k,
      double[] start,
      UnaryOperator<double[]> rates,
      double floor) {
    Forward ours =
        Formulas.model(states + "\nexpression = u, parameters.k.start = 1").forward(Formulas.at(x));
    double[] own = new double[x.length];
    double[] theirs = new double[x.length];
    double[] parameters = {k};
    Runnable solveOurs =
        () -> {
          parameters[0] = Math.nextUp(parameters[0]); // or the last solve would be reused
          ours.predict(parameters, own);
        };
    Runnable solveTheirs = hipparchus(x, start, rates, floor, theirs);
    double[] ourTimes = new double[5];
    double[] theirTimes = new double[ourTimes.length];
    for (int round = 0; round < ourTimes.length; round++) {
      ourTimes[round] = micros(solveOurs);
      theirTimes[round] = micros(solveTheirs);
    }
    Arrays.sort(ourTimes);
    Arrays.sort(theirTimes);
    double gap =
        IntStream.range(0, x.length)
            .mapToDouble(i -> Math.abs(own[i] - theirs[i]))
            .max()
            .orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%s: ours %.1f us, Hipparchus %.1f us; they differ by up to %.1e%n",
        name,
        ourTimes[ourTimes.length / 2],
        theirTimes[ourTimes.length / 2],
        gap);
  }

  private static Runnable hipparchus(
      double[] x, double[] start, UnaryOperator<double[]> rates, double floor, double[] values) {
    OrdinaryDifferentialEquation equation =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return start.length;
          }

          @Override
          public double[] computeDerivatives(double t, double[] y) {
            return rates.apply(y);
          }
        };
    double last = x[x.length - 1];
    DormandPrince853Integrator integrator =
        new DormandPrince853Integrator(0, last, floor * TOLERANCE, TOLERANCE);
    int[] next = {0};
    ODEStepHandler reader =
        step -> {
          for (; next[0] < x.length && x[next[0]] <= step.getCurrentState().getTime(); next[0]++) {
            values[next[0]] =
                step.getInterpolatedState(x[next[0]]).getPrimaryState()[start.length - 1];
          }
        };
    integrator.addStepHandler(reader);
    return () -> {
      next[0] = 0;
      integrator.integrate(equation, new ODEState(0, start), last);
    };
  }

  /** The CPU time of one run. */
  private static double micros(Runnable solve) {
    LongSupplier clock = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
    long from = clock.getAsLong();
    int runs = 0;
    for (; clock.getAsLong() - from < NANOS; runs += 10) {
      IntStream.range(0, 10).forEach(unused -> solve.run());
    }
    return (clock.getAsLong() - from) / 1e3 / runs;
  }
}
