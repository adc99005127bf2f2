package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Bytes;
import io.reflexfit.problem.Observation;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An observation's fit before its neighbours have had their say. Runs store it, so its encoding is
 * part of their format.
 *
 * @param unknowns the solution; empty if there is none
 * @param rival a solution that fits as well; else empty
 * @param previous the solution that set the Sobolev weights; else empty
 * @param masked the points left out as outliers
 */
@Internal
public record FirstFit(
    Outcome outcome,
    Reading reading,
    double[] unknowns,
    double[] rival,
    double[] previous,
    double[] diagnostics,
    int[] masked) {
  private static final double[] NONE = {};

  static FirstFit unfitted(Observation observation, Outcome outcome) {
    return bare(outcome, Reading.millisOf(observation), NONE);
  }

  /** A fit that has nothing but its unknowns, as most of a plain formula's have. */
  public static FirstFit bare(Outcome outcome, long millis, double[] unknowns) {
    return new FirstFit(outcome, Reading.silent(millis), unknowns, NONE, NONE, NONE, new int[0]);
  }

  public boolean isBare() {
    return reading.isSilent()
        && rival.length + previous.length + diagnostics.length + masked.length == 0;
  }

  public Status status() {
    return outcome.status();
  }

  boolean solved() {
    return unknowns.length > 0;
  }

  /** No less than {@link #writeTo} writes. */
  public int mostBytes() {
    int arrays =
        Bytes.sizeOf(unknowns)
            + Bytes.sizeOf(rival)
            + Bytes.sizeOf(previous)
            + Bytes.sizeOf(diagnostics);
    return outcome.mostBytes()
        + arrays
        + (1 + masked.length) * Integer.BYTES
        + reading.encodedSize();
  }

  public void writeTo(ByteBuffer out) {
    outcome.writeTo(out);
    writeRestTo(out);
  }

  /** Writes all but the outcome, the reading first. */
  public void writeRestTo(ByteBuffer out) {
    reading.writeTo(out);
    Bytes.putDoubles(out, unknowns);
    Bytes.putDoubles(out, rival);
    Bytes.putDoubles(out, previous);
    Bytes.putDoubles(out, diagnostics);
    out.putInt(masked.length);
    for (int point : masked) {
      out.putInt(point);
    }
  }

  public static FirstFit readFrom(ByteBuffer in) {
    return readRestFrom(Outcome.readFrom(in), in);
  }

  public static FirstFit readRestFrom(Outcome outcome, ByteBuffer in) {
    return new FirstFit(
        outcome,
        Reading.readFrom(in),
        Bytes.getDoubles(in),
        Bytes.getDoubles(in),
        Bytes.getDoubles(in),
        Bytes.getDoubles(in),
        indices(in));
  }

  private static int[] indices(ByteBuffer in) {
    int[] indices = new int[in.getInt()];
    Arrays.setAll(indices, i -> in.getInt());
    return indices;
  }
}
