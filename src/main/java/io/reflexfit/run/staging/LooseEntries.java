package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.EntryColumns;
import io.reflexfit.run.state.EntryWriter;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.storage.Buffer;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Staging's rules for entries that have no run's folder, and that queries carry about as bytes. */
@Internal
public final class LooseEntries {
  private LooseEntries() {}

  /** A sink that gives the bytes of what is read, each under a key that its other pieces share. */
  public static ObservationSink sink(BiConsumer<String, byte[]> keyed) {
    return new ObservationSink() {
      @Override
      public void whole(Observation observation) {
        offer(observation, false);
      }

      @Override
      public void piece(Observation observation) {
        offer(observation, true);
      }

      private void offer(Observation observation, boolean piece) {
        keyed.accept(
            Key.stemOf(observation.id()),
            bytesOf(StagedEntry.of(new StagedEntry.Origin(0, piece, observation))));
      }
    };
  }

  /** The observations that one key's entries make, with their pieces joined and distinct ids. */
  public static List<Observation> settle(List<byte[]> entries, InputFormat format) {
    return Reconciler.ADDING.settle(entriesOf(entries), format).stream()
        .map(StagedEntry::observation)
        .toList();
  }

  public static byte[] bytesOf(Observation settled) {
    return bytesOf(new StagedEntry(settled, List.of(), null));
  }

  /** Settled observations, in the order of a batch. */
  public static List<Observation> batchOf(List<byte[]> entries) {
    return entriesOf(entries).stream()
        .map(StagedEntry::observation)
        .sorted(Comparator.comparing(Order.TIME::keyOf).thenComparing(Observation::id))
        .toList();
  }

  private static byte[] bytesOf(StagedEntry entry) {
    Buffer out = new Buffer();
    EntryWriter.write(List.of(entry), out);
    return out.toBytes();
  }

  private static List<StagedEntry> entriesOf(List<byte[]> entries) {
    return entries.stream()
        .flatMap(bytes -> EntryColumns.read(Buffer.reading(bytes)).entries().stream())
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
