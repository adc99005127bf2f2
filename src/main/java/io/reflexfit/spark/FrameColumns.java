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
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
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
  static final String SOURCE = "The DataFrame";

  private final List<StructField> used;

  private FrameColumns(List<StructField> used) {
    this.used = used;
  }

  /** Refuses a schema that lacks a column, or has one twice or of a type that cannot be read. */
  static FrameColumns of(StructType schema, InputFormat format) {
    List<String> all = List.of(schema.fieldNames());
    List<String> names =
        Assembler.of(format, SOURCE, all, ObservationSink.of(unused -> {})).usedColumns();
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

  List<String> names() {
    return used.stream().map(StructField::name).toList();
  }

  boolean hasArrays() {
    return used.stream()
        .map(StructField::dataType)
        .anyMatch(type -> type instanceof ArrayType || isVector(type));
  }

  /** Only these columns. */
  Dataset<Row> select(Dataset<?> data) {
    return data.toDF().select(names().stream().map(FrameRows::column).toArray(Column[]::new));
  }

  private static boolean isReadable(DataType type) {
    if (type instanceof ArrayType array) {
      return isNumber(array.elementType());
    }
    return isNumber(type)
        || isVector(type)
        || type instanceof TimestampType
        || type instanceof TimestampNTZType
        || type instanceof DateType
        || type instanceof BinaryType
        || type.typeName().startsWith("time("); // Spark 3.5 has no such class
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
