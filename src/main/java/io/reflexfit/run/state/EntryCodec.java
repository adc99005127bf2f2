package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.FirstFit;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What {@link EntryColumns} pack entry by entry, and the entries of format 1, which were all
 * packed. An {@code x} that repeats the one before is stored once. An instance writes or reads one
 * sequence.
 */
@Internal
public final class EntryCodec {
  private static final int NEW_X = 1;
  private static final int SIGMA = 2;
  private static final int TIME = 4;
  private static final int EXTRAS = 8;
  private static final int CHANNELS = 16;

  private static final int PIECE = 1;
  private static final int UNCHANGED = 2;
  private static final int SUBSTITUTE = 4;
  private static final int ECHO = 8;

  private double[] x = new double[0];

  static List<StagedEntry> readFormatOne(ByteBuffer in) {
    EntryCodec codec = new EntryCodec();
    List<StagedEntry> entries = new ArrayList<>();
    while (in.hasRemaining()) {
      entries.add(codec.readHistory(codec.readObservation(in), in));
    }
    return entries;
  }

  /** Bytes that are equal for equal observations, to order repeats by their content alone. */
  public static byte[] content(Observation observation) {
    Buffer out = new Buffer();
    new EntryCodec().writeObservation(observation, out);
    return out.toBytes();
  }

  /** Writes all of an entry but its observation: its origins and its first fit. */
  @SuppressWarnings("ReferenceEquality") // the usual origin is the observation itself
  void writeHistory(StagedEntry entry, Buffer out) {
    x = entry.observation().x();
    out.putInt(entry.origins().size());
    for (int i = 0; i < entry.origins().size(); i++) {
      StagedEntry.Origin origin = entry.origins().get(i);
      boolean unchanged = origin.observation() == entry.observation();
      out.putInt(origin.source());
      out.putByte(
          (origin.piece() ? PIECE : 0)
              | (unchanged ? UNCHANGED : 0)
              | (origin.substitute() ? SUBSTITUTE : 0)
              | (origin.echo() ? ECHO : 0));
      if (!unchanged) {
        writeObservation(origin.observation(), out);
      }
    }
    StagedEntry.Fitted first = entry.first();
    out.putInt(first == null ? -1 : first.version());
    if (first != null) {
      first.fit().writeTo(out.room(first.fit().mostBytes()));
    }
  }

  StagedEntry readHistory(Observation observation, ByteBuffer in) {
    x = observation.x();
    StagedEntry.Origin[] origins = new StagedEntry.Origin[in.getInt()];
    for (int i = 0; i < origins.length; i++) {
      int source = in.getInt();
      int flags = in.get();
      Observation read = (flags & UNCHANGED) != 0 ? observation : readObservation(in);
      origins[i] =
          new StagedEntry.Origin(
              source, (flags & PIECE) != 0, (flags & SUBSTITUTE) != 0, (flags & ECHO) != 0, read);
    }
    int version = in.getInt();
    StagedEntry.Fitted first =
        version < 0 ? null : new StagedEntry.Fitted(version, FirstFit.readFrom(in));
    return new StagedEntry(observation, List.of(origins), first);
  }

  /**
   * Writes an observation's further columns, labels and channels. Returns flags for which it has.
   */
  static int writeDetails(Observation observation, Buffer out) {
    int flags = detailsOf(observation);
    if ((flags & EXTRAS) != 0) {
      writeExtras(observation, out);
    }
    if ((flags & CHANNELS) != 0) {
      writeChannels(observation.channelsByPoint().orElseThrow(), out);
    }
    return flags;
  }

  static Observation readDetails(int flags, Observation plain, ByteBuffer in) {
    Observation observation = (flags & EXTRAS) != 0 ? readExtras(plain, in) : plain;
    return (flags & CHANNELS) != 0
        ? observation.withChannels(readChannels(plain.size(), in))
        : observation;
  }

  private static int detailsOf(Observation observation) {
    boolean extras =
        observation.correlation() != 0
            || observation.defect().isPresent()
            || !observation.columns().isEmpty()
            || !observation.labels().isEmpty();
    return (extras ? EXTRAS : 0) | (observation.channelsByPoint().isPresent() ? CHANNELS : 0);
  }

  private void writeObservation(Observation observation, Buffer out) {
    boolean newX = !Arrays.equals(x, observation.x());
    out.putByte(
        (newX ? NEW_X : 0)
            | (observation.sigma().isPresent() ? SIGMA : 0)
            | (observation.time().isPresent() ? TIME : 0)
            | detailsOf(observation));
    out.putText(observation.id());
    if (newX) {
      x = observation.x();
      out.putInt(x.length);
      out.putDoubles(x);
    }
    out.putDoubles(observation.y());
    double[] sigma = observation.sigma().orElse(null);
    if (sigma != null) {
      out.putDoubles(sigma);
    }
    Instant time = observation.time().orElse(null);
    if (time != null) {
      out.room(Long.BYTES + Integer.BYTES).putLong(time.getEpochSecond()).putInt(time.getNano());
    }
    writeDetails(observation, out);
  }

  private Observation readObservation(ByteBuffer in) {
    int flags = in.get();
    String id = Buffer.text(in);
    if ((flags & NEW_X) != 0) {
      x = Buffer.doubles(in, in.getInt());
    }
    Observation observation = Observation.of(id, x, Buffer.doubles(in, x.length));
    if ((flags & SIGMA) != 0) {
      observation = observation.withSigma(Buffer.doubles(in, x.length));
    }
    if ((flags & TIME) != 0) {
      observation = observation.withTime(Instant.ofEpochSecond(in.getLong(), in.getInt()));
    }
    return readDetails(flags, observation, in);
  }

  /** Each channel's name, and where its points end. */
  private static void writeChannels(String[] names, Buffer out) {
    for (int end = 1; end <= names.length; end++) {
      if (end == names.length || !names[end].equals(names[end - 1])) {
        out.putText(names[end - 1]);
        out.putInt(end);
      }
    }
  }

  private static String[] readChannels(int size, ByteBuffer in) {
    String[] names = new String[size];
    for (int from = 0, to; from < size; from = to) {
      String name = Buffer.text(in);
      to = in.getInt();
      Arrays.fill(names, from, to, name);
    }
    return names;
  }

  private static void writeExtras(Observation observation, Buffer out) {
    out.room(Double.BYTES).putDouble(observation.correlation());
    out.putByte(observation.defect().isPresent() ? 1 : 0);
    observation.defect().ifPresent(out::putText);
    out.putInt(observation.columns().size());
    for (Map.Entry<String, double[]> column : observation.columns().entrySet()) {
      out.putText(column.getKey());
      out.putInt(column.getValue().length);
      out.putDoubles(column.getValue());
    }
    out.putInt(observation.labels().size());
    for (Map.Entry<String, String> label : observation.labels().entrySet()) {
      out.putText(label.getKey());
      out.putText(label.getValue());
    }
  }

  private static Observation readExtras(Observation plain, ByteBuffer in) {
    Observation observation = plain.withCorrelation(in.getDouble());
    if (in.get() != 0) {
      observation = observation.withDefect(Buffer.text(in));
    }
    for (int left = in.getInt(); left > 0; left--) {
      observation = observation.withColumn(Buffer.text(in), Buffer.doubles(in, in.getInt()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      observation = observation.withLabel(Buffer.text(in), Buffer.text(in));
    }
    return observation;
  }
}
