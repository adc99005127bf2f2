package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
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
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows under named columns into observations. A row is a point (long), a curve with a column
 * for each point (wide), a curve in arrays, or a point of every curve (columns). A bad row gives an
 * invalid observation.
 */
@Internal
public final class Assembler {
  private final InputFormat format;
  private final Roles roles;
  private final NumberCells cells;
  private final @Nullable HeldColumns columns;
  private final PoolingWatch pooling;
  private final int xIndex;
  private final ObservationSink sink;
  private final Identities identities;
  private final OpenCurves curves;
  private final TypedRow typed;
  private final int[] numeric;
  private final double[] point;
  private @Nullable Identity identity;
  private @Nullable Observation whole;
  private double[] lastX = new double[0];

  Assembler(
      NumberCells cells, String source, TimeReader times, ObservationSink sink, boolean partial) {
    this.cells = cells;
    this.sink = sink;
    format = cells.format();
    roles = cells.roles();
    identities = new Identities(roles, times, source);
    curves = new OpenCurves(cells, sink);
    columns = roles.isColumns() ? new HeldColumns(cells, source, sink, partial) : null;
    pooling = new PoolingWatch(roles);
    sink.offer(roles.spareHeadings());
    typed = new TypedRow(source, roles.header.size());
    numeric = roles.numeric();
    point = new double[numeric.length];
    xIndex = Math.max(0, IntStream.of(numeric).boxed().toList().indexOf(roles.xColumn()));
  }

  /** Throws {@link InvalidInputException} if a column that is needed is missing. */
  public static Assembler of(
      InputFormat format, String source, List<String> columnNames, ObservationSink sink) {
    List<String> names = List.copyOf(columnNames);
    Roles roles =
        format.asksForColumns()
            ? Roles.ofColumns(format, source, names, format.xFirst(names), List.of(), List.of())
            : new Roles(format, source, names);
    if (roles.isWide() && !roles.hasKey()) {
      throw new InvalidInputException(
          source + ": there is no column 'id' or 'time'. Name one with input.id or input.time.");
    }
    sink.describe(
        roles.isWide() || roles.isColumns() ? RoleWords.layout(roles) : "long, or arrays",
        RoleWords.columns(roles));
    Numbers numbers = Objects.requireNonNullElse(format.numbers, Numbers.UNKNOWN);
    NumberCells cells = new NumberCells(format, roles, numbers, XValues.PLAIN);
    return new Assembler(cells, source, format.times, sink, true);
  }

  /** The columns that are read, in their order. */
  public List<String> usedColumns() {
    Set<Integer> unused = new HashSet<>(roles.unused());
    return format.columnsNotIgnored(roles.header).stream()
        .filter(column -> !unused.contains(column))
        .map(roles.header::get)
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

  /** Adds a row with a cell for each column, of a kind that a {@link TypedColumn} holds. */
  public void add(@Nullable Object[] values) {
    add(RowBatch.ofRow(values));
  }

  public void add(RowBatch batch) {
    typed.enter(batch);
    for (int row = 0; row < batch.size(); row++) {
      typed.moveTo(row);
      boolean arrays = false;
      for (int column : numeric) {
        arrays |= typed.isArray(column);
      }
      add(typed, arrays);
    }
  }

  /** Passes on the curves that are still held. */
  public void finish() {
    finish(doubt -> {});
  }

  void finish(Consumer<String> doubts) {
    curves.flush();
    if (columns != null) {
      columns.flush(doubts);
    }
    if (curves.hasCurveOfSeveralTimes()) {
      doubts.accept(
          "rows of one id have different times, and are fitted together under the earliest."
              + " To fit each time apart, add the time's column to input.id");
    } else if (!format.splitsRepeats
        && format.channel == null
        && (roles.hasKey() || format.id == null)) {
      pooling.doubt().ifPresent(doubts);
    }
  }

  /** Reads a row for {@link #keep}, and says whether it could. */
  boolean parse(Row row) {
    try {
      return parse(row, false);
    } catch (BadCell e) {
      return false;
    }
  }

  /** The x of the row that was last parsed. */
  double x() {
    return columns != null ? columns.x() : point[xIndex];
  }

  @Nullable String lastLead() {
    return identities.lastLead();
  }

  void add(Row row) {
    add(row, false);
  }

  private void add(Row row, boolean arrays) {
    try {
      parse(row, arrays);
      keep(row);
    } catch (BadCell e) {
      refuse(
          identity == null ? identities.withoutTime(row) : identity,
          row,
          arrays || roles.isWide(),
          e.getMessage());
    }
  }

  private boolean parse(Row row, boolean arrays) throws BadCell {
    if (columns != null) {
      return columns.parse(row);
    }
    identity = null;
    whole = null;
    identity = identities.of(row);
    if (arrays || roles.isWide()) {
      String id = identity.id();
      whole = identity.applyTo(roles.isWide() ? fromAxis(id, row) : fromArrays(id));
    } else {
      for (int i = 0; i < numeric.length; i++) {
        point[i] = cells.read(row, numeric[i]);
      }
    }
    return true;
  }

  /** Adds the row that was last parsed. */
  void keep(Row row) {
    if (columns != null) {
      columns.keep(row);
    } else if (whole != null) {
      pass(whole);
    } else if (identity != null) {
      curves.add(identity, point, row);
      pooling.see(identity, point[xIndex], row);
    }
  }

  /** Reports a line with the wrong number of cells, under its id if that can be trusted. */
  void addBroken(Row row, String complaint) {
    if (columns != null) {
      columns.spoil(row.place() + ": " + complaint + ".");
      return;
    }
    Identity owner;
    try {
      owner = identities.areIntactIn(row) ? identities.of(row) : null;
    } catch (BadCell e) {
      owner = null;
    }
    refuse(owner, row, roles.isWide(), complaint);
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
      y[i] = cells.read(row, roles.axisColumns[i]);
    }
    double[] sigma =
        roles.sigma < 0 ? null : Points.repeated(cells.read(row, roles.sigma), y.length);
    Map<String, double[]> further = roles.further.isEmpty() ? Map.of() : new LinkedHashMap<>();
    for (Map.Entry<String, Integer> column : roles.further.entrySet()) {
      further.put(column.getKey(), new double[] {cells.read(row, column.getValue())});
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
    double[] values = typed.numbers(column, cells.style());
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

  private String heading(int column) {
    return Cells.quoted(roles.header.get(column));
  }
}
