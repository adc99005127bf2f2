package io.reflexfit.models.faraday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each setting against a simulation that has the effect: right with it, and wrong without. */
class RadarSettingsTest {
  private static final ModelDay.Moment LAYER = TestRadar.layer(7e11, 290);

  private final TestRadar radar = new TestRadar();

  private static boolean right(Fit fit) {
    return fit.status() == Status.OK
        && Math.abs(fit.value("fof2_mhz") / TestRadar.fof2Mhz(LAYER) - 1) < 0.012
        && Math.abs(fit.value("tec_tecu") / TestRadar.tecTecu(LAYER) - 1) < 0.03
        && Math.abs(fit.profile("ne_m3")[24] / LAYER.neM3(220) - 1) < 0.06
        && Math.abs(fit.reducedChi2() - 1) < 0.3;
  }

  private static Fit fit(String settings, Observation observation) {
    return Fitter.of(TestRadar.settings(settings)).fit(observation);
  }

  private void assertNeeds(String settings) {
    Observation observation = radar.measure(0, LAYER);
    assertThat(fit(settings, observation)).matches(RadarSettingsTest::right);
    assertThat(fit("", observation)).matches(fit -> !right(fit));
  }

  @Test
  void usualRadarGivesTheTruthAndItsUnits() {
    Fit fit = fit("", radar.measure(0, LAYER));
    assertThat(fit).matches(RadarSettingsTest::right);
    assertThat(fit.value("gain")).isCloseTo(radar.gain, within(3 * fit.error("gain")));
    assertThat(fit.value("noise")).isCloseTo(TestRadar.SKY, within(3 * fit.error("noise")));
  }

  @Test
  void measuredEnvelope(@TempDir Path folder) throws IOException {
    radar.pulseUs = 300;
    radar.leadingEdge = true;
    radar.envelope = share -> Math.pow(1 - 0.8 * share, 2);
    String rows =
        IntStream.rangeClosed(0, 30)
            .mapToObj(i -> 10 * i + "," + (1 - 0.8 * i / 30))
            .collect(Collectors.joining("\n"));
    Path table = Files.writeString(folder.resolve("pulse.csv"), "time_us,amplitude\n" + rows);
    Observation observation = radar.measure(0, LAYER);
    String rectangle = "faraday { range-origin = leading-edge, pulse-us = 300 }";
    assertThat(
            Fitter.of(
                    TestRadar.settings(rectangle)
                        .with("faraday.pulse-envelope-file", table.toString()))
                .fit(observation))
        .matches(RadarSettingsTest::right);
    assertThat(fit(rectangle, observation)).matches(fit -> !right(fit));
  }

  @Test
  void rangesFromTheLeadingEdge() {
    radar.leadingEdge = true;
    assertNeeds("faraday.range-origin = leading-edge");
  }

  @Test
  void beamOffTheZenith() {
    radar.zenithDeg = 25;
    assertNeeds("faraday.zenith-angle-deg = 25");
  }

  @Test
  void constantField() {
    radar.dipole = false;
    assertNeeds("faraday.field = constant");
  }

  @Test
  void gammaFromTheFrequencyAndTheField() {
    double charge = 1.602176634e-19;
    double mass = 9.1093837e-31;
    double omega = 2 * Math.PI * 158e6;
    radar.gamma =
        Math.pow(charge, 3)
            * 52e-6
            * Math.cos(Math.toRadians(35))
            / (8.8541878e-12 * mass * mass * 299_792_458 * omega * omega);
    assertNeeds(
        "faraday { gamma = null, frequency-mhz = 158, field-nt = 52000, field-angle-deg = 35 }");
  }

  @Test
  void gammaBesideTheFieldIsRefused() {
    Observation observation = radar.measure(0, LAYER);
    assertThatThrownBy(() -> fit("faraday { frequency-mhz = 158, field-nt = 52000 }", observation))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("faraday.gamma", "field-nt");
  }

  @Test
  void noiseFromTheDataWhenThePulsesAreUnknown() {
    radar.noiseShare = 1 / Math.sqrt(1000);
    assertNeeds("faraday.pulses-averaged = null");
  }

