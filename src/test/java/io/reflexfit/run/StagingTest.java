package io.reflexfit.run;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.input.InputFile;
import io.reflexfit.input.InputListing;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Segment;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.spark.Beacon;
import io.reflexfit.spark.FrameRows;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.storage.Checksums;
import io.reflexfit.storage.Mapper;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagingTest {
  @TempDir Path work;

  @Test
  void answersDependOnTheDataAloneNotOnFilesOrPartitions() {
    List<String> rows = Beacon.rows(IntStream.range(0, 37));
    Path sorted = Beacon.save(work.resolve("sorted.csv"), rows);
    Runs.fit(Beacon.SETTINGS, sorted, work.resolve("a"));
    List<String> shuffled = new ArrayList<>(rows);
    Collections.shuffle(shuffled, new Random(1));
    Beacon.save(work.resolve("in/z.csv"), shuffled.subList(0, 100));
    Beacon.save(work.resolve("in/deep/a 12:00.csv"), shuffled.subList(100, rows.size()));
    Runs.fit(Beacon.SETTINGS, work.resolve("in"), work.resolve("b"));
    Dataset<Row> frame = csv(sorted).repartition(5);
    Runs.job(work.resolve("c")).fit(Beacon.SETTINGS, FrameRows.input("frame", () -> frame));
    frame.write().parquet(work.resolve("parquet").toString());
    Runs.fit(Beacon.SETTINGS, work.resolve("parquet"), work.resolve("d"));

    Map<String, String> expected = Runs.rows(work.resolve("a"));
    assertThat(expected.keySet())
        .containsExactlyElementsOf(
            IntStream.range(0, 37).mapToObj(i -> Beacon.time(i).toString()).toList());
    for (String run : List.of("b", "c", "d")) {
      assertThat(Runs.rows(work.resolve(run))).as(run).containsExactlyEntriesOf(expected);
    }
    assertThat(Runs.fits(work.resolve("a")))
        .allSatisfy(fit -> assertThat(fit.value("gain")).isCloseTo(2, within(0.1)));
  }

  @Test
  void latePointsJoinCurvesThatWereStagedAsTheyCameInOrder() {
    List<String> rows = new ArrayList<>();
    IntStream.range(0, 2500).forEach(id -> rows.addAll(Runs.line(String.valueOf(id), id)));
    List<Integer> late = List.of(3, 999, 1000, 2499);
    Runs.save(work.resolve("in/1.csv"), "id,x,y", rows);
    Runs.save(
        work.resolve("in/2.csv"), "id,x,y", late.stream().map(id -> id + ",3," + 3 * id).toList());

    Runs.onThreads(work.resolve("run")).fit(Runs.LINE, Input.path(work.resolve("in").toString()));

    assertThat(Runs.fits(work.resolve("run")))
        .extracting(
            fit ->
                fit.id() + " " + Math.round(fit.value("a")) + " " + (int) fit.value("fit_points"))
        .containsExactlyElementsOf(
            IntStream.range(0, 2500)
                .mapToObj(i -> i + " " + i + " " + (late.contains(i) ? 3 : 2))
                .toList());
  }

  @Test
  void disorderTooLargeForOneTaskIsSortedByRanges() {
    // About 22 MB, in three partitions that each span all the ids.
    Dataset<Row> frame =
        SharedSpark.session()
            .range(0, 2700, 1, 3)
            .selectExpr("id * 7 % 2700 id", "sequence(1, 1000) x")
            .selectExpr("id", "x", "transform(x, v -> v * id) y");
    Runs.job(work.resolve("run"))
        .fit(
            Runs.LINE.with("batch-size", 500).with("memory.enabled", false),
            FrameRows.input("frame", () -> frame));
    assertThat(Runs.fits(work.resolve("run")))
        .extracting(fit -> fit.id() + " " + Math.round(fit.value("a")))
        .containsExactlyElementsOf(IntStream.range(0, 2700).mapToObj(i -> i + " " + i).toList());
  }

  @Test
  void splitsOfAParquetFileShareItsRowsOutAndGiveItsChecksumInOneReading() throws IOException {
    SharedSpark.session()
        .range(0, 9000, 1, 1)
        .selectExpr("id", "rand(1) unused", "array(1, 2) x", "array(rand(2), rand(3)) y")
        .write()
        .option("parquet.block.size", 50_000)
        .parquet(work.resolve("in").toString());
    InputFile file =
        InputListing.list("faulty:" + work.resolve("in"), FaultyFileSystem.hadoop(), Set.of())
            .get(0);
    InputFormat format = InputFormat.of(Engine.resolve(Runs.LINE), List.of("x"));
    List<String> ids = new ArrayList<>();
    long checksum = 0;
    FaultyFileSystem.bytesRead();

    for (int third = 0; third < 3; third++) {
      int before = ids.size();
      InputFile.Receipt receipt =
          file.read(
              format,
              ObservationSink.of(read -> ids.add(read.id())),
              third * file.length() / 3,
              (third + 1) * file.length() / 3);
      checksum = Checksums.joined(checksum, receipt.checksum(), receipt.bytes());
      assertThat(ids).hasSizeGreaterThan(before);
    }

    assertThat(FaultyFileSystem.bytesRead()).isBetween(file.length(), file.length() * 11 / 10);
    assertThat(ids).isEqualTo(LongStream.range(0, 9000).mapToObj(Long::toString).toList());
    CRC32C whole = new CRC32C();
    try (InputStream in = file.open()) {
      whole.update(in.readAllBytes());
    }
    assertThat(checksum).isEqualTo(whole.getValue());
  }

  @Test
  void longCurvesMakeShorterBatches() {
    // A batch has room for a million points.
    Dataset<Row> frame =
        SharedSpark.session()
            .range(0, 5, 1, 1)
            .selectExpr("id", "sequence(1, 500000) x")
            .selectExpr("*", "x y");

    Runs.job(work.resolve("run"))
        .fit(Runs.LINE.with("batch-size", 2000), FrameRows.input("frame", () -> frame));

    assertThat(Manifest.latestIn(Runs.folderAt(work.resolve("run"))).orElseThrow().segments)
        .extracting(Segment::count)
        .containsExactly(2, 2, 1);
  }

  @Test
  void batchEdgesLeaveNoSeam() {
    Path input = Beacon.save(work.resolve("in.csv"), Beacon.rows(IntStream.range(0, 20)));
    Runs.fit(Beacon.SETTINGS.with("batch-size", 2), input, work.resolve("cut"));
    Runs.fit(Beacon.SETTINGS.with("batch-size", 100), input, work.resolve("whole"));
    List<Fit> cut = Runs.fits(work.resolve("cut"));
    List<Fit> whole = Runs.fits(work.resolve("whole"));
    for (int i = 0; i < 20; i++) {
      assertThat(cut.get(i).numbers()).containsExactly(whole.get(i).numbers(), within(1e-6));
    }
  }

  @Test
  void repeatedIdsKeepEveryRowUnderIdsThatIgnoreTheFilesOrder() {
    for (String run : List.of("ab", "ba")) {
      Path in = work.resolve("in-" + run);
      Runs.save(
          in.resolve(run.charAt(0) + ".csv"), "id,1,2,3", List.of("p,1,2,3", "p#repeat2,7,14,21"));
      Runs.save(in.resolve(run.charAt(1) + ".csv"), "id,1,2,3", List.of("p,2,4,6", "p,2,4,6"));
      Runs.fit(Runs.LINE, in, work.resolve(run));
    }
    Map<String, Long> slopes = Runs.slopes(work.resolve("ab"));
    assertThat(slopes)
        .containsOnlyKeys("p", "p#repeat2", "p#repeat3", "p#repeat4")
        .containsEntry("p#repeat2", 7L);
    assertThat(slopes.values()).containsExactlyInAnyOrder(1L, 2L, 2L, 7L);
    assertThat(Runs.slopes(work.resolve("ba"))).isEqualTo(slopes);
  }

  @Test
  void wellsOfTwoPlatesStayApartAndTheRunSaysHowToNameThem() {
    Path in = work.resolve("in");
    Runs.save(in.resolve("p.csv"), "x,A1,A2", List.of("1,1,2", "2,2,4", "3,3,6"));
    Runs.save(in.resolve("q.csv"), "x,A1,A2", List.of("1,3,4", "2,6,8", "3,9,12"));
    RunSummary summary =
        Runs.onThreads(work.resolve("run")).fit(Runs.LINE, Input.path(in.toString()));
    assertThat(summary.warnings())
        .hasSize(2)
        .allMatch(doubt -> doubt.contains("input.files-apart"));
    assertThat(Runs.slopes(work.resolve("run")).values()).containsExactlyInAnyOrder(1L, 2L, 3L, 4L);
  }

  @Test
  void idsWithTimesOfTheirOwnAreDistinctAndOrderedByTime() {
    Path in = work.resolve("in");
    Runs.save(
        in.resolve("1.csv"),
        "id,time,1,2,3",
        List.of(
            "a,2020-01-03T00:00:00Z,3,6,9",
            "b,2020-01-02T00:00:00Z,2,4,6",
            "a,2020-01-01T00:00:00Z,1,2,3",
            "c,2020-01-09T00:00:00Z,9,18,27"));
    Runs.fit(Runs.LINE, in, work.resolve("run"));
    Runs.save(
        in.resolve("2.csv"),
        "id,time,1,2,3",
        List.of("b,2021-01-01T00:00:00Z,5,10,15", "d,2020-01-02T12:00:00Z,4,8,12"));
    assertThat(Runs.fit(Runs.LINE, in, work.resolve("run")).fitted()).isEqualTo(2);
    assertThat(Runs.fits(work.resolve("run")))
        .extracting(fit -> entry(fit.id(), Math.round(fit.value("a"))))
        .containsExactly(
            entry("a", 1L),
            entry("b", 2L),
            entry("d", 4L),
            entry("a#repeat2", 3L),
            entry("c", 9L),
            entry("b#repeat2", 5L));
  }

  @Test
  void unreadableFilesAreListedAndTheRestGoOn() throws IOException {
    Path in = work.resolve("in");
    Runs.save(in.resolve("good.csv"), "id,x,y", Runs.line("g", 3));
    Files.write(in.resolve("noise.bin"), new byte[] {0, 1, 2, 0, 0, 0, -1, 7});
    Files.writeString(in.resolve("cut.parquet"), "PAR1 and nothing more");
    RunSummary summary = Runs.fit(Runs.LINE, in, work.resolve("run"));
    assertThat(Runs.slopes(work.resolve("run"))).containsOnly(entry("g", 3L));
    assertThat(summary.warnings())
        .hasSize(2)
        .anyMatch(w -> w.contains("noise.bin"))
        .anyMatch(w -> w.contains("cut.parquet"));
    assertThat(Mapper.JSON.readTree(work.resolve("run/summary.json").toFile()).get("unreadable"))
        .hasSize(2);
  }

  @Test
  void parquetThatFailsMidwayLeavesNoneOfItsRows() throws IOException {
    Path in = work.resolve("in");
    SharedSpark.session()
        .range(0, 4000, 1, 1)
        .selectExpr("concat('bad', id) id", "array(1d, 2d) x", "array(rand(1), rand(2)) y")
        .write()
        .option("parquet.block.size", 20_000)
        .option("compression", "gzip")
        .parquet(in.toString());
    Path file =
        in.resolve(
            Runs.files(in).stream().filter(n -> n.startsWith("part")).findFirst().orElseThrow());
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length * 6 / 10, bytes.length * 8 / 10, (byte) -1);
    Files.write(file, bytes);
    Runs.save(in.resolve("good.csv"), "id,x,y", Runs.line("g", 3));
    assertThat(Runs.fit(Runs.LINE, in, work.resolve("run")).warnings())
        .singleElement()
        .asString()
        .contains(file.toString());
    assertThat(Runs.slopes(work.resolve("run"))).containsOnly(entry("g", 3L));
  }

  @Test
  void parquetOfAnyNumericTypeArraysAndPartitionFoldersIsRead() {
    SharedSpark.session()
        .sql(
            """
            select plate, well, timestamp'2020-03-04 05:06:07.25Z' time, array(1S, 2S, 3S, 4S) x,
              cast(array(a, null, 3 * a, 4 * a) as array<decimal(30, 3)>) y, named_struct('u', 1, 'v', 2) other
            from values ('A/1', 7, 2), ('B', 7, 5) t(plate, well, a)
            """)
        .write()
        .partitionBy("plate")
        .parquet(work.resolve("in").toString());
    Runs.fit(
        Runs.LINE.with("input.id", List.of("plate", "well")),
        work.resolve("in"),
        work.resolve("run"));
    assertThat(
            Runs.folder(work.resolve("run"), "fits")
                .selectExpr("concat_ws(' ', plate, well, time, round(a, 6))")
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder(
            "A/1 7 2020-03-04 05:06:07.25 2.0", "B 7 2020-03-04 05:06:07.25 5.0");
  }

  @Test
  void epochsDoubleUpToTheCapOrFollowTheDays() throws IOException {
    List<String> rows =
        IntStream.range(0, 40)
            .mapToObj(i -> Beacon.START.plusSeconds(7200L * i) + ",1,2,3")
            .toList();
    Path input = Runs.save(work.resolve("in.csv"), "time,1,2,3", rows);
    Runs.fit(
        Runs.LINE.with("epochs.first", 1).with("epochs.max", 4), input, work.resolve("doubling"));
    Runs.fit(Runs.LINE.with("epochs.daily", true), input, work.resolve("daily"));
    assertThat(epochSizes("doubling")).containsExactly(3, 6, 12, 12, 7);
    assertThat(epochSizes("daily")).containsExactly(12, 12, 12, 4);
  }

  private List<Integer> epochSizes(String run) throws IOException {
    return Mapper.JSON
        .readTree(work.resolve(run + "/summary.json").toFile())
        .get("epochs")
        .findValues("observations")
        .stream()
        .map(count -> count.asInt())
        .toList();
  }

  private static Dataset<Row> csv(Path file) {
    return SharedSpark.session()
        .read()
        .option("header", true)
        .schema("time timestamp, x double, y double, sigma double")
        .csv(file.toString());
  }
}
