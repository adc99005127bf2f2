package io.reflexfit.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.storage.Locations;
import io.reflexfit.text.RowBatch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random rows, written by parquet-java over many pages and row groups, are read as they were. */
class ParquetRowsTest {
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message rows {
            optional binary id (STRING);
            optional int64 whole;
            required float single;
            optional double y;
            optional group nested (LIST) { repeated group list { optional double element; } }
            required group older (LIST) { repeated int32 array; }
            repeated double bare;
          }""");

  private final Configuration hadoop = Locations.hadoop();
  private final SplittableRandom random = new SplittableRandom(7);
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"PARQUET_1_0, true", "PARQUET_1_0, false", "PARQUET_2_0, true", "PARQUET_2_0, false"})
  void everyCellComesBack(WriterVersion version, boolean dictionary) throws IOException {
    List<Object[]> written = write(version, dictionary);

    List<Object[]> read = new ArrayList<>();
    try (ParquetRows rows = open()) {
      assertThat(rows.groupStarts()).hasSizeGreaterThan(1);
      rows.forEach(rows.columns(), read::add);
    }

    assertThat(read).containsExactlyElementsOf(written);
  }

  /** A run knows a table by its fingerprint, whether Spark or pandas brought it. */
  @Test
  void bareNumbersHaveTheFingerprintOfBoxedOnes() throws IOException {
    List<Object[]> written = write(WriterVersion.PARQUET_1_0, true);

    try (ParquetRows rows = open()) {
      assertThat(fingerprint(rows.batches(rows.columns())))
          .isEqualTo(fingerprint(RowBatch.ofRows(written.iterator(), SCHEMA.getFieldCount())))
          .isNotEqualTo(
              fingerprint(
                  RowBatch.ofRows(written.stream().skip(1).iterator(), SCHEMA.getFieldCount())));
    }
  }

  @Test
  void rowKeepsTheFingerprintThatTheFirstReleaseStored() {
    Object[] boxed = {"a", 3L, 0.25, null, List.of(1.5, 2.0)};
    Object[] bare = {"a", 3L, 0.25, null, new double[] {1.5, 2}};

    assertThat(Fingerprint.of(RowBatch.ofRow(boxed))).isEqualTo(0x647242C37CC29A53L);
    assertThat(Fingerprint.of(RowBatch.ofRow(bare))).isEqualTo(0x647242C37CC29A53L);
  }

  private static long fingerprint(Iterator<RowBatch> batches) {
    long sum = 0;
    while (batches.hasNext()) {
      sum += Fingerprint.of(batches.next());
    }
    return sum;
  }

  private ParquetRows open() throws IOException {
    String location = folder.resolve("rows.parquet").toUri().toString();
    return ParquetRows.of(InputFile.at(location, hadoop).orElseThrow(), hadoop);
  }

  private List<Object[]> write(WriterVersion version, boolean dictionary) throws IOException {
    List<Object[]> rows = new ArrayList<>();
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(folder.resolve("rows.parquet")))
            .withType(SCHEMA)
            .withWriterVersion(version)
            .withDictionaryEncoding(dictionary)
            .withPageRowCountLimit(300)
            .withRowGroupRowCountLimit(1700)
            .build()) {
      for (int i = 0; i < 4000; i++) {
        Group row = new SimpleGroup(SCHEMA);
        rows.add(fill(row, i));
        writer.write(row);
      }
    }
    return rows;
  }

  private Object[] fill(Group row, int number) {
    Object[] cells = new Object[SCHEMA.getFieldCount()];
    if (isPresent()) {
      cells[0] = "curve " + number / 5;
      row.add("id", (String) cells[0]);
    }
    if (isPresent()) {
      cells[1] = Long.MAX_VALUE - random.nextInt(50);
      row.add("whole", (long) cells[1]);
    }
    cells[2] = random.nextInt(50) / 10f;
    row.add("single", (float) cells[2]);
    if (isPresent()) {
      cells[3] = random.nextDouble();
      row.add("y", (double) cells[3]);
    }
    cells[4] = isPresent() ? fillNested(row.addGroup("nested")) : null;
    Group older = row.addGroup("older");
    int[] wholes = random.ints(random.nextInt(3), -5, 5).toArray();
    Arrays.stream(wholes).forEach(value -> older.add("array", value));
    cells[5] = Arrays.stream(wholes).asDoubleStream().toArray();
    double[] bare = random.doubles(random.nextInt(3)).toArray();
    Arrays.stream(bare).forEach(value -> row.add("bare", value));
    cells[6] = bare.length == 0 ? null : bare;
    return cells;
  }

  private double[] fillNested(Group list) {
    double[] values = new double[random.nextInt(5)];
    for (int i = 0; i < values.length; i++) {
      Group element = list.addGroup("list");
      values[i] = isPresent() ? random.nextDouble() : Double.NaN;
      if (!Double.isNaN(values[i])) {
        element.add("element", values[i]);
      }
    }
    return values;
  }

  private boolean isPresent() {
    return random.nextInt(6) > 0;
  }
}
