package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.numeric.Polyline;
import io.reflexfit.problem.Observation;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An observation's columns as functions of x, read from all its rows, with or without a y. */
final class Inputs {
  private final List<String> names;
  private final Observation points;
  private final int xColumn;
  private final @Nullable Polyline[] lines;

  Inputs(List<String> names, Observation points) {
    this.names = names;
    this.points = points;
    xColumn = names.indexOf("x");
    lines = new Polyline[names.size()];
  }

  /** Every row of the channel that these points are of. */
  static Observation ownRows(Observation points) {
    Observation rows = points.history();
    String[] channels = rows.channelsByPoint().orElse(null);
    return channels == null
        ? rows
        : rows.select(
            IntStream.range(0, channels.length)
                .filter(i -> channels[i].equals(points.channel()))
                .toArray());
  }

  /** A column in the points' own channel, or if that has no value, in the others. */
  static Polyline line(Observation points, String name) {
    Observation own = ownRows(points);
    Polyline line = new Polyline(own.x(), own.column(name));
    return line.isEmpty()
        ? new Polyline(points.history().x(), points.history().column(name))
        : line;
  }

  double at(int column, double x) {
    return column == xColumn ? x : line(column).at(x);
  }

  double slope(int column, double x) {
    return column == xColumn ? 1 : line(column).slope(x);
  }

  /** Where a column's slope changes. */
  DoubleStream bends(int column) {
    if (column == xColumn) {
      return DoubleStream.empty();
    }
    Polyline line = line(column);
    return DoubleStream.of(line.knots()).filter(x -> line.slope(x) != line.slope(Math.nextDown(x)));
  }

  /** Gives a routine its columns at x. */
  void place(Routine routine, int[] columns, double x) {
    for (int column : columns) {
      routine.setColumn(column, at(column, x));
    }
  }

  private Polyline line(int column) {
    Polyline line = lines[column];
    if (line == null) {
      line = line(points, names.get(column));
      if (line.isEmpty()) {
        throw new InvalidInputException("the column '" + names.get(column) + "' has no value");
      }
      lines[column] = line;
    }
    return line;
  }
}
