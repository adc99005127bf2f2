package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.Period;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A file or table that a run has read.
 *
 * @param checksum of a file's bytes, or of the table's rows in {@code covered}
 * @param lastOffer of a table: the fingerprint of all its rows and the period, when last read
 * @param span the times that it holds
 * @param covered the times that the run took from it
 * @param correction whether it came with a refit, from outside the run's own input
 */
@Internal
public record Source(
    int number,
    String name,
    long length,
    long modified,
    long checksum,
    long lastOffer,
    Period span,
    List<Period> covered,
    boolean correction,
    List<String> doubts)
    implements Serializable {
  /** The length of a source that is no file. */
  public static final long TABLE = -1;

  public static Source unread(
      int number, String name, long length, long modified, boolean correction) {
    return new Source(
        number, name, length, modified, 0, 0, Period.ALL, List.of(), correction, List.of());
  }

  public static String unreadable(String file, String reason) {
    return reason.contains(file) ? reason : file + ": " + reason;
  }

  public Source foundAs(InputFile file) {
    return new Source(
        number,
        file.location(),
        length,
        file.modified(),
        checksum,
        lastOffer,
        span,
        covered,
        correction,
        doubts);
  }

  public Source doubting(String doubt) {
    List<String> all = Stream.concat(doubts.stream(), Stream.of(doubt)).distinct().toList();
    return new Source(
        number, name, length, modified, checksum, lastOffer, span, covered, correction, all);
  }

  public Source offered(long fingerprint) {
    return new Source(
        number, name, length, modified, checksum, fingerprint, span, covered, correction, doubts);
  }

  /** Whether the file has this length and time, and so need not be read to be compared. */
  public boolean looksLike(InputFile file) {
    return length == file.length() && modified == file.modified();
  }

  public Source read(long newChecksum, Period newSpan, List<Period> taken, List<String> newDoubts) {
    List<Period> all = Period.union(covered, taken);
    return new Source(
        number,
        name,
        length,
        modified,
        newChecksum,
        lastOffer,
        newSpan,
        all,
        correction,
        newDoubts);
  }

  /** Whether it may hold observations of this period that the run lacks. */
  public boolean hasMoreIn(Period period) {
    Period wanted = period.intersect(span);
    return !wanted.vacant() && covered.stream().noneMatch(c -> c.intersect(wanted).equals(wanted));
  }
}
