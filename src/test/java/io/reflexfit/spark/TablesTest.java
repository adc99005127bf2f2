package io.reflexfit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.input.Period;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.RunSummary;
import io.reflexfit.run.Runs;
import io.reflexfit.run.staging.Input;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.ColumnTable;
import io.reflexfit.table.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark's own readers are the judge of the files. */
class TablesTest {
  @TempDir Path work;

  @ParameterizedTest
  @EnumSource
  void sparkReadsBackEveryCellOfRandomTables(TableFormat format) {
    Random random = new Random(5);
    for (int fits : new int[] {1, 700}) {
      int[] rowsOfFit =
          IntStream.range(0, fits).map(i -> i == 0 ? 3 : 3 * random.nextInt(2)).toArray();
      String[] texts =
          IntStream.range(0, fits)
              .mapToObj(i -> "é,\"\n" + random.nextInt(5000))
              .toArray(String[]::new);
      long[] times =
          IntStream.range(0, fits)
              .mapToLong(i -> i % 7 == 3 ? Period.UNTIMED : random.nextLong(1L << 50))
              .toArray();
      double[][] numbers =
          Arrays.stream(rowsOfFit)
              .mapToObj(
                  rows ->
                      random
                          .doubles(rows)
                          .map(v -> v < 0.3 ? Double.NaN : 1e5 * (v - 0.6))
                          .toArray())
              .toArray(double[][]::new);
      List<ColumnTable.Column> columns = new ArrayList<>();
      columns.addAll(
          List.of(
              new ColumnTable.Texts("text", texts),
              new ColumnTable.Moments("time", times),
              new ColumnTable.Cycle("axis", new double[] {0.5, 1, 2})));
      Arrays.stream(ColumnTable.Kind.values())
          .forEach(kind -> columns.add(new ColumnTable.Numbers("as_" + kind, kind, numbers)));
      ColumnTable table = new ColumnTable(rowsOfFit, columns);
      Folder folder = Folder.at(work.resolve("[a]").toString(), new Configuration());
      format.write(table, folder, "part" + fits);

      List<List<Object>> expected = new ArrayList<>();
      for (int fit = 0; fit < fits; fit++) {
        for (int row = 0; row < rowsOfFit[fit]; row++) {
          Double v = Double.isNaN(numbers[fit][row]) ? null : (Double) numbers[fit][row];
          expected.add(
              Arrays.asList(
                  texts[fit],
                  times[fit] == Period.UNTIMED ? null : times[fit],
                  Math.scalb(0.5, row),
                  v,
                  v == null ? null : v.floatValue(),
                  v == null ? null : v.longValue()));
        }
      }
      Dataset<Row> read =
          TableFrames.read(
              SharedSpark.session().read(),
              format,
              table,
              List.of(folder.path(format.fileOf("part" + fits))));
      assertThat(
              read.withColumn("time", org.apache.spark.sql.functions.expr("unix_micros(time)"))
                  .collectAsList())
          .extracting(row -> IntStream.range(0, row.size()).mapToObj(row::get).toList())
          .containsExactlyElementsOf(expected);
      assertThat(read.where("as_DOUBLE is null").count())
          .isEqualTo(expected.stream().filter(row -> row.get(3) == null).count());
    }
  }

  /** Spark skips a file by its statistics and its dictionaries, so wrong ones would lose rows. */
  @ParameterizedTest
  @ValueSource(ints = {299, 300, 1001})
  void sparkFindsEveryRowAmongSmallCountsAndDistinctTexts(int size) {
    Random random = new Random(size);
    double[] counts = random.ints(size, 3, 256).asDoubleStream().toArray();
    double[] same = new double[size];
    Arrays.fill(same, 12);
    String[] starts = {"", "a", "é", "\uffee", "😀"};
    String[] ids = new String[size];
    Arrays.setAll(ids, i -> starts[random.nextInt(starts.length)] + i);
    ColumnTable table =
        new ColumnTable(
            IntStream.range(0, size).map(i -> 1).toArray(),
            List.of(
                new ColumnTable.Texts("id", ids),
                new ColumnTable.Numbers("n", ColumnTable.Kind.WHOLE, new double[][] {counts}),
                new ColumnTable.Numbers("same", ColumnTable.Kind.DOUBLE, new double[][] {same})));
    Folder folder = Folder.at(work.toString(), new Configuration());
    TableFormat.PARQUET.write(table, folder, "part");

    Dataset<Row> read = SharedSpark.session().read().parquet(work.toString());

    assertThat(read.where("same = 12").collectAsList())
        .extracting(row -> row.getString(0) + " " + row.getLong(1))
        .containsExactlyElementsOf(
            IntStream.range(0, size).mapToObj(i -> ids[i] + " " + (long) counts[i]).toList());
    Row ends = read.selectExpr("min(id)", "max(id)", "max(n)").first();
    for (int end = 0; end < 2; end++) {
      assertThat(read.where(read.col("id").equalTo(ends.getString(end))).count()).isOne();
    }
    assertThat(read.where(read.col("n").equalTo(ends.getLong(2))).count()).isPositive();
  }

