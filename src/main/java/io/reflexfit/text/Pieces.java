package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the pieces of a curve that came from several files, partitions or parts of a file. */
@Internal
public final class Pieces {
  private Pieces() {}

  /**
   * The observation that pieces of one id make, whatever their order. With {@code input.repeated-x
   * = split} there may be several, all with that id. So there are if a channel recurs at another
   * time.
   */
  public static List<Observation> merge(InputFormat format, List<Observation> asRead) {
    List<Observation> sameId = DatedCurves.fromFirstPoint(format, asRead);
    String column = format.channel;
    if (column == null) {
      return ofOneChannel(format, sameId);
    }
    Function<Observation, String> channel = piece -> piece.labels().getOrDefault(column, "");
    boolean recurs =
        sameId.stream().map(piece -> List.of(channel.apply(piece), piece.time())).distinct().count()
            > sameId.stream().map(channel).distinct().count();
    return sameId.stream()
        .collect(
            Collectors.groupingBy(
                piece -> recurs ? piece.time().orElse(Instant.MAX) : Instant.MAX,
                TreeMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .flatMap(
            pieces ->
                combined(
                    format,
                    pieces.stream()
                        .collect(
                            Collectors.groupingBy(channel, TreeMap::new, Collectors.toList()))))
        .toList();
  }

  /** Where channels split into repeats, the first of each go together, and so on. */
  private static Stream<Observation> combined(
      InputFormat format, SortedMap<String, List<Observation>> byChannel) {
    List<List<Observation>> repeats = new ArrayList<>();
    byChannel.forEach(
        (name, pieces) -> {
          List<Observation> curves = ofOneChannel(format, pieces);
          for (int i = 0; i < curves.size(); i++) {
            if (i == repeats.size()) {
              repeats.add(new ArrayList<>());
            }
            repeats.get(i).add(curves.get(i).withChannel(name));
          }
        });
    return repeats.stream()
        .map(
            channels ->
                channels.stream()
                    .map(Identity::of)
                    .reduce(Identity::merge)
                    .orElseThrow()
                    .applyTo(Observation.ofChannels(channels)));
  }

  private static List<Observation> ofOneChannel(InputFormat format, List<Observation> sameId) {
    Observation whole = sameId.size() == 1 ? sameId.get(0) : join(format, sameId);
    return format.splitsRepeats && !Points.isIncreasing(whole.x())
        ? split(format, whole)
        : List.of(whole);
  }

  private static Observation join(InputFormat format, List<Observation> sameId) {
    Identity identity = sameId.stream().map(Identity::of).reduce(Identity::merge).orElseThrow();
    Optional<String> defect =
        sameId.stream().flatMap(piece -> piece.defect().stream()).min(Comparator.naturalOrder());
    long size = sameId.stream().mapToLong(Observation::size).sum();
    if (defect.isPresent() || size > Points.MOST) {
      return identity.invalid(defect.orElse("In the input, " + Points.limitMessage() + "."));
    }
    List<Observation> pieces = new ArrayList<>(sameId);
    pieces.sort(
        Comparator.comparing(Observation::y, Arrays::compare)
            .thenComparing(Observation::x, Arrays::compare));
    Map<String, double[]> further = new LinkedHashMap<>();
    for (String name : format.further.keySet()) {
      further.put(name, joined(pieces, (int) size, piece -> piece.columns().get(name)));
    }
    return identity.applyTo(
        Points.of(
            format,
            identity.id(),
            joined(pieces, (int) size, Observation::x),
            joined(pieces, (int) size, Observation::y),
            joined(pieces, (int) size, piece -> piece.sigma().orElse(null)),
            further));
  }

  private static double[] joined(
      List<Observation> pieces, int size, Function<Observation, double @Nullable []> column) {
    double[] joined = new double[size];
    int at = 0;
    for (Observation piece : pieces) {
      double[] values = column.apply(piece);
      if (values != null && values.length == piece.size()) {
        System.arraycopy(values, 0, joined, at, values.length);
      } else {
        Arrays.fill(joined, at, at + piece.size(), values == null ? Double.NaN : values[0]);
      }
      at += piece.size();
    }
    return joined;
  }

  /** The first point at each x goes to the first observation, the second to the second. */
  private static List<Observation> split(InputFormat format, Observation whole) {
    double[] x = whole.x();
    List<IntStream.Builder> parts = new ArrayList<>();
    int repeat = 0;
    for (int i = 0; i < x.length; i++) {
      repeat = i > 0 && x[i] == x[i - 1] ? repeat + 1 : 0;
      if (repeat == parts.size()) {
        parts.add(IntStream.builder());
      }
      parts.get(repeat).add(i);
    }
    return parts.stream()
        .map(part -> join(format, List.of(whole.select(part.build().toArray()))))
        .toList();
  }
}
