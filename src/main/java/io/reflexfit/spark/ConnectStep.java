package io.reflexfit.spark;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.FrameCalls;
import io.reflexfit.run.staging.LooseEntries;
import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.Messages;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.FitRow;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.RowBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a fit on Spark Connect, whose client can only run queries: {@code step(name,
 * shipment, data)}. The client orders them into rounds, and passes each the latest shipment.
 */
@Internal
public final class ConnectStep implements UDF3<String, byte[], Object, Object> {
  private static final long serialVersionUID = 1L;
  private static final String CLASSIC = "fit on a classic session or in a submitted job";

  /** Spark makes the instance on its driver, with the client's session active. */
  private final SerializableConfiguration hadoop =
      new SerializableConfiguration(SparkSession.active().sessionState().newHadoopConf());

  private transient @Nullable Reader reader;

  /**
   * What the client wants.
   *
   * @param schema that of the DataFrame to fit, as JSON; null for a function
   */
  record Request(
      List<String> settings,
      @Nullable String memory,
      @Nullable String schema,
      List<String> arguments,
      String table) {}

  @Override
  public synchronized Object call(String step, byte[] shipment, Object data) throws IOException {
    return switch (step) {
      case "prepare" -> prepare(Mapper.JSON.readValue((String) data, Request.class));
      case "read" -> reader(shipment).read(listOf(data));
      case "settle" -> reader(shipment).settle(listOf(data));
      case "fit" -> fit(Messages.decode(shipment), listOf(data));
      case "merge" -> merged(listOf(data)).toBytes();
      case "learn" -> learn(Messages.decode(shipment), (Row) data);
      default -> throw new IllegalArgumentException("There is no step '" + step + "'.");
    };
  }

  /** A refusal is part of the answer, since Spark would bury an exception's message. */
  private String prepare(Request request) {
    ObjectNode answer = Mapper.JSON.createObjectNode();
    try {
      Settings settings = FrameCalls.layered(request.settings());
      if (request.schema() == null) {
        describeFunction(request, settings, answer);
      } else {
        describeJob(request, settings, (StructType) DataType.fromJson(request.schema()), answer);
      }
    } catch (InvalidInputException e) {
      answer.put("refusal", e.getMessage());
    }
    return answer.toString();
  }

  private void describeFunction(Request request, Settings settings, ObjectNode answer) {
    FitFunction function =
        new FitFunction(
                Shipment.frozen(settings, request.memory(), null, hadoop.value())
                    .taking(request.arguments()))
            .withTable(request.table());
    answer
        .put("setting", SqlFunctions.HANDOVER)
        .put("value", SqlFunctions.handOver(function.fitter()))
        .put("type", function.type().json())
        .put("in_sql", SqlFunctions.classFor(function.arguments().size()))
        .put("over_struct", SqlFunctions.classFor(1))
        .putPOJO("arguments", function.arguments());
  }

  private void describeJob(
      Request request, Settings settings, StructType input, ObjectNode answer) {
    List<String> warnings = new ArrayList<>();
    Memory saved =
        request.memory() == null
            ? null
            : MemoryFolder.at(request.memory(), hadoop.value(), warnings::add)
                .latest()
                .orElse(null);
    Shipment shipment = Shipment.of(settings, saved, hadoop.value()).reading(input);
    shipment.requireNoPooling("On Spark Connect, fit sees one batch at a time", CLASSIC);
    try (Workbench bench = shipment.bench()) {
      JobSettings job = bench.job();
      if (job.daily()) {
        throw new InvalidInputException(
            "On Spark Connect, fit has no epochs.daily. Leave it out, or " + CLASSIC + ".");
      }
      if (saved == null && request.memory() != null && !bench.engine().learns()) {
        warnings.add(
            "'" + request.memory() + "' holds no memory, so the fits start from base images.");
      }
      answer
          .put("shipment", Base64.getEncoder().encodeToString(Messages.encode(shipment)))
          .putPOJO("columns", shipment.columns())
          .putPOJO("keys", shipment.assembler(bench, ObservationSink.of(none -> {})).keyColumns())
          .put("batch_size", job.batchSize())
          .put("first_epoch", job.firstEpoch())
          .put("largest_epoch", job.largestEpoch())
          .put("learns", bench.engine().learns())
          .putPOJO("statuses", Stream.of(Status.values()).map(Status::label).toList())
          .putPOJO("warnings", warnings);
      ObjectNode tables = answer.putObject("tables");
      bench.layout().tables().forEach(table -> tables.put(table, shipment.schemaOf(table).json()));
    }
  }

