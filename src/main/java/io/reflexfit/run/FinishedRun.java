package io.reflexfit.run;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StoredPart;
import io.reflexfit.run.task.FinishingTask;
import io.reflexfit.run.task.RowMaker;
import io.reflexfit.run.task.Site;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads the output of a job that has ended. It changes no row, and needs no Spark. */
@Internal
public final class FinishedRun {
  private static final Comparator<Fit> IN_TIME =
      Comparator.comparingLong(fit -> Period.timeOf(fit.observation()));

  private final Folder output;
  private final Configuration hadoop;
  private final Manifest run;

  private FinishedRun(Folder output, Configuration hadoop, Manifest run) {
    this.output = output;
    this.hadoop = hadoop;
    this.run = run;
  }

  public static FinishedRun open(String location) {
    return open(location, Locations.hadoop());
  }

  /** The rows as the last job to end left them, even while another is adding to them. */
  public static FinishedRun open(String location, Configuration hadoop) {
    Folder output = Folder.at(location, hadoop);
    Manifest run =
        Manifest.latestIn(output)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "'" + location + "' is not the output folder of a run."));
    if (run.digestFile == null) {
      throw new InvalidInputException(
          "The run in '" + location + "' has not finished. Repeat its command to resume it.");
    }
    return new FinishedRun(output, hadoop, run);
  }

  /** The run's settings, with all their defaults. */
  public Settings settings() {
    return run.recipe().settings(0);
  }

  public TableLayout layout() {
    return run.publishedLayout();
  }

  public TableFormat format() {
    return run.recipe().format();
  }

  public Schema schema() {
    return layout().schema();
  }

  public RunSummary summary() {
    return RunSummary.of(run, 0);
  }

  /** The memory as the run's last epoch left it. */
  public Memory memory() {
    return RunFolder.memoryIn(state(), run);
  }

  /** The files of a table's current rows. They last until a later job replaces them. */
  public List<Path> files(String table) {
    Folder folder = output.child(table);
    Map<String, FileStatus> present = folder.listing();
    List<Path> files = new ArrayList<>();
    for (Part part : run.published) {
      String name = format().fileOf(part.name());
      FileStatus file = present.get(name);
      FileMark mark = part.files().get(table);
      if (file == null
          || (mark != null && !mark.fits(file) && folder.recognise(name, mark).isEmpty())) {
        throw spoilt(folder.child(name), "Repeat");
      }
      files.add(folder.path(name));
    }
    return files;
  }

  /** Writes {@code report.html} again, and returns its path. */
  public String writeReport() {
    Publisher.writeReport(
        output, run, Publisher.merge(state(), List.of(requireNonNull(run.digestFile))));
    return report();
  }

  /** The fits from one time until another, by time, without curves. Null leaves an end open. */
  public void forEach(@Nullable Instant from, @Nullable Instant until, Consumer<Fit> action) {
    Period period = Period.between(from, until);
    List<Part> parts =
        run.published.stream()
            .filter(part -> !period.intersect(part.span()).vacant())
            .sorted(Comparator.comparingLong(part -> part.span().from()))
            .toList();
    List<Fit> waiting = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      rows(parts.get(i)).stream()
          .map(FitRow::fit)
          .filter(fit -> period.holds(Period.timeOf(fit.observation())))
          .forEach(waiting::add);
      waiting.sort(IN_TIME);
      // Parts that were added later may overlap in time.
      long next = i + 1 < parts.size() ? parts.get(i + 1).span().from() : Period.UNTIMED;
      List<Fit> due =
          waiting.subList(
              0,
              (int)
                  waiting.stream().filter(fit -> Period.timeOf(fit.observation()) <= next).count());
      due.forEach(action);
      due.clear();
    }
  }

  /** The first fits of the tables, without curves. */
  public List<Fit> first(int most) {
    List<Fit> fits = new ArrayList<>();
    for (int i = 0; i < run.published.size() && fits.size() < most; i++) {
      rows(run.published.get(i)).stream()
          .limit(most - fits.size())
          .forEach(row -> fits.add(row.fit()));
    }
    return fits;
  }

  /** The path of {@code report.html}. */
  public String report() {
    return output.child(RunFolder.REPORT).shown();
  }

  /** One fit with its observation and curve, for which the model must be on the class path. */
  public Optional<Fit> fit(String id) {
    long[] wanted = IdIndex.of(Stream.of(id));
    for (Part part : run.published) {
      List<FitRow> rows = IdIndex.mayHold(state(), part, wanted) ? rows(part) : List.of();
      for (FitRow row : rows) {
        if (row.fit().id().equals(id)) {
          return Optional.of(withCurve(part, row.fit()));
        }
      }
    }
    return Optional.empty();
  }

  private List<FitRow> rows(Part part) {
    List<FitRow> rows = new StoredPart(output, hadoop, format(), layout(), part).rows();
    if (rows.size() != part.statuses().values().stream().mapToLong(Long::longValue).sum()) {
      throw part.recorded()
          ? spoilt(state().child(part.recordFile()), "Delete it, and repeat")
          : spoilt(output.child(TableLayout.FITS).child(format().fileOf(part.name())), "Repeat");
    }
    return rows;
  }

  private static InvalidInputException spoilt(Folder file, String remedy) {
    return new InvalidInputException(
        "The run's file '%s' is missing or changed. %s the run's command to write it again."
            .formatted(file.shown(), remedy));
  }

  /**
   * The fits with these ids, or with none given all of them, in the tables' order. Each is finished
   * again, and can {@linkplain Fit#predict predict} until the action returns.
   */
  public void forEachRefinished(Set<String> ids, Consumer<Fit> action) {
    long[] wanted = IdIndex.of(ids.stream());
    for (Part part : run.published) {
      if (ids.isEmpty() || IdIndex.mayHold(state(), part, wanted)) {
        if (positionOf(part) < 0) {
          throw new InvalidInputException(
              "A later job is changing the run in '" + output.shown() + "'. Let it finish first.");
        }
        try (RowMaker maker = rowMaker()) {
          refinished(part, maker)
              .filter(fit -> ids.isEmpty() || ids.contains(fit.id()))
              .forEach(action);
        }
      }
    }
  }

  /** The part's place among the segments; -1 if a later job has begun to rearrange the data. */
  private int positionOf(Part part) {
    return run.segments.stream().allMatch(Segment::finished)
        ? run.segments.stream().map(Segment::part).toList().indexOf(part)
        : -1;
  }

  private RowMaker rowMaker() {
    Site site =
        new Site(
            output.root().toString(),
            run.recipe().upToDate(),
            run.instruments.cohorts(),
            run.logbook,
            new ThreadRunner().host(hadoop));
    return new RowMaker(site, memory().population().toBytes(), RunFolder.consensusIn(state(), run));
  }

  private Stream<Fit> refinished(Part part, RowMaker maker) {
    FinishingTask.Work work = FinishingTask.Work.at(run.segments, positionOf(part), run.reach());
    return maker.finish(work.segment().read(state()), work.before(), work.after()).stream()
        .map(FitRow::fit);
  }

  private Fit withCurve(Part part, Fit stored) {
    if (positionOf(part) < 0) {
      return stored;
    }
    try (RowMaker maker = rowMaker()) {
      Fit fresh =
          refinished(part, maker)
              .filter(fit -> fit.id().equals(stored.id()))
              .findFirst()
              .orElseThrow(
                  () ->
                      spoilt(
                          output.child(TableLayout.FITS).child(format().fileOf(part.name())),
                          "Repeat"));
      Optional<Curve> curve = fresh.curve();
      return new Fit(
          fresh.observation(),
          schema(),
          stored.outcome(),
          stored.numbers(),
          stored.flags(),
          stored.profiles(),
          () -> curve);
    }
  }

  private Folder state() {
    return output.child(RunFolder.STATE);
  }
}
