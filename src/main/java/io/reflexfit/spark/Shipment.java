package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Sharing;
import io.reflexfit.memory.Memory;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.FrameCalls;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Pooling;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.TableLayout;
import io.reflexfit.table.Tables;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.ObservationSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * All that a query needs to fit its rows, with no folder to read.
 *
 * @param settings resolved, with their files
 * @param columns the input's, in the order of a row's cells
 */
record Shipment(byte[] settings, byte[] memory, List<String> columns) implements Serializable {
  static final String NO_OUTPUT =
      "A function keeps no run, so it takes no output. Write the DataFrame that has its column.";
  private static final List<String> LISTS_OF_COLUMNS =
      List.of("input.id", "input.time", "input.labels", "calibration.by");

  /** With this memory; if that is null, with a new one. */
  static Shipment of(Settings given, @Nullable Memory memory, Configuration hadoop) {
    try (Workbench bench = Workbench.borrow(Engine.resolve(given), hadoop)) {
      boolean used = memory != null && bench.settings().flag("memory.enabled");
      Memory start = memory != null && used ? memory : bench.engine().newMemory();
      bench.engine().requireCompatible(start);
      return new Shipment(bench.settings().toBytes(), start.toBytes(), List.of());
    }
  }

  /** For a function, which learns nothing and sees one row at a time. */
  static Shipment frozen(
      Settings given, @Nullable String folder, @Nullable Memory initial, Configuration hadoop) {
    Memory memory = initial;
    if (memory == null && folder != null) {
      memory =
          MemoryFolder.at(folder, hadoop, LoggerFactory.getLogger(Shipment.class)::warn)
              .latest()
              .orElseThrow(() -> new InvalidInputException("'" + folder + "' holds no memory."));
    }
    Shipment frozen = of(given.with("memory.learn", false), memory, hadoop);
    frozen.requireNoPooling("The function fits each row alone", "fit");
    try (Workbench bench = frozen.bench()) {
      if (bench.format().asksForColumns() || given.has("input.channel")) {
        throw new InvalidInputException(
            "The function fits each row alone, so it cannot join rows as %s does. Use fit."
                .formatted(given.has("input.channel") ? "input.channel" : "this input.layout"));
      }
    }
    return frozen;
  }

  /** Refuses what only all the curves together can tell. A population that is known is used. */
  void requireNoPooling(String limit, String way) {
    try (Workbench bench = bench()) {
      Sharing sharing = bench.engine().pooling().map(Pooling::sharing).orElse(null);
      if (sharing == null) {
        return;
      }
      if (sharing.shared().length > 0) {
        throw new InvalidInputException(
            "%s, so the parameter '%s' cannot be shared. Use %s, or fix it at the value found there."
                .formatted(limit, sharing.parameters().get(sharing.shared()[0]).name(), way));
      }
      byte[] saved = Memory.fromBytes(memory).priors();
      if (bench.engine().learns()
          || new Consensus(sharing.populationKind()).populationsIn(saved).isEmpty()) {
        throw new InvalidInputException(
            ("%s, so it cannot learn the population of '%s'. Learn it with %s, and give that"
                    + " memory%s.")
                .formatted(
                    limit,
                    sharing.parameters().get(sharing.varying()[0]).name(),
                    way,
                    bench.engine().learns() ? " with memory.learn = false" : ""));
      }
    }
  }

  /** For a function with these arguments, or with those that it needs if there are none. */
  Shipment taking(List<String> given) {
    List<String> arguments = given.isEmpty() ? neededArguments() : given;
    Settings narrowed = Settings.fromBytes(settings);
    for (String key : LISTS_OF_COLUMNS) { // a query keeps its other columns anyway
      if (narrowed.has(key)) {
        List<String> kept =
            narrowed.texts(key).stream()
                .filter(name -> arguments.stream().anyMatch(name::equalsIgnoreCase))
                .toList();
        boolean lost = kept.isEmpty() && !narrowed.texts(key).isEmpty();
        narrowed =
            lost && !key.equals("input.labels") ? narrowed.without(key) : narrowed.with(key, kept);
      }
    }
    for (String role : List.of("x", "y")) {
      List<String> names = narrowed.texts("input." + role);
      if (arguments.contains(role) && Collections.disjoint(names, arguments)) {
        narrowed = narrowed.with("input." + role, role);
      }
    }
    Shipment narrow = new Shipment(narrowed.toBytes(), memory, List.copyOf(arguments));
    try (Workbench bench = narrow.bench()) {
      List<String> unused = new ArrayList<>(arguments);
      Assembler.of(bench.format(), "The function", arguments, ObservationSink.of(none -> {}))
          .usedColumns()
          .forEach(unused::remove);
      if (!unused.isEmpty()) {
        throw new InvalidInputException(
            "Nothing reads the function's argument '%s'. It needs %s, and may take sigma, id and time."
                .formatted(unused.get(0), String.join(", ", neededArguments())));
      }
    }
    return narrow;
  }

  /** For the columns of a DataFrame that a fit reads. */
  Shipment reading(StructType input) {
    try (Workbench bench = bench()) {
      return new Shipment(settings, memory, FrameColumns.of(input, bench.format()).names());
    }
  }

  /** Likewise, for a function, which needs a whole curve in each row. */
  Shipment over(StructType input) {
    Shipment reading = reading(input);
    try (Workbench bench = bench()) {
      List<Observation> pieces = new ArrayList<>();
      Assembler trial = reading.assembler(bench, RowFitter.sink(whole -> {}, pieces::add));
      trial.add(reading.columns.stream().map(name -> "2000-01-01").toArray());
      trial.finish();
      if (!pieces.isEmpty() && !FrameColumns.of(input, bench.format()).hasArrays()) {
        throw new InvalidInputException(RowFitter.NO_ARRAYS);
      }
    }
    return reading;
  }

  /** With what this table needs, which it refuses if the model cannot give it. */
  Shipment giving(String table) {
    Settings changed =
        Settings.fromBytes(settings).with("output.curves", table.equals(TableLayout.CURVES));
    Shipment giving = new Shipment(changed.toBytes(), memory, columns);
    try (Workbench bench = giving.bench()) {
      FrameCalls.requireTable(table, bench.layout().tables());
    }
    return giving;
  }

  Workbench bench() {
    return Workbench.borrow(settings);
  }

  Assembler assembler(Workbench bench, ObservationSink sink) {
    return Assembler.of(bench.format(), FrameColumns.SOURCE, columns, sink);
  }

  StructType schemaOf(String table) {
    try (Workbench bench = bench()) {
      return TableFrames.schemaOf(Tables.of(table, bench.layout(), List.of()));
    }
  }

  private List<String> neededArguments() {
    try (Workbench bench = bench()) {
      Stream<String> groups =
          bench.engine().pooling().stream()
              .flatMap(pooling -> pooling.sharing().populations().labels().stream());
      return Stream.concat(bench.format().neededColumns().stream(), groups).toList();
    }
  }
}
