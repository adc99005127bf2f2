package io.reflexfit.spark;

import io.reflexfit.input.Period;
import io.reflexfit.table.ColumnTable;
import io.reflexfit.table.TableFormat;
import io.reflexfit.text.cell.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A run's tables as DataFrames, with the same types from CSV as from Parquet. */
final class TableFrames {
  private TableFrames() {}

  static StructType schemaOf(ColumnTable table) {
    return DataTypes.createStructType(
        table.columns().stream()
            .map(column -> DataTypes.createStructField(column.name(), typeOf(column), true))
            .toArray(StructField[]::new));
  }

  /** The rows that reading the table's file would give. */
  static List<Row> rowsOf(ColumnTable table) {
    int[] fitOfRow = new int[Arrays.stream(table.rowsOfFit()).sum()];
    for (int fit = 0, row = 0; row < fitOfRow.length; row += table.rowsOfFit()[fit++]) {
      Arrays.fill(fitOfRow, row, row + table.rowsOfFit()[fit], fit);
    }
    Object[][] cells = new Object[fitOfRow.length][table.columns().size()];
    for (int c = 0; c < table.columns().size(); c++) {
      IntFunction<@Nullable Object> column = cellsOf(table.columns().get(c), fitOfRow);
      for (int row = 0; row < cells.length; row++) {
        cells[row][c] = column.apply(row);
      }
    }
    return Arrays.stream(cells).map(RowFactory::create).toList();
  }

  private static IntFunction<@Nullable Object> cellsOf(ColumnTable.Column column, int[] fitOfRow) {
    if (column instanceof ColumnTable.Texts texts) {
      return row -> texts.values()[fitOfRow[row]];
    }
    if (column instanceof ColumnTable.Moments moments) {
      return row -> {
        long time = moments.values()[fitOfRow[row]];
        return time == Period.UNTIMED ? null : Period.instant(time);
      };
    }
    if (column instanceof ColumnTable.Cycle cycle) {
      return row -> cycle.values()[row % cycle.values().length];
    }
    ColumnTable.Numbers numbers = (ColumnTable.Numbers) column;
    double[][] chunks = numbers.chunks();
    double[] values =
        chunks.length == 1
            ? chunks[0]
            : Stream.of(chunks).flatMapToDouble(Arrays::stream).toArray();
    return row ->
        Double.isNaN(values[row])
            ? null
            : switch (numbers.kind()) {
              case DOUBLE -> (Object) values[row];
              case FLOAT -> (Object) (float) values[row];
              case WHOLE -> (Object) (long) values[row];
            };
  }

  /** {@code reader} may have options of its own. */
  static Dataset<Row> read(
      DataFrameReader reader, TableFormat format, ColumnTable empty, List<Path> files) {
    reader.format(format.label()).schema(schemaOf(empty));
    if (format == TableFormat.CSV) {
      reader.option("header", true).option("multiLine", true).option("escape", "\"");
      reader.option("positiveInf", "Infinity").option("negativeInf", "-Infinity");
    }
    // Spark takes every path for a glob.
    Dataset<Row> rows =
        reader.load(
            files.stream()
                .map(file -> file.toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
                .toArray(String[]::new));
    return format == TableFormat.CSV ? withPlainTexts(rows) : rows;
  }

  /** Without the apostrophes that keep a spreadsheet from running texts as formulas. */
  private static Dataset<Row> withPlainTexts(Dataset<Row> rows) {
    List<Column> columns = new ArrayList<>();
    for (StructField field : rows.schema().fields()) {
      Column column = functions.col("`" + field.name().replace("`", "``") + "`");
      columns.add(
          field.dataType().equals(DataTypes.StringType)
              ? functions.regexp_replace(column, Cells.INERT_MARK, "").as(field.name())
              : column);
    }
    return rows.select(columns.toArray(Column[]::new));
  }

  private static DataType typeOf(ColumnTable.Column column) {
    if (column instanceof ColumnTable.Numbers numbers) {
      return switch (numbers.kind()) {
        case DOUBLE -> DataTypes.DoubleType;
        case FLOAT -> DataTypes.FloatType;
        case WHOLE -> DataTypes.LongType;
      };
    }
    if (column instanceof ColumnTable.Texts) {
      return DataTypes.StringType;
    }
    return column instanceof ColumnTable.Moments ? DataTypes.TimestampType : DataTypes.DoubleType;
  }
}
