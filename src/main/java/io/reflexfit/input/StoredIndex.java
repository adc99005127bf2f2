package io.reflexfit.input;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pandas frame's index as one more column, for a table in which nothing else names observations.
 *
 * @param role the column that it stands for: {@code id} or {@code time}
 * @param levels the stored columns that it is made of; none if it only counts the rows
 */
record StoredIndex(String role, List<String> levels, PandasNotes.@Nullable Range range) {
  /** Empty if the table needs none, or its index cannot name its observations. */
  static Optional<StoredIndex> of(
      PandasNotes notes, InputFormat format, List<String> columns, Predicate<String> isList) {
    if ((notes.index().isEmpty() && notes.range() == null)
        || read(format, columns).filter(own -> !own.keyColumns().isEmpty()).isPresent()) {
      return Optional.empty();
    }
    Optional<Assembler> named =
        read(format, Stream.concat(columns.stream(), Stream.of("id")).toList())
            .filter(assembler -> assembler.idColumns().equals(List.of("id")));
    if (named.isEmpty()) {
      return Optional.empty();
    }
    List<String> used = named.get().usedColumns();
    // Only wide rows are refused for want of a key.
    boolean whole = read(format, columns).isEmpty() || used.stream().anyMatch(isList);
    List<String> levels =
        notes.index().stream()
            .filter(level -> !used.contains(level) && (whole || notes.isNamed(level)))
            .toList();
    // Long rows under a clock are one series, and under their numbers one curve.
    boolean timed = levels.size() == 1 && notes.times().contains(levels.get(0));
    if (levels.isEmpty() ? !whole || notes.range() == null : timed && !whole) {
      return Optional.empty();
    }
    return Optional.of(new StoredIndex(timed ? "time" : "id", levels, notes.range()));
  }

  /** Its cell for a row, given the row's number and the levels' cells. */
  @Nullable Object cell(long row, List<@Nullable Object> ofLevels) {
    if (levels.isEmpty()) {
      return requireNonNull(range).start() + row * range.step();
    }
    if (levels.size() == 1) {
      return ofLevels.get(0);
    }
    return ofLevels.stream()
        .map(part -> Objects.toString(part, "").replace("\\", "\\\\").replace("/", "\\/"))
        .collect(Collectors.joining("/"));
  }

  private static Optional<Assembler> read(InputFormat format, List<String> columns) {
    try {
      return Optional.of(Assembler.of(format, "", columns, ObservationSink.of(unused -> {})));
    } catch (InvalidInputException e) {
      return Optional.empty(); // The reading itself will tell.
    }
  }
}
