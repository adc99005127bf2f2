package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;

/**
 * What one evolution did.
 *
 * @param save the number of the save that it was part of
 * @param bred the children that were tried
 * @param kept the images that it left as the frequent ones
 * @param keptChildren those of them that it bred
 * @param retired the acquired images that it moved to past experience
 * @param tested the specimens on which one descent from the best-ranked kept image was tried
 * @param covered those whose solution it found
 */
@Internal
public record Generation(
    long save, int bred, int kept, int keptChildren, int retired, int tested, int covered) {
  static final int BYTES = Long.BYTES + 6 * Integer.BYTES;

  public double coveredShare() {
    return (double) covered / Math.max(1, tested);
  }

  void writeTo(ByteBuffer out) {
    out.putLong(save).putInt(bred).putInt(kept).putInt(keptChildren);
    out.putInt(retired).putInt(tested).putInt(covered);
  }

  static Generation readFrom(ByteBuffer in) {
    return new Generation(
        in.getLong(), in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt(), in.getInt());
  }
}
