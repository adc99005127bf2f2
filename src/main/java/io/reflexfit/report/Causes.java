package io.reflexfit.report;

import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import io.reflexfit.search.Status;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A few fits for each cause of a flagged row: the wording of its message, or a word of its flags.
 * An entry's key stands for the cause, and its rank is its fit's lot.
 *
 * @param names each holds an id
 * @param pictures each holds an {@link Example}
 */
record Causes(List<Keepsake> names, List<Keepsake> pictures) {
  static final Causes NONE = new Causes(List.of(), List.of());

  private static final int NAMES_OF_A_CAUSE = 5;

  /** Causes are dropped by their key, so that the order of merging does not matter. */
  private static final int MOST_CAUSES = 64;

  /** {@code picture} gives no bytes for a fit that is not to be drawn. */
  static Causes of(FitColumns batch, Function<Fit, byte[]> picture) {
    Map<Long, TreeMap<Long, Fit>> byCause = byCause(batch);
    List<Keepsake> names = new ArrayList<>();
    List<Keepsake> pictures = new ArrayList<>();
    for (var cause : byCause.entrySet().stream().limit(MOST_CAUSES).toList()) {
      cause
          .getValue()
          .forEach(
              (lot, fit) ->
                  names.add(
                      new Keepsake(cause.getKey(), lot, new Packer().text(fit.id()).toBytes())));
      Map.Entry<Long, Fit> first = cause.getValue().firstEntry();
      byte[] content = picture.apply(first.getValue());
      if (content.length > 0) {
        pictures.add(new Keepsake(cause.getKey(), first.getKey(), content));
      }
    }
    return new Causes(names, pictures);
  }

  private static Map<Long, TreeMap<Long, Fit>> byCause(FitColumns batch) {
    Map<Long, TreeMap<Long, Fit>> byCause = new TreeMap<>();
    for (int row = 0; row < batch.size(); row++) {
      if (batch.outcomes().statuses()[row] != Status.OK || !batch.flags()[row].isEmpty()) {
        addToItsCauses(byCause, batch.get(row));
      }
    }
    return byCause;
  }

  private static void addToItsCauses(Map<Long, TreeMap<Long, Fit>> byCause, Fit fit) {
    if (fit.status() != Status.OK) {
      add(byCause, key(fit.status(), fit.message()), fit);
    }
    fit.flags().forEach(flag -> add(byCause, key(flag), fit));
  }

  private static void add(Map<Long, TreeMap<Long, Fit>> byCause, long cause, Fit fit) {
    TreeMap<Long, Fit> fits = byCause.computeIfAbsent(cause, unused -> new TreeMap<>());
    fits.put(Keepsake.lot(fit.id()), fit);
    if (fits.size() > NAMES_OF_A_CAUSE) {
      fits.pollLastEntry();
    }
  }

  static long key(Status status, String message) {
    return key(status.label() + Reasons.wording(message));
  }

  static long key(String flag) {
    return Keepsake.lot(flag);
  }

  Causes merge(Causes other) {
    return new Causes(
        firstOfEach(NAMES_OF_A_CAUSE, Keepsake.sorted(names, other.names)),
        firstOfEach(1, Keepsake.sorted(pictures, other.pictures)));
  }

  private static List<Keepsake> firstOfEach(int most, List<Keepsake> sorted) {
    List<Keepsake> kept = new ArrayList<>();
    int causes = 0;
    int ofCause = 0;
    for (int i = 0; i < sorted.size(); i++) {
      boolean same = i > 0 && sorted.get(i).key() == sorted.get(i - 1).key();
      causes += same ? 0 : 1;
      ofCause = same ? ofCause + 1 : 1;
      if (causes <= MOST_CAUSES && ofCause <= most) {
        kept.add(sorted.get(i));
      }
    }
    return kept;
  }

  List<String> ids(long cause) {
    return names.stream()
        .filter(entry -> entry.key() == cause)
        .map(entry -> Packer.readText(ByteBuffer.wrap(entry.content())))
        .toList();
  }

  Optional<Keepsake> picture(long cause) {
    return pictures.stream().filter(entry -> entry.key() == cause).findFirst();
  }

  void write(Packer out) {
    Keepsake.write(names, out);
    Keepsake.write(pictures, out);
  }

  static Causes read(ByteBuffer in) {
    return new Causes(Keepsake.read(in), Keepsake.read(in));
  }
}
