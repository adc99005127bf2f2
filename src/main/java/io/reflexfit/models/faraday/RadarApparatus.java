package io.reflexfit.models.faraday;

import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What an archive can tell of its radar. */
final class RadarApparatus implements Apparatus {
  private static final int FEWEST_IONOGRAMS = 5;
  private static final double SIGMAS_IN_MAD = 1.4826;
  private static final double ERROR_OF_MEDIAN = 1.2533;
  private static final double FARTHEST_KM = 1200;
  private static final int RANGE_BINS = 80;
  private static final int PHASE_BINS = 12;

  /** The fringes measure gamma times the density, which any of these gives. */
  private static final List<String> DENSITIES = List.of("fof2_mhz", "nmf2_m3", "tec_tecu");

  /** Below this share of the power, a gate's echo shows nothing of the fringes. */
  private static final double VISIBLE_ECHO = 0.1;

  private final FaradayModel model;
  private final RadarHistory history;

  RadarApparatus(FaradayModel model) {
    this.model = model;
    history = model.history();
  }

  /** Its period, and any pulse that its columns give. */
  @Override
  public String regime(Observation observation) {
    int period = history.periodOf(observation);
    String regime = period < 0 ? "" : "period " + (period + 1);
    if (!observation.columns().containsKey("pulse_us")) {
      return regime;
    }
    StringBuilder pulses = new StringBuilder(regime);
    for (Observation gates : observation.channels()) {
      // Lengths that were logged to the microsecond are one pulse.
      gates
          .constant("pulse_us")
          .ifPresent(us -> pulses.append(" pulse_us=").append(10 * Math.round(us / 10)));
    }
    return pulses.toString().strip();
  }

  @Override
  public List<Constant> constants(Observation observation) {
    List<Constant> constants = new ArrayList<>();
    for (int channel = 0; channel < history.channels().size(); channel++) {
      Radar stated = history.at(part(observation, channel), channel);
      for (Knob knob : channel == 0 ? List.of(Knob.values()) : Knob.OF_CHANNEL) {
        constants.add(knob.of(stated, history.channels().get(channel)));
      }
    }
    return constants;
  }

  /** One channel's gates, or all of them if it has none. */
  private Observation part(Observation observation, int channel) {
    return observation.channels().stream()
        .filter(gates -> history.channelOf(gates) == channel)
        .findFirst()
        .orElse(observation);
  }

  @Override
  public Map<Integer, Estimate> measure(List<Witness> fits) {
    Map<Integer, Variogram> variograms = new HashMap<>();
    Set<Integer> withOwnSigma = new HashSet<>();
    for (Witness fit : fits) {
      int from = 0;
      for (Observation gates : fit.observation().channels()) {
        int channel = history.channelOf(gates);
        double[] residuals = new double[gates.size()];
        double[] echo = new double[gates.size()];
        for (int i = 0; i < echo.length; i++) {
          residuals[i] = gates.y()[i] - fit.predicted()[from + i];
          echo[i] = fit.predicted()[from + i] - fit.unknowns()[Ionosphere.noise(channel)];
        }
        Observation read = model.cropped(part(fit.given(), channel));
        read.sigma().ifPresent(unused -> withOwnSigma.add(channel));
        variograms
            .computeIfAbsent(channel, unused -> new Variogram(model.radar(gates)))
            .add(read, residuals, echo);
        from += gates.size();
      }
    }
    Map<Integer, Estimate> estimates = new HashMap<>();
    variograms.forEach(
        (channel, variogram) ->
            variogram
                .found()
                .ifPresent(
                    found -> {
                      estimates.put(Knob.CORRELATION.index(channel), found.correlation());
                      estimates.put(Knob.ECHO_CORRELATION.index(channel), found.echoCorrelation());
                      if (!withOwnSigma.contains(channel)) {
                        estimates.put(Knob.NOISE_SIZE.index(channel), found.size());
                      }
                    }));
    gamma(fits).ifPresent(found -> estimates.put(Knob.GAMMA.index(0), found));
    return estimates;
  }

