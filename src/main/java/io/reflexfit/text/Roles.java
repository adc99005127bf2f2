package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Suggestions;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each column of a header is for. A column that the input lacks is -1. */
final class Roles {
  private static final List<String> TIME_NAMES =
      List.of("time", "datetime", "timestamp", "time_utc", "utc", "ut");
  private static final int DATE_PARTS = 3;
  private static final List<List<String>> DATE_PART_NAMES =
      List.of(List.of("year"), List.of("month"), List.of("day"));
  private static final List<List<String>> CLOCK_PART_NAMES =
      List.of(List.of("hour"), List.of("minute", "min"), List.of("second", "sec"));

  final List<String> header;
  final List<Integer> id = new ArrayList<>();
  final List<Integer> time = new ArrayList<>();
  final Map<String, Integer> labels = new LinkedHashMap<>();
  final Map<String, Integer> further = new LinkedHashMap<>();
  final int x;
  final int y;
  final int sigma;

  /** In the wide layout, the columns that hold y, in the order of their x. */
  final int[] axisColumns;

  final double[] axis;

  final InputFormat format;
  private final @Nullable CurveColumns curves;
  private final Set<Integer> xColumns = new HashSet<>();
  private final List<Integer> kept;
  private final String source;
  private final Names names;
  private final AxisHeadings headings;
  private final Set<String> reserved = new HashSet<>();

  /** Throws {@link InvalidInputException} if the header lacks a column that is needed. */
  Roles(InputFormat format, String source, List<String> header) {
    this(format, source, header, null);
  }

  /**
   * The roles where each column is a curve.
   *
   * @param columns those that may be read, of which the first holds x
   * @param above the line above the header
   */
  static Roles ofColumns(
      InputFormat format,
      String source,
      List<String> header,
      List<Integer> columns,
      List<String> above,
      List<Head.Line> rows) {
    if (format.channel != null || (format.id != null && !format.id.isEmpty())) {
      throw new InvalidInputException(
          source + ": in columns, headings name the curves. Leave out input.id and input.channel.");
    }
    List<String> shared = new ArrayList<>(format.sigma == null ? List.of("sigma") : format.sigma);
    format.further.forEach(
        (name, accepted) -> shared.addAll(name.equals(format.axisName()) ? List.of() : accepted));
    Names names = new Names(source, header);
    List<Integer> free = new ArrayList<>(columns);
    for (String name : shared) {
      List<Integer> found = names.all(List.of(name));
      free.subList(1, free.size()).removeAll(found.size() == 1 ? found : List.of());
    }
    return new Roles(
        format, source, header, new CurveColumns(format, source, header, free, above, rows));
  }

  private Roles(
      InputFormat format, String source, List<String> header, @Nullable CurveColumns curves) {
    this.curves = curves;
    this.format = format;
    this.source = source;
    this.header = header;
    kept = format.columnsNotIgnored(header);
    List<String> visible = new ArrayList<>(Collections.nCopies(header.size(), ""));
    kept.forEach(column -> visible.set(column, header.get(column)));
    if (curves != null) {
      for (CurveColumns.Series series : curves.series) {
        xColumns.add(series.x());
        IntStream.of(series.x(), series.y(), series.sigma())
            .filter(i -> i >= 0)
            .forEach(i -> visible.set(i, ""));
      }
    }
    names = new Names(source, visible);
    reserved.addAll(format.x);
    reserved.addAll(format.y);
    format.further.values().forEach(reserved::addAll);
    if (curves != null) {
      y = curves.series.get(0).y();
    } else {
      y = format.layout == InputFormat.Layout.WIDE ? -1 : find(format.y);
    }
    headings = new AxisHeadings(format, y < 0 ? visible : List.of());
    double[] values = headings.values(Numbers.EITHER);
    axisColumns = y < 0 ? findAxis(values) : new int[0];
    axis = new double[axisColumns.length];
    sortAxis(values);
    boolean needsX = y >= 0 && format.required.contains("x");
    if (curves != null) {
      x = curves.series.get(0).x();
    } else {
      x = needsX ? need(format.x, "x") : y >= 0 && format.takesX() ? find(format.x) : -1;
    }
    format.further.forEach(
        (name, accepted) -> {
          int column = curves != null && name.equals(format.axisName()) ? x : find(accepted);
          if (column >= 0) {
            further.put(name, column);
          } else if (format.required.contains(name)) {
            InvalidInputException mistake = format.explainMissing(name, printableNames());
            throw mistake == null
                ? lacking(accepted, "columns." + name)
                : new InvalidInputException(source + ": " + mistake.getMessage(), mistake);
          }
        });
    if (format.sigma == null) {
      sigma = find(List.of("sigma"));
    } else {
      sigma = format.sigma.isEmpty() ? -1 : need(format.sigma, "sigma");
    }
    if (curves == null) {
      findKeys();
      xColumns.add(xColumn());
    }
    format.labels().forEach(name -> labels.put(name, need(List.of(name), "labels")));
    format.channel().ifPresent(name -> labels.put(name, need(List.of(name), "channel")));
  }

