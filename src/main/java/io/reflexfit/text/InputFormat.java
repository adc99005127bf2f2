package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.ComplexData;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.NamesColumns;
import io.reflexfit.settings.Settings;
import io.reflexfit.settings.Suggestions;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Separator;
import io.reflexfit.text.time.DateOrder;
import io.reflexfit.text.time.NumericTime;
import io.reflexfit.text.time.Stamp;
import io.reflexfit.text.time.TimeReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code input} settings, joined with the columns that a model asks for. Immutable. */
@Internal
public final class InputFormat {
  enum Layout {
    AUTO,
    WIDE,
    LONG,
    COLUMNS,
    PAIRS
  }

  // For id, time and sigma, null means "the usual name, if the input has it".
  final @Nullable List<String> id;
  final @Nullable List<String> time;
  final @Nullable List<String> sigma;

  /** The column that tells an observation's channels apart. It is read as a label is. */
  final @Nullable String channel;

  final List<String> x;
  final List<String> y;

  /** The model's columns other than x, each with the names that the input may give it. */
  final Map<String, List<String>> further = new LinkedHashMap<>();

  final Set<String> required = new LinkedHashSet<>();

  /** Whether x is read from the input. If not, the model's first column stands in for it. */
  final boolean readsX;

  final boolean splitsRepeats;
  final Layout layout;
  final List<String> header;
  final List<Separator> separators;
  final @Nullable Numbers numbers;
  final @Nullable Charset charset;
  final TimeReader times;
  final @Nullable String sheet;
  final boolean isForSheets;

  /** The seconds that the last number of an x such as {@code 5:30} counts; 0 if it is not set. */
  final int shortElapsedStep;

  private final Settings input;
  private final List<String> starts;
  private final List<String> optional;
  private final List<String> ignored;
  private final boolean filesApart;
  private final List<String> columns;
  private final @Nullable NamesColumns author;
  private final List<String> labels;
  private final double[] missing;
  private final double highestMissing;

  private InputFormat(
      Settings input,
      List<String> columns,
      List<String> starts,
      List<String> optional,
      @Nullable NamesColumns author,
      boolean sheets) {
    this.input = input;
    isForSheets = sheets;
    this.starts = starts;
    this.optional = optional;
    this.columns = columns;
    this.author = author;
    String parts = input.has("channel") ? input.text("channel") : null;
    channel = parts;
    Predicate<String> isOwn = name -> !name.equalsIgnoreCase(parts);
    id = input.has("id") ? input.texts("id").stream().filter(isOwn).toList() : null;
    time = input.has("time") ? input.texts("time") : null;
    input.require(time == null || time.size() <= 6, "time", "a list of at most six columns");
    sigma = input.has("sigma") ? input.texts("sigma") : null;
    x = input.texts("x");
    y = input.texts("y");
    input.require(!x.isEmpty(), "x", "a column's name");
    input.require(!y.isEmpty(), "y", "a column's name");
    required.addAll(columns);
    required.addAll(starts);
    List<String> used = Stream.concat(required.stream(), optional.stream()).toList();
    used.stream().filter(n -> !n.equals("x")).forEach(name -> further.put(name, List.of(name)));
    readsX = used.contains("x") || columns.isEmpty();
    if (further.containsKey(ComplexData.IMAGINARY)) {
      input.require(!input.texts("y-imaginary").isEmpty(), "y-imaginary", "a column's name");
      further.put(ComplexData.IMAGINARY, input.texts("y-imaginary"));
    }
    rename(input.section("columns"));
    labels =
        Stream.concat(id == null ? Stream.empty() : id.stream(), input.texts("labels").stream())
            .filter(name -> !name.equalsIgnoreCase("id") && !name.equalsIgnoreCase("time"))
            .filter(isOwn)
            .distinct()
            .toList();
    missing = withSinglePrecision(input.numbers("missing"));
    highestMissing = DoubleStream.of(missing).max().orElse(Double.NEGATIVE_INFINITY);
    splitsRepeats = input.choice("repeated-x", List.of("keep", "split")).equals("split");
    layout = choice(input, "layout", Layout.values());
    header = input.texts("header");
    ignored = input.texts("ignore");
    filesApart = input.flag("files-apart");
    sheet = input.has("sheet") ? input.text("sheet") : null;
    shortElapsedStep =
        switch (input.choice("elapsed", List.of("auto", "hours-minutes", "minutes-seconds"))) {
          case "hours-minutes" -> 60;
          case "minutes-seconds" -> 1;
          default -> 0;
        };
    String separator =
        input.choice("separator", List.of("auto", "comma", "semicolon", "tab", "pipe", "spaces"));
    separators =
        sheets
            ? List.of(Separator.TAB)
            : Arrays.stream(Separator.values())
                .filter(
                    candidate -> separator.equals("auto") || separator.equals(candidate.label()))
                .toList();
    numbers =
        switch (input.choice("decimal", List.of("auto", "point", "comma"))) {
          case "point" -> Numbers.POINT;
          // A sheet's own numbers always have a point. The setting is for those stored as text.
          case "comma" -> sheets ? Numbers.EITHER : Numbers.COMMA;
          default -> sheets ? Numbers.UNKNOWN : null;
        };
    charset = sheets ? StandardCharsets.UTF_8 : charset(input);
    times =
        new TimeReader(
            choice(input, "date-order", DateOrder.values()),
            choice(input, "numeric-time", NumericTime.values()),
            zone(input),
            date(input),
            null);
  }