  /** From the median ratio of the radar's density to another instrument's. */
  private static Optional<Estimate> gamma(List<Witness> fits) {
    DoubleStream.Builder lnFactors = DoubleStream.builder();
    for (Witness fit : fits) {
      double used = fit.given().tuning().orElseThrow().values()[Knob.GAMMA.index(0)];
      for (String name : DENSITIES) {
        double ratio = fit.known().getOrDefault(name, Double.NaN);
        if (ratio > 0) {
          lnFactors.add(StrictMath.log(used / (name.equals("fof2_mhz") ? ratio * ratio : ratio)));
          break;
        }
      }
    }
    double[] sorted = lnFactors.build().sorted().toArray();
    if (sorted.length < FEWEST_IONOGRAMS) {
      return Optional.empty();
    }
    double median = median(sorted);
    double spread =
        SIGMAS_IN_MAD
            * median(Arrays.stream(sorted).map(v -> Math.abs(v - median)).sorted().toArray());
    double factor = StrictMath.exp(median);
    return Optional.of(
        new Estimate(factor, factor * ERROR_OF_MEDIAN * spread / Math.sqrt(sorted.length - 3)));
  }

  private static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  @Override
  public List<Complaint> complaints(Observation observation, Tuning found) {
    List<Complaint> complaints = new ArrayList<>();
    for (Observation gates : observation.channels()) {
      int channel = history.channelOf(gates);
      complaints.addAll(
          Diagnosis.of(
              history.at(gates, channel),
              channel,
              history.channels().get(channel),
              model.cropped(gates).x()[0],
              found));
    }
    return complaints;
  }

  /** By range, and by where on a fringe a gate lies. */
  @Override
  public List<Pattern> patterns(Witness fit) {
    List<Pattern> patterns = new ArrayList<>();
    int from = 0;
    for (Observation gates : fit.observation().channels()) {
      int channel = history.channelOf(gates);
      String name = history.channels().get(channel);
      Pattern byRange = empty(name, "Range (km)", FARTHEST_KM, RANGE_BINS);
      Pattern byPhase = empty(name, "Fringe phase (°): 0 is a crest, 180 a null", 360, PHASE_BINS);
      Beam beam = model.radar(gates).beam();
      Echo echo = model.forward(gates);
      double[] sigma = gates.sigma().orElseThrow();
      double noise = fit.unknowns()[Ionosphere.noise(channel)];
      double[] fringes = echo.fringes(fit.unknowns());
      for (int i = 0; i < sigma.length; i++) {
        double predicted = fit.predicted()[from + i];
        double residual = (gates.y()[i] - predicted) / sigma[i];
        add(byRange, gates.x()[i], residual);
        if (predicted - fringes[i] - noise > VISIBLE_ECHO * predicted) {
          double degrees =
              Math.toDegrees(2 * echo.angleAt(fit.unknowns(), beam.gateHeightKm(gates.x()[i])));
          add(byPhase, degrees - 360 * Math.floor(degrees / 360), residual);
        }
      }
      patterns.addAll(List.of(byRange, byPhase));
      from += gates.size();
    }
    return patterns;
  }

  private static Pattern empty(String channel, String label, double high, int bins) {
    return new Pattern(channel, label, 0, high, new double[bins], new int[bins]);
  }

  private static void add(Pattern pattern, double at, double residual) {
    int bin = (int) (at / pattern.high() * pattern.sums().length);
    if (bin < pattern.sums().length && Double.isFinite(residual)) {
      pattern.sums()[bin] += residual;
      pattern.counts()[bin]++;
    }
  }

  @Override
  public List<String> columns() {
    return model.suffixes().stream()
        .flatMap(suffix -> Stream.of("fading_depth" + suffix, "fading_depth" + suffix + "_err"))
        .toList();
  }

  @Override
  public double[] row(Observation observation) {
    double[] row = new double[2 * history.channels().size()];
    Arrays.fill(row, Double.NaN);
    for (Observation gates : observation.channels()) {
      int channel = history.channelOf(gates);
      row[2 * channel] = model.radar(gates).beam().depth();
      row[2 * channel + 1] =
          gates.tuning().map(own -> own.errors()[Knob.DEPTH.index(channel)]).orElse(Double.NaN);
    }
    return row;
  }
}
