package io.reflexfit.report;

import io.reflexfit.Internal;
import io.reflexfit.problem.Axis;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Schema.Column;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The part of a model's output that pictures show, which bounds their size for any model. */
@Internal
public final class Shown {
  private static final int MOST_RESULTS = 256;
  private static final int MOST_SERIES = 24;
  private static final int MOST_FUNCTIONS = 3;
  private static final int MOST_MAP_ROWS = 100;
  private static final Settings PLAIN = Settings.parse("labels {}, series = [], continuous = true");
  private static final Map<String, Settings> WORDS_OF_MODEL = new ConcurrentHashMap<>();

  /** The results whose spread is shown. */
  final List<Column> results;

  /** The results that are drawn against time. */
  final List<Column> series;

  final List<Column> functions;
  final Label axisLabel;
  final double[] axis;

  /** The points of the axis that a map by time has rows for. */
  final int[] mapRows;

  /** Whether fits are drawn between their points. A model with functions is too costly for it. */
  final boolean continuous;

  final Schema schema;

  private final Settings settings;
  private final Settings labels;

  /** A built-in model may bring a {@code labels.conf}, with its own words and choice of series. */
  public Shown(Schema schema, Settings settings) {
    this.schema = schema;
    this.settings = settings;
    Settings words = WORDS_OF_MODEL.computeIfAbsent(settings.text("model"), Shown::wordsOf);
    labels = words.section("labels");
    results = schema.results().stream().limit(MOST_RESULTS).toList();
    List<Column> chosen =
        words.texts("series").stream()
            .flatMap(name -> results.stream().filter(column -> column.name().equals(name)))
            .toList();
    series = chosen.isEmpty() ? results.stream().limit(MOST_SERIES).toList() : chosen;
    functions =
        schema.profileColumns().stream()
            .filter(column -> schema.profileIndex(column.name() + "_err") >= 0)
            .limit(MOST_FUNCTIONS)
            .toList();
    continuous = functions.isEmpty() && words.flag("continuous");
    axisLabel = schema.axis().map(a -> label(a.name(), a.unit())).orElse(Label.of("", ""));
    axis = schema.axis().map(Axis::points).orElse(new double[0]);
    mapRows = everyNth(axis.length, MOST_MAP_ROWS);
  }

  private static Settings wordsOf(String model) {
    String file = "/io/reflexfit/models/" + model + "/labels.conf";
    return Shown.class.getResource(file) == null
        ? PLAIN
        : Settings.resource(Shown.class, file).over(PLAIN);
  }

  Label label(Column column) {
    return label(column.name(), column.unit());
  }

  /** For {@code x} or {@code y}, under the name that the input gives it. */
  Label inputLabel(String role) {
    String key = "input." + role;
    return labelOfInput(settings.has(key) ? settings.texts(key).get(0) : role);
  }

  /** For a column of the input. Its unit, if it has one, is in its name. */
  Label labelOfInput(String name) {
    return label(name, "");
  }

  private Label label(String name, String unit) {
    String key = Settings.key(name);
    return labels.has(key)
        ? new Label(labels.texts(key).get(0), labels.texts(key).get(1))
        : Label.of(name, unit);
  }

  static int[] everyNth(int size, int most) {
    int stride = Math.max(1, (size + most - 1) / most);
    return IntStream.iterate(0, i -> i < size, i -> i + stride).toArray();
  }

  /** Each column's value, followed by its error. */
  double[] valuesAndErrors(Fit fit, List<Column> columns) {
    double[] values = new double[2 * columns.size()];
    for (int i = 0; i < columns.size(); i++) {
      int index = schema.fitIndex(columns.get(i).name());
      values[2 * i] = fit.numbers()[index];
      values[2 * i + 1] = fit.numbers()[index + 1];
    }
    return values;
  }

  /** A function's column with this suffix, at some points; NaN where the model has none. */
  double[] profile(Fit fit, Column function, String suffix, int[] points) {
    int index = schema.profileIndex(function.name() + suffix);
    return IntStream.of(points)
        .mapToDouble(i -> index < 0 ? Double.NaN : fit.profiles()[index][i])
        .toArray();
  }
}
