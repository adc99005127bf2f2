package io.reflexfit.models.faraday;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.Tuning;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Electron density and Te/Ti from a power profile with Faraday fading. */
final class FaradayModel implements Model, NamesColumns {
  private static final int MOST_GEOMETRIES = 24;

  private record Cached(Beam beam, int channel, double[] gatesKm, Echo echo) {}

  private final Ionosphere ionosphere;
  private final RadarHistory history;
  private final Characteristics characteristics;
  private final List<String> suffixes;
  private final boolean published;
  private final boolean sobolev;
  private final double heightStepKm;
  private final double outputStepKm;
  private final double maxMisfitShare;
  private final List<Cached> echoes = new ArrayList<>();

  FaradayModel(Settings settings, boolean published) {
    this.published = published;
    sobolev = settings.choice("regularization", List.of("priors", "sobolev")).equals("sobolev");
    ionosphere = Ionosphere.of(settings, published, sobolev);
    history = new RadarHistory(settings);
    suffixes = RadarHistory.suffixes(settings);
    settings.require(
        !published || suffixes.size() == 1, "channels", "one at most with method = published");
    characteristics = new Characteristics(ionosphere);
    heightStepKm = settings.number("height-step-km", 0.1, 10);
    outputStepKm = settings.number("output-step-km", 0.1, 900);
    maxMisfitShare =
        settings.has("max-misfit-share") ? settings.positive("max-misfit-share") : Double.NaN;
  }

  @Override
  public List<Parameter> parameters() {
    return ionosphere.parameters();
  }

  @Override
  public List<UnknownFunction> functions() {
    return List.of(ionosphere.density(), ionosphere.ratio());
  }

  @Override
  public Optional<Axis> profileAxis() {
    int steps = (int) ((Characteristics.TOP_KM - Characteristics.BOTTOM_KM) / outputStepKm + 1e-9);
    double[] heights =
        IntStream.rangeClosed(0, steps)
            .mapToDouble(i -> Math.rint(1e6 * (Characteristics.BOTTOM_KM + i * outputStepKm)) / 1e6)
            .toArray();
    return Optional.of(Axis.of("height_km", "km", heights));
  }

  @Override
  public List<Quantity> results() {
    return characteristics.results(suffixes);
  }

  @Override
  public List<String> columns() {
    return Stream.concat(Stream.of("x"), history.requiredColumns().stream()).toList();
  }

  @Override
  public List<String> optionalColumns() {
    return RadarHistory.COLUMNS.stream()
        .filter(column -> !history.requiredColumns().contains(column))
        .toList();
  }

  @Override
  public InvalidInputException missingColumn(String name, Collection<String> present) {
    return new InvalidInputException(
        name.equals("x")
            ? "The input has no column 'range_km', and no columns headed by ranges."
            : "Setting 'faraday.%s' is required, since the input has no column '%s'."
                .formatted(name.replace('_', '-'), name));
  }

  @Override
  public Penalty penalty() {
    return sobolev ? Penalty.none() : HeightPriors.of(ionosphere.unknowns());
  }

  @Override
  public Guide guide() {
    return new FaradayGuide(this, ionosphere, characteristics, published, maxMisfitShare);
  }

  /** Keeps the gates that the model covers, and gives them their sigma. */
  @Override
  public Observation prepare(Observation given) {
    int channel = history.channelOf(given);
    if (channel < 0) {
      return given.withDefect(
          "its channel is '%s', and faraday.channels has only %s"
              .formatted(given.channel(), String.join(", ", history.channels())));
    }
    return Gates.weighed(cropped(given), radar(given));
  }

  /** The stated pulse chooses a channel's gates, so that calibration compares like with like. */
  Observation cropped(Observation gates) {
    return Gates.cropped(
        gates, history.at(gates, history.channelOf(gates)), ionosphere.neSpline().to());
  }

  RadarHistory history() {
    return history;
  }

  List<String> suffixes() {
    return suffixes;
  }

  /** The radar behind the gates of one channel, as far as it has been calibrated. */
  Radar radar(Observation gates) {
    int channel = history.channelOf(gates);
    Radar stated = history.at(gates, channel);
    Tuning tuning = gates.tuning().orElse(null);
    return tuning == null ? stated : Knob.turned(stated, channel, tuning.values());
  }

  @Override
  public Echo forward(Observation gates) {
    Beam beam = radar(gates).beam();
    int channel = history.channelOf(gates);
    for (int i = 0; i < echoes.size(); i++) {
      Cached cached = echoes.get(i);
      if (cached.channel() == channel
          && cached.beam().equals(beam)
          && Arrays.equals(cached.gatesKm(), gates.x())) {
        Collections.rotate(echoes.subList(0, i + 1), 1);
        return cached.echo();
      }
    }
    Geometry geometry = Geometry.of(ionosphere, beam, channel, gates.x(), heightStepKm);
    Echo echo = new Echo(geometry, EchoLanes.FASTEST);
    echoes.add(0, new Cached(beam, channel, gates.x(), echo));
    echoes.subList(Math.min(MOST_GEOMETRIES, echoes.size()), echoes.size()).clear();
    return echo;
  }
}
