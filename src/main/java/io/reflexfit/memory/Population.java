package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The learned images that an epoch starts from, the most used first within each store. The model's
 * own base images are not among them: every processor makes those itself.
 *
 * @param cutoff no specimen with a lot this high would enter the memory's sample
 */
@Internal
public record Population(List<Image> images, ScanRecord scans, double cutoff) {
  public Population(List<Image> images) {
    this(images, ScanRecord.NONE, Double.POSITIVE_INFINITY);
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(Bytes.sizeOf(images) + ScanRecord.BYTES + Double.BYTES);
    Bytes.putImages(out, images);
    scans.writeTo(out);
    return out.putDouble(cutoff).array();
  }

  public static Population fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Image> images = Bytes.getImages(in);
    return in.hasRemaining()
        ? new Population(images, ScanRecord.readFrom(in), in.getDouble())
        : new Population(images);
  }
}