  boolean isWide() {
    return y < 0;
  }

  boolean isColumns() {
    return curves != null;
  }

  CurveColumns curves() {
    return Objects.requireNonNull(curves);
  }

  /** The column of x, or of what the model has in its place. */
  int xColumn() {
    return x >= 0 || isWide() ? x : further.getOrDefault(format.axisName(), y);
  }

  /** A row's x as it is written: in one column, or as a date with its clock time beside it. */
  String xText(IntFunction<String> cells, int column) {
    return curves == null || curves.clock < 0
        ? cells.apply(column)
        : (cells.apply(column) + " " + cells.apply(curves.clock)).strip();
  }

  boolean holdsX(int column) {
    return xColumns.contains(column);
  }

  /** The first column of the id, or else of the time. There must be a key. */
  int leadColumn() {
    return (id.isEmpty() ? time : id).get(0);
  }

  /** How a wide header's headings give x. */
  XValues axisSpelling() {
    return headings.spelt;
  }

  boolean hasKey() {
    return !id.isEmpty() || !time.isEmpty();
  }

  /** Whether an observation cannot be named without its time. */
  boolean isNamedByTime() {
    return id.isEmpty() || !Collections.disjoint(id, time);
  }

  boolean isCalledTime(int column) {
    return TIME_NAMES.stream().anyMatch(name -> find(List.of(name)) == column);
  }

  boolean hasClockApart() {
    return time.size() > dateColumnCount();
  }

  /** A row's time, or its date where the clock stands apart. There must be a time column. */
  String dateCell(IntFunction<String> cells) {
    return dateColumnCount() == 1
        ? cells.apply(time.get(0))
        : part(cells, 0) + "-" + part(cells, 1) + "-" + part(cells, 2);
  }

  /** A row's clock time where it stands apart from the date; else empty. */
  String clockCell(IntFunction<String> cells) {
    int first = dateColumnCount();
    if (time.size() == first) {
      return "";
    }
    if (time.size() == first + 1) {
      String cell = cells.apply(time.get(first));
      boolean hours = isCalledHour(time.get(first)) || (first > 1 && format.time != null);
      if (!hours || cell.length() > 2) {
        return cell;
      }
    }
    return part(cells, first) + ":" + part(cells, first + 1) + ":" + part(cells, first + 2);
  }

  private int dateColumnCount() {
    return time.size() < DATE_PARTS || isCalledHour(time.get(1)) ? 1 : DATE_PARTS;
  }

  private boolean isCalledHour(int column) {
    return header.get(column).regionMatches(true, 0, "hour", 0, "hour".length());
  }

  private String part(IntFunction<String> cells, int index) {
    String cell = index < time.size() ? cells.apply(time.get(index)) : "0";
    return cell.matches("\\d([.,].*)?") ? "0" + cell : cell;
  }

  /** A column as messages name it: by its heading, or else by its number. */
  String heading(int column) {
    String name = header.get(column);
    return name.isEmpty() ? String.valueOf(column + 1) : Cells.quoted(name);
  }

  /** The axis's headings that have two readings, until {@link #settleAxis} chooses one. */
  List<String> openHeadings() {
    return headings.open();
  }

  void settleAxis(Numbers data) {
    if (!openHeadings().isEmpty()) {
      sortAxis(headings.values(data));
    }
  }

  private void sortAxis(double[] values) {
    List<Integer> sorted =
        IntStream.of(axisColumns).boxed().sorted(Comparator.comparing(i -> values[i])).toList();
    Arrays.setAll(axisColumns, sorted::get);
    Arrays.setAll(axis, i -> values[axisColumns[i]]);
  }

  /** The columns that give a point or a wide row its values, in order. */
  int[] numeric() {
    return Stream.of(
            IntStream.of(x, y, sigma),
            IntStream.of(axisColumns),
            further.values().stream().mapToInt(i -> i))
        .flatMapToInt(role -> role)
        .filter(column -> column >= 0)
        .toArray();
  }

