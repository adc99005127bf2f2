package io.reflexfit.benchmarks;

import io.reflexfit.descent.Descent;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.PackedColumns;
import io.reflexfit.problem.LaneForward;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.PackedForward;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The radar's forward model, alone and for a whole simplex, and one warm descent. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class RadarBenchmark {
  private static final int FITS = 96;

  private final RadarDay day = RadarDay.fitted();
  private final Descent descent = day.descent(day.settings().number("tolerance"));
  private final List<Objective> fits = day.warmFits(FITS, true);
  private final Objective noon = fits.get(FITS / 2);
  private final LaneForward forward = (LaneForward) noon.forward();
  private final double[] unknowns = noon.whole(noon.start());
  private final double[] power = new double[noon.pointCount()];
  private final Dense vertices = new Dense(unknowns.length, unknowns.length + 1);
  private final Dense powers = new Dense(power.length, vertices.columns());

  private double nudge = 1e-6;

  public RadarBenchmark() {

    for (int k = 0; k < unknowns.length; k++) {
      for (int lane = 0; lane < vertices.stride(); lane++) {
        vertices.set(k, lane, unknowns[k] + (lane == k ? 1e-5 : 0));
      }
    }
  }

  /** The model keeps its last ionosphere, so each call must bring another. */
  private void nudge() {
    nudge = -nudge;
    unknowns[unknowns.length / 3] += nudge;
  }

  @Benchmark
  public double[] oneEvaluation() {
    nudge();
    forward.predict(unknowns, power);
    return power;
  }

  /** The slopes that {@code simplex} jumps by. */
  @Benchmark
  public List<PackedColumns> slopes() {
    nudge();
    return ((PackedForward) forward).slopes(unknowns, noon.whitening().weights(), 0);
  }

  /** One vertex in each lane, as the published processors evaluate them. */
  @Benchmark
  public Dense simplexInLanes() {
    forward.predict(vertices, noon.whitening().weights(), noon.whitening().offsets(), powers);
    return powers;
  }

  /** The mean over a day, each profile from the solution of the one before. */
  @Benchmark
  @OperationsPerInvocation(FITS)
  public void warmDescent(Blackhole sink) {
    for (Objective fit : fits) {
      sink.consume(descent.minimize(fit, fit.start()));
    }
  }
}
