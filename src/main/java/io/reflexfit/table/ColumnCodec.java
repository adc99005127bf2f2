package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.search.Outcomes;
import io.reflexfit.search.Status;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Columns as a run's own files store them. Numbers that are all alike, or all small counts, take
 * less room, and so do texts that repeat. Reading gives back the very same bits.
 */
@Internal
public final class ColumnCodec {
  private static final int CONSTANT = 0;
  private static final int BYTES = 1;
  private static final int PLAIN = 2;

  private ColumnCodec() {}

  public static void putOutcomes(Outcomes outcomes, Buffer out) {
    putTexts(outcomes.statusLabels(), out);
    putTexts(outcomes.messages(), out);
    putNumbers(outcomes.rss(), out);
    putNumbers(outcomes.reducedChi2(), out);
    putNumbers(outcomes.iterations(), out);
    putNumbers(outcomes.evaluations(), out);
    putNumbers(outcomes.starts(), out);
    putTexts(outcomes.startOrigins(), out);
  }

  public static Outcomes outcomes(ByteBuffer in, int size) {
    String[] labels = texts(in, size);
    Status[] statuses = new Status[size];
    for (Status status : Status.values()) {
      for (int row = 0; row < size; row++) {
        statuses[row] = labels[row].equals(status.label()) ? status : statuses[row];
      }
    }
    return new Outcomes(
        statuses,
        texts(in, size),
        numbers(in, size),
        numbers(in, size),
        numbers(in, size),
        numbers(in, size),
        numbers(in, size),
        texts(in, size));
  }

  public static void putNumbers(double[] values, Buffer out) {
    if (isConstant(values)) {
      out.putByte(CONSTANT);
      out.putDouble(values[0]);
      return;
    }
    byte[] counts = asBytes(values);
    if (counts != null) {
      out.room(1 + counts.length).put((byte) BYTES).put(counts);
    } else {
      out.putByte(PLAIN);
      out.putDoubles(values);
    }
  }

  public static double[] numbers(ByteBuffer in, int size) {
    int form = in.get();
    if (form == PLAIN) {
      return Buffer.doubles(in, size);
    }
    double[] values = new double[size];
    if (form == CONSTANT) {
      Arrays.fill(values, in.getDouble());
    } else {
      Arrays.setAll(values, row -> Byte.toUnsignedInt(in.get()));
    }
    return values;
  }

  public static void putLongs(long[] values, Buffer out) {
    int same = 0;
    while (same < values.length && values[same] == values[0]) {
      same++;
    }
    boolean constant = same > 0 && same == values.length;
    out.putByte(constant ? CONSTANT : PLAIN);
    for (int row = 0; row < (constant ? 1 : values.length); row++) {
      out.putLong(values[row]);
    }
  }

  public static long[] longs(ByteBuffer in, int size) {
    boolean constant = in.get() == CONSTANT;
    long[] values = new long[size];
    Arrays.setAll(values, row -> constant && row > 0 ? values[0] : in.getLong());
    return values;
  }

  /** A text is followed by minus the number of its repeats, if it has any. */
  public static void putTexts(String[] texts, Buffer out) {
    for (int row = 0, end; row < texts.length; row = end) {
      end = row + 1;
      while (end < texts.length && texts[end].equals(texts[row])) {
        end++;
      }
      out.putText(texts[row]);
      if (end > row + 1) {
        out.putInt(row + 1 - end);
      }
    }
  }

  public static String[] texts(ByteBuffer in, int size) {
    String[] texts = new String[size];
    for (int row = 0; row < size; ) {
      if (in.getInt(in.position()) < 0) {
        int end = row - in.getInt();
        Arrays.fill(texts, row, end, texts[row - 1]);
        row = end;
      } else {
        texts[row++] = Buffer.text(in);
      }
    }
    return texts;
  }

  /** Whether there are any values, and all have the same bits. */
  private static boolean isConstant(double[] values) {
    for (double value : values) {
      if (Double.doubleToRawLongBits(value) != Double.doubleToRawLongBits(values[0])) {
        return false;
      }
    }
    return values.length > 0;
  }

  /** Null unless each is a whole number from 0 to 255. */
  static byte @Nullable [] asBytes(double[] values) {
    for (double value : values) {
      if (Double.doubleToRawLongBits((int) value & 0xff) != Double.doubleToRawLongBits(value)) {
        return null;
      }
    }
    byte[] counts = new byte[values.length];
    for (int row = 0; row < counts.length; row++) {
      counts[row] = (byte) (int) values[row];
    }
    return counts;
  }
}
