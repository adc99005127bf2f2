package io.reflexfit.models.faraday;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Twin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** What the search should know about fringes. */
final class FaradayGuide implements Guide {
  private static final int[] NONE = {};
  private static final int NOISE_GATES = 30;
  private static final int SIGNAL_BLOCKS = 16;

  /** Noise alone exceeds this chi-square of the block means about once in 10,000 profiles. */
  private static final double SIGNAL_CHI2 = 45;

  /** With fewer fringes than this, the density trades against the gain. */
  private static final double CALIBRATING_FRINGES = 1.2;

  /** The chi-square that the fringes must explain to count as seen. */
  private static final double VISIBLE_CHI2 = 1000;

  /** The reduced chi-square that noise and a rough fit leave where there is hardly a signal. */
  private static final double CHI2_WITHOUT_SIGNAL = 1.5;

  private static final double FRINGES_THAT_SLIP = 2;
  private static final double FRINGES_THAT_FADE = 0.3;
  private static final double SLIP_WIDTH_KM = 60;
  private static final double FEATURE_STEP_KM = 25;
  private static final double NOTICEABLE_TECU = 0.3;
  private static final double NOTICEABLE_LN_NE = 0.15;

  /** Close together at first, since at 20 fringes a change of 0.015 turns the last by a radian. */
  private static final double[] POSES_LN_NE = {
    0.015, 0.03, 0.045, 0.06, 0.08, 0.1, 0.13, 0.16, 0.2, 0.25
  };

  private static final double MUTATION_LN_NE = 0.04;

  private static final double ABOVE_ANY_PEAK_KM = 800;

  /** The gates must go on this far above a peak to show that it is one. */
  private static final double PEAK_MARGIN_KM = 20;

  private static final String NO_PEAK =
      "the highest density is at the edge of the range, so there is no F2 peak";

  private final FaradayModel model;
  private final Ionosphere ionosphere;
  private final Characteristics characteristics;
  private final boolean published;
  private final double maxMisfitShare;
  private final double[] typical;

  private final double[] featureHeights = Axis.evenlySpaced(150, 750, 25);
  private final BandedRows atFeatureHeights;

  FaradayGuide(
      FaradayModel model,
      Ionosphere ionosphere,
      Characteristics characteristics,
      boolean published,
      double maxMisfitShare) {
    this.maxMisfitShare = maxMisfitShare;
    this.model = model;
    this.ionosphere = ionosphere;
    this.characteristics = characteristics;
    this.published = published;
    typical = Layers.layer(ionosphere, 4e11, 290, 50, 3e10);

    atFeatureHeights = ionosphere.unknowns().rows(Ionosphere.NE, featureHeights, 0);
  }

  @Override
  public List<double[]> baseImages() {
    return published ? Layers.published(ionosphere) : Layers.tuned(ionosphere);
  }

  /** A middling layer, with the noise of the last gates and a gain that suits the mean power. */
  @Override
  public double[] start(double[] declared, Observation observation) {
    double[] start = typical.clone();
    for (Observation gates : observation.channels()) {
      startChannel(gates, start);
    }
    return start;
  }

  private void startChannel(Observation gates, double[] start) {
    int channel = model.history().channelOf(gates);
    Floor floor = model.radar(gates).floor();
    double[] power = gates.y();
    double[] sigma = gates.sigma().orElseThrow();
    double sum = 0;
    double last = 0;
    double lastSigma = 0;
    int count = 0;
    for (int i = power.length - 1; i >= 0; i--) {
      if (!Double.isNaN(power[i]) && floor.clutterAt(gates.x()[i] - gates.x()[0]) <= 1) {
        sum += power[i];
        last += ++count <= NOISE_GATES ? power[i] : 0;
        lastSigma = lastSigma == 0 ? sigma[i] : lastSigma;
      }
    }
    double noise = last / Math.min(count, NOISE_GATES);
    // The start also sets the noise's grid step, so it must not be 0 where the sky was subtracted.
    start[Ionosphere.noise(channel)] = Math.max(noise, lastSigma);
    start[Ionosphere.lnGain(channel)] =
        Math.log(Math.max(sum / count - noise, lastSigma / 10) / 0.04);
  }

  /** The content below some heights, which sets the fringes, and the density around the peak. */
  @Override
  public Optional<double[]> features(double[] unknowns) {
    double[] features = new double[10];
    double content = 0;
    for (int i = 0; i < featureHeights.length; i++) {
      double lnNe = atFeatureHeights.dot(i, unknowns);
      content += Math.exp(lnNe) * FEATURE_STEP_KM * Characteristics.TECU_PER_M3_KM;
      if (i % 4 == 0 && i > 0) {
        features[6 - i / 4] = content / NOTICEABLE_TECU;
      }
      if (i % 3 == 1 && i > 1 && i <= 13) {
        features[5 + i / 3] = lnNe / NOTICEABLE_LN_NE;
      }
    }
    return Optional.of(features);
  }

  @Override
  public boolean keepsGaps() {
    return true;
  }

