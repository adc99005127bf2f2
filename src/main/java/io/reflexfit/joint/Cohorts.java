package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Seeds;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Suggestions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Groups of observations with the same values of some labels: a plate, a population, a radar. */
@Internal
public record Cohorts(List<String> labels) implements Serializable {
  public static final Cohorts ONE = new Cohorts(List.of());

  private static final String SEPARATOR = "\0";

  public Cohorts {
    labels = List.copyOf(labels);
  }

  /** Names the observation's group. */
  public String keyOf(Observation observation) {
    if (labels.isEmpty()) {
      return "";
    }
    return String.join(
        SEPARATOR,
        labels.stream().map(label -> observation.labels().getOrDefault(label, "")).toList());
  }

  /** A number from 0 to 1 by which groups are sampled. It depends on the id alone. */
  public static double lot(Observation observation) {
    return new SplittableRandom(Seeds.forId(observation.id()).nextLong()).nextDouble();
  }

  /** The items of each group, in their order. */
  public <T> SortedMap<String, List<T>> split(List<T> items, Function<T, Observation> observation) {
    SortedMap<String, List<T>> groups = new TreeMap<>();

    items.forEach(
        item ->
            groups
                .computeIfAbsent(keyOf(observation.apply(item)), key -> new ArrayList<>())
                .add(item));
    return groups;
  }

  /** The same for positions, whose observations are not asked for if there is only one group. */
  public List<int[]> split(int[] positions, IntFunction<Observation> observation) {
    if (labels.isEmpty()) {
      return positions.length == 0 ? List.of() : List.of(positions);
    }
    return split(IntStream.of(positions).boxed().toList(), observation::apply).values().stream()
        .map(group -> group.stream().mapToInt(position -> position).toArray())
        .toList();
  }

  /** A group for people, such as {@code plate=7, day=2}. Empty if there is only one. */
  public String describe(String key) {
    String[] values = key.split(SEPARATOR, Math.max(1, labels.size()));
    return IntStream.range(0, labels.size())
        .mapToObj(i -> labels.get(i) + "=" + values[i])
        .collect(Collectors.joining(", "));
  }

  /** Refuses a label that the observations do not have. {@code user} is what asked for it. */
  public void requireAmong(Collection<String> present, String user) {
    for (String label : labels) {
      if (!present.contains(label)) {
        throw new InvalidInputException(
            "%s needs the label '%s', which the observations do not have.%s To keep a column as a label, add it to input.labels."
                .formatted(user, label, Suggestions.hint(label, present)));
      }
    }
  }
}
