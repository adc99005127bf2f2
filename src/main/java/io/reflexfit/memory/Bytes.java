package io.reflexfit.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Arrays, texts and lists of images in a buffer, each after its length. */
@Internal
public final class Bytes {
  /** Fewer values are copied sooner one by one than through a view of the buffer. */
  private static final int WORTH_A_VIEW = 20;

  private Bytes() {}

  public static int sizeOf(double[] values) {
    return Integer.BYTES + Double.BYTES * values.length;
  }

  /** No less than {@link #sizeOf(String)}, and found without reading the text. */
  public static int roomFor(String text) {
    return Integer.BYTES + 3 * text.length();
  }

  public static int sizeOf(String text) {
    return Integer.BYTES + text.getBytes(UTF_8).length;
  }

  static int sizeOf(Collection<Image> images) {
    return Integer.BYTES + images.stream().mapToInt(Image::encodedSize).sum();
  }

  public static void putDoubles(ByteBuffer out, double[] values) {
    out.putInt(values.length);
    putAll(out, values);
  }

  /** Without their length. */
  public static void putAll(ByteBuffer out, double[] values) {
    if (values.length < WORTH_A_VIEW) {
      int at = out.position();
      for (int i = 0; i < values.length; i++) {
        out.putDouble(at + Double.BYTES * i, values[i]);
      }
    } else {
      out.asDoubleBuffer().put(values);
    }
    out.position(out.position() + Double.BYTES * values.length);
  }

  public static double[] getAll(ByteBuffer in, int length) {
    double[] values = new double[length];
    if (length < WORTH_A_VIEW) {
      int at = in.position();
      for (int i = 0; i < length; i++) {
        values[i] = in.getDouble(at + Double.BYTES * i);
      }
    } else {
      in.asDoubleBuffer().get(values);
    }
    in.position(in.position() + Double.BYTES * length);
    return values;
  }

  /** Without their length. */
  public static void putInts(ByteBuffer out, int[] values) {
    int at = out.position();
    if (values.length < WORTH_A_VIEW) {
      for (int i = 0; i < values.length; i++) {
        out.putInt(at + Integer.BYTES * i, values[i]);
      }
    } else {
      out.asIntBuffer().put(values);
    }
    out.position(at + Integer.BYTES * values.length);
  }

  /** Fills the array. */
  public static void getInts(ByteBuffer in, int[] values) {
    int at = in.position();
    if (values.length < WORTH_A_VIEW) {
      for (int i = 0; i < values.length; i++) {
        values[i] = in.getInt(at + Integer.BYTES * i);
      }
    } else {
      in.asIntBuffer().get(values);
    }
    in.position(at + Integer.BYTES * values.length);
  }

  public static double[] getDoubles(ByteBuffer in) {
    return getAll(in, in.getInt());
  }

  @SuppressWarnings("ByteBufferBackingArray") // It asks for the array's offset.
  public static void putText(ByteBuffer out, String text) {
    int length = text.length();
    if (length < WORTH_A_VIEW && out.hasArray() && out.remaining() >= Integer.BYTES + length) {
      byte[] array = out.array();
      int at = out.arrayOffset() + out.position() + Integer.BYTES;
      int all = 0;
      for (int i = 0; i < length; i++) {
        all |= text.charAt(i);
        array[at + i] = (byte) text.charAt(i);
      }
      if (all < 0x80) {
        out.putInt(length).position(out.position() + length);
        return;
      }
    }
    byte[] bytes = text.getBytes(UTF_8);
    out.putInt(bytes.length).put(bytes);
  }

  public static String getText(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  static void putImages(ByteBuffer out, Collection<Image> images) {
    out.putInt(images.size());
    images.forEach(image -> image.writeTo(out));
  }

  static List<Image> getImages(ByteBuffer in) {
    List<Image> images = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      images.add(Image.readFrom(in));
    }
    return images;
  }
}
