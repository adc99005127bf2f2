package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Drift;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A made-up instrument, to show that calibration and smoothing belong to the engine. */
class CalibrationTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final double SIGMA = 0.02;

  /** y = bias + level · x. Only a sample with a blank, at x = 0, tells the two apart. */
  private static final class Balance implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of(
          Parameter.of("bias", 0.1).drifting(Drift.of(0.02, 0.1)), Parameter.of("level", 1));
    }

    @Override
    public Forward forward(Observation observation) {
      return (p, y) -> Arrays.setAll(y, i -> p[0] + p[1] * observation.x()[i]);
    }
  }

  @Test
  void driftWithNoTimeScaleFollowsTheCadence() {
    List<Observation> given = samples(400, 1, 5, n -> n < 200 ? 0.3 : 0.6, n -> 1);
    for (long millis : new long[] {1, 86_400_000}) {
      List<Observation> timed =
          IntStream.range(0, given.size())
              .mapToObj(n -> given.get(n).withTime(START.plusMillis(n * millis)))
              .toList();
      List<Fit> fits =
          Fitter.of(new Balance(), Settings.parse("calibration.neighbours = 100")).fit(timed);
      for (int n : new int[] {51, 102, 303, 354}) {
        assertThat(fits.get(n).value("level")).isCloseTo(1, within(0.06));
        assertThat(fits.get(n).error("level")).isLessThan(0.05);
      }
    }
  }

  private static List<Observation> samples(
      int count, int seconds, int blankEvery, IntToDoubleFunction bias, IntToDoubleFunction level) {
    SplittableRandom random = new SplittableRandom(1);
    List<Observation> samples = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double[] x = {n % blankEvery == 0 ? 0 : 1, 1, 1, 1};
      double[] y = new double[4];
      for (int i = 0; i < 4; i++) {
        y[i] =
            bias.applyAsDouble(n) + level.applyAsDouble(n) * x[i] + SIGMA * random.nextGaussian();
      }
      samples.add(
          Observation.of("s" + n, x, y)
              .withSigma(new double[] {SIGMA, SIGMA, SIGMA, SIGMA})
              .withTime(START.plusSeconds((long) seconds * n)));
    }
    return samples;
  }

  private static List<Fit> fit(String settings, List<Observation> samples) {
    return Fitter.of(new Balance(), Settings.parse(settings)).fit(samples);
  }

  @Test
  void observationsThatDetermineADriftCalibrateThoseThatDoNot() {
    List<Observation> samples = samples(200, 300, 3, n -> 0.5, n -> 2);
    assertThat(fit("calibration.enabled = false", samples).get(100).error("level")).isNaN();
    Fit calibrated = fit("", samples).get(100);
    assertThat(calibrated.value("level")).isCloseTo(2, within(0.04));
    // Its own noise alone would give 0.01: the rest is the calibration's.
    assertThat(calibrated.error("level")).isBetween(SIGMA, 2 * SIGMA);
  }

  @Test
  void aFewWildReadingsDoNotMoveTheLevel() {
    List<Fit> fits = fit("", samples(200, 300, 2, n -> n % 14 == 0 ? 5 : 0.5, n -> 2));
    assertThat(fits.get(99).value("level")).isCloseTo(2, within(0.04));
  }

  @Test
  void aStepIsFollowedAndNotAveraged() {
    List<Fit> fits = fit("", samples(240, 300, 3, n -> n < 120 ? 0.5 : 1.5, n -> 2));
    for (Fit fit : fits) {
      assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
      // The step may lie anywhere between the blanks at 117 and 120.
      boolean placed = !List.of("s118", "s119").contains(fit.id());
      assertThat(fit.value("level"))
          .as(fit.id())
          .isCloseTo(2, within(placed ? 0.09 : 2 * fit.error("level")));
    }
  }

  @Test
  void aStepThatNoReadingPlacesWidensTheErrors() {
    List<Observation> samples =
        new ArrayList<>(samples(240, 300, 3, n -> n < 120 ? 0.5 : 1.5, n -> 2));
    samples.removeIf(
        s -> s.x()[0] == 0 && Math.abs(Integer.parseInt(s.id().substring(1)) - 120) < 20);
    for (Fit fit : fit("", samples)) {
      assertThat(Math.abs(fit.value("level") - 2))
          .as(fit.toString())
          .isLessThan(3.5 * fit.error("level"));
    }
  }

  @Test
  void smoothingShrinksOnlyTheNoisePartOfAnError() {
    List<Observation> samples = samples(200, 90, 10, n -> 0.5, n -> 2);
    Fit alone = fit("", samples).get(105);
    Fit smoothed = fit("smoothing.enabled = true", samples).get(105);
    double noise = SIGMA * SIGMA / 4;
    // A quadratic under a Gaussian of 3 samples leaves this share of the variance.
    double left = 27 / (32 * Math.sqrt(Math.PI) * 3);
    assertThat(Math.pow(alone.error("level"), 2) - Math.pow(smoothed.error("level"), 2))
        .isCloseTo(noise * (1 - left), withinPercentage(3));
  }

  @Test
  void smoothingNeverCrossesAGap() {
    List<Observation> samples =
        new ArrayList<>(samples(60, 90, 1, n -> 0.5, n -> n < 30 ? 2 : 2.03));
    samples.subList(27, 34).clear();
    String settings = "smoothing.enabled = true, calibration.enabled = false";
    assertThat(fit(settings, samples).get(26).value("level"))
        .isEqualTo(fit(settings, samples.subList(0, 27)).get(26).value("level"));
  }

  @Test
  void marginsLeaveNoSeamAtABatchBoundary() {
    List<Observation> samples = samples(400, 90, 4, n -> 0.5 + 0.0003 * n, n -> 2);
    Settings settings =
        Catalog.resolveFor(
            new Balance(), Settings.parse("smoothing.enabled = true, calibration.neighbours = 70"));
    Engine engine = new Engine(new Balance(), settings);
    Population population = engine.newMemory().population();
    List<FirstFit> first =
        engine.first(samples, population).fits().stream().map(CalibrationTest::stored).toList();
    List<Reading> readings = first.stream().map(FirstFit::reading).toList();
    int from = 190 - engine.fitMargin();
    int to = 215 + engine.fitMargin();
    List<Fit> whole = engine.finish(Neighbourhood.alone(samples, first), population);
    List<Fit> batch =
        engine.finish(
            new Neighbourhood(
                samples.subList(from, to),
                first.subList(from, to),
                190 - from,
                215 - from,
                readings.subList(from - engine.readingMargin(), from),
                readings.subList(to, to + engine.readingMargin())),
            population);
    for (int i = 0; i < batch.size(); i++) {
      assertThat(batch.get(i).numbers()).containsExactly(whole.get(190 + i).numbers());
      assertThat(batch.get(i).outcome()).isEqualTo(whole.get(190 + i).outcome());
    }
  }

  private static FirstFit stored(FirstFit fit) {
    ByteBuffer bytes = ByteBuffer.allocate(fit.mostBytes());
    fit.writeTo(bytes);
    FirstFit read = FirstFit.readFrom(bytes.flip());
    assertThat(bytes.remaining()).isZero();
    return read;
  }

  @Test
  void knownValuesArePriorsOrOnlyCompared(@TempDir Path folder) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("known.csv"),
            "time,bias,bias_err\n2020-01-01 00:00,0.4,0.001\n2020-01-01 00:10,0.6,0.001\n");
    List<Observation> samples = samples(2, 300, 99, n -> 0.5, n -> 2).subList(1, 2);
    Settings settings = Settings.empty().with("calibration.known-file", table.toString());
    Fit withPrior = Fitter.of(new Balance(), settings).fit(samples.get(0));
    Fit compared =
        Fitter.of(new Balance(), settings.with("calibration.known-use", "compare"))
            .fit(samples.get(0));
    assertThat(withPrior.value("bias")).isCloseTo(0.5, within(1e-4));
    assertThat(withPrior.error("level"))
        .isCloseTo(Math.hypot(0.001, SIGMA / 2), withinPercentage(10));
    assertThat(compared.value("bias_known")).isCloseTo(0.5, within(1e-12));
    assertThat(compared.error("level")).isNaN();
  }
}
