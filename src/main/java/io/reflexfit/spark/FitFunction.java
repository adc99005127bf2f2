package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.table.TableLayout;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Fits the curve that a row holds in arrays, as a column of a query or a stream.
 *
 * <pre>{@code
 * FitFunction decay = ReflexFit.of(settings).register(spark, "decay");
 * curves.withColumn("fit", decay.apply(col("t"), col("signal")));
 * spark.sql("SELECT id, decay(t, signal).tau FROM curves");
 * }</pre>
 *
 * <p>It reads nothing until the query runs. Each row is fitted alone from one frozen memory, so
 * partitions change no answer. Instances are immutable.
 */
public final class FitFunction {
  private final Shipment shipment;
  private final String table;

  FitFunction(Shipment shipment) {
    this(shipment, TableLayout.FITS);
  }

  private FitFunction(Shipment shipment, String table) {
    this.shipment = shipment.giving(table);
    this.table = table;
  }

  /** What its arguments stand for, in order. */
  public List<String> arguments() {
    return shipment.columns();
  }

  /**
   * One that returns this table: {@code fits}, the default, as a struct; {@code profiles} or {@code
   * curves} as an array of structs.
   */
  public FitFunction withTable(String name) {
    return new FitFunction(shipment, name);
  }

  /** The result for these columns, one for each of the {@link #arguments}. */
  public Column apply(Column... columns) {
    if (columns.length != arguments().size()) {
      throw new InvalidInputException(
          "The function takes the arguments %s, but was given %d."
              .formatted(String.join(", ", arguments()), columns.length));
    }
    return SqlFunctions.of(1, fitter(), type())
        .withName("reflexfit")
        .apply(functions.struct(columns));
  }

  /** The result for the columns that have the arguments' own names. */
  public Column column() {
    return apply(arguments().stream().map(FrameRows::column).toArray(Column[]::new));
  }

  /** Lets the session's SQL call it by this name, and returns it. */
  public FitFunction register(SparkSession session, String name) {
    session.udf().register(name, SqlFunctions.of(arguments().size(), fitter(), type()));
    return this;
  }

  /** Likewise, with all the arguments in one struct. */
  @Internal
  public void registerOverStruct(SparkSession session, String name) {
    session.udf().register(name, SqlFunctions.of(1, fitter(), type()));
  }

  /** The type of the result, for a table with these columns. */
  @Internal
  public static DataType typeOf(String table, StructType columns) {
    return table.equals(TableLayout.FITS) ? columns : DataTypes.createArrayType(columns);
  }

  DataType type() {
    return typeOf(table, shipment.schemaOf(table));
  }

  RowFitter fitter() {
    return new RowFitter(shipment, table);
  }
}
