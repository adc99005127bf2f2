package io.reflexfit.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reflexfit.input.Period;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * Encodes one column after another as a version 1 data page, straight from arrays. See "Encodings"
 * in the Parquet format: plain values, and the hybrid of runs and bit-packing for levels and codes.
 */
final class ParquetPage {
  private static final int TEXTS_COMPARED = 200;
  private static final int ROWS_WORTH_CODES = 300;

  final Buffer dictionary = new Buffer();
  final Buffer levels = new Buffer();
  final Buffer values = new Buffer();

  private final int[] rowsOfFit;
  private final int rows;
  private final boolean oneRowEach;
  private int dictionarySize;
  private @Nullable Statistics<?> statistics;

  ParquetPage(int[] rowsOfFit, int rows) {
    this.rowsOfFit = rowsOfFit;
    this.rows = rows;
    oneRowEach = rows == rowsOfFit.length && Arrays.stream(rowsOfFit).allMatch(own -> own == 1);
  }

  void encode(ColumnTable.Column column, PrimitiveType type) {
    List.of(dictionary, levels, values).forEach(Buffer::clear);
    dictionarySize = 0;
    statistics = Statistics.createStats(type);
    if (column instanceof ColumnTable.Texts texts) {
      encodeTexts(texts.values());
    } else if (column instanceof ColumnTable.Moments moments) {
      encodeTimes(moments.values());
    } else if (column instanceof ColumnTable.Cycle cycle) {
      encodeCycle(cycle.values());
    } else if (column instanceof ColumnTable.Numbers numbers) {
      if (numbers.chunks().length != 1 || !encodeFew(numbers.chunks()[0], numbers.kind())) {
        encodeNumbers(numbers.chunks(), numbers.kind());
      }
    }
  }

  int dictionarySize() {
    return dictionarySize;
  }

  Statistics<?> statistics() {
    return requireNonNull(statistics);
  }

  @SuppressWarnings("ReferenceEquality") // A text mostly repeats as the very same object.
  private void encodeTexts(String[] texts) {
    if (seemToDiffer(texts)) {
      putTexts(texts, values);
      return;
    }
    Map<String, Integer> known = new LinkedHashMap<>();
    int[] codes = new int[texts.length];
    for (int fit = 0, last = -1; fit < texts.length; fit++) {
      if (rowsOfFit[fit] > 0) {
        boolean repeats = last >= 0 && texts[fit] == texts[last];
        codes[fit] =
            repeats ? codes[last] : known.computeIfAbsent(texts[fit], text -> known.size());
        last = fit;
      }
    }
    putTexts(known.keySet().toArray(String[]::new), dictionary);
    Runs runs = beginCodes(known.size());
    for (int fit = 0; fit < texts.length; fit++) {
      runs.add(codes[fit], rowsOfFit[fit]);
    }
    runs.end();
  }

  /** Whether each text has one row, and the first all differ, so that codes would gain nothing. */
  private boolean seemToDiffer(String[] texts) {
    List<String> first = Arrays.asList(texts).subList(0, Math.min(TEXTS_COMPARED, texts.length));
    return oneRowEach && new HashSet<>(first).size() == first.size();
  }

  private void putTexts(String[] texts, Buffer out) {
    if (texts.length == 0) {
      return;
    }
    String least = texts[0];
    String most = least;
    for (String text : texts) {
      out.putText(text);
      if (comesAfter(text, most)) {
        most = text;
      } else if (comesAfter(least, text)) {
        least = text;
      }
    }
    statistics().updateStats(Binary.fromConstantByteArray(least.getBytes(UTF_8)));
    statistics().updateStats(Binary.fromConstantByteArray(most.getBytes(UTF_8)));
  }

  /** In the order of their bytes, which is that of their characters as far as those are ASCII. */
  private static boolean comesAfter(String one, String other) {
    for (int i = 0, common = Math.min(one.length(), other.length()); i < common; i++) {
      char own = one.charAt(i);
      char theirs = other.charAt(i);
      if ((own | theirs) >= 0x80) {
        return Arrays.compareUnsigned(one.getBytes(UTF_8), other.getBytes(UTF_8)) > 0;
      }
      if (own != theirs) {
        return own > theirs;
      }
    }
    return one.length() > other.length();
  }

  private void encodeTimes(long[] times) {
    int timed = (int) IntStream.range(0, times.length).filter(fit -> isTimed(times, fit)).count();
    Runs defined = beginLevels();
    Runs codes = timed > 0 && rows > times.length ? beginCodes(timed) : null;
    int code = 0;
    for (int fit = 0; fit < times.length; fit++) {
      defined.add(isTimed(times, fit) ? 1 : 0, rowsOfFit[fit]);
      if (!isTimed(times, fit)) {
        statistics().incrementNumNulls(rowsOfFit[fit]);
        continue;
      }
      statistics().updateStats(times[fit]);
      if (codes != null) {
        dictionary.room(Long.BYTES).putLong(times[fit]);
        codes.add(code++, rowsOfFit[fit]);
      } else {
        for (int row = 0; row < rowsOfFit[fit]; row++) {
          values.room(Long.BYTES).putLong(times[fit]);
        }
      }
    }
    if (codes != null) {
      codes.end();
    }
    endLevels(defined);
  }

  private boolean isTimed(long[] times, int fit) {
    return rowsOfFit[fit] > 0 && times[fit] != Period.UNTIMED;
  }