  /** Throws {@link InvalidInputException} for a bad value under {@code input}. */
  public static InputFormat of(Settings resolved, Model model) {
    return new InputFormat(
        resolved.section("input"),
        model.columns(),
        model.parameters().stream().flatMap(p -> p.startColumn().stream()).toList(),
        model.optionalColumns(),
        model instanceof NamesColumns author ? author : null,
        false);
  }

  /** The format for a model that reads these columns. */
  public static InputFormat of(Settings resolved, List<String> columns) {
    return new InputFormat(resolved.section("input"), columns, List.of(), List.of(), null, false);
  }

  /** The format for the text that {@link SheetText} makes. */
  InputFormat forSheets() {
    return new InputFormat(input, columns, starts, optional, author, true);
  }

  boolean isAuto() {
    return layout == Layout.AUTO;
  }

  public boolean asksForColumns() {
    return layout == Layout.COLUMNS || layout == Layout.PAIRS;
  }

  /** Whether nothing in the settings says that a row is a point or a curve. */
  public boolean allowsColumns() {
    return asksForColumns()
        || (isAuto()
            && y.contains("y")
            && (id == null || id.isEmpty())
            && (time == null || time.isEmpty())
            && labels.isEmpty()
            && channel == null);
  }

  /** A model that has its own name for y does not take any table of numbers for its input. */
  public boolean guessesColumns() {
    return y.get(0).equals("y");
  }

  /** Whether an x in the input is read. A model in Java may use it without saying so. */
  boolean takesX() {
    return readsX || author == null;
  }

  /** Whether x may be found by its place. One that the user has named must be there. */
  boolean guessesX() {
    return !readsX || x.contains("x");
  }

  boolean placesX() {
    return asksForColumns() || !ignored.isEmpty();
  }

  /** The model's name for what runs along a curve. */
  String axisName() {
    return readsX ? "x" : columns.get(0);
  }

  public boolean namesX(String heading) {
    return !new Names("", List.of(heading)).all(further.getOrDefault(axisName(), x)).isEmpty();
  }