  @Test
  void noiseAlreadySubtracted() {
    radar.subtracted = TestRadar.SKY;
    assertNeeds("faraday.noise-subtracted = true");
    Observation observation = radar.measure(1, LAYER);
    assertThat(fit("faraday { noise-subtracted = true, pulses-averaged = null }", observation))
        .matches(RadarSettingsTest::right);
    assertThat(fit("", observation).message()).contains("faraday.noise-subtracted");
  }

  @Test
  void correlatedNoiseWidensTheErrorsToWhatTheScatterIs() {
    radar.correlation = 0.5;
    List<Observation> series = radar.series(80, n -> LAYER);
    String alone = "smoothing.enabled = false, faraday.pulses-averaged = null, ";
    assertThat(
            scatterOverError(
                Fitter.of(TestRadar.settings(alone + "faraday.noise-correlation = 0.5"))
                    .fit(series)))
        .isBetween(0.6, 1.2);
    assertThat(
            scatterOverError(
                Fitter.of(TestRadar.settings("smoothing.enabled = false, faraday.calibrate = []"))
                    .fit(series)))
        .isGreaterThan(1.3);
  }

  private static double scatterOverError(List<Fit> fits) {
    double mean = fits.stream().mapToDouble(fit -> fit.value("noise")).average().orElseThrow();
    return Math.sqrt(
        fits.stream()
            .mapToDouble(fit -> Math.pow((fit.value("noise") - mean) / fit.error("noise"), 2))
            .average()
            .orElseThrow());
  }

  @Test
  void pulseAndFrequencyChangeByPeriodOrByColumn() {
    Observation early = radar.measure(0, LAYER);
    radar.pulseUs = 200;
    radar.gamma = 1e-16 * Math.pow(150.0 / 165, 2);
    Observation late = radar.measure(9000, LAYER);
    String base = "faraday.frequency-mhz = 150, ";
    String periods =
        "faraday.periods = [{ from = \"2020-01-05\", pulse-us = 200, frequency-mhz = 165 }]";
    assertThat(Fitter.of(TestRadar.settings(base + periods)).fit(List.of(early, late)))
        .allMatch(RadarSettingsTest::right);
    assertThat(fit(base, late.withColumn("pulse_us", 200).withColumn("frequency_mhz", 165)))
        .matches(RadarSettingsTest::right);
    assertThat(fit(base, late)).matches(fit -> !right(fit));
    assertThat(fit(base, late.withColumn("pulse_us", -1)).message()).contains("pulse-us");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pulse-us = -5",
        "gamma = 0",
        "field = monopole",
        "periods = [{ pulse-uss = 1 }]",
        "ne-knots-km = [1, 2]"
      })
  void badValueIsRefusedByName(String setting) {
    assertThatThrownBy(() -> Fitter.of(TestRadar.settings("faraday." + setting)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("faraday." + setting.split(" ", 2)[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"faraday.regularization = sobolev", "descent = levenberg-marquardt"})
  void otherMethodsFindThePeakToo(String settings) {
    Fit fit = fit(settings, radar.measure(0, LAYER));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.value("fof2_mhz")).isCloseTo(TestRadar.fof2Mhz(LAYER), withinPercentage(2));
  }

  @Test
  void shippedSettingsAreTheSimulatorsAndThePapers() throws IOException {
    Settings published = Settings.parse(Files.readString(Path.of("conf/faraday-published.conf")));
    assertThat(published.flattened()).isEqualTo(FaradayProvider.published().flattened());
    Engine engine = Engine.of(Engine.resolve(published));
    // The paper's 38, the density at the bottom, and the gain that it normalises away.
    assertThat(Unknowns.of(engine.model()).free()).hasSize(40);
    assertThat(engine.newMemory().census().base()).isEqualTo(900);
    assertThat(engine.fitMargin() + engine.readingMargin()).isZero();
    Fitter shipped = Fitter.of(Settings.parse(Files.readString(Path.of("conf/faraday.conf"))));
    assertThat(shipped.fit(radar.measure(0, LAYER))).matches(RadarSettingsTest::right);
  }
}