  private void encodeCycle(double[] cycle) {
    dictionary.putDoubles(cycle);
    Arrays.stream(cycle).forEach(statistics()::updateStats);
    int width = beginCodes(cycle.length).width;
    Buffer once = new Buffer();
    for (int code = 0; code < cycle.length; code++) {
      putCode(once, code, width);
    }
    putPacked(once.toBytes(), width);
  }

  /** Gives codes to a column of small counts, which are their own codes. False for any other. */
  private boolean encodeFew(double[] cells, ColumnTable.Kind kind) {
    byte[] counts = rows < ROWS_WORTH_CODES ? null : ColumnCodec.asBytes(cells);
    if (counts == null) {
      return false;
    }
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (byte count : counts) {
      least = Math.min(least, Byte.toUnsignedInt(count));
      most = Math.max(most, Byte.toUnsignedInt(count));
    }
    Runs defined = beginLevels();
    defined.add(1, rows);
    endLevels(defined);
    putNumbers(
        IntStream.rangeClosed(0, most).asDoubleStream().toArray(), 0, most + 1, kind, dictionary);
    Runs codes = beginCodes(most + 1);
    if (least == most) {
      codes.add(most, rows);
      codes.end();
    } else {
      putPacked(counts, 1);
    }
    includeRange(least, most, kind);
    return true;
  }

  private void encodeNumbers(double[][] chunks, ColumnTable.Kind kind) {
    Runs defined = beginLevels();
    values.room(
        Math.multiplyExact(rows, kind == ColumnTable.Kind.FLOAT ? Float.BYTES : Long.BYTES));
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int present = 0;
    for (double[] chunk : chunks) {
      for (int i = 0; i < chunk.length; i++) {
        int from = i;
        for (; i < chunk.length; i++) {
          double value = chunk[i];
          if (!(value >= least && value <= most)) {
            if (Double.isNaN(value)) {
              break;
            }
            least = Math.min(least, value);
            most = Math.max(most, value);
          }
        }
        putNumbers(chunk, from, i, kind, values);
        present += i - from;
        defined.add(1, i - from);
        defined.add(0, i < chunk.length ? 1 : 0);
      }
    }
    endLevels(defined);
    statistics().incrementNumNulls(rows - present);
    if (present > 0) {
      includeRange(least, most, kind);
    }
  }

  /** The format asks that a zero at either end of the range cover both signs. */
  private void includeRange(double least, double most, ColumnTable.Kind kind) {
    include(least == 0 ? -0.0 : least, kind);
    include(most == 0 ? 0.0 : most, kind);
  }

  private static void putNumbers(
      double[] chunk, int from, int to, ColumnTable.Kind kind, Buffer out) {
    if (kind == ColumnTable.Kind.FLOAT) {
      out.putFloats(chunk, from, to);
    } else if (kind == ColumnTable.Kind.DOUBLE && to - from == chunk.length) {
      out.putDoubles(chunk);
    } else {
      ByteBuffer room = out.room((to - from) * Long.BYTES);
      for (int i = from; i < to; i++) {
        room.putLong(
            kind == ColumnTable.Kind.WHOLE
                ? (long) chunk[i]
                : Double.doubleToRawLongBits(chunk[i]));
      }
    }
  }

  private void include(double value, ColumnTable.Kind kind) {
    switch (kind) {
      case DOUBLE -> statistics().updateStats(value);
      case FLOAT -> statistics().updateStats((float) value);
      case WHOLE -> statistics().updateStats((long) value);
    }
  }

  private Runs beginLevels() {
    levels.putInt(0);
    return new Runs(levels, 1);
  }

  private void endLevels(Runs defined) {
    defined.end();
    levels.room(0).putInt(0, levels.size() - Integer.BYTES);
  }

  /** Codes are whole bytes wide, which makes bit-packing a plain copy. */
  private Runs beginCodes(int size) {
    dictionarySize = size;
    int width = size <= 1 << 8 ? 1 : size <= 1 << 16 ? 2 : size <= 1 << 24 ? 3 : 4;
    values.putByte(8 * width);
    return new Runs(values, width);
  }

  /** A code for each row, and for the rest of its group of eight: these, over and over. */
  private void putPacked(byte[] codes, int width) {
    int groups = (rows + 7) / 8;
    putVarint(values, 2L * groups + 1);
    for (int left = 8 * groups * width; left > 0; left -= codes.length) {
      values.room(codes.length).put(codes, 0, Math.min(left, codes.length));
    }
  }

  private static void putCode(Buffer out, int code, int width) {
    for (int i = 0; i < width; i++) {
      out.putByte(code >>> (8 * i));
    }
  }

  private static void putVarint(Buffer out, long value) {
    long left = value;
    for (; left >= 0x80; left >>>= 7) {
      out.putByte((int) left | 0x80);
    }
    out.putByte((int) left);
  }

  private static final class Runs {
    private final Buffer out;
    private final int width;
    private int value;
    private int length;

    Runs(Buffer out, int width) {
      this.out = out;
      this.width = width;
    }

    void add(int next, int times) {
      if (times > 0 && next != value) {
        end();
        value = next;
      }
      length += times;
    }

    void end() {
      if (length > 0) {
        putVarint(out, 2L * length);
        putCode(out, value, width);
        length = 0;
      }
    }
  }
}
