package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.memory.Bytes;
import io.reflexfit.problem.Observation;
import java.nio.ByteBuffer;
import java.time.Instant;

/** What one observation says by itself of each drifting parameter. */
@Internal
public final class Reading {
  public static final long NO_TIME = Long.MIN_VALUE;

  /** Differences of milliseconds must not overflow. A time beyond this counts as none. */
  private static final long FARTHEST_SECONDS = Long.MAX_VALUE / 4000;

  private static final double[] NONE = {};

  private final long millis;
  private final double[] values;
  private final double[] sigmas;

  /** A sigma is infinite where the observation does not determine the parameter. */
  public Reading(long millis, double[] values, double[] sigmas) {
    this.millis = millis;
    this.values = values;
    this.sigmas = sigmas;
  }

  public static long millisOf(Observation observation) {
    Instant time = observation.time().orElse(null);
    return time == null || Math.abs(time.getEpochSecond()) > FARTHEST_SECONDS
        ? NO_TIME
        : time.toEpochMilli();
  }

  public static Reading silent(Observation observation) {
    return silent(millisOf(observation));
  }

  public static Reading silent(long millis) {
    return new Reading(millis, NONE, NONE);
  }

  public boolean isSilent() {
    return values.length == 0;
  }

  public long millis() {
    return millis;
  }

  public boolean determines(int parameter) {
    return parameter < sigmas.length && Double.isFinite(sigmas[parameter]);
  }

  public double value(int parameter) {
    return values[parameter];
  }

  public double sigma(int parameter) {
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
