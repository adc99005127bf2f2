package io.reflexfit.models.faraday;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Finding;
import io.reflexfit.joint.Logbook;
import io.reflexfit.memory.Population;
import io.reflexfit.models.faraday.Accuracy.Errors;
import io.reflexfit.models.faraday.Simulator.Kind;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Radars with faults, of which the fit is told only what an operator could know. */
class ImperfectRadarTest {
  private static final int STRIDE = 15;

  private static Simulator radar(Kind kind, String faults) {
    return new Simulator(3, kind, Settings.parse(faults));
  }

  private static List<Observation> observations(List<Sounding> day) {
    return day.stream().map(Sounding::observation).toList();
  }

  private static List<Fit> fit(Simulator radar, String changes, List<Observation> observations) {
    return Fitter.of(Settings.parse(changes).over(radar.radar())).fit(observations);
  }

  private static Accuracy accuracy(List<Sounding> day, List<Fit> fits) {
    Accuracy accuracy = new Accuracy(day);
    fits.forEach(accuracy::add);
    return accuracy;
  }

  private static Finding finding(Simulator radar, String changes) {
    List<Observation> day = observations(radar.day(0, STRIDE));
    Engine engine = Engine.of(Engine.resolve(Settings.parse(changes).over(radar.radar())));
    List<Logbook.Entry> entries =
        engine.survey().orElseThrow().of(day.stream(), day::get, Logbook.EMPTY, 0, Cohorts.ONE);
    assertThat(entries).hasSize(1);
    return entries.get(0).finding();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "USUAL; fading-depth = 0.6; 0.9",
        "USUAL; phase-offset-deg = 15, range-offset-km = 3, sporadic-e-mhz = 5; 0.7",
        "WORN; noise-slope = 0.1; 1.3",
        "IRKUTSK; fading-depth = 1; 0.9"
      })
  void isRightAndHonest(Kind kind, String faults, double fof2Pct) {
    Simulator radar = radar(kind, faults);
    List<Sounding> day = radar.day(0, STRIDE);
    Accuracy accuracy = accuracy(day, fit(radar, "", observations(day)));
    assertThat(accuracy.solvedPct()).isGreaterThan(95);
    assertThat(accuracy.wrongButOkPct()).isZero();
    assertThat(accuracy.median(Errors::fof2Pct)).isLessThan(fof2Pct);
    assertThat(accuracy.mean(Errors::neWithinTwoSigma)).isGreaterThan(0.88);
    assertThat(accuracy.mean(errors -> errors.fof2Sigmas() < 2 ? 1 : 0)).isGreaterThan(0.85);
  }

  /**
   * On seeds 2 and 8, a night fits as well with a filled bottomside and a fringe more. On 2 and 4,
   * the first fit at noon, which starts from nothing, lacks a fringe.
   */
  @ParameterizedTest
  @CsvSource({"2, 85", "4, 99", "8, 70"})
  void runOfFitsAFringeOffIsNotOk(long seed, double leastSolvedPct) {
    Simulator radar = new Simulator(seed, Kind.WORN, Settings.empty());
    List<Sounding> days = Stream.of(0, 1).flatMap(day -> radar.day(day, 3).stream()).toList();

    Accuracy accuracy = accuracy(days, fit(radar, "", observations(days)));

    assertThat(accuracy.wrongButOkPct()).isZero();
    assertThat(accuracy.solvedPct()).isGreaterThan(leastSolvedPct);
  }

  @Test
  void idealRadarIsFittedExactlyAsItWasStated() {
    Simulator radar = radar(Kind.USUAL, "");
    List<Observation> day = observations(radar.day(0, STRIDE));
    List<Fit> calibrated = fit(radar, "memory.learn = false", day);
    Engine engine = Engine.of(Engine.resolve(radar.radar().with("memory.learn", false)));
    Population none = engine.newMemory().population();
    List<FirstFit> first = engine.first(day, none).fits();
    List<Fit> stated = engine.finish(Neighbourhood.alone(day, first), none);
    for (int i = 0; i < day.size(); i++) {
      assertThat(calibrated.get(i).value("fading_depth")).isEqualTo(1);
      assertThat(calibrated.get(i).value("fof2_mhz")).isEqualTo(stated.get(i).value("fof2_mhz"));
    }
    assertThat(finding(radar, "").complaints()).isEmpty();
  }

  @Test
  void everyConstantOfAWornRadarIsFoundWithinItsError() {
    Map<String, Double> truth =
        Map.of(
            "fading-depth", 0.85,
            "pulse-us", 206.0,
            "noise-slope", 0.1,
            "pulses-averaged", 1100.0,
            "noise-correlation", 0.24,
            "echo-correlation", 1.0);
    Finding found = finding(radar(Kind.WORN, "noise-slope = 0.1, pulses-factor = 0.5"), "");
    assertThat(found.lines().stream().filter(line -> truth.containsKey(line.name())))
        .hasSize(truth.size())
        .allSatisfy(
            line ->
                assertThat(line.measured())
                    .as(line.name())
                    .isCloseTo(requireNonNull(truth.get(line.name())), within(3 * line.error())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fading-depth = 0.7; faraday.fading-depth = 1; fading-depth; 0.7",
        "pulse-factor = 1.3; faraday.calibrate = []; pulse-us; 130",
        "pulses-factor = 0.5; faraday.pulses-averaged = 2200; pulses-averaged; 1100",
        "clutter-km = 200; faraday.min-range-km = 120; min-range-km; 200"
      })
  void wrongSettingIsNamedAloneWithItsValue(
      String fault, String told, String setting, double truth) {
    assertThat(finding(radar(Kind.USUAL, fault), told).complaints())
        .singleElement()
        .satisfies(
            complaint -> {
              assertThat(complaint.message()).startsWith("faraday." + setting + " is ");
              String suggested = complaint.message().replaceAll(".*suggest ([\\d.]*\\d).*", "$1");
              assertThat(Double.parseDouble(suggested)).isCloseTo(truth, within(0.05 * truth));
            });
  }

  @Test
  void heldConstantIsKeptAndItsDoubtWidensTheErrors() {
    Simulator radar = radar(Kind.USUAL, "fading-depth = 0.96");
    List<Observation> day = observations(radar.day(0, STRIDE));
    Fit held = fit(radar, "faraday.fading-depth = 1", day).get(0);
    Fit unaware = fit(radar, "", day.subList(0, 1)).get(0);
    assertThat(held.value("fading_depth")).isEqualTo(1);
    assertThat(held.error("tec_tecu")).isGreaterThan(1.1 * unaware.error("tec_tecu"));
  }

  @Test
  void noRowIsOkUnderADepthThatIsFarOff() {
    Simulator radar = radar(Kind.USUAL, "fading-depth = 0.8");
    List<Fit> fits = fit(radar, "faraday.fading-depth = 1", observations(radar.day(0, 40)));
    assertThat(fits).allMatch(fit -> fit.status() == Status.POOR_FIT);
    assertThat(fits)
        .anyMatch(fit -> fit.message().contains("contradicts the setting fading-depth"));
  }

  @Test
  void ionosondeGivesGamma(@TempDir Path folder) throws IOException {
    Simulator radar = radar(Kind.USUAL, "gamma-factor = 1.08");
    Path file = folder.resolve("ionosonde.csv");
    Files.writeString(file, Simulator.IONOGRAM_HEADER + Simulator.ionograms(radar.day(0, STRIDE)));
    assertThat(finding(radar, "calibration.known-file = \"" + file + "\"").lines())
        .filteredOn(line -> line.name().equals("gamma"))
        .singleElement()
        .satisfies(line -> assertThat(line.value()).isCloseTo(1.08e-16, within(3 * line.error())));
  }

  @Test
  void aboveAHighCutNoRowIsOkWithAFringeTooFew() {
    Simulator radar = radar(Kind.USUAL, "");
    List<Sounding> day = radar.day(0, STRIDE);
    List<Fit> fits = fit(radar, "faraday.min-range-km = 260", observations(day));
    assertThat(fits).anyMatch(fit -> fit.status() == Status.AMBIGUOUS);
    Accuracy accuracy = accuracy(day, fits);
    assertThat(accuracy.solvedPct()).isGreaterThan(40);
    assertThat(accuracy.mean(errors -> errors.tecSigmas() < 4 ? 1 : 0)).isEqualTo(1);
  }

  @Test
  void peakAboveTheLastGateIsNotOk() {
    Observation whole = new TestRadar().measure(0, TestRadar.layer(9e11, 420));
    Observation low = whole.select(IntStream.range(0, 110).toArray());
    Fit fit = Fitter.of(TestRadar.settings("")).fit(low);
    assertThat(fit.status()).isNotEqualTo(Status.OK);
  }

  @Test
  void eachChannelHasItsOwnGainAndMayBeMissing() {
    Simulator radar = radar(Kind.IRKUTSK, "");
    Sounding noon = radar.day(0, 480).get(1);
    List<Observation> channels = noon.observation().channels();
    Fitter fitter = Fitter.of(radar.radar());
    Fit both = fitter.fit(noon.observation());
    Fit one = fitter.fit(channels.get(1));
    assertThat(both.value("gain") / both.value("gain_short")).isCloseTo(8, within(0.4));
    assertThat(one.status()).isEqualTo(Status.OK);
    assertThat(one.value("gain")).isNaN();
    assertThat(one.value("fof2_mhz")).isCloseTo(noon.fof2Mhz(), within(3 * one.error("fof2_mhz")));
    assertThat(both.error("tec_tecu")).isLessThan(one.error("tec_tecu"));
    assertThat(fitter.fit(channels.get(1).withChannel("third")).message())
        .contains("'third'", "long, short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "faraday.fading-depth = deep; auto, or a number",
        "faraday.fading-depth = 1.2; auto, or a number",
        "faraday.calibrate = [pulse]; faraday.calibrate",
        "faraday.pulse-code = barker-6; barker-5",
        "faraday.channels.a.pulse = 3; faraday.channels.a.pulse",
        "input.channel = kind; faraday.channels"
      })
  void badSettingIsRefusedByName(String setting, String named) {
    assertThatThrownBy(() -> Fitter.of(TestRadar.settings(setting)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(named);
  }

  @Test
  void publishedMethodIsNeverCalibrated() {
    assertThat(Engine.of(Engine.resolve(FaradayProvider.published())).survey()).isEmpty();
  }
}
