package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Observation;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Each instrument's constants over time. It grows with their changes, not with the archive. */
@Internal
public record Logbook(List<Entry> entries) implements Serializable {
  public static final Logbook EMPTY = new Logbook(List.of());

  private static final Comparator<Entry> IN_ORDER =
      Comparator.comparingInt((Entry entry) -> entry.page().version())
          .thenComparing(entry -> entry.page().instrument())
          .thenComparing(entry -> entry.page().regime())
          .thenComparingLong(Entry::fromMillis);

  /**
   * The observations that are calibrated together.
   *
   * @param version of the run's settings
   * @param instrument as {@link Cohorts#describe} gives it
   * @param regime as {@link Apparatus#regime} does
   */
  @Internal
  public record Page(int version, String instrument, String regime) implements Serializable {
    public static Page of(
        int version, Cohorts instruments, Apparatus apparatus, Observation observation) {
      return new Page(
          version,
          instruments.labels().isEmpty()
              ? ""
              : instruments.describe(instruments.keyOf(observation)),
          apparatus.regime(observation));
    }
  }

  /** A finding, and the first and last times that it holds for. */
  @Internal
  public record Entry(Page page, long fromMillis, long toMillis, Finding finding)
      implements Serializable {
    private Entry during(long from, long to) {
      return new Entry(page, from, to, finding);
    }

    private long distanceTo(long millis) {
      boolean oneUntimed = (millis == Reading.NO_TIME) != (toMillis == Reading.NO_TIME);
      return oneUntimed
          ? Long.MAX_VALUE
          : Math.max(0, Math.max(fromMillis - millis, millis - toMillis));
    }
  }

  /** The finding that holds at a time. */
  public Optional<Finding> at(Page page, long millis) {
    return nearestEntry(page, millis)
        .filter(entry -> entry.distanceTo(millis) == 0)
        .map(Entry::finding);
  }

  /** The finding that holds at a time, or else nearest to it. */
  public Optional<Finding> near(Page page, long millis) {
    return nearestEntry(page, millis).map(Entry::finding);
  }

  /** Whether one version of the settings has been surveyed at both these times. */
  public boolean spans(int version, long fromMillis, long toMillis) {
    return LongStream.of(fromMillis, toMillis)
        .allMatch(
            millis ->
                entries.stream()
                    .anyMatch(
                        entry -> entry.page.version == version && entry.distanceTo(millis) == 0));
  }

  private Optional<Entry> nearestEntry(Page page, long millis) {
    Entry nearest = null;
    for (Entry entry : entries) {
      if (entry.page.equals(page)
          && (nearest == null || entry.distanceTo(millis) < nearest.distanceTo(millis))) {
        nearest = entry;
      }
    }
    return Optional.ofNullable(nearest);
  }

  /** With these entries written over what it held for their times. */
  public Logbook with(List<Entry> newer) {
    List<Entry> all = new ArrayList<>(entries);
    for (Entry entry : newer) {
      List<Entry> kept = new ArrayList<>(List.of(entry));
      for (Entry old : all) {
        if (!old.page.equals(entry.page)) {
          kept.add(old);
          continue;
        }
        if (old.fromMillis < entry.fromMillis) {
          kept.add(old.during(old.fromMillis, Math.min(old.toMillis, entry.fromMillis - 1)));
        }
        if (old.toMillis > entry.toMillis) {
          kept.add(old.during(Math.max(old.fromMillis, entry.toMillis + 1), old.toMillis));
        }
      }
      all = kept;
    }
    all.sort(IN_ORDER);
    return new Logbook(joined(all));
  }

  /** Neighbours that agree become one, with the finding that rests on more. */
  private static List<Entry> joined(List<Entry> sorted) {
    List<Entry> joined = new ArrayList<>();
    for (Entry entry : sorted) {
      Entry last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && last.page.equals(entry.page)
          && last.toMillis != Reading.NO_TIME
          && last.finding.agreesWith(entry.finding)) {
        Entry surer = entry.finding.witnesses() > last.finding.witnesses() ? entry : last;
        joined.set(joined.size() - 1, surer.during(last.fromMillis, entry.toMillis));
      } else {
        joined.add(entry);
      }
    }
    return List.copyOf(joined);
  }

  /** The entries of one version of the settings that rest on any fits. */
  public List<Entry> measured(int version) {
    return entries.stream()
        .filter(entry -> entry.page.version == version && !entry.finding.lines().isEmpty())
        .toList();
  }

  /** One for each setting that is contradicted, with the first place where it is. */
  public List<String> warnings(int version) {
    List<Entry> measured = measured(version);
    Map<String, String> bySetting = new TreeMap<>();
    for (Entry entry : measured) {
      for (Apparatus.Complaint complaint : entry.finding.complaints()) {
        String place = measured.size() == 1 ? "" : " That is first seen in: " + place(entry) + ".";
        bySetting.putIfAbsent(complaint.setting(), complaint.message() + place);
      }
    }
    return List.copyOf(bySetting.values());
  }

  private static String place(Entry entry) {
    String times =
        entry.toMillis == Reading.NO_TIME
            ? "the observations with no time"
            : Instant.ofEpochMilli(entry.fromMillis)
                + " to "
                + Instant.ofEpochMilli(entry.toMillis);
    return Stream.of(entry.page.instrument, entry.page.regime, times)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }
}
