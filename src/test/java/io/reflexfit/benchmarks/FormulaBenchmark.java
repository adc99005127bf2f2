package io.reflexfit.benchmarks;

import io.reflexfit.descent.TestProblems;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A four-parameter logistic formula: its evaluation beside plain Java, and a whole fit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 8, time = 1) // The lanes go over to vectors only after some seconds.
@Measurement(iterations = 5, time = 1)
public class FormulaBenchmark {
  private static final int CURVES = 500;
  private static final Settings LOGISTIC =
      Settings.parse(
          """
          model = formula
          formula.expression = "bottom + (top - bottom) / (1 + exp(hill * (x - middle)))"
          formula.parameters { bottom.start = 0, hill.start = 1, middle.start = 0, top.start = 1 }
          """);

  @Param({"16", "1024"})
  public int points;

  private final double[] unknowns = {0, 1, 0, 1};
  private double[] x;
  private double[] predicted;
  private double[][] columns;
  private Forward.WithJacobian forward;
  private List<Observation> curves;
  private Fitter fitter;

  @Setup
  public void prepare() {
    x = IntStream.range(0, points).mapToDouble(i -> 10.0 * i / (points - 1) - 5).toArray();
    predicted = new double[points];
    columns = new double[unknowns.length][points];
    forward =
        (Forward.WithJacobian) TestProblems.formulaOf(LOGISTIC).forward(Observation.of("", x, x));
    Random random = new Random(1);
    curves = IntStream.range(0, CURVES).mapToObj(id -> curve(id, random)).toList();
    fitter = Fitter.of(LOGISTIC);
  }

  private Observation curve(int id, Random random) {
    double hill = random.nextDouble(0.7, 2.5);
    double middle = random.nextDouble(-2, 2);
    double[] y = new double[points];
    Arrays.setAll(
        y, i -> 1 / (1 + Math.exp(hill * (x[i] - middle))) + 0.03 * random.nextGaussian());
    return Observation.of("curve-" + id, x, y);
  }

  /** New unknowns each time, or the formula would return the values that it kept. */
  private void move() {
    Arrays.setAll(unknowns, k -> 1.5 - unknowns[k]);
  }

  @Benchmark
  public double[] values() {
    move();
    forward.predict(unknowns, predicted);
    return predicted;
  }

  @Benchmark
  public double[][] valuesAndDerivatives() {
    values();
    forward.jacobian(unknowns, columns);
    return columns;
  }

  @Benchmark
  public double[] valuesInPlainJava() {
    move();
    double[] p = unknowns;
    for (int i = 0; i < points; i++) {
      predicted[i] = p[0] + (p[3] - p[0]) / (1 + Math.exp(p[1] * (x[i] - p[2])));
    }
    return predicted;
  }

  /** All that the engine spends on a curve: starts, descents, errors and learning. */
  @Benchmark
  @OperationsPerInvocation(CURVES)
  public List<Fit> wholeFit() {
    return fitter.fit(curves);
  }
}
