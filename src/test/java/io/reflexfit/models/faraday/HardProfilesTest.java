package io.reflexfit.models.faraday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.memory.Image;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstPass;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HardProfilesTest {
  private static final ModelDay.Moment DAY = TestRadar.layer(7e11, 290);
  private static final ModelDay.Moment NIGHT = TestRadar.layer(8e10, 320);

  private final TestRadar radar = new TestRadar();

  private static List<Fit> fit(String settings, List<Observation> observations) {
    return Fitter.of(TestRadar.settings(settings)).fit(observations);
  }

  private static Observation changed(
      Observation observation, DoubleBinaryOperator byRangeAndPower) {
    return observation.withY(
        IntStream.range(0, observation.size())
            .mapToDouble(i -> byRangeAndPower.applyAsDouble(observation.x()[i], observation.y()[i]))
            .toArray());
  }

  private static void assertRight(Fit fit, ModelDay.Moment layer, double percent) {
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("fof2_mhz"))
        .as(fit.toString())
        .isCloseTo(TestRadar.fof2Mhz(layer), withinPercentage(percent));
  }

  @Test
  void satellitesAndSpikesAreMaskedAndCounted() {
    List<Observation> lit =
        List.of(
            changed(
                radar.measure(0, DAY),
                (km, power) -> power + (Math.abs(km - 601) < 7.5 ? 9000 : 0)),
            changed(
                radar.measure(1, DAY), (km, power) -> power + (Math.abs(km - 801) < 7.5 ? 120 : 0)),
            changed(radar.measure(2, DAY), (km, power) -> power * (km == 700 ? 3 : 1)),
            radar.measure(3, DAY));
    List<Fit> fits = fit("", lit);
    fits.forEach(fit -> assertRight(fit, DAY, 1.5));
    assertThat(fits.get(0).value("masked_gates")).isBetween(8.0, 12.0);
    assertThat(fits.get(1).value("masked_gates")).isBetween(8.0, 12.0);
    assertThat(fits.get(2).value("masked_gates")).isEqualTo(1);
    assertThat(fits.get(3).value("masked_gates")).isZero();
    assertThat(fit("mask-outliers = false", lit).get(0).status()).isEqualTo(Status.POOR_FIT);
  }

  @Test
  void junkIsPoorAndNoiseIsNoSignalAtABoundedCost() {
    Observation noise = radar.measure(0, h -> 0, h -> 1);
    Observation junk =
        changed(
            noise.withId("junk"),
            (km, power) -> power * (1 + 3 * new SplittableRandom((long) (km / 40)).nextDouble()));
    List<Fit> fits = fit("", List.of(noise, junk, changed(noise, (km, power) -> 0)));
    assertThat(fits)
        .extracting(Fit::status)
        .containsExactly(Status.NO_SIGNAL, Status.POOR_FIT, Status.INVALID);
    assertThat(fits.get(0).evaluations()).isZero();
    assertThat(fits.get(1).evaluations()).isLessThan(10_000);
    assertThat(fits).allMatch(fit -> !fit.message().isEmpty());
  }

  @Test
  void twentyFringesAreCountedRightFromAColdStart() {
    for (double peak : new double[] {1.9e12, 2.3e12, 2.7e12}) {
      ModelDay.Moment dense = TestRadar.layer(peak, 310);
      Fit fit = fit("memory.max-starts = 30", List.of(radar.measure(0, dense))).get(0);
      assertRight(fit, dense, 1);
      assertThat(fit.value("tec_tecu")).isCloseTo(TestRadar.tecTecu(dense), within(1.5));
    }
  }

  @Test
  void mutationAddsOrRemovesOneWholeFringe() {
    Ionosphere ionosphere =
        Ionosphere.of(Engine.resolve(TestRadar.settings("")).section("faraday"), false, false);
    Echo echo =
        new Echo(
            Geometry.of(
                ionosphere,
                new Beam(Pulse.rectangular(100), false, 0, 1e-16, true, 300, 1, 0, 0),
                0,
                TestRadar.GATES,
                1.5),
            EchoLanes.FASTEST);
    double[] dense = Layers.layer(ionosphere, 2e12, 300, 55, 1e11);
    for (int sign : new int[] {-1, 1}) {
      assertThat(
              echo.rotation(new Fringes(ionosphere, echo, dense).added(sign, 300))
                  - echo.rotation(dense))
          .isCloseTo(sign * Math.PI, within(0.2));
    }
  }

  @Test
  void weakProfileTriesASecondValleyAndAdmitsItsDoubt() {
    ModelDay.Moment weak = TestRadar.layer(3e10, 300);
    Fit fit = fit("", List.of(radar.measure(0, weak))).get(0);
    assertThat(fit.starts()).isGreaterThan(1);
    assertThat(
            fit.status() == Status.AMBIGUOUS
                || Math.abs(fit.value("fof2_mhz") - TestRadar.fof2Mhz(weak))
                    < 2 * fit.error("fof2_mhz"))
        .as(fit.toString())
        .isTrue();
  }

  @Test
  void dayCalibratesTheNightAcrossAStepInGain() {
    List<Observation> series = new ArrayList<>();
    ModelDay.Moment weak = TestRadar.layer(4e10, 300);
    for (int n = 0; n < 96; n++) {
      radar.gain = n < 48 ? 8000 : 20_000;
      series.add(radar.measure(10 * n, n % 48 < 12 || n % 48 >= 36 ? DAY : weak));
    }
    List<Fit> fits = fit("", series);
    for (int n = 0; n < 96; n++) {
      assertThat(fits.get(n).status()).as(fits.get(n).toString()).isEqualTo(Status.OK);
      assertThat(fits.get(n).value("gain"))
          .as("gain %d", n)
          .isCloseTo(n < 48 ? 8000 : 20_000, within(2.5 * fits.get(n).error("gain")));
      assertThat(fits.get(n).error("gain")).isLessThan(0.2 * fits.get(n).value("gain"));
    }
    assertThat(fits.get(24).error("fof2_mhz"))
        .isLessThan(fit("calibration.enabled = false", series).get(24).error("fof2_mhz"));
  }

  @Test
  void ionosondeSettlesAWeakProfile(@TempDir Path folder) throws IOException {
    ModelDay.Moment weak = TestRadar.layer(3e10, 300);
    Path table =
        Files.writeString(
            folder.resolve("ionosonde.csv"),
            "time,fof2_mhz,fof2_mhz_err\n2020-01-01 00:05," + TestRadar.fof2Mhz(weak) + ",0.02\n");
    Fit fit =
        Fitter.of(TestRadar.settings("").with("calibration.known-file", table.toString()))
            .fit(radar.measure(0, weak));
    assertRight(fit, weak, 1.5);
    assertThat(fit.value("gain")).isCloseTo(radar.gain, within(2 * fit.error("gain")));
  }

  @Test
  void dataShareIsHighAtThePeakAndLowWhereNoGateLooks() {
    Fit fit = fit("faraday.min-range-km = 200", List.of(radar.measure(0, DAY))).get(0);
    assertThat(fit.profile("ne_m3_data_share")[38]).isGreaterThan(0.9);
    assertThat(fit.profile("ne_m3_data_share")[180]).isLessThan(0.5);
    assertThat(fit.profile("te_ti_data_share")[38]).isGreaterThan(0.5);
    assertThat(fit.profile("te_ti_data_share")[0]).isLessThan(0.1);
    assertThat(Arrays.stream(fit.profile("te_ti")).min().orElseThrow())
        .isGreaterThanOrEqualTo(1 - 1e-12);
  }

  @Test
  void smoothingKeepsASuddenChange() {
    IntFunction<ModelDay.Moment> layers = n -> TestRadar.layer(n < 20 ? 7e11 : 7.4e11, 290);
    List<Fit> fits = fit("", radar.series(40, layers));
    // foF2 steps by 2.8%.
    for (int n = 17; n < 23; n++) {
      assertRight(fits.get(n), layers.apply(n), 0.6);
    }
  }

  @Test
  void smoothingKeepsATwentyMinuteWaveAndCutsTheNoise() {
    double turn = 2 * Math.PI * 90 / 1200;
    List<Observation> series =
        radar.series(100, n -> TestRadar.layer(4e11 * (1 + 0.02 * Math.sin(turn * n)), 290));
    List<Fit> smoothed = fit("", series).subList(10, 90);
    List<Fit> alone = fit("smoothing.enabled = false", series).subList(10, 90);
    double amplitude =
        IntStream.range(0, 80)
                .mapToDouble(
                    n -> Math.log(smoothed.get(n).value("nmf2_m3")) * Math.sin(turn * (n + 10)))
                .sum()
            / 40;
    assertThat(amplitude).isBetween(0.7 * 0.02, 1.1 * 0.02);
    assertThat(scatter(smoothed, "hmf2_km")).isLessThan(0.7 * scatter(alone, "hmf2_km"));
  }

  private static double scatter(List<Fit> fits, String column) {
    double mean = fits.stream().mapToDouble(fit -> fit.value(column)).average().orElseThrow();
    return Math.sqrt(
        fits.stream()
            .mapToDouble(fit -> Math.pow(fit.value(column) - mean, 2))
            .average()
            .orElseThrow());
  }

  @Test
  void neighbourIsTheFirstStartUnlessItIsTurnedOff() {
    List<Observation> series = radar.series(6, n -> DAY);
    assertThat(fit("", series).get(5).startOrigin()).isEqualTo("neighbour");
    assertThat(fit("memory.neighbour = false", series).get(5).startOrigin()).isEqualTo("base");
  }

  /** Soundings two hours apart, so that each starts from the memory. */
  private List<Observation> soundings(int count, IntFunction<ModelDay.Moment> layers) {
    return IntStream.range(0, count).mapToObj(n -> radar.measure(80 * n, layers.apply(n))).toList();
  }

  @Test
  void plantedImagesThatFitByChiSquareSpoilNothing() {
    radar.pulseUs = 200;
    Settings settings = Engine.resolve(TestRadar.settings("faraday.pulse-us = 200"));
    Engine engine = Engine.of(settings);
    Ionosphere ionosphere = Ionosphere.of(settings.section("faraday"), false, false);
    Memory memory = engine.newMemory();
    Lessons poison = Lessons.none();
    Observation night = radar.measure(0, NIGHT);
    Observation prepared = engine.model().prepare(night);
    double[] truth = ionosphere.following(NIGHT::neM3, NIGHT::teTi);
    double[] shape = new double[prepared.size()];
    engine.model().forward(prepared).predict(truth, shape);
    for (double factor : new double[] {15, 40, 100}) {
      // Dense enough to smear its fringes out, and shaped like the night's echo.
      DoubleUnaryOperator echo =
          km ->
              Math.max(1e-4, shape[(int) Math.max(0, Math.min(shape.length - 1, (km - 130) / 2))])
                  * km
                  * km
                  / 9e4;
      double[] bad =
          ionosphere.following(km -> factor * 1e12 * echo.applyAsDouble(km), NIGHT::teTi);
      poison.offer(
          Image.of(bad, engine.model().guide().features(bad).orElseThrow(), 1, Store.ACQUIRED));
    }
    engine.evolve(memory, poison);
    IntFunction<ModelDay.Moment> layers = n -> n % 3 == 0 ? DAY : NIGHT;
    List<Observation> soundings = soundings(24, layers);
    FirstPass first = engine.first(soundings, memory.population());
    List<Fit> fits =
        engine.finish(Neighbourhood.alone(soundings, first.fits()), memory.population());
    IntStream.range(0, 24).forEach(n -> assertRight(fits.get(n), layers.apply(n), 12));
    engine.evolve(memory, first.lessons());
    assertThat(memory.population().images())
        .filteredOn(image -> image.age() > 0)
        .allMatch(image -> image.uses() < 1);
  }

  @Test
  void nightWithoutACalibrationTeachesNothing() {
    Engine engine = Engine.of(Engine.resolve(TestRadar.settings("")));
    Memory memory = engine.newMemory();
    FirstPass first = engine.first(soundings(6, n -> NIGHT), memory.population());
    engine.evolve(memory, first.lessons());
    assertThat(first.fits()).allMatch(fit -> fit.outcome().reducedChi2() < 1.3);
    assertThat(memory.population().images()).isEmpty();
  }

  @Test
  void trainedMemoryIsCheaperWhateverTheReceiversUnits() {
    IntFunction<ModelDay.Moment> layers =
        n -> TestRadar.layer(3e11 + 1e11 * (n % 12), 260 + 7 * (n % 12));
    Fitter trained = Fitter.of(TestRadar.settings(""));
    trained.fit(soundings(24, layers));
    List<Observation> fresh =
        soundings(12, layers).stream()
            .map(sounding -> changed(sounding, (km, power) -> power * 1e-9))
            .toList();
    List<Fit> taught = trained.fit(fresh);
    IntStream.range(0, 12).forEach(n -> assertRight(taught.get(n), layers.apply(n), 2));
    assertThat(taught.stream().mapToLong(Fit::evaluations).sum())
        .isLessThan(
            fit("memory.learn = false", fresh).stream().mapToLong(Fit::evaluations).sum() * 7 / 10);
    assertThat(taught).extracting(Fit::startOrigin).contains("acquired");
  }
}
