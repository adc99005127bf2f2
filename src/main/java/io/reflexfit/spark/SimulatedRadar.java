package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.settings.Settings;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The archive of {@code reflexfit simulate} as a DataFrame, for trying things out. */
public final class SimulatedRadar {
  private SimulatedRadar() {}

  /** The settings that fit {@link #observations}. */
  public static Settings settings() {
    return new Simulator(0, true).radar();
  }

  /**
   * 960 power profiles a day: {@code time}, the arrays {@code range_km} and {@code power}, and the
   * truth in {@code true_fof2_mhz}, {@code true_hmf2_km} and {@code true_tec_tecu}.
   */
  public static Dataset<Row> observations(SparkSession session, int days, long seed) {
    if (days < 1) {
      throw new InvalidInputException("The number of days must be at least 1, not " + days + ".");
    }
    DataType array = DataTypes.createArrayType(DataTypes.DoubleType, false);
    StructType schema =
        new StructType()
            .add("time", DataTypes.LongType)
            .add("range_km", array)
            .add("power", array)
            .add("true_fof2_mhz", DataTypes.DoubleType)
            .add("true_hmf2_km", DataTypes.DoubleType)
            .add("true_tec_tecu", DataTypes.DoubleType);
    JavaRDD<Row> rows = session.range(days).javaRDD().flatMap(day -> day(seed, day.intValue()));
    // Seconds suit a session whichever class it takes for a timestamp.
    return session
        .createDataFrame(rows, schema)
        .withColumn("time", functions.timestamp_seconds(functions.col("time")));
  }

  private static Iterator<Row> day(long seed, int number) {
    return new Simulator(seed, true)
        .day(number).stream()
            .map(
                sounding ->
                    RowFactory.create(
                        sounding.observation().time().orElseThrow().getEpochSecond(),
                        sounding.observation().x(),
                        sounding.observation().y(),
                        sounding.fof2Mhz(),
                        sounding.hmf2Km(),
                        sounding.tecTecu()))
            .iterator();
  }
}
