package io.reflexfit.table;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import io.reflexfit.search.Outcomes;
import io.reflexfit.search.Schema;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final FitColumns fits;
  private final List<ColumnTable.Column> columns = new ArrayList<>();

  private Tables(TableLayout layout, FitColumns fits) {
    this.layout = layout;
    this.fits = fits;
    texts("id", fits.ids());
    columns.add(new ColumnTable.Moments("time", FitRows.times(fits)));
  }

  static boolean reserves(String name, boolean curves) {
    return Schema.COMMON_COLUMNS.contains(name)
        || name.equals(Schema.SETTINGS_ID)
        || (curves && OF_CURVES.contains(name));
  }

  public static ColumnTable of(String table, TableLayout layout, List<FitRow> rows) {
    return of(table, layout, FitRows.of(layout, rows));
  }

  public static ColumnTable of(String table, TableLayout layout, FitRows all) {
    boolean byChannel = layout.channels() && table.equals(TableLayout.CURVES);
    Tables tables =
        new Tables(layout, byChannel ? channelsOf(all.fits(), layout.schema()) : all.fits());
    int[] rows =
        switch (table) {
          case TableLayout.FITS -> tables.fits(all.settingsIds());
          case TableLayout.PROFILES -> tables.profiles();
          default -> tables.curves();
        };
    for (String label : layout.labels()) {
      tables.texts(layout.columnOf(label), tables.fits.label(label));
    }
    return new ColumnTable(rows, tables.columns);
  }

  private static FitColumns channelsOf(FitColumns fits, Schema schema) {
    return FitColumns.of(schema, each(fits).flatMap(fit -> channelsOf(fit, schema)).toList());
  }

  private static Stream<Fit> each(FitColumns fits) {
    return IntStream.range(0, fits.size()).mapToObj(fits::get);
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

  private int[] fits(String[] settingsIds) {
    Outcomes outcomes = fits.outcomes();
    texts("status", outcomes.statusLabels());
    texts("message", outcomes.messages());
    numbers("rss", false, outcomes.rss());
    numbers("reduced_chi2", false, outcomes.reducedChi2());
    numbers("iterations", true, outcomes.iterations());
    numbers("evaluations", true, outcomes.evaluations());
    numbers("starts", true, outcomes.starts());
    texts("start_origin", outcomes.startOrigins());
    for (int k = 0; k < layout.fitColumns().size(); k++) {
      Schema.Column column = layout.fitColumns().get(k);
      if (!layout.yieldsToLabel(column.name())) {
        numbers(column.name(), column.whole(), fits.numbers()[k]);
      }
    }
    layout.flagsColumn().ifPresent(name -> texts(name, fits.flags()));
    texts(Schema.SETTINGS_ID, settingsIds);
    int[] ones = new int[fits.size()];
    Arrays.fill(ones, 1);
    return ones;
  }

  private int[] profiles() {
    double[] axis = layout.points();
    columns.add(new ColumnTable.Cycle(requireNonNull(layout.axis()).name(), axis));
    List<double[][]> solved = Stream.of(fits.profiles()).filter(p -> p.length > 0).toList();
    ColumnTable.Kind kind =
        layout.singlePrecision() ? ColumnTable.Kind.FLOAT : ColumnTable.Kind.DOUBLE;
    for (int i = 0; i < layout.profileColumns().size(); i++) {
      int index = i;
      double[][] chunks = solved.stream().map(profiles -> profiles[index]).toArray(double[][]::new);
      columns.add(new ColumnTable.Numbers(layout.profileColumns().get(i).name(), kind, chunks));
    }
    return Stream.of(fits.profiles()).mapToInt(own -> own.length == 0 ? 0 : axis.length).toArray();
  }

  private int[] curves() {
    List<Optional<Curve>> curves = each(fits).map(Fit::curve).toList();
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
          curves.stream()
              .map(own -> own.flatMap(curve -> curve.channels().stream().findFirst()).orElse(""))
              .toArray(String[]::new));
    }
    return curves.stream().mapToInt(curve -> curve.map(c -> c.x().length).orElse(0)).toArray();
  }

  private static double[] maskOf(Curve curve) {
    return IntStream.range(0, curve.masked().length)
        .mapToDouble(i -> curve.masked()[i] ? 1 : 0)
        .toArray();
  }

  private void texts(String name, String[] cells) {
    columns.add(new ColumnTable.Texts(name, cells));
  }

  private void numbers(String name, boolean whole, double[] cells) {
    ColumnTable.Kind kind = whole ? ColumnTable.Kind.WHOLE : ColumnTable.Kind.DOUBLE;
    columns.add(new ColumnTable.Numbers(name, kind, new double[][] {cells}));
  }
}
