package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Tells apart the instruments of an archive, which must never calibrate or smooth each other.
 *
 * @param labels those that name an instrument
 * @param seen how often each value of each label has been seen. It stops at {@link #MOST_VALUES}
 * @param chosen whether the settings name the labels
 */
@Internal
public record Instruments(List<String> labels, Map<String, Map<String, Long>> seen, boolean chosen)
    implements Serializable {
  public static final Instruments ONE = new Instruments(List.of(), Map.of(), false);

  private static final String SETTING = "calibration.by";
  private static final int MOST_VALUES = 256;

  /** By default, a label names an instrument if it has few values, each seen often. */
  private static final int FEW_VALUES = 16;

  private static final int OFTEN = 30;

  /** The labels that the settings name; empty to let the data say. */
  public static Optional<Cohorts> named(Settings settings) {
    return settings.has(SETTING)
        ? Optional.of(new Cohorts(settings.texts(SETTING)))
        : Optional.empty();
  }

  /** Refuses a named label that the observations do not have. */
  public static void requireLabels(Settings settings, Collection<String> present) {
    named(settings).ifPresent(by -> by.requireAmong(present, "Setting '" + SETTING + "'"));
  }

  /** Only the counts of these observations' labels. */
  public static Instruments census(Stream<Observation> observations) {
    Map<String, Map<String, Long>> seen = new TreeMap<>();
    observations
        .filter(observation -> observation.defect().isEmpty())
        .forEach(
            observation ->
                observation.labels().forEach((label, value) -> count(seen, label, value, 1)));
    return new Instruments(List.of(), seen, false);
  }

  /** With another census taken in, in any order to the same choice. */
  public Instruments plus(Instruments census) {
    Map<String, Map<String, Long>> both = new TreeMap<>();
    for (Instruments each : List.of(this, census)) {
      each.seen.forEach(
          (label, values) -> values.forEach((value, count) -> count(both, label, value, count)));
    }
    return new Instruments(labels, both, chosen);
  }

  /** With the labels chosen anew. One that has told instruments apart goes on doing so. */
  public Instruments chosenBy(Settings settings) {
    Optional<Cohorts> named = named(settings);
    List<String> fitting =
        seen.keySet().stream()
            .filter(
                label -> labels.contains(label) || (hasFewValues(label) && rarest(label) >= OFTEN))
            .sorted()
            .toList();
    return new Instruments(named.map(Cohorts::labels).orElse(fitting), seen, named.isPresent());
  }

  public Cohorts cohorts() {
    return new Cohorts(labels);
  }

  /** About how many observations lie between two of one instrument. */
  public int interleaving() {
    return labels.stream()
        .mapToInt(label -> values(label).size())
        .reduce(1, (all, more) -> Math.max(1, Math.min(MOST_VALUES, all * more)));
  }

  /** What the user should know of the choice. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!chosen && !labels.isEmpty()) {
      notes.add(
          "Observations are calibrated and smoothed apart for each %s. If that names no instrument, set %s."
              .formatted(String.join(" and ", labels), SETTING));
    }
    for (String label : new TreeSet<>(seen.keySet())) {
      if (labels.contains(label) && rarest(label) < OFTEN) {
        notes.add(
            "A value of '%s' has fewer than %d observations, which is too few to calibrate it well. See %s."
                .formatted(label, OFTEN, SETTING));
      } else if (!chosen
          && !labels.contains(label)
          && hasFewValues(label)
          && Collections.max(values(label).values()) >= OFTEN) {
        notes.add(
            "'%s' is taken for a note, since a value of it is rare. If it names instruments, set %s."
                .formatted(label, SETTING));
      }
    }
    return notes;
  }

  private boolean hasFewValues(String label) {
    return values(label).size() > 1 && values(label).size() <= FEW_VALUES;
  }

  private long rarest(String label) {
    return values(label).size() >= MOST_VALUES
        ? Long.MAX_VALUE
        : values(label).values().stream().mapToLong(Long::longValue).min().orElse(Long.MAX_VALUE);
  }

  private Map<String, Long> values(String label) {
    return seen.getOrDefault(label, Map.of());
  }

  private static void count(
      Map<String, Map<String, Long>> seen, String label, String value, long count) {
    Map<String, Long> values = seen.computeIfAbsent(label, unused -> new TreeMap<>());
    if (values.size() < MOST_VALUES) {
      values.merge(value, count, Long::sum);
    }
  }
}
