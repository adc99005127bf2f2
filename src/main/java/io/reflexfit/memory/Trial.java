package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.util.List;

/** One task's share of an evolution: some images to try on some specimens. */
@Internal
public record Trial(Kind kind, List<Specimen> specimens, List<Image> images) {
  /** How the images are tried. */
  @Internal
  public enum Kind {
    /** Every image on every specimen. A score is the logarithm of the misfit by which it ranks. */
    SCREEN,
    /** Each image on its own specimen. A score is 1 if the descent finds the solution, else 0. */
    DESCENT
  }

  /**
   * What a trial found, and the evaluations that it cost.
   *
   * @param scores specimen by specimen; NaN for one that today's settings do not fit as before
   */
  @Internal
  public record Answer(float[] scores, long evaluations) {
    public byte[] toBytes() {
      ByteBuffer out = ByteBuffer.allocate(Long.BYTES + Float.BYTES * scores.length);
      out.putLong(evaluations).asFloatBuffer().put(scores);
      return out.array();
    }

    static Answer fromBytes(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      long evaluations = in.getLong();
      float[] scores = new float[in.remaining() / Float.BYTES];
      in.asFloatBuffer().get(scores);
      return new Answer(scores, evaluations);
    }
  }

  byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(1 + SpecimenCodec.sizeOf(specimens) + Bytes.sizeOf(images));
    out.put((byte) (kind == Kind.SCREEN ? 'S' : 'D'));
    SpecimenCodec.write(out, specimens);
    Bytes.putImages(out, images);
    return out.array();
  }

  public static Trial fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new Trial(
        in.get() == 'S' ? Kind.SCREEN : Kind.DESCENT, SpecimenCodec.read(in), Bytes.getImages(in));
  }
}
