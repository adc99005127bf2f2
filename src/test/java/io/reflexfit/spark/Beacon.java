package io.reflexfit.spark;

import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Drift;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Sampler;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.run.Runs;
import io.reflexfit.settings.Settings;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** A cheap model that needs both passes: a tone of drifting gain over an unknown background. */
public final class Beacon implements Model {
  public static final Settings SETTINGS =
      Settings.parse(
          """
          model = io.reflexfit.spark.Beacon
          batch-size = 5
          smoothing { enabled = true, neighbours = 3 }
          calibration.neighbours = 4
          """);
  public static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  public static final int POINTS = 12;

  /** The time of observation i. */
  public static Instant time(int i) {
    return START.plusSeconds(90L * i);
  }

  /** Long rows without a header, with a gain of 2 and a background of 1 + x. */
  public static List<String> rows(int i, double gain) {
    Random noise = new Random(1000 + 7919L * i);
    return IntStream.range(0, POINTS)
        .mapToDouble(k -> k / (POINTS - 1.0))
        .mapToObj(
            x ->
                time(i)
                    + ","
                    + x
                    + ","
                    + (gain * Math.sin(9 * x) + 1 + x + 0.05 * noise.nextGaussian())
                    + ",0.05")
        .toList();
  }

  public static List<String> rows(IntStream observations) {
    return observations.boxed().flatMap(i -> rows(i, 2).stream()).toList();
  }

  public static java.nio.file.Path save(java.nio.file.Path file, List<String> rows) {
    return Runs.save(file, "time,x,y,sigma", rows);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.of("gain", 1).drifting(Drift.of(0.2, 0.1)));
  }

  @Override
  public List<UnknownFunction> functions() {
    return List.of(UnknownFunction.piecewiseLinear("background", 0, 1).unsmoothed());
  }

  @Override
  public Optional<Axis> profileAxis() {
    return Optional.of(Axis.of("s", "", 0, 0.5, 1));
  }

  @Override
  public Forward forward(Observation observation) {
    double[] x = observation.x();
    Sampler background = Unknowns.of(this).sampler("background", x);
    return (unknowns, y) ->
        Arrays.setAll(y, i -> unknowns[0] * Math.sin(9 * x[i]) + background.at(i, unknowns));
  }
}
