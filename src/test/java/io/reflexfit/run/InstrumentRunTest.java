package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.reflexfit.input.Period;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.staging.Input;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Mapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A radar's constants, as part of a run. */
class InstrumentRunTest {
  private static final Settings RADAR = new Simulator(1, true).radar().with("batch-size", 40);

  @TempDir Path work;

  /** The first so many of a day's 48 profiles. */
  private void save(int day, String site, String faults, int count) {
    List<Observation> profiles =
        new Simulator(site.hashCode(), Simulator.Kind.USUAL, Settings.parse(faults))
            .day(day, 20).stream().map(Simulator.Sounding::observation).limit(count).toList();
    Runs.save(
        work.resolve("in").resolve(site + day + ".csv"),
        "time,site," + cells(profiles.get(0).x()),
        profiles.stream().map(one -> one.id() + "," + site + "," + cells(one.y())).toList());
  }

  private static String cells(double[] values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(","));
  }

  private RunSummary fit(Settings settings, String input, String output) {
    return Runs.onThreads(work.resolve(output))
        .fit(
            settings.with("input.labels", List.of("site")),
            Input.path(work.resolve(input).toString()));
  }

  private double[] depths(String output, String site) {
    return Runs.fits(work.resolve(output)).stream()
        .filter(fit -> site.equals(fit.labels().get("site")))
        .sorted(Comparator.comparing(fit -> fit.time().orElseThrow()))
        .mapToDouble(fit -> fit.value("fading_depth"))
        .toArray();
  }

  private JsonNode summary() throws IOException {
    return Mapper.JSON.readTree(work.resolve("run/summary.json").toFile());
  }

  @Test
  void followsAStepAndThenChecksWhatIsAdded() throws IOException {
    save(0, "a", "", 48);
    save(1, "a", "fading-depth = 0.75", 48);
    fit(RADAR, "in", "run");
    double[] before = depths("run", "a");
    assertThat(Arrays.copyOf(before, 48)).containsOnly(1);
    assertThat(Arrays.copyOfRange(before, 48, 96)).containsOnly(new double[] {0.75}, within(0.012));
    assertThat(summary().at("/instruments/1/from").asText()).isEqualTo("2015-03-02T00:00:00Z");
    assertThat(summary().at("/instruments/1/constants/fading-depth/error").asDouble())
        .isBetween(0.002, 0.01);
    assertThat(Files.readString(work.resolve("run/report.html")))
        .contains("The instrument", "Mean residual", "Fringe phase");

    // Three profiles by night could never tell the depth themselves.
    save(2, "a", "fading-depth = 0.75", 3);
    fit(RADAR, "in", "run");
    assertThat(Arrays.copyOfRange(depths("run", "a"), 96, 99))
        .containsOnly(new double[] {0.75}, within(0.012));
  }

  @Test
  void siteIsCalibratedAsIfItWereAloneAndAlikeAfterAKill() {
    save(0, "a", "fading-depth = 0.9", 48);
    save(0, "b", "", 48);
    Settings bySite = RADAR.with("input.labels", List.of("site"));
    assertThatThrownBy(
            () ->
                Runs.onThreads(work.resolve("run"))
                    .listener(Runs.killedAt("Finishing"))
                    .fit(bySite, Input.path(work.resolve("in").toString())))
        .hasMessage("killed");
    fit(RADAR, "in", "run");
    fit(RADAR, "in/a0.csv", "alone");
    assertThat(depths("run", "a")).hasSize(48).isEqualTo(depths("alone", "a"));
    assertThat(depths("run", "a")[0]).isCloseTo(0.9, within(0.012));
    assertThat(depths("run", "b")).containsOnly(1);
  }

  @Test
  void warnsOnceUntilARefitCorrectsTheSetting() throws IOException {
    save(0, "a", "pulses-factor = 0.5", 48);
    assertThat(fit(RADAR, "in", "run").warnings())
        .singleElement()
        .asString()
        .startsWith("faraday.pulses-averaged is 2200, but the data suggest 1");
    assertThat(summary().get("warnings")).hasSize(1);

    RunSummary refitted =
        Runs.onThreads(work.resolve("run"))
            .refit(
                Settings.empty().with("faraday.pulses-averaged", 1100),
                new RefitChoice(Set.of(Status.OK), Set.of(), Period.ALL));
    assertThat(refitted.warnings()).isEmpty();
    assertThat(summary().at("/instruments/0/constants/pulses-averaged/value").asDouble())
        .isEqualTo(1100);
  }
}
