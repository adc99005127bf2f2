package io.reflexfit.spark;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Recipe;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Fitter;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.TableLayout;
import io.reflexfit.table.Tables;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;

/** A shipment unpacked for one thread: it fits from a memory that it never changes. */
final class FrozenBench implements AutoCloseable {
  private final Workbench bench;
  private final Memory memory;
  private final Consumer<Lessons> pupil;
  private final TableLayout layout;
  private final String settingsId;

  /** {@code pupil} hears what the fits would have taught. */
  FrozenBench(Shipment shipment, Consumer<Lessons> pupil) {
    bench = shipment.bench();
    memory = Memory.fromBytes(shipment.memory());
    this.pupil = pupil;
    layout = bench.layout();
    settingsId = Recipe.Version.of(bench.settings(), 0).id();
  }

  Workbench bench() {
    return bench;
  }

  List<String> tables() {
    return layout.tables();
  }

  List<FitRow> fit(List<Observation> batch) {
    // A new one, because a fitter remembers what it found of an instrument.
    Fitter fitter = new Fitter(bench.engine(), bench.settings(), memory, pupil);
    return fitter.fit(batch).stream().map(fit -> new FitRow(fit, settingsId)).toList();
  }

  List<Row> rows(String table, List<FitRow> fits) {
    return TableFrames.rowsOf(Tables.of(table, layout, fits));
  }

  @Override
  public void close() {
    bench.close();
  }
}
