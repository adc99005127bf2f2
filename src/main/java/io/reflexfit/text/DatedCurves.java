package io.reflexfit.text;

import io.reflexfit.problem.Observation;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Curves whose x are dates. The first point may lie in another file, so pieces carry seconds since
 * 1970 and a mark, and become days since that point once they meet.
 */
final class DatedCurves {
  private static final String MARK = "\0dated";
  private static final double DAY_SECONDS = 86_400;

  private DatedCurves() {}

  /** The piece with its mark. Unless it has a time of its own, that of its first point. */
  static Observation marked(Observation piece) {
    double first = first(Stream.of(piece));
    Observation marked = piece.withColumn(MARK, 1);
    return piece.time().isPresent() || Double.isNaN(first)
        ? marked
        : marked.withTime(Instant.ofEpochMilli(Math.round(first * 1000)));
  }

  /** All pieces of one curve, in days since its first point if they are marked. */
  static List<Observation> fromFirstPoint(InputFormat format, List<Observation> pieces) {
    if (!pieces.stream().anyMatch(DatedCurves::isMarked)) {
      return pieces;
    }
    double first = first(pieces.stream().filter(DatedCurves::isMarked));
    return pieces.stream().map(p -> isMarked(p) ? counted(format, p, first) : p).toList();
  }

  private static Observation counted(InputFormat format, Observation piece, double first) {
    double[] days = Arrays.stream(piece.x()).map(x -> (x - first) / DAY_SECONDS).toArray();
    Map<String, double[]> further = new LinkedHashMap<>(piece.columns());
    further.remove(MARK);
    further.replace(format.axisName(), days);
    return Identity.of(piece)
        .applyTo(
            Points.of(format, piece.id(), days, piece.y(), piece.sigma().orElse(null), further));
  }

  private static boolean isMarked(Observation piece) {
    return piece.columns().containsKey(MARK);
  }

  private static double first(Stream<Observation> pieces) {
    return pieces
        .flatMapToDouble(piece -> Arrays.stream(piece.x()))
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }
}
