package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.memory.Bytes;
import io.reflexfit.problem.Observation;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;

/** What one observation says by itself of each drifting parameter. */
@Internal
public final class Reading {
  static final long NO_TIME = Long.MIN_VALUE;

  private final long millis;
  private final double[] values;
  private final double[] sigmas;

  /** A sigma is infinite where the observation does not determine the parameter. */
  Reading(long millis, double[] values, double[] sigmas) {
    this.millis = millis;
    this.values = values;
    this.sigmas = sigmas;
  }

  static long millisOf(Observation observation) {
    Instant time = observation.time().orElse(null);
    return time == null ? NO_TIME : time.toEpochMilli();
  }

  static Reading silent(Observation observation) {
    return new Reading(millisOf(observation), new double[0], new double[0]);
  }

  /** The reading of an accepted fit, with the belief that it was fitted under taken out again. */
  static Reading of(Search search, Effort effort) {
    Attempt best = search.best();
    Setup setup = search.subject().setup();
    Observation observation = search.subject().observation();
    if (setup.drifting().length == 0) {
      return silent(observation);
    }
    double scale =
        search.subject().absolute() ? 1 : best.rss() / Acceptance.freedom(best.objective());
    boolean vouches =
        setup.guide().calibrates(best.unknowns(), observation)
            || setup.known().rounds(observation) > 0;
    double[] values = new double[setup.drifting().length];
    double[] sigmas = new double[values.length];
    for (int d = 0; d < values.length; d++) {
      int index = setup.drifting()[d];
      int k = Arrays.binarySearch(setup.unknowns().free(), index);
      double variance =
          Covariance.varianceOf(k, best.objective(), best.solution(), setup.cholesky());
      double believed = 1 / (search.belief().sigmas()[d] * search.belief().sigmas()[d]);
      double weight = 1 / variance - believed;
      values[d] =
          best.unknowns()[index]
              + believed / weight * (best.unknowns()[index] - search.belief().means()[d]);
      sigmas[d] = Math.sqrt(scale / weight);
      if (!(vouches
          && sigmas[d] <= setup.unknowns().get(index).drift().orElseThrow().determinedWithin())) {
        sigmas[d] = Double.POSITIVE_INFINITY;
      }
    }
    effort.collect(best.objective());
    return new Reading(millisOf(observation), values, sigmas);
  }

  long millis() {
    return millis;
  }

  boolean determines(int parameter) {
    return parameter < sigmas.length && Double.isFinite(sigmas[parameter]);
  }

  double value(int parameter) {
    return values[parameter];
  }

  double sigma(int parameter) {
    return sigmas[parameter];
  }

  public int encodedSize() {
    return Long.BYTES + Bytes.sizeOf(values) + Bytes.sizeOf(sigmas);
  }

  public void writeTo(ByteBuffer out) {
    out.putLong(millis);
    Bytes.putDoubles(out, values);
    Bytes.putDoubles(out, sigmas);
  }

  public static Reading readFrom(ByteBuffer in) {
    return new Reading(in.getLong(), Bytes.getDoubles(in), Bytes.getDoubles(in));
  }
}
