package io.reflexfit.spark.ml;

import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.FitFunction;
import io.reflexfit.spark.FitResult;
import io.reflexfit.spark.ReflexFit;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Fits its training data to learn where fits should start, and gives that memory to a model. */
public final class ReflexFitEstimator extends Estimator<ReflexFitModel> implements MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Param<String> settings;
  private final Param<String> table;
  private final Param<String> outputCol;
  private final Param<String> initialMemory;

  public ReflexFitEstimator() {
    this(Identifiable.randomUID("ReflexFitEstimator"));
  }

  public ReflexFitEstimator(String uid) {
    this.uid = uid;
    settings = StageParams.settings(uid);
    table = StageParams.table(uid);
    outputCol = StageParams.outputCol(uid);
    initialMemory =
        new Param<>(uid, "initialMemory", "a memory's folder to start from, which is only read");
    setDefault(settings, "");
    setDefault(outputCol, "");
    setDefault(table, StageParams.DEFAULT_TABLE);
    setDefault(initialMemory, "");
  }

  public static MLReader<ReflexFitEstimator> read() {
    return new StageReader<>(ReflexFitEstimator.class, (uid, files) -> new ReflexFitEstimator(uid));
  }

  public static ReflexFitEstimator load(String path) {
    return read().load(path);
  }

  public Param<String> settings() {
    return settings;
  }

  public String getSettings() {
    return getOrDefault(settings);
  }

  /** The settings of the command line, as HOCON or JSON text. */
  public ReflexFitEstimator setSettings(String text) {
    set(settings, text);
    return this;
  }

  public Param<String> table() {
    return table;
  }

  public String getTable() {
    return getOrDefault(table);
  }

  /**
   * What the model returns: {@code fits}, which is the default, {@code profiles} or {@code curves}.
   */
  public ReflexFitEstimator setTable(String name) {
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
  public ReflexFitEstimator setOutputCol(String name) {
    set(outputCol, name);
    return this;
  }

  public Param<String> initialMemory() {
    return initialMemory;
  }

  public String getInitialMemory() {
    return getOrDefault(initialMemory);
  }

  /** Goes on learning from the memory in this folder, or in this run. It is only read. */
  public ReflexFitEstimator setInitialMemory(String folder) {
    set(initialMemory, folder);
    return this;
  }

  @Override
  public ReflexFitModel fit(Dataset<?> data) {
    Configuration hadoop = data.sparkSession().sessionState().newHadoopConf();
    Settings given = Settings.parse(getSettings());
    ReflexFitModel.schemaOf(given, getTable(), data.schema(), hadoop);
    FitResult result = ReflexFit.of(given).startingFrom(initial(hadoop)).fit(data);
    try {
      ReflexFitModel model =
          new ReflexFitModel(
              uid, result.run().settings().toBytes(), result.run().memory().toBytes());
      return copyValues(model, ParamMap.empty()).setParent(this);
    } finally {
      result.release();
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    StructType table =
        ReflexFitModel.schemaOf(
            Settings.parse(getSettings()), getTable(), schema, StageParams.hadoop());
    return getOutputCol().isEmpty()
        ? table
        : ReflexFitModel.adding(getOutputCol(), FitFunction.typeOf(getTable(), table), schema);
  }

  @Override
  public ReflexFitEstimator copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public MLWriter write() {
    return new StageWriter(this, Map.of());
  }

  @Override
  public String uid() {
    return uid;
  }

  private @Nullable Memory initial(Configuration hadoop) {
    String folder = getInitialMemory();
    if (folder.isEmpty()) {
      return null;
    }
    return MemoryFolder.at(folder, hadoop, LoggerFactory.getLogger(getClass())::warn)
        .latest()
        .orElseThrow(() -> new InvalidInputException("'" + folder + "' holds no memory."));
  }
}
