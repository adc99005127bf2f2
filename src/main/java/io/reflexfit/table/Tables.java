package io.reflexfit.table;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays fits out as the rows of {@code fits}, {@code profiles} and {@code curves}. */
@Internal
public final class Tables {
  static final String CHANNEL = "channel";

  private static final List<String> OF_CURVES = List.of("x", "y", "fitted", "residual", "masked");

  private final TableLayout layout;
  private final List<Fit> fits;
  private final List<ColumnTable.Column> columns = new ArrayList<>();

  private Tables(TableLayout layout, List<Fit> fits) {
    this.layout = layout;
    this.fits = fits;
    texts("id", Fit::id);
    columns.add(
        new ColumnTable.Moments(
            "time", fits.stream().mapToLong(f -> Period.timeOf(f.observation())).toArray()));
  }

  static boolean reserves(String name, boolean curves) {
    return Schema.COMMON_COLUMNS.contains(name)
        || name.equals(Schema.SETTINGS_ID)
        || (curves && OF_CURVES.contains(name));
  }

  public static ColumnTable of(String table, TableLayout layout, List<FitRow> fits) {
    boolean byChannel = layout.channels() && table.equals(TableLayout.CURVES);
    Schema schema = layout.schema();
    Stream<Fit> all = fits.stream().map(FitRow::fit);
    Tables tables =
        new Tables(
            layout, (byChannel ? all.flatMap(fit -> channelsOf(fit, schema)) : all).toList());
    int[] rows =
        switch (table) {
          case TableLayout.FITS -> tables.fits(fits);
          case TableLayout.PROFILES -> tables.profiles();
          default -> tables.curves();
        };
    for (String label : layout.labels()) {
      tables.texts(layout.columnOf(label), fit -> fit.labels().getOrDefault(label, ""));
    }
    return new ColumnTable(rows, tables.columns);
  }

  /** The fit once for each channel, with that channel's stretch of the curve. */
  private static Stream<Fit> channelsOf(Fit fit, Schema schema) {
    return fit.curve().stream()
        .flatMap(Curve::byChannel)
        .map(
            part ->
                new Fit(
                    fit.observation(),
                    schema,
                    fit.outcome(),
                    fit.numbers(),
                    fit.profiles(),
                    () -> Optional.of(part)));
  }

  /** In one pass over the fits, which lie far apart in the heap. */
  private int[] fits(List<FitRow> rows) {
    int size = rows.size();
    String[] statuses = texts("status", size);
    String[] messages = texts("message", size);
    double[] rss = numbers("rss", false, size);
    double[] reducedChi2 = numbers("reduced_chi2", false, size);
    double[] iterations = numbers("iterations", true, size);
    double[] evaluations = numbers("evaluations", true, size);
    double[] starts = numbers("starts", true, size);
    String[] origins = texts("start_origin", size);
    double[][] own = new double[layout.fitColumns().size()][];
    for (int k = 0; k < own.length; k++) {
      Schema.Column column = layout.fitColumns().get(k);
      own[k] =
          layout.yieldsToLabel(column.name())
              ? new double[size]
              : numbers(column.name(), column.whole(), size);
    }
    String[] flags = layout.flagsColumn().map(name -> texts(name, size)).orElse(new String[size]);
    String[] settingsIds = texts(Schema.SETTINGS_ID, size);
    int[] ones = new int[size];
    for (int i = 0; i < size; i++) {
      Fit fit = fits.get(i);
      statuses[i] = fit.status().label();
      messages[i] = fit.message();
      rss[i] = fit.rss();
      reducedChi2[i] = fit.reducedChi2();
      iterations[i] = fit.iterations();
      evaluations[i] = (double) fit.evaluations();
      starts[i] = fit.starts();
      origins[i] = fit.startOrigin();
      for (int k = 0; k < own.length; k++) {
        own[k][i] = fit.numbers()[k];
      }
      flags[i] = fit.flags().isEmpty() ? "" : String.join(" ", fit.flags());
      settingsIds[i] = rows.get(i).settingsId();
      ones[i] = 1;
    }
    return ones;
  }

  private int[] profiles() {
    double[] axis = layout.points();
    columns.add(new ColumnTable.Cycle(requireNonNull(layout.axis()).name(), axis));
    List<double[][]> solved = fits.stream().map(Fit::profiles).filter(p -> p.length > 0).toList();
    ColumnTable.Kind kind =
        layout.singlePrecision() ? ColumnTable.Kind.FLOAT : ColumnTable.Kind.DOUBLE;
    for (int i = 0; i < layout.profileColumns().size(); i++) {
      int index = i;
      double[][] chunks = solved.stream().map(profiles -> profiles[index]).toArray(double[][]::new);
      columns.add(new ColumnTable.Numbers(layout.profileColumns().get(i).name(), kind, chunks));
    }
    return fits.stream().mapToInt(fit -> fit.profiles().length == 0 ? 0 : axis.length).toArray();
  }

  private int[] curves() {
    List<Optional<Curve>> curves = fits.stream().map(Fit::curve).toList();
    List<Function<Curve, double[]>> parts =
        List.of(Curve::x, Curve::y, Curve::fitted, Curve::residual, Tables::maskOf);
    for (int i = 0; i < parts.size(); i++) {
      double[][] chunks =
          curves.stream().flatMap(Optional::stream).map(parts.get(i)).toArray(double[][]::new);
      ColumnTable.Kind kind =
          i == parts.size() - 1 ? ColumnTable.Kind.WHOLE : ColumnTable.Kind.DOUBLE;
      columns.add(new ColumnTable.Numbers(OF_CURVES.get(i), kind, chunks));
    }
    if (layout.channels()) {
      texts(
          CHANNEL,
          fit -> fit.curve().flatMap(curve -> curve.channels().stream().findFirst()).orElse(""));
    }
    return curves.stream().mapToInt(curve -> curve.map(c -> c.x().length).orElse(0)).toArray();
  }

  private static double[] maskOf(Curve curve) {
    return IntStream.range(0, curve.masked().length)
        .mapToDouble(i -> curve.masked()[i] ? 1 : 0)
        .toArray();
  }

  private void texts(String name, Function<Fit, String> value) {
    columns.add(new ColumnTable.Texts(name, fits.stream().map(value).toArray(String[]::new)));
  }

  /** Adds a column, and returns its cells to be filled. */
  private String[] texts(String name, int size) {
    String[] cells = new String[size];
    columns.add(new ColumnTable.Texts(name, cells));
    return cells;
  }

  private double[] numbers(String name, boolean whole, int size) {
    double[][] chunks = {new double[size]};
    columns.add(
        new ColumnTable.Numbers(
            name, whole ? ColumnTable.Kind.WHOLE : ColumnTable.Kind.DOUBLE, chunks));
    return chunks[0];
  }
}
