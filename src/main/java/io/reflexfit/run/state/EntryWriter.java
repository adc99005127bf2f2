package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.storage.Buffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** Lays entries into the columns that {@link EntryColumns} reads. */
@Internal
public final class EntryWriter {
  private static final double[] NO_SIGMA = {};

  private final StringBuilder ids = new StringBuilder();
  private final Repeats idLengths = new Repeats();
  private final Repeats nanos = new Repeats();
  private final Buffer seconds = new Buffer();
  private final Repeats points = new Repeats();
  private final Repeats newPoints = new Repeats();
  private final Repeats sigmaPoints = new Repeats();
  private final Decimals x = new Decimals();
  private final Decimals y = new Decimals();
  private final Decimals sigma = new Decimals();
  private final Repeats sources = new Repeats();
  private final Repeats kinds = new Repeats();
  private final Repeats packedLengths = new Repeats();
  private final Buffer packed = new Buffer();
  private double[] lastX = {};
  private int size;
  private long numbers;

  /** Writes these entries as one set of columns. */
  public static void write(List<StagedEntry> entries, Buffer out) {
    EntryWriter writer = new EntryWriter();
    entries.forEach(writer::add);
    writer.moveTo(out);
  }

  public void add(StagedEntry entry) {
    Observation observation = entry.observation();
    ids.append(observation.id());
    idLengths.add(observation.id().length());
    Instant time = observation.time().orElse(null);
    nanos.add(time == null ? EntryColumns.UNTIMED : time.getNano());
    if (time != null) {
      seconds.putLong(time.getEpochSecond());
    }
    addPoints(observation);
    int before = packed.size();
    int kind = observation.sigma().isPresent() ? EntryColumns.SIGMA : 0;
    kind |= EntryCodec.writeDetails(observation, packed);
    if (entry.isAsRead()) {
      kind |= entry.origins().get(0).piece() ? EntryColumns.PIECE : 0;
      sources.add(entry.origins().get(0).source());
    } else {
      kind |= EntryColumns.HISTORY;
      sources.add(0);
      new EntryCodec().writeHistory(entry, packed);
    }
    kinds.add(kind);
    packedLengths.add(packed.size() - before);
    size++;
  }

  /** About the most that its entries will be written in. */
  public long bytes() {
    return Double.BYTES * numbers + ids.length() + seconds.size() + packed.size();
  }

  /** Writes the entries, and is then empty again. */
  public void moveTo(Buffer out) {
    out.putByte(EntryColumns.MARK);
    out.putInt(size);
    out.putText(ids.toString());
    for (Repeats column :
        List.of(idLengths, nanos, points, newPoints, sigmaPoints, sources, kinds, packedLengths)) {
      column.moveTo(out);
    }
    for (Decimals column : List.of(x, y, sigma)) {
      column.moveTo(out);
    }
    for (Buffer column : List.of(seconds, packed)) {
      out.put(column);
      column.clear();
    }
    ids.setLength(0);
    lastX = new double[0];
    size = 0;
    numbers = 0;
  }

  /** An x that repeats the one before is stored once. */
  private void addPoints(Observation observation) {
    int fresh = Arrays.equals(lastX, observation.x()) ? 0 : observation.size();
    if (fresh > 0) {
      lastX = observation.x();
      x.add(lastX);
    }
    newPoints.add(fresh);
    y.add(observation.y());
    points.add(observation.size());
    double[] errors = observation.sigma().orElse(NO_SIGMA);
    if (errors.length > 0) {
      sigma.add(errors);
    }
    sigmaPoints.add(errors.length);
    numbers += (long) fresh + observation.size() + errors.length;
  }
}
