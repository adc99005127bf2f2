package io.reflexfit.report;

import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts of flagged fits by the wording of their message, numbers and quotations aside. */
final class Reasons {
  /** Wordings are dropped by lot, never by count, so that the counts of those kept are exact. */
  private static final int MOST_FOR_A_STATUS = 200;

  private static final int LONGEST_MESSAGE = 390;

  /** A count, with the case that has the first id. */
  record Reason(long count, String id, String message) {
    Reason plus(Reason other) {
      int order = id.equals(other.id) ? message.compareTo(other.message) : id.compareTo(other.id);
      Reason first = order <= 0 ? this : other;
      return new Reason(count + other.count, first.id, first.message);
    }
  }

  private final Map<Status, TreeMap<Long, Reason>> byStatus = new EnumMap<>(Status.class);

  void add(Fit fit) {
    add(
        fit.status(),
        Keepsake.lot(wording(fit.message())),
        new Reason(
            1, Packer.shortened(fit.id(), 200), Packer.shortened(fit.message(), LONGEST_MESSAGE)));
  }

  void addAll(Reasons other) {
    other.byStatus.forEach((status, all) -> all.forEach((lot, reason) -> add(status, lot, reason)));
  }

  /** The commonest first. */
  List<Reason> of(Status status) {
    return byStatus.getOrDefault(status, new TreeMap<>()).values().stream()
        .sorted(Comparator.comparingLong(Reason::count).reversed())
        .toList();
  }

  private void add(Status status, long lot, Reason reason) {
    TreeMap<Long, Reason> reasons = byStatus.computeIfAbsent(status, unused -> new TreeMap<>());
    reasons.merge(lot, reason, Reason::plus);
    if (reasons.size() > MOST_FOR_A_STATUS) {
      reasons.pollLastEntry();
    }
  }

  static String wording(String whole) {
    String message = whole.substring(0, Math.min(whole.length(), LONGEST_MESSAGE));
    StringBuilder words = new StringBuilder();
    boolean quoted = false;
    // What precedes a line number is a file's name.
    for (int i = Math.max(0, message.indexOf(", line ")); i < message.length(); i++) {
      char c = message.charAt(i);
      char before = i == 0 ? ' ' : message.charAt(i - 1);
      if (c == '\'' && (quoted || before == ' ')) {
        quoted = !quoted;
      } else if (!quoted && Character.isLetter(c) && !Character.isDigit(before)) {
        words.append(c);
      }
    }
    return words.toString();
  }

  void write(Packer out) {
    for (Status status : Status.values()) {
      Map<Long, Reason> reasons = byStatus.getOrDefault(status, new TreeMap<>());
      out.count(reasons.size());
      reasons.forEach((lot, r) -> out.whole(lot).whole(r.count).text(r.id).text(r.message));
    }
  }

  static Reasons read(ByteBuffer in) {
    Reasons reasons = new Reasons();
    for (Status status : Status.values()) {
      for (int left = Packer.readCount(in); left > 0; left--) {
        long lot = in.getLong();
        reasons.add(
            status, lot, new Reason(in.getLong(), Packer.readText(in), Packer.readText(in)));
      }
    }
    return reasons;
  }
}