  /** A hard target echoes the pulse itself. */
  @Override
  public int outlierWidth(Observation observation) {
    Observation gates = sharpest(observation);
    double widthKm = model.radar(gates).beam().pulse().widthKm();
    return (int) Math.max(1, Math.round(widthKm / Gates.spacingKm(gates)));
  }

  @Override
  public int[] strays(Observation gates) {
    return SporadicE.gates(gates, model.radar(gates).beam());
  }

  /** The gain and the noise of each channel that it lacks. */
  @Override
  public int[] absent(Observation observation) {
    List<String> channels = model.history().channels();
    if (channels.size() == 1) {
      return NONE;
    }
    String[] present = observation.channelsByPoint().orElseThrow();
    return IntStream.range(0, channels.size())
        .filter(channel -> !Arrays.asList(present).contains(channels.get(channel)))
        .flatMap(channel -> IntStream.of(Ionosphere.lnGain(channel), Ionosphere.noise(channel)))
        .toArray();
  }

  @Override
  public boolean needsErrors() {
    return !published;
  }

  @Override
  public Optional<Apparatus> apparatus() {
    return Optional.of(new RadarApparatus(model));
  }

  /** The channel with the shortest pulse, which sees the fringes best. */
  private Observation sharpest(Observation observation) {
    List<Observation> channels = observation.channels();
    return channels.size() == 1
        ? observation
        : Collections.min(
            channels,
            Comparator.comparingDouble(gates -> model.radar(gates).beam().pulse().widthKm()));
  }

  @Override
  public Optional<String> maskedColumn() {
    return Optional.of("masked_gates");
  }

  @Override
  public Optional<String> noSignal(Observation observation) {
    return observation.channels().stream().allMatch(FaradayGuide::isFlat)
        ? Optional.of("the power is flat: there is nothing but noise")
        : Optional.empty();
  }

  private static boolean isFlat(Observation observation) {
    double[] power = observation.y();
    double[] sigma = observation.sigma().orElseThrow();
    double[] weights = new double[SIGNAL_BLOCKS];
    double[] sums = new double[SIGNAL_BLOCKS];
    double weight = 0;
    double sum = 0;
    for (int block = 0, i = 0; block < SIGNAL_BLOCKS; block++) {
      double ofBlock = 0;
      double inBlock = 0;
      for (; i * SIGNAL_BLOCKS < (block + 1) * power.length; i++) {
        if (!Double.isNaN(power[i])) {
          double own = 1 / (sigma[i] * sigma[i]);
          ofBlock += own;
          inBlock += own * power[i];
        }
      }
      weights[block] = ofBlock;
      sums[block] = inBlock;
      weight += ofBlock;
      sum += inBlock;
    }
    double chi2 = 0;
    for (int block = 0; block < SIGNAL_BLOCKS; block++) {
      double excess = sums[block] - weights[block] * sum / weight;
      chi2 += weights[block] > 0 ? excess * excess / weights[block] : 0;
    }
    double correlation = observation.correlationAt(power.length - 1);
    return chi2 < SIGNAL_CHI2 * (1 + correlation) / (1 - correlation);
  }

  /**
   * A layer far too dense has its fringes smeared out, and fits a weak profile with a tiny gain.
   */
  @Override
  public boolean calibrates(double[] unknowns, Observation observation) {
    return observation.channels().stream().anyMatch(gates -> showsFringes(unknowns, gates));
  }

  private boolean showsFringes(double[] unknowns, Observation observation) {
    Echo echo = model.forward(observation);
    if (!(echo.rotation(unknowns) > CALIBRATING_FRINGES * Math.PI)) {
      return false;
    }
    double[] fringes = echo.fringes(unknowns);
    double[] power = observation.y();
    double[] sigma = observation.sigma().orElseThrow();
    double chi2 = 0;
    for (int i = 0; i < power.length && chi2 <= VISIBLE_CHI2; i++) {
      chi2 += Double.isNaN(power[i]) ? 0 : fringes[i] * fringes[i] / (sigma[i] * sigma[i]);
    }
    return chi2 > VISIBLE_CHI2;
  }

  @Override
  public List<double[]> variations(double[] start, Observation observation) {
    return new Fringes(ionosphere, model.forward(sharpest(observation)), start).shifted();
  }

  /** The same layer, denser or thinner, which moves every fringe. */
  @Override
  public Optional<double[]> mutated(double[] image, RandomGenerator random) {
    return Optional.of(ionosphere.denser(image, MUTATION_LN_NE * random.nextGaussian()));
  }

  @Override
  public List<double[]> poses(double[] image) {
    List<double[]> poses = new ArrayList<>();
    for (double lnFactor : published ? new double[0] : POSES_LN_NE) {
      poses.add(ionosphere.denser(image, lnFactor));
      poses.add(ionosphere.denser(image, -lnFactor));
    }
    return poses;
  }

