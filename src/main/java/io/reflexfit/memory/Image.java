package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;

/**
 * A start that the memory holds.
 *
 * @param id a hash of the unknowns
 * @param features where it lies, in units of a noticeable difference
 * @param misfit the reduced chi-square of the fit that it came from
 * @param uses the paper's ω: its wins, fading with each save
 * @param blame the rejected fits that it led to, fading likewise
 * @param age the saves since it entered
 */
@Internal
public record Image(
    long id,
    double[] unknowns,
    double[] features,
    double misfit,
    Store store,
    double uses,
    double blame,
    int age) {

  /** An image that has no history yet. */
  public static Image of(double[] unknowns, double[] features, double misfit, Store store) {
    long id = 0;
    for (double value : unknowns) {
      id = Seeds.mix(id + Double.doubleToLongBits(value));
    }
    return new Image(id, unknowns, features, misfit, store, 0, 0, 0);
  }

  /** Whether no feature differs noticeably. */
  public boolean resembles(Image other) {
    for (int k = 0; k < Math.min(features.length, other.features.length); k++) {
      if (!(Math.abs(features[k] - other.features[k]) < 1)) {
        return false;
      }
    }
    return true;
  }

  /** The largest difference in a feature. */
  double distanceTo(Image other) {
    double distance = 0;
    for (int k = 0; k < Math.min(features.length, other.features.length); k++) {
      distance = Math.max(distance, Math.abs(features[k] - other.features[k]));
    }
    return distance;
  }

  /** The same image, with its identity and history, at other values. */
  public Image posed(double[] values) {
    return new Image(id, values, features, misfit, store, uses, blame, age);
  }

  /** Acquired, or promoted from there. A model's own base images have no misfit. */
  public boolean isFrequent() {
    return store == Store.ACQUIRED || (store == Store.BASE && !Double.isNaN(misfit));
  }

  Image usedAtLeast(double count) {
    return credited(Math.max(0, count - uses), 0);
  }

  Image in(Store other) {
    return new Image(id, unknowns, features, misfit, other, uses, blame, age);
  }

  Image credited(double wins, double rejections) {
    return new Image(id, unknowns, features, misfit, store, uses + wins, blame + rejections, age);
  }

  Image aged(double fading) {
    return new Image(id, unknowns, features, misfit, store, uses * fading, blame * fading, age + 1);
  }

  int encodedSize() {
    return 4 * Long.BYTES
        + 3 * Integer.BYTES
        + 1
        + Double.BYTES * (unknowns.length + features.length);
  }

  void writeTo(ByteBuffer out) {
    out.putLong(id);
    Bytes.putDoubles(out, unknowns);
    Bytes.putDoubles(out, features);
    out.putDouble(misfit)
        .put((byte) store.name().charAt(0))
        .putDouble(uses)
        .putDouble(blame)
        .putInt(age);
  }

  static Image readFrom(ByteBuffer in) {
    return new Image(
        in.getLong(),
        Bytes.getDoubles(in),
        Bytes.getDoubles(in),
        in.getDouble(),
        switch (in.get()) {
          case 'A' -> Store.ACQUIRED;
          case 'P' -> Store.PAST;
          default -> Store.BASE;
        },
        in.getDouble(),
        in.getDouble(),
        in.getInt());
  }
}
