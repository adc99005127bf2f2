package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Staged entries as columns, the form in which they are stored, shuffled and held. An entry is an
 * object only for as long as someone needs it so. What varies from one to another, such as labels
 * or the pieces that were joined, is packed. An instance serves one thread.
 */
@Internal
public final class EntryColumns {
  /** It begins the columns. In format 1 an observation's flags do, which are never negative. */
  static final int MARK = -1;

  static final int UNTIMED = -1;

  // The bits of an entry's kind. The lowest are the flags of EntryCodec.writeDetails.
  private static final int DETAILS = 0xff;
  static final int SIGMA = 1 << 8;
  static final int PIECE = 1 << 9;
  static final int HISTORY = 1 << 10;

  private final String ids;
  private final int[] idBounds;
  private final int[] nanos;
  private final int[] pointBounds;

  /** An entry's x ends where the next bound is. One that adds none shares the last. */
  private final int[] xBounds;

  private final int[] sigmaBounds;
  private final int[] sources;
  private final int[] kinds;
  private final int[] packedBounds;
  private final StoredDecimals x;
  private final StoredDecimals y;
  private final StoredDecimals sigma;
  private final long[] seconds;
  private final byte[] packed;
  private double[] lastX = {};
  private int lastXEnd;

  private EntryColumns(ByteBuffer in) {
    int size = in.position(in.position() + 1).getInt();
    ids = Buffer.text(in);
    idBounds = Repeats.readBounds(in, size);
    nanos = Repeats.read(in, size);
    pointBounds = Repeats.readBounds(in, size);
    xBounds = Repeats.readBounds(in, size);
    sigmaBounds = Repeats.readBounds(in, size);
    sources = Repeats.read(in, size);
    kinds = Repeats.read(in, size);
    packedBounds = Repeats.readBounds(in, size);
    x = new StoredDecimals(in);
    y = new StoredDecimals(in);
    sigma = new StoredDecimals(in);
    seconds = new long[size];
    for (int row = 0; row < size; row++) {
      seconds[row] = nanos[row] == UNTIMED ? 0 : in.getLong();
    }
    packed = new byte[packedBounds[size]];
    in.get(packed);
  }

  /** Reads what an {@link EntryWriter} wrote, or a block of format 1. */
  public static EntryColumns read(ByteBuffer in) {
    if (in.get(in.position()) == MARK) {
      return new EntryColumns(in);
    }
    Buffer converted = new Buffer();
    EntryWriter.write(EntryCodec.readFormatOne(in), converted);
    return new EntryColumns(Buffer.reading(converted.array()));
  }

  public List<StagedEntry> entries() {
    List<StagedEntry> entries = new ArrayList<>(kinds.length);
    for (int row = 0; row < kinds.length; row++) {
      entries.add(entry(row));
    }
    return entries;
  }

  StagedEntry entry(int row) {
    ByteBuffer rest = packedPart(row);
    Observation observation = EntryCodec.readDetails(kinds[row], numbers(row), rest);
    return is(row, HISTORY)
        ? new EntryCodec().readHistory(observation, rest)
        : StagedEntry.of(new StagedEntry.Origin(sources[row], is(row, PIECE), observation));
  }

  Observation observation(int row) {
    return is(row, DETAILS)
        ? EntryCodec.readDetails(kinds[row], numbers(row), packedPart(row))
        : numbers(row);
  }

  int points(int row) {
    return pointBounds[row + 1] - pointBounds[row];
  }

  StagedEntry.@Nullable Fitted first(int row) {
    return is(row, HISTORY) ? entry(row).first() : null;
  }

  /** Adds the numbers of the sources that some of the entries came from. */
  void addSources(int from, int to, BitSet found) {
    for (int row = from; row < to; row++) {
      if (is(row, HISTORY)) {
        entry(row).origins().forEach(origin -> found.set(origin.source()));
      } else if (!found.get(sources[row])) {
        found.set(sources[row]);
      }
    }
  }

  private Observation numbers(int row) {
    Observation observation =
        Observation.of(
            ids.substring(idBounds[row], idBounds[row + 1]),
            sharedX(xBounds[row + 1], points(row)),
            y.stretch(pointBounds[row], pointBounds[row + 1]));
    if (is(row, SIGMA)) {
      observation = observation.withSigma(sigma.stretch(sigmaBounds[row], sigmaBounds[row + 1]));
    }
    return nanos[row] == UNTIMED
        ? observation
        : observation.withTime(Instant.ofEpochSecond(seconds[row], nanos[row]));
  }

  private double[] sharedX(int end, int points) {
    if (end != lastXEnd || points != lastX.length) {
      lastX = x.stretch(end - points, end);
      lastXEnd = end;
    }
    return lastX;
  }

  private boolean is(int row, int kind) {
    return (kinds[row] & kind) != 0;
  }

  private ByteBuffer packedPart(int row) {
    return Buffer.reading(packed).position(packedBounds[row]);
  }
}
