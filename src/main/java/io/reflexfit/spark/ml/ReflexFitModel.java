package io.reflexfit.spark.ml;

import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.FitFunction;
import io.reflexfit.spark.ReflexFit;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/**
 * Fits new data with a learned memory, which it never changes. It carries the settings that it was
 * trained with, and the content of any files that they name.
 */
public final class ReflexFitModel extends Model<ReflexFitModel> implements MLWritable {
  private static final long serialVersionUID = 1L;
  private static final String SETTINGS_FILE = "settings.bin";
  private static final String MEMORY_FILE = "memory.bin";

  private final String uid;
  private final byte[] trainedWith;
  private final byte[] memory;
  private final Param<String> settings;
  private final Param<String> table;
  private final Param<String> outputCol;

  ReflexFitModel(String uid, byte[] trainedWith, byte[] memory) {
    this.uid = uid;
    this.trainedWith = trainedWith;
    this.memory = memory;
    settings = StageParams.settings(uid);
    table = StageParams.table(uid);
    outputCol = StageParams.outputCol(uid);
    setDefault(settings, "");
    setDefault(outputCol, "");
    setDefault(table, StageParams.DEFAULT_TABLE);
  }

  public static MLReader<ReflexFitModel> read() {
    return new StageReader<>(
        ReflexFitModel.class,
        (uid, files) ->
            new ReflexFitModel(uid, files.apply(SETTINGS_FILE), files.apply(MEMORY_FILE)));
  }

  public static ReflexFitModel load(String path) {
    return read().load(path);
  }

  public Param<String> settings() {
    return settings;
  }

  public String getSettings() {
    return getOrDefault(settings);
  }

  /** Settings to lay over those of the training, such as other names for the input's columns. */
  public ReflexFitModel setSettings(String text) {
    set(settings, text);
    return this;
  }

  public Param<String> table() {
    return table;
  }

  public String getTable() {
    return getOrDefault(table);
  }

  /** What {@link #transform} returns: {@code fits}, {@code profiles} or {@code curves}. */
  public ReflexFitModel setTable(String name) {
    set(table, name);
    return this;
  }

  public Param<String> outputCol() {
    return outputCol;
  }

  public String getOutputCol() {
    return getOrDefault(outputCol);
  }

  /** Makes the model lazy: it then keeps its input's rows, and adds the result as this column. */
  public ReflexFitModel setOutputCol(String name) {
    set(outputCol, name);
    return this;
  }

  /** What the memory holds, as {@code reflexfit memory} prints it. */
  public String describeMemory() {
    return Memory.fromBytes(memory).describe();
  }

  /** Saves the memory as the newest version in a folder that {@code --memory} can name. */
  public void saveMemory(String folder) {
    Memory own = Memory.fromBytes(memory);
    MemoryFolder target = MemoryFolder.at(folder, StageParams.hadoop(), damage -> {});
    target.latest().ifPresent(there -> there.requireSameKindAs(own));
    target.save(UUID.randomUUID().toString(), own);
  }

  /**
   * Fits every observation now, and returns the table in place of the input's rows. With an {@link
   * #setOutputCol output column}, it only adds that.
   */
  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    Configuration hadoop = data.sparkSession().sessionState().newHadoopConf();
    if (!getOutputCol().isEmpty()) {
      transformSchema(data.schema());
      FitFunction function =
          fitter(effective(), getTable())
              .startingFrom(Memory.fromBytes(memory))
              .functionOver(data.schema(), hadoop)
              .withTable(getTable());
      return data.withColumn(getOutputCol(), function.column());
    }
    StructType schema = schemaOf(effective(), getTable(), data.schema(), hadoop);
    try {
      return fitter(effective(), getTable())
          .startingFrom(Memory.fromBytes(memory))
          .fit(data)
          .table(getTable());
    } catch (InvalidInputException e) {
      // A job refuses an empty input, but a stage passes it on. Asking first would read it twice.
      if (!data.isStreaming() && data.isEmpty()) {
        return data.sparkSession().createDataFrame(List.<Row>of(), schema);
      }
      throw e;
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructType table = schemaOf(effective(), getTable(), schema, StageParams.hadoop());
    return getOutputCol().isEmpty()
        ? table
        : adding(getOutputCol(), FitFunction.typeOf(getTable(), table), schema);
  }

  @Override
  public ReflexFitModel copy(ParamMap extra) {
    return copyValues(new ReflexFitModel(uid, trainedWith, memory), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, Map.of(SETTINGS_FILE, trainedWith, MEMORY_FILE, memory));
  }

  @Override
  public String uid() {
    return uid;
  }

  static StructType schemaOf(
      Settings settings, String table, StructType input, Configuration hadoop) {
    return fitter(settings, table).schemaOf(table, input, hadoop);
  }

  static StructType adding(String column, DataType type, StructType input) {
    if (Stream.of(input.fieldNames()).anyMatch(column::equalsIgnoreCase)) {
      throw new InvalidInputException(
          "The DataFrame has a column '" + column + "' already. Choose another outputCol.");
    }
    return input.add(column, type);
  }

  private static ReflexFit fitter(Settings settings, String table) {
    return ReflexFit.of(
        settings.with("memory.learn", false).with("output.curves", table.equals("curves")));
  }

  private Settings effective() {
    return Settings.parse(getSettings()).over(Settings.fromBytes(trainedWith));
  }
}
