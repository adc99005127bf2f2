package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Logbook;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Observation;
import io.reflexfit.report.Shown;
import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.Recipe;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.StoredPart;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.InstrumentSurvey;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.TableLayout;
import io.reflexfit.text.InputFormat;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** What a task knows of its run: where the files are, and the settings. */
@Internal
public record Site(
    String location, Recipe recipe, Cohorts instruments, Logbook logbook, TaskRunner.Host host)
    implements Serializable {
  Folder output() {
    return Folder.at(location, host.hadoop());
  }

  public Folder state() {
    return output().child(RunFolder.STATE);
  }

  public TableLayout layout() {
    try (Workbench bench = bench(0)) {
      return bench.layout();
    }
  }

  Shown shown() {
    try (Workbench bench = bench(0)) {
      return new Shown(bench.engine().schema(), bench.settings());
    }
  }

  public StoredPart stored(Part part) {
    return new StoredPart(output(), host.hadoop(), recipe.format(), layout(), part);
  }

  /** How new input is read. */
  public InputFormat format() {
    try (Workbench bench = bench(recipe.current())) {
      return bench.format();
    }
  }

  /** How it is cut into batches. */
  public JobSettings job() {
    try (Workbench bench = bench(recipe.current())) {
      return bench.job();
    }
  }

  public Workbench bench(int version) {
    return Workbench.borrow(recipe.versions().get(version).settings());
  }

  /** Gives an observation its instrument's constants, as they were found with these settings. */
  UnaryOperator<Observation> tuner(int version, Workbench bench) {
    Optional<InstrumentSurvey> survey = bench.engine().survey();
    return survey.isEmpty()
        ? UnaryOperator.identity()
        : observation -> survey.get().tuned(observation, logbook, version, instruments);
  }

  /** The population that fits made with these settings start from. */
  Population populationFor(int version, Workbench bench, byte[] ofTheRun) {
    return recipe.family(version) == 0
        ? bench.population(ofTheRun)
        : bench.engine().newMemory().population();
  }
}