  /** A batch's lessons, and then the rows of each table. */
  private static Row fit(Shipment shipment, List<byte[]> entries) {
    Lessons lessons = Lessons.none();
    try (FrozenBench frozen = new FrozenBench(shipment, lessons::add)) {
      List<FitRow> fits = frozen.fit(LooseEntries.batchOf(entries));
      return RowFactory.create(
          Stream.<Object>concat(
                  Stream.of(lessons.toBytes()),
                  frozen.tables().stream().map(table -> frozen.rows(table, fits)))
              .toArray());
    }
  }

  private static Lessons merged(List<byte[]> lessons) {
    return lessons.stream().map(Lessons::fromBytes).reduce(Lessons.none(), Lessons::add);
  }

  /** From the lessons, the memory's folder or null, and a token: the next shipment and warnings. */
  private Row learn(Shipment shipment, Row round) {
    Lessons lessons = merged(round.getList(0));
    Memory memory = Memory.fromBytes(shipment.memory());
    List<String> warnings = new ArrayList<>();
    try (Workbench bench = shipment.bench()) {
      Consumer<Memory> lesson = taught -> bench.engine().evolve(taught, lessons);
      lesson.accept(memory);
      if (!round.isNullAt(1)) {
        MemoryFolder.at(round.getString(1), hadoop.value(), warnings::add)
            .teach(round.getString(2), shipment.memory(), memory, bench, lesson);
      }
    }
    Shipment next = new Shipment(shipment.settings(), memory.toBytes(), shipment.columns());
    return RowFactory.create(Messages.encode(next), warnings);
  }

  private Reader reader(byte[] shipment) {
    if (reader == null || !Arrays.equals(reader.encoded, shipment)) {
      reader = new Reader(shipment);
    }
    return reader;
  }

  private static <T> List<T> listOf(Object array) {
    return RowFactory.create(array).getList(0);
  }

  /** Serves all the groups of a task. */
  private static final class Reader {
    private final byte[] encoded;
    private final InputFormat format;
    private final JobSettings job;
    private final Assembler assembler;
    private final int width;
    private final List<Row> entries = new ArrayList<>();

    Reader(byte[] encoded) {
      this.encoded = encoded;
      Shipment shipment = Messages.decode(encoded);
      width = shipment.columns().size();
      try (Workbench bench = shipment.bench()) {
        format = bench.format();
        job = bench.job();
        assembler =
            shipment.assembler(
                bench,
                LooseEntries.sink((key, entry) -> entries.add(RowFactory.create(key, entry))));
      }
    }

    /** A key and an entry for each observation or piece in the rows. */
    List<Row> read(List<Row> rows) {
      entries.clear();
      RowBatch.ofRows(rows.stream().map(FrameRows::cells).iterator(), width)
          .forEachRemaining(assembler::add);
      assembler.finish();
      return List.copyOf(entries);
    }

    /** For each observation: its time, its id, the places that it takes in a batch, and itself. */
    List<Row> settle(List<byte[]> ofOneKey) {
      return LooseEntries.settle(ofOneKey, format).stream()
          .map(
              whole ->
                  RowFactory.create(
                      Period.timeOf(whole),
                      whole.id(),
                      job.placesFor(whole.size()),
                      LooseEntries.bytesOf(whole)))
          .toList();
    }
  }
}
