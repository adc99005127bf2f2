package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** The columns of a DataFrame that a fit reads, checked from its schema alone. */
final class FrameColumns {
  private final List<StructField> used;

  private FrameColumns(List<StructField> used) {
    this.used = used;
  }

  /** Refuses a schema that lacks a column, or has one twice or of a type that cannot be read. */
  static FrameColumns of(StructType schema, InputFormat format) {
    List<String> all = List.of(schema.fieldNames());
    List<String> names =
        Assembler.of(format, "The DataFrame", all, ObservationSink.of(unused -> {})).usedColumns();
    for (String name : names) {
      if (all.indexOf(name) != all.lastIndexOf(name)) {
        throw new InvalidInputException(
            "The DataFrame has two columns named '" + name + "'. Drop or rename one.");
      }
    }
    List<StructField> used =
        Arrays.stream(schema.fields()).filter(field -> names.contains(field.name())).toList();
    for (StructField field : used) {
      if (!isReadable(field.dataType())) {
        throw new InvalidInputException(
            ("The DataFrame's column '%s' has the type %s. A fit reads numbers, text, times, and"
                    + " arrays or ML vectors of numbers.")
                .formatted(field.name(), field.dataType().simpleString()));
      }
    }
    return new FrameColumns(used);
  }

  /** Only these columns, with ML vectors as arrays. */
  Dataset<Row> select(Dataset<?> data) {
    return data.toDF().select(used.stream().map(FrameColumns::read).toArray(Column[]::new));
  }

  private static Column read(StructField field) {
    Column column = FrameRows.column(field.name());
    if (!isVector(field.dataType())) {
      return column;
    }
    // The conversion throws on null, which should cost only its own row.
    Column array = org.apache.spark.ml.functions.vector_to_array(column, "float64");
    return functions.when(column.isNotNull(), array).as(field.name());
  }

  private static boolean isReadable(DataType type) {
    if (type instanceof ArrayType array) {
      return isNumber(array.elementType());
    }
    return isNumber(type)
        || isVector(type)
        || type instanceof TimestampType
        || type instanceof TimestampNTZType
        || type instanceof DateType;
  }

  private static boolean isNumber(DataType type) {
    return type instanceof NumericType
        || type instanceof StringType
        || type instanceof BooleanType
        || type instanceof NullType;
  }

  private static boolean isVector(DataType type) {
    return SQLDataTypes.VectorType().equals(type);
  }
}
