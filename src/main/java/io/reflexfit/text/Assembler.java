package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;
import io.reflexfit.text.time.TimeReader;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows under named columns into observations. A row is a point (long), a curve with a column
 * for each point (wide), or a curve in arrays. A bad row gives an invalid observation.
 */
@Internal
public final class Assembler {
  private final InputFormat format;
  private final Roles roles;
  private final Numbers numbers;
  private final ObservationSink sink;
  private final Identities identities;
  private final OpenCurves curves;
  private final TypedRow typed;
  private final int[] numeric;
  private final double[] point;
  private double[] lastX = new double[0];

  Assembler(
      InputFormat format,
      String source,
      Roles roles,
      Numbers numbers,
      TimeReader times,
      ObservationSink sink) {
    this.format = format;
    this.roles = roles;
    this.numbers = numbers;
    this.sink = sink;
    identities = new Identities(roles, times, source);
    curves = new OpenCurves(format, roles, sink);
    typed = new TypedRow(source, roles.header.size());
    numeric = roles.numeric();
    point = new double[numeric.length];
  }

  /** Throws {@link InvalidInputException} if a column that is needed is missing. */
  public static Assembler of(
      InputFormat format, String source, List<String> columnNames, ObservationSink sink) {
    Roles roles = new Roles(format, source, List.copyOf(columnNames));
    if (roles.isWide() && !roles.hasKey()) {
      throw new InvalidInputException(
          source + ": there is no column 'id' or 'time'. Name one with input.id or input.time.");
    }
    sink.describe(
        roles.isWide() ? RoleWords.layout(roles) : "long, or arrays", RoleWords.columns(roles));
    Numbers numbers = Objects.requireNonNullElse(format.numbers, Numbers.UNKNOWN);
    return new Assembler(format, source, roles, numbers, format.times, sink);
  }

  /** The columns that are read, in their order. */
  public List<String> usedColumns() {
    Set<Integer> unused = new HashSet<>(roles.unused());
    return IntStream.range(0, roles.header.size())
        .filter(column -> !unused.contains(column))
        .mapToObj(roles.header::get)
        .toList();
  }

  /** The columns that an observation's id is made of; none if it is named by its time or file. */
  public List<String> idColumns() {
    return roles.id.stream().map(roles.header::get).toList();
  }

  /** Rows that agree in these columns are of one observation. */
  public List<String> keyColumns() {
    return (roles.id.isEmpty() ? roles.time : roles.id).stream().map(roles.header::get).toList();
  }

  /**
   * Adds a row with a cell for each column: null, a number, text, a boolean, a time or date, or an
   * array as a {@code double[]} or a list.
   */
  public void add(@Nullable Object[] cells) {
    add(typed.holding(cells), Arrays.stream(numeric).anyMatch(typed::isArray));
  }

  /** Passes on the curves that are still held. */
  public void finish() {
    curves.flush();
  }

  boolean hasCurveOfSeveralTimes() {
    return curves.hasCurveOfSeveralTimes();
  }

  void add(Row row) {
    add(row, false);
  }

  private void add(Row row, boolean arrays) {
    boolean whole = arrays || roles.isWide();
    Identity identity = null;
    try {
      identity = identities.of(row);
      if (!whole) {
        for (int i = 0; i < numeric.length; i++) {
          point[i] = number(row, numeric[i]);
        }
        curves.add(identity, point, row);
      } else {
        String id = identity.id();
        pass(identity.applyTo(roles.isWide() ? fromAxis(id, row) : fromArrays(id)));
      }
    } catch (BadCell e) {
      refuse(identity == null ? identities.withoutTime(row) : identity, row, whole, e.getMessage());
    }
  }

  /** Reports a line with the wrong number of cells, under its id if that can be trusted. */
  void addBroken(Row row, String complaint) {
    Identity identity;
    try {
      identity = identities.areIntactIn(row) ? identities.of(row) : null;
    } catch (BadCell e) {
      identity = null;
    }
    refuse(identity, row, roles.isWide(), complaint);
  }

  private void refuse(
      @Nullable Identity identity, Row row, boolean whole, @Nullable String complaint) {
    String reason = row.place() + ": " + complaint + ".";
    if (identity == null) {
      sink.whole(Observation.invalid(row.fallbackId(), reason));
    } else if (whole) {
      pass(identity.invalid(reason));
    } else {
      curves.spoil(identity, reason);
    }
  }

  /** A row with a whole curve is only a piece of its observation where that has channels. */
  private void pass(Observation curve) {
    if (format.channel == null) {
      sink.whole(curve);
    } else {
      sink.piece(curve);
    }
  }

  private Observation fromAxis(String id, Row row) throws BadCell {
    double[] y = new double[roles.axis.length];
    for (int i = 0; i < y.length; i++) {
      y[i] = number(row, roles.axisColumns[i]);
    }
    double[] sigma = roles.sigma < 0 ? null : Points.repeated(number(row, roles.sigma), y.length);
    Map<String, double[]> further = new LinkedHashMap<>();
    for (Map.Entry<String, Integer> column : roles.further.entrySet()) {
      further.put(column.getKey(), new double[] {number(row, column.getValue())});
    }
    return Points.of(format, id, roles.axis, y, sigma, further);
  }

  private Observation fromArrays(String id) throws BadCell {
    if (!typed.isArray(roles.y)) {
      throw new BadCell("column " + heading(roles.y) + " holds no array");
    }
    double[] y = array(roles.y, -1);
    double[] sigma = roles.sigma < 0 ? null : array(roles.sigma, y.length);
    Map<String, double[]> further = new LinkedHashMap<>();
    for (Map.Entry<String, Integer> column : roles.further.entrySet()) {
      further.put(column.getKey(), array(column.getValue(), y.length));
    }
    double[] x =
        roles.x < 0 ? Points.standInX(format, further, y.length) : array(roles.x, y.length);
    lastX = Arrays.equals(x, lastX) ? lastX : x;
    return Points.of(format, id, lastX, y, sigma, further);
  }

  /** A column's values for a curve of this size, or of any size if that is negative. */
  private double[] array(int column, int size) throws BadCell {
    double[] values = typed.numbers(column, numbers);
    if (values.length > Points.MOST) {
      throw new BadCell(Points.limitMessage());
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = format.unlessMissing(values[i]);
    }
    if (!typed.isArray(column)) {
      return Points.repeated(values[0], size);
    }
    if (size >= 0 && values.length != size) {
      throw new BadCell(
          "column %s has %d values, but %s has %d"
              .formatted(heading(column), values.length, heading(roles.y), size));
    }
    return values;
  }

  private double number(Row row, int column) throws BadCell {
    try {
      return format.unlessMissing(row.number(column, numbers));
    } catch (BadCell e) {
      String bare = Names.withoutUnitOf(roles.header.get(column), row.text(column));
      if (Numbers.isNumber(bare) && !Numbers.isNumber(row.text(column))) {
        return format.unlessMissing(numbers.parse(bare));
      }
      throw new BadCell("in column " + heading(column) + ", " + e.getMessage());
    }
  }

  private String heading(int column) {
    return Cells.quoted(roles.header.get(column));
  }
}