  /** A column without a heading is ignored by its number. */
  List<Integer> columnsNotIgnored(List<String> names) {
    Set<Integer> left =
        ignored.isEmpty() ? Set.of() : Set.copyOf(new Names("", names).all(ignored));
    return IntStream.range(0, names.size())
        .filter(i -> !left.contains(i))
        .filter(i -> !names.get(i).isEmpty() || !ignored.contains(String.valueOf(i + 1)))
        .boxed()
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The columns that are not ignored, with the one that is named as x in front. */
  List<Integer> xFirst(List<String> names) {
    List<Integer> order = columnsNotIgnored(names);
    if (layout != Layout.PAIRS) {
      order.stream()
          .filter(column -> namesX(names.get(column)))
          .findFirst()
          .ifPresent(x -> Collections.rotate(order.subList(0, order.indexOf(x) + 1), 1));
    }
    return order;
  }

  /** An id as the output has it. */
  String idIn(String source, String id) {
    return filesApart ? source + "/" + id : id;
  }

  /** The columns of text that the output keeps: the keys of each observation's labels. */
  public List<String> labels() {
    return labels;
  }

  /** The columns of numbers that an input must have, each by the first name that it may take. */
  public List<String> neededColumns() {
    return Stream.of(
            Stream.of(x).filter(names -> takesX()),
            Stream.of(y),
            Stream.ofNullable(sigma),
            required.stream().filter(further::containsKey).map(further::get))
        .flatMap(roles -> roles)
        .flatMap(names -> names.stream().limit(1))
        .toList();
  }

  public Optional<String> channel() {
    return Optional.ofNullable(channel);
  }

  /** The model's own account of a column that the input lacks, if its settings name the column. */
  @Nullable InvalidInputException explainMissing(String name, List<String> present) {
    return author != null && columns.contains(name) && List.of(name).equals(further.get(name))
        ? author.missingColumn(name, present)
        : null;
  }

  /** A column of single precision holds -999.9 as -999.9000244140625. */
  private static double[] withSinglePrecision(double[] fills) {
    DoubleStream rounded =
        Arrays.stream(fills).map(fill -> (float) fill).filter(f -> f != 0 && Double.isFinite(f));
    return DoubleStream.concat(Arrays.stream(fills), rounded).distinct().toArray();
  }

  /** NaN in place of a number that the settings call missing. */
  double unlessMissing(double value) {
    if (value > highestMissing) {
      return value;
    }
    for (double fill : missing) {
      if (value == fill) {
        return Double.NaN;
      }
    }
    return value;
  }

  private void rename(Settings aliases) {
    for (String name : aliases.names()) {
      if (!further.containsKey(name)) {
        throw new InvalidInputException(
            "Setting 'input.columns.%s' names no further column of the model.%s"
                .formatted(name, Suggestions.hint(name, further.keySet())));
      }
      List<String> accepted = aliases.texts(Settings.key(name));
      aliases.require(!accepted.isEmpty(), Settings.key(name), "a column's name");
      further.put(name, accepted);
    }
  }

  private static <E extends Enum<E>> E choice(Settings input, String key, E[] options) {
    List<String> names =
        Arrays.stream(options)
            .map(option -> option.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    return options[names.indexOf(input.choice(key, names))];
  }

  private static @Nullable Charset charset(Settings input) {
    String name = input.text("encoding");
    if (name.equals("auto")) {
      return null;
    }
    input.require(
        name.matches("\\p{Alnum}[-+.:\\w]*") && Charset.isSupported(name),
        "encoding",
        "auto, or a character set such as windows-1251");
    return Charset.forName(name);
  }

  private static ZoneId zone(Settings input) {
    try {
      return ZoneId.of(input.text("time-zone"));
    } catch (DateTimeException e) {
      input.require(false, "time-zone", "a zone such as \"+08:00\" or \"Asia/Irkutsk\"");
      return ZoneOffset.UTC;
    }
  }

  private static @Nullable LocalDate date(Settings input) {
    if (!input.has("date")) {
      return null;
    }
    Stamp stamp = Stamp.parse(input.text("date"), DateOrder.AUTO);
    LocalDate date = stamp == null || stamp.isAmbiguous() ? null : stamp.dayFirst();
    input.require(date != null, "date", "a date such as 2015-04-03");
    return date;
  }
}