  /** Every column that is read as numbers, once. */
  int[] allNumeric() {
    Stream<CurveColumns.Series> series = curves == null ? Stream.empty() : curves.series.stream();
    return IntStream.concat(
            IntStream.of(numeric()),
            series.flatMapToInt(one -> IntStream.of(one.x(), one.y(), one.sigma())))
        .filter(column -> column >= 0)
        .distinct()
        .toArray();
  }

  /** The role of each column that is read, other than those of the axis. */
  SortedMap<Integer, String> described() {
    SortedMap<Integer, String> roles = new TreeMap<>();
    labels.values().forEach(column -> roles.put(column, "label"));
    id.forEach(column -> roles.put(column, "id"));
    time.forEach(column -> roles.put(column, "time"));
    further.forEach((name, column) -> roles.put(column, name));
    roles.put(sigma, "sigma");
    roles.put(x, "x");
    roles.put(curves == null ? -1 : curves.clock, "x");
    roles.put(curves == null || curves.series.size() == 1 ? y : -1, "y");
    roles.remove(-1);
    return roles;
  }

  /** The columns that nothing reads, other than those that the settings leave out. */
  List<Integer> unused() {
    Set<Integer> used = new HashSet<>(described().keySet());
    IntStream.of(allNumeric()).forEach(used::add);
    return kept.stream().filter(i -> !used.contains(i)).toList();
  }

  /** Those that a model could ask for. In columns, all others name curves. */
  List<String> spareHeadings() {
    return curves != null
        ? List.of(header.get(x))
        : Stream.concat(unused().stream(), time.stream()).map(header::get).toList();
  }

  private void findKeys() {
    if (format.id != null) {
      format.id.forEach(name -> id.add(need(List.of(name), "id")));
    } else {
      addIfFree(id, List.of("id"));
    }
    if (format.time != null) {
      format.time.forEach(name -> time.add(need(List.of(name), "time")));
    } else {
      findTime();
    }
  }

  private void findTime() {
    addIfFree(time, List.of("date"));
    if (time.isEmpty()) {
      addParts(DATE_PART_NAMES);
      if (time.size() < DATE_PARTS) {
        time.clear();
      }
    }
    int dateColumns = time.size();
    addIfFree(time, TIME_NAMES);
    // Beside an id and a date, the hour is as often that of an experiment, and may pass 24.
    if (dateColumns > 0 && time.size() == dateColumns && (dateColumns > 1 || id.isEmpty())) {
      addParts(CLOCK_PART_NAMES);
    }
  }

  /** Adds the parts up to the first that the header lacks. */
  private void addParts(List<List<String>> parts) {
    int before = time.size();
    for (int i = 0; i < parts.size() && time.size() == before + i; i++) {
      addIfFree(time, parts.get(i));
    }
  }

  /** A formula may use a column called time as a number, which is then no date. */
  private void addIfFree(List<Integer> role, List<String> accepted) {
    int column = find(accepted);
    if (column >= 0 && column != x && column != y && !further.containsValue(column)) {
      role.add(column);
    }
  }

  private int[] findAxis(double[] values) {
    int[] found =
        IntStream.range(0, values.length).filter(i -> Double.isFinite(values[i])).toArray();
    try {
      headings.spelt.requireClear();
    } catch (BadCell e) {
      throw new InvalidInputException(source + ": in its header, " + e.getMessage() + ".", e);
    }
    if (found.length < 2 || format.layout == InputFormat.Layout.LONG) {
      throw format.layout == InputFormat.Layout.WIDE
          ? new InvalidInputException(source + ": no columns are headed by numbers." + columns())
          : lacking(format.y, "y");
    }
    if (found.length > Points.MOST) {
      throw new InvalidInputException(source + ": " + Points.limitMessage() + ".");
    }
    return found;
  }

  private int find(List<String> accepted) {
    return names.find(accepted, reserved);
  }

  private int need(List<String> accepted, String key) {
    int column = find(accepted);
    if (column < 0) {
      throw lacking(accepted, key);
    }
    return column;
  }

  private InvalidInputException lacking(List<String> accepted, String key) {
    String wide = key.equals("y") ? ", nor columns headed by numbers as in the wide layout" : "";
    String hint = key.length() == 1 ? "" : Suggestions.hint(accepted.get(0), printableNames());
    return new InvalidInputException(
        "%s: there is no column %s%s.%s%s Name the right one with the setting input.%s."
            .formatted(
                source,
                String.join(" or ", accepted.stream().map(Cells::quoted).toList()),
                wide,
                columns(),
                hint,
                key));
  }

  private List<String> printableNames() {
    return header.stream().filter(name -> name.matches("\\p{L}\\P{Cc}{0,39}")).limit(100).toList();
  }

  private String columns() {
    return " The columns are " + Cells.listed(header) + ".";
  }
}