  @Test
  void textsCannotBecomeFormulasInCsv() throws IOException {
    Path input = Runs.save(work.resolve("in.csv"), "id,status,x,y", Runs.line("=1+1,@SUM(A1)", 2));
    Runs.job(work.resolve("run"))
        .format(TableFormat.CSV)
        .fit(Runs.LINE.with("input.labels", List.of("status")), Input.path(input.toString()));
    List<String> lines =
        Files.readAllLines(
            work.resolve("run/fits").resolve(Runs.files(work.resolve("run/fits")).get(0)));
    assertThat(lines.get(0))
        .isEqualTo(
            "id,time,status,message,rss,reduced_chi2,iterations,evaluations,starts,start_origin,a,a_err,fit_points,fit_dof,fit_r2,fit_aic,fit_flags,settings_id,label_status");
    assertThat(lines.get(1)).startsWith("'=1+1,").endsWith(",'@SUM(A1)");
    assertThat(Runs.fits(work.resolve("run")).get(0).labels()).containsEntry("status", "@SUM(A1)");
  }

  @Test
  void idsStayDistinctInCsvAndComeBackUnchanged() {
    List<String> ids = List.of("=1+1", "'=1+1", "-ctl", "'a", "-5", "'-5");
    List<String> rows = ids.stream().flatMap(id -> Runs.line(id, 2).stream()).toList();
    Path input = Runs.save(work.resolve("in.csv"), "id,x,y", rows);
    Path run = work.resolve("run");
    Runs.job(run).format(TableFormat.CSV).fit(Runs.LINE, Input.path(input.toString()));
    assertThat(FitResult.open(SharedSpark.session(), run.toString()).fits().collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrderElementsOf(ids);
  }

  @Test
  void flagsAreWrittenAndCountedAndAUsersColumnKeepsItsName() throws IOException {
    Path input =
        Runs.save(
            work.resolve("in.csv"),
            "id,fit_r2,x,y",
            List.of("a,mine,1,2", "a,mine,2,4.1", "a,mine,3,6"));
    Path run = work.resolve("run");

    RunSummary summary =
        Runs.job(run)
            .fit(
                Runs.LINE
                    .with("formula.parameters.a.max", 1.9)
                    .with("input.labels", List.of("fit_r2")),
                Input.path(input.toString()));

    Row row = Runs.folder(run, "fits").first();
    assertThat(row.<String>getAs("fit_r2")).isEqualTo("mine");
    assertThat(row.<String>getAs("fit_flags")).contains("at_bound:a");
    assertThat(summary.flags()).containsEntry("at_bound:a", 1L);
    assertThat(
            Mapper.JSON
                .readTree(run.resolve("summary.json").toFile())
                .at("/flags/at_bound:a")
                .asInt())
        .isOne();
    assertThat(run.resolve("report.html")).content().contains("at_bound:a");
  }

  @Test
  void curvesAreAThirdTableAndOneFitCanBeReadWithItsCurve() {
    List<String> rows = new ArrayList<>(Beacon.rows(IntStream.range(0, 7)));
    rows.add(Beacon.time(7) + ",0,1,-1");
    Path input = Beacon.save(work.resolve("in.csv"), rows);
    Runs.fit(
        Beacon.SETTINGS.with("output.curves", true).with("output.single-precision", true),
        input,
        work.resolve("run"));
    FitResult result = FitResult.open(SharedSpark.session(), work.resolve("run").toString());
    FinishedRun run = result.run();
    assertThat(run.summary().statuses())
        .containsEntry(Status.OK, 7L)
        .containsEntry(Status.INVALID, 1L);
    assertThat(result.curves().where("abs(y - fitted - 0.05 * residual) < 1e-9").count())
        .isEqualTo(7 * Beacon.POINTS);
    assertThat(result.profiles().where("abs(background - 1 - s) < 0.1").count()).isEqualTo(7 * 3);
    assertThat(run.fit(Beacon.time(6).toString()).flatMap(Fit::curve).orElseThrow().y())
        .hasSize(Beacon.POINTS);
    assertThat(run.fit("nobody")).isEmpty();
  }
}
