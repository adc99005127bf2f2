package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.memory.Bytes;
import java.nio.ByteBuffer;

/** The columns of {@code fits} that every model has: the verdict, the misfit and the effort. */
@Internal
public record Outcome(
    Status status,
    String message,
    double rss,
    double reducedChi2,
    int iterations,
    long evaluations,
    int starts,
    String startOrigin) {
  /** The outcome for an observation that no descent was made for. */
  public static Outcome unfitted(Status status, String message) {
    return new Outcome(status, message, Double.NaN, Double.NaN, 0, 0, 0, "none");
  }

  /** No less than {@link #writeTo} writes. */
  public int mostBytes() {
    return Bytes.roomFor(status.name())
        + Bytes.roomFor(message)
        + Bytes.roomFor(startOrigin)
        + 3 * Long.BYTES
        + 2 * Integer.BYTES;
  }

  /** Runs store these bytes, so they are part of their format. */
  public void writeTo(ByteBuffer out) {
    Bytes.putText(out, status.name());
    Bytes.putText(out, message);
    out.putDouble(rss).putDouble(reducedChi2);
    out.putInt(iterations).putLong(evaluations).putInt(starts);
    Bytes.putText(out, startOrigin);
  }

  public static Outcome readFrom(ByteBuffer in) {
    return new Outcome(
        Status.valueOf(Bytes.getText(in)),
        Bytes.getText(in),
        in.getDouble(),
        in.getDouble(),
        in.getInt(),
        in.getLong(),
        in.getInt(),
        Bytes.getText(in));
  }
}