  /** At many fringes a failed fit is usually one off: where it misfits, or where they smear. */
  @Override
  public List<double[]> mutations(double[] unknowns, Observation whole) {
    Observation observation = sharpest(whole);
    Echo echo = model.forward(observation);
    Fringes fringes = new Fringes(ionosphere, echo, unknowns);
    if (fringes.count() < FRINGES_THAT_SLIP) {
      return List.of();
    }
    double worstKm =
        worstRangeKm(echo, unknowns, observation)
            * Math.cos(Math.toRadians(model.radar(observation).beam().zenithDeg()));
    double peakKm = characteristics.peakKm(unknowns);
    return List.of(
        fringes.added(1, worstKm),
        fringes.added(-1, worstKm),
        fringes.added(1, peakKm),
        fringes.added(-1, peakKm));
  }

  private static double worstRangeKm(Echo echo, double[] unknowns, Observation observation) {
    double[] squares = new double[observation.size()];
    echo.predict(unknowns, squares);
    double[] sigma = observation.sigma().orElseThrow();
    double[] gates = observation.x();
    double sum = 0;
    double worst = -1;
    double worstKm = 0;
    for (int i = 0, first = 0; i < squares.length; i++) {
      double residual = (squares[i] - observation.y()[i]) / sigma[i];
      squares[i] = Double.isNaN(residual) ? 0 : residual * residual;
      sum += squares[i];
      while (gates[i] - gates[first] > SLIP_WIDTH_KM) {
        sum -= squares[first++];
      }
      if (sum > worst) {
        worst = sum;
        worstKm = (gates[i] + gates[first]) / 2;
      }
    }
    return worstKm;
  }

  @Override
  public Optional<String> objection(double[] unknowns, Observation observation) {
    List<Observation> channels = observation.channels();
    if (!Double.isNaN(maxMisfitShare)
        && channels.stream().anyMatch(gates -> missesSignal(unknowns, gates))) {
      return Optional.of("the misfit is above faraday.max-misfit-share of the signal");
    }
    if (published) {
      return Optional.empty();
    }
    // Where the gates end lower, the true profile may well have no peak.
    if (topKm(channels) > ABOVE_ANY_PEAK_KM
        && !characteristics.peaksBelow(unknowns, Characteristics.TOP_KM)) {
      return Optional.of(NO_PEAK);
    }
    return blindZone(channels).isOverfull(unknowns)
        ? Optional.of("it fits only with a dense layer below the first clear gate")
        : Optional.empty();
  }

  @Override
  public Optional<String> unusable(double[] unknowns, Observation observation) {
    return published
            || characteristics.peaksBelow(unknowns, topKm(observation.channels()) - PEAK_MARGIN_KM)
        ? Optional.empty()
        : Optional.of(NO_PEAK);
  }

  /** The height of the last gate that has a power. */
  private double topKm(List<Observation> channels) {
    double topKm = 0;
    for (Observation gates : channels) {
      int last = gates.size() - 1;
      while (last > 0 && Double.isNaN(gates.y()[last])) {
        last--;
      }
      topKm = Math.max(topKm, model.radar(gates).beam().gateHeightKm(gates.x()[last]));
    }
    return topKm;
  }

  /** That of the channel which sees lowest. */
  private BlindZone blindZone(List<Observation> channels) {
    Observation lowest =
        Collections.min(
            channels,
            Comparator.comparingDouble(gates -> BlindZone.topKm(gates, model.radar(gates))));
    Radar radar = model.radar(lowest);
    return new BlindZone(ionosphere, model.forward(lowest), radar, BlindZone.topKm(lowest, radar));
  }

  /**
   * What a fixed-step descent leaves grows with the signal, so no one chi-square suits all hours.
   */
  private boolean missesSignal(double[] unknowns, Observation observation) {
    double noise = unknowns[Ionosphere.noise(model.history().channelOf(observation))];
    double[] power = observation.y();
    double[] sigma = observation.sigma().orElseThrow();
    double[] fitted = new double[power.length];
    model.forward(observation).predict(unknowns, fitted);
    double excess = 0;
    double signal = 0;
    double leastSigma = Double.POSITIVE_INFINITY;
    for (int i = 0; i < power.length; i++) {
      if (!Double.isNaN(power[i])) {
        double residual = (power[i] - fitted[i]) / sigma[i];
        double echo = power[i] - noise;
        leastSigma = Math.min(leastSigma, sigma[i]);
        excess += residual * residual - CHI2_WITHOUT_SIGNAL;
        signal += echo * echo;
      }
    }
    // An unweighted fit errs alike at every gate, so the quietest gates set its chi-square.
    double share = maxMisfitShare / leastSigma;
    return excess > share * share * signal;
  }

  @Override
  public List<Twin> twins(double[] unknowns, Observation observation) {
    return published ? List.of() : blindZone(observation.channels()).twins(unknowns);
  }

  /** At a fringe or fewer, fading can pass for a thin topside, and density can trade with gain. */
  @Override
  public List<double[]> rivals(double[] unknowns, Observation observation) {
    Fringes fringes = new Fringes(ionosphere, model.forward(sharpest(observation)), unknowns);
    if (fringes.count() > CALIBRATING_FRINGES) {
      return calibrates(unknowns, observation)
          ? List.of()
          : List.of(fringes.scaled(0.3 / fringes.count()));
    }
    return List.of(fringes.count() > FRINGES_THAT_FADE ? fringes.unfaded() : fringes.scaled(3));
  }
}
