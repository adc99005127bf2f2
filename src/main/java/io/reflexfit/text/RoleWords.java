package io.reflexfit.text;

import io.reflexfit.text.cell.Cells;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A header's roles, in words for a person. */
final class RoleWords {
  private RoleWords() {}

  static String layout(Roles roles) {
    if (roles.isColumns()) {
      List<String> names = roles.curves().series.stream().map(s -> s.name()).distinct().toList();
      return names.equals(List.of(""))
          ? "one curve"
          : (roles.curves().hasPairs() ? "pairs" : "columns")
              + ", with the curves "
              + Cells.listed(names);
    }
    double[] axis = roles.axis;
    return roles.isWide()
        ? "wide, %d points from %s to %s"
            .formatted(axis.length, plain(axis[0]), plain(axis[axis.length - 1]))
        : "long";
  }

  static String columns(Roles roles) {
    List<String> parts = new ArrayList<>();
    roles.described().forEach((column, role) -> parts.add(role + " = " + roles.heading(column)));
    List<String> unused = roles.unused().stream().map(roles.header::get).toList();
    return String.join(", ", parts)
        + (unused.isEmpty() ? "" : "; ignored: " + Cells.listed(unused));
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
