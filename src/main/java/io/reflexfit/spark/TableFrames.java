package io.reflexfit.spark;

import io.reflexfit.table.ColumnTable;
import io.reflexfit.table.TableFormat;
import io.reflexfit.text.cell.Cells;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A run's tables as DataFrames, with the same types from CSV as from Parquet. */
final class TableFrames {
  private TableFrames() {}

  static StructType schemaOf(ColumnTable table) {
    return DataTypes.createStructType(
        table.columns().stream()
            .map(column -> DataTypes.createStructField(column.name(), typeOf(column), true))
            .toArray(StructField[]::new));
  }

  static Dataset<Row> read(
      SparkSession session, TableFormat format, ColumnTable empty, List<Path> files) {
    DataFrameReader reader = session.read().format(format.label()).schema(schemaOf(empty));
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
