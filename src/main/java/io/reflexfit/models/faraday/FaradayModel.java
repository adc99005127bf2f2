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
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Electron density and Te/Ti from a power profile with Faraday fading. */
final class FaradayModel implements Model, NamesColumns {
  private static final int FEWEST_GATES = 30;
  private static final int MOST_GATES = 100_000;
  private static final int MOST_GEOMETRIES = 16;

  /** A profile must reach from below the F2 peak to above it. */
  private static final double LEAST_SPAN_KM = 150;

  private record Cached(Beam beam, double[] gatesKm, Echo echo) {}

  private final Ionosphere ionosphere;
  private final RadarHistory history;
  private final Characteristics characteristics;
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
    return characteristics.results();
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
    Radar radar = radar(given);
    Observation cropped = cropped(given, radar);
    double[] power = cropped.y().clone();
    int used = 0;
    int first = -1;
    int last = -1;
    for (int i = 0; i < power.length; i++) {
      // A power is above 0 until the sky is subtracted: anything else is a fill value.
      if (Double.isFinite(power[i]) && (power[i] > 0 || radar.noise().subtracted())) {
        first = used++ == 0 ? i : first;
        last = i;
      } else {
        power[i] = Double.NaN;
      }
    }
    long negative =
        used == power.length ? 0 : Arrays.stream(cropped.y()).filter(value -> value < 0).count();
    if (!radar.noise().subtracted() && negative > power.length / 20) {
      return given.withDefect(
          negative
              + " gates have a negative power; if the noise was subtracted, set faraday.noise-subtracted");
    }
    if (used < FEWEST_GATES
        || used > MOST_GATES
        || cropped.x()[last] - cropped.x()[first] < LEAST_SPAN_KM) {
      return given.withDefect(
          "%d gates have a usable power; a profile needs %d to %d, over at least %.0f km"
              .formatted(used, FEWEST_GATES, MOST_GATES, LEAST_SPAN_KM));
    }
    double[] sigma = cropped.sigma().orElseGet(() -> radar.noise().sigma(power));
    if (sigma.length == 0 || (cropped.sigma().isEmpty() && !(sigma[first] > 0))) {
      return given.withDefect(
          "the noise cannot be estimated: the power is constant, or too few gates are adjacent");
    }
    return cropped.withY(power).withSigma(sigma).withCorrelation(radar.noise().correlation());
  }

  private Observation cropped(Observation observation, Radar radar) {
    double[] gates = observation.x();
    double farthest = radar.beam().rangeKm(ionosphere.neSpline().to()) - radar.beam().leadKm();
    int[] kept = new int[gates.length];
    int count = 0;
    boolean sorted = true;
    for (int i = 0; i < gates.length; i++) {
      if (gates[i] >= radar.minRangeKm() && gates[i] <= farthest) {
        sorted &= count == 0 || gates[i] >= gates[kept[count - 1]];
        kept[count++] = i;
      }
    }
    if (!sorted) {
      return observation.select(
          Arrays.stream(kept, 0, count)
              .boxed()
              .sorted((a, b) -> Double.compare(gates[a], gates[b]))
              .mapToInt(i -> i)
              .toArray());
    }
    return count == gates.length ? observation : observation.select(Arrays.copyOf(kept, count));
  }

  Radar radar(Observation observation) {
    return history.at(observation);
  }

  @Override
  public Echo forward(Observation observation) {
    Beam beam = radar(observation).beam();
    for (Cached cached : echoes) {
      if (cached.beam().equals(beam) && Arrays.equals(cached.gatesKm(), observation.x())) {
        return cached.echo();
      }
    }
    Echo echo =
        new Echo(Geometry.of(ionosphere, beam, observation.x(), heightStepKm), EchoLanes.FASTEST);
    echoes.add(0, new Cached(beam, observation.x(), echo));
    echoes.subList(Math.min(MOST_GEOMETRIES, echoes.size()), echoes.size()).clear();
    return echo;
  }
}
