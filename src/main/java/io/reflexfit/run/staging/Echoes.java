package io.reflexfit.run.staging;

import static java.util.Objects.requireNonNull;

import io.reflexfit.input.Fingerprint;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.StagedEntry.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds data that several sources gave, as a copy of a file or an overlapping export does. Taken
 * for replicates, it would shrink the errors. What one source repeats is the user's, and stays.
 */
final class Echoes {
  /** Two sources may well agree on a single point by chance. */
  private static final int FEWEST_POINTS = 2;

  private Echoes() {}

  /** The pieces of one curve, marked as echoes where another source has all that theirs has. */
  static List<Origin> marked(List<Origin> pieces) {
    if (pieces.size() == 1 && !pieces.get(0).echo()) {
      return pieces;
    }
    Map<Integer, List<Origin>> bySource =
        pieces.stream()
            .collect(Collectors.groupingBy(Origin::source, TreeMap::new, Collectors.toList()));
    Set<Integer> echoing = bySource.size() == 1 ? Set.of() : containedInAnother(bySource);
    return pieces.stream().map(piece -> piece.asEcho(echoing.contains(piece.source()))).toList();
  }

  /** Adds a whole observation to the entry that another source gave it, if there is one. */
  static boolean attach(Origin whole, List<StagedEntry> entries) {
    for (int i = 0; i < entries.size(); i++) {
      List<Origin> origins = entries.get(i).origins();
      if (!origins.isEmpty()
          && origins.stream()
              .noneMatch(origin -> origin.piece() || origin.source() == whole.source())
          && areAlike(origins.get(0).observation(), whole.observation())) {
        entries.set(
            i,
            entries
                .get(i)
                .withOrigins(
                    Stream.concat(origins.stream(), Stream.of(whole.asEcho(true))).toList()));
        return true;
      }
    }
    return false;
  }

  private static boolean areAlike(Observation one, Observation other) {
    return Arrays.equals(one.y(), other.y()) && Fingerprint.of(one) == Fingerprint.of(other);
  }

  private static Set<Integer> containedInAnother(Map<Integer, List<Origin>> bySource) {
    record Points(int source, long[] hashes) {}
    List<Points> largestFirst = new ArrayList<>();
    bySource.forEach(
        (source, pieces) ->
            largestFirst.add(
                new Points(
                    source,
                    pieces.stream()
                        .flatMapToLong(
                            piece -> Arrays.stream(Fingerprint.ofPoints(piece.observation())))
                        .sorted()
                        .toArray())));
    largestFirst.removeIf(points -> points.hashes().length < FEWEST_POINTS);
    largestFirst.sort(Comparator.comparingInt(points -> -points.hashes().length));
    Map<Long, List<long[]>> holders = new HashMap<>();
    largestFirst.forEach(points -> holders.put(points.hashes()[0], new ArrayList<>()));
    Set<Integer> echoing = new HashSet<>();
    for (Points points : largestFirst) {
      long[] own = points.hashes();
      if (requireNonNull(holders.get(own[0])).stream().anyMatch(other -> contains(other, own))) {
        echoing.add(points.source());
      } else {
        Arrays.stream(own)
            .mapToObj(holders::get)
            .filter(Objects::nonNull)
            .forEach(list -> list.add(own));
      }
    }
    return echoing;
  }

  /** Both are sorted, and a value counts as often as it stands. */
  private static boolean contains(long[] all, long[] some) {
    int found = 0;
    for (int i = 0; i < all.length && found < some.length; i++) {
      found += all[i] == some[found] ? 1 : 0;
    }
    return found == some.length;
  }
}
