package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Bytes;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Outcome;
import io.reflexfit.search.Outcomes;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.ColumnCodec;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A segment's first fits, as columns. What varies in length is packed, and unpacked only for the
 * fits that are asked for, because neighbours need many readings but few whole fits.
 */
@Internal
public final class FirstFits {
  static final String PREFIX = "first";

  /** It begins the file. In format 1 a length does, which is never negative. */
  private static final int COLUMNS = -2;

  private static final byte BARE = 0;
  private static final byte FULL = 1;
  private static final int MOST_GUESSED_BYTES = 1 << 23;

  private final double[] versions;
  private final long[] millis;
  private final Outcomes outcomes;

  /** Where each fit's packed part begins. */
  private final int[] places;

  private final Buffer packed = new Buffer();

  /** Every fit must be {@linkplain #set set} before any is read. */
  public FirstFits(int size) {
    this(new double[size], new long[size], new Outcomes(size));
  }

  private FirstFits(double[] versions, long[] millis, Outcomes outcomes) {
    this.versions = versions;
    this.millis = millis;
    this.outcomes = outcomes;
    places = new int[versions.length];
  }

  public static FirstFits read(Folder state, String name) {
    byte[] bytes = state.stored(name, () -> state.read(name));
    try {
      return Buffer.reading(bytes).getInt() == COLUMNS
          ? ofColumns(Folder.unsealed(bytes).orElseThrow(() -> state.damaged(name)))
          : ofFormatOne(Buffer.reading(bytes));
    } catch (BufferUnderflowException | IllegalArgumentException | NegativeArraySizeException e) {
      throw state.damaged(name);
    }
  }

  private static FirstFits ofColumns(ByteBuffer in) {
    int size = in.position(Integer.BYTES).getInt();
    FirstFits fits =
        new FirstFits(
            ColumnCodec.numbers(in, size),
            ColumnCodec.longs(in, size),
            ColumnCodec.outcomes(in, size));
    Bytes.getInts(in, fits.places);
    fits.packed.room(in.remaining()).put(in);
    return fits;
  }

  /** An index of versions, readings and ends, after its length. Then the fits, one by one. */
  private static FirstFits ofFormatOne(ByteBuffer in) {
    int start = Integer.BYTES + in.getInt();
    List<Integer> versions = new ArrayList<>();
    int end = 0;
    while (in.position() < start) {
      versions.add(in.getInt());
      Reading.readFrom(in);
      end = in.getInt();
    }
    if (versions.isEmpty() || in.limit() != start + end) {
      throw new IllegalArgumentException("Not as long as its index says");
    }
    FirstFits fits = new FirstFits(versions.size());
    for (int i = 0; i < versions.size(); i++) {
      fits.set(i, versions.get(i), FirstFit.readFrom(in));
    }
    return fits;
  }

  /** Stores them, and returns the new file's name. A later pass may be {@code due} to read it. */
  public String write(Folder state, boolean due) {
    Buffer out = new Buffer();
    out.room(packed.size() + 4 * Long.BYTES * places.length).putInt(COLUMNS).putInt(places.length);
    ColumnCodec.putNumbers(versions, out);
    ColumnCodec.putLongs(millis, out);
    ColumnCodec.putOutcomes(outcomes, out);
    ByteBuffer rest = out.room(Integer.BYTES * (places.length + 1) + packed.size());
    Bytes.putInts(rest, places);
    rest.put(packed.array(), 0, packed.size());
    String name = Folder.unique(PREFIX);
    if (due) {
      state.writeSealed(name, out);
    } else {
      state.keepSealed(name, out);
    }
    return name;
  }

  /** Sets a fit, and the number of the settings that made it. */
  public void set(int i, int version, FirstFit fit) {
    versions[i] = version;
    millis[i] = fit.reading().millis();
    outcomes.set(i, fit.outcome());
    places[i] = packed.size();
    if (fit.isBare()) {
      Bytes.putDoubles(packed.room(1 + Bytes.sizeOf(fit.unknowns())).put(BARE), fit.unknowns());
    } else {
      fit.writeRestTo(packed.room(1 + fit.mostBytes()).put(FULL));
    }
    if (places[i] == 0) { // the others are likely to be as long
      packed.room((int) Math.min(MOST_GUESSED_BYTES, (long) packed.size() * places.length));
    }
  }

  public StagedEntry.Fitted get(int i) {
    ByteBuffer in = packedPart(i);
    Outcome outcome = outcomes.get(i);
    return new StagedEntry.Fitted(
        version(i),
        in.get() == BARE
            ? FirstFit.bare(outcome, millis[i], Bytes.getDoubles(in))
            : FirstFit.readRestFrom(outcome, in));
  }

  public Reading reading(int i) {
    ByteBuffer in = packedPart(i);
    return in.get() == BARE ? Reading.silent(millis[i]) : Reading.readFrom(in);
  }

  public int version(int i) {
    return (int) versions[i];
  }

  private ByteBuffer packedPart(int i) {
    return Buffer.reading(packed.array()).position(places[i]);
  }
}
