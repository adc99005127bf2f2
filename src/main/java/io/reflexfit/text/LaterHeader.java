package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Numbers;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line further down that starts as the header does, but goes on otherwise. */
record LaterHeader(String name, Roles roles, Numbers numbers) {
  /** Null unless the line is a header of the same layout. */
  @Nullable Roles rolesOf(List<String> names) {
    return roles.isColumns() ? otherColumns(names) : otherRoles(names);
  }

  private @Nullable Roles otherColumns(List<String> names) {
    List<Integer> columns = roles.format.columnsNotIgnored(names);
    columns.removeIf(column -> column < roles.x);
    if (columns.size() < 2 || (names.size() < 3 && roles.curves().series.size() > 1)) {
      return null;
    }
    try {
      return Roles.ofColumns(roles.format, name, names, columns, List.of(), List.of());
    } catch (InvalidInputException e) {
      return null;
    }
  }

  private @Nullable Roles otherRoles(List<String> names) {
    boolean axisFirst =
        IntStream.of(roles.axisColumns)
            .anyMatch(column -> roles.header.subList(0, column).stream().allMatch(String::isEmpty));
    Roles next = axisFirst ? null : Header.rolesOrNull(roles.format, name, names);
    if (next == null || next.isWide() != roles.isWide()) {
      return null;
    }
    if (!next.hasKey()) {
      next.id.addAll(roles.id);
      next.time.addAll(roles.time);
    } else if (roles.time.containsAll(next.time) && repeatsTimeHeadings(names)) {
      next.time.clear();
      next.time.addAll(roles.time);
    }
    next.settleAxis(numbers);
    return next;
  }

  private boolean repeatsTimeHeadings(List<String> names) {
    return roles.time.stream()
        .allMatch(i -> i < names.size() && names.get(i).equals(roles.header.get(i)));
  }
}
