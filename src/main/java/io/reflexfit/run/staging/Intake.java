package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.Period;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Locations;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides what of an input is new to a run, reads that, and stages it. Nothing is committed. */
@Internal
public final class Intake {
  private final Tasks tasks;
  private final Manifest run;
  private final Workbench bench;
  private final JobListener listener;
  private final Period period;

  public Intake(Tasks tasks, Manifest run, Workbench bench, JobListener listener, Period period) {
    this.tasks = tasks;
    this.run = run;
    this.bench = bench;
    this.listener = listener;
    this.period = period;
  }

  /** Adds the new files, and refuses changed ones. {@code whole}: they are all the input. */
  public void add(List<InputFile> files, boolean whole) {
    FileChanges changes = new FileChanges(run.sources, files, whole, bench.format(), tasks);
    if (!changes.changed.isEmpty()) {
      throw new InvalidInputException(
          "The input has changed since it was fitted: "
              + FileChanges.some(changes.changed.stream().map(known -> known.file().location()))
              + ". Replace its rows with `refit --input`, or start afresh with --overwrite.");
    }
    if (!changes.gone.isEmpty()) {
      String gone = FileChanges.some(changes.gone.stream().map(Source::name));
      if (changes.same.isEmpty() && changes.renamed.isEmpty()) {
        throw new InvalidInputException(
            "The input has none of the files that this run has fitted, such as "
                + gone
                + ". Choose another output, or start afresh with --overwrite.");
      }
      run.warnings.add("No longer in the input, but their rows stay: " + gone + ".");
    }
    if (whole) {
      run.unreadable.clear();
    }
    take(changes, changes.changed, false, unreadParts(changes));
  }

  /** Adds the new files, and replaces the rows of changed ones. */
  public void keepUp(List<InputFile> files) {
    FileChanges changes = new FileChanges(run.sources, files, false, bench.format(), tasks);
    take(changes, changes.changed, false, unreadParts(changes));
  }

  /**
   * Replaces the rows of changed files, and those whose ids recur in files that are new.
   *
   * @param named whether each file was asked for: it is then read even if unchanged, and never
   *     skipped
   */
  public void correct(List<InputFile> files, boolean named) {
    FileChanges changes = new FileChanges(run.sources, files, false, bench.format(), tasks);
    List<FileChanges.Changed> replacing = new ArrayList<>(changes.changed);
    if (named) {
      changes.same.forEach(
          known -> replacing.add(new FileChanges.Changed(known.file(), List.of(known.source()))));
    }
    take(changes, replacing, true, List.of());
    if (named) {
      files.forEach(this::requireRead);
    }
  }

  /** Adds a table's new rows, and refuses any other change. */
  public void add(Input.Rows table) {
    Source source = sourceOf(table).orElseGet(() -> unread(table, false));
    read(table, source, List.of(period), Reconciler.ADDING);
  }

  /** Replaces all the rows that came from a table. A new one replaces those with its ids. */
  public void correct(Input.Rows table) {
    Optional<Source> known = sourceOf(table);
    Source source = unread(table, known.map(Source::correction).orElse(true));
    List<Source> reading = List.of(source);
    read(
        table,
        source,
        Period.union(known.map(Source::covered).orElse(List.of()), List.of(period)),
        reconciler(known.stream().toList(), known.isPresent() ? reading : List.of(), reading));
  }

  /** Requests for what unchanged files hold of the period and the run lacks. */
  private List<FileStaging.Request> unreadParts(FileChanges changes) {
    return changes.same.stream()
        .filter(known -> known.source().hasMoreIn(period))
        .map(
            known ->
                new FileStaging.Request(
                    known.file().listed(), known.source().foundAs(known.file()), List.of(period)))
        .toList();
  }

  /** Reads the files that replace sources, the new files, and {@code parts} of unchanged ones. */
  private void take(
      FileChanges changes,
      List<FileChanges.Changed> edited,
      boolean newFilesCorrect,
      List<FileStaging.Request> parts) {
    List<FileChanges.Changed> replacing =
        Stream.concat(edited.stream(), changes.renamed.stream()).toList();
    if (!changes.renamed.isEmpty()) {
      run.warnings.add(
          "Fitted again, because a new path gives another date, id or column: "
              + FileChanges.some(changes.renamed.stream().map(known -> known.file().location()))
              + ".");
    }
    record(changes.same.stream().map(known -> known.source().foundAs(known.file())).toList());
    changes.same.forEach(known -> run.unreadable.remove(known.file().name()));

    List<FileStaging.Request> requests = new ArrayList<>();
    replacing.forEach(changed -> requests.add(requestAgain(changed)));
    List<Source> reread = sourcesOf(requests);
    changes.added.forEach(file -> requests.add(request(file, List.of(period), newFilesCorrect)));
    Reconciler reconciler =
        reconciler(
            replacing.stream().flatMap(changed -> changed.sources().stream()).toList(),
            reread,
            sourcesOf(requests));
    requests.addAll(parts);
    List<Block> blocks = read(requests, reconciler);
    replacing.forEach(changed -> requireRead(changed.file()));
    stage(blocks, reconciler);
  }

  private void requireRead(InputFile file) {
    String reason = run.unreadable.get(file.name());
    if (reason != null) {
      throw new InvalidInputException(
          "Nothing was replaced, because '" + file.name() + "' cannot be read: " + reason);
    }
  }

  /** {@code read} has the sources that are read from their start, {@code reread} among them. */
  private Reconciler reconciler(List<Source> dropped, List<Source> reread, List<Source> read) {
    return new Reconciler(
        numbers(dropped.stream()),
        numbers(read.stream().filter(Source::correction)),
        numbers(reread.stream()),
        numbers(run.sources.stream().filter(Source::correction)));
  }

  private static Set<Integer> numbers(Stream<Source> sources) {
    return sources.map(Source::number).collect(Collectors.toSet());
  }

  private static List<Source> sourcesOf(List<FileStaging.Request> requests) {
    return requests.stream().map(FileStaging.Request::source).toList();
  }

  private Optional<Source> sourceOf(Input.Rows table) {
    return run.sources.stream().filter(source -> source.name().equals(nameOf(table))).findFirst();
  }

  private Source unread(Input.Rows table, boolean correction) {
    return Source.unread(run.nextSource++, nameOf(table), Source.TABLE, 0, correction);
  }

  private static String nameOf(Input.Rows table) {
    return "table " + table.name();
  }

  private void read(Input.Rows table, Source source, List<Period> wanted, Reconciler reconciler) {
    TableStaging.Result read =
        TableStaging.read(
            tasks, table.rows().get(), source, wanted, sorting(reconciler), bench.format());
    // Other partitions cut curves into other pieces, but the same rows are never a change.
    long offer = read.rows() + Fingerprint.of(period);
    if (offer == source.lastOffer()) {
      return;
    }
    if (read.before() != source.checksum()) {
      throw new InvalidInputException(
          "The %s has changed since it was fitted, other than by later rows. Replace its rows with `refit --table`, or start afresh with --overwrite."
              .formatted(source.name()));
    }
    List<Period> taken = new ArrayList<>();
    for (Period some : wanted) {
      taken.add(some.intersect(new Period(Long.MIN_VALUE, read.latest())));
      taken.add(some.intersect(new Period(Period.UNTIMED, Period.UNTIMED)));
    }
    record(
        List.of(
            source
                .offered(offer)
                .read(read.before() + read.taken(), Period.ALL, taken, List.of())));
    stage(read.blocks(), reconciler);
  }

  private FileStaging.Request requestAgain(FileChanges.Changed changed) {
    return request(
        changed.file(),
        changed.sources().stream().map(Source::covered).reduce(List.of(), Period::union),
        changed.sources().stream().allMatch(Source::correction));
  }

  private FileStaging.Request request(InputFile file, List<Period> wanted, boolean correction) {
    Source source =
        Source.unread(
            run.nextSource++, file.location(), file.length(), file.modified(), correction);
    return new FileStaging.Request(file.listed(), source, wanted);
  }

  private List<Block> read(List<FileStaging.Request> requests, Reconciler reconciler) {
    if (requests.isEmpty()) {
      return List.of();
    }
    FileStaging.Result read = FileStaging.read(tasks, requests, sorting(reconciler), listener);
    record(read.sources());
    read.sources().forEach(source -> run.unreadable.remove(Locations.shown(source.name())));
    run.unreadable.putAll(read.unreadable());
    return read.blocks();
  }

  private void stage(List<Block> blocks, Reconciler reconciler) {
    run.sources.removeIf(source -> reconciler.dropped().contains(source.number()));
    if (!blocks.isEmpty() || !reconciler.dropped().isEmpty()) {
      Set<Overlap.Case> overlaps = new Stager(tasks, run, sorting(reconciler)).stage(blocks, bench);
      for (Overlap kind : Overlap.values()) {
        run.sources.replaceAll(
            source ->
                overlaps.contains(new Overlap.Case(source.number(), kind))
                    ? source.doubting(Locations.shown(source.name()) + ": " + kind.doubt)
                    : source);
      }
      run.complete = false;
      run.uncounted = true;
      run.unpooled = true;
      run.corrected =
          run.corrected || !reconciler.dropped().isEmpty() || !reconciler.overriding().isEmpty();
    }
  }

  private Sorting sorting(Reconciler reconciler) {
    return new Sorting(Order.IDENTITY, Fences.around(run.segments, bench), reconciler);
  }

  private void record(List<Source> updated) {
    Map<Integer, Source> byNumber = new TreeMap<>();
    Stream.concat(run.sources.stream(), updated.stream()).forEach(s -> byNumber.put(s.number(), s));
    run.sources = new ArrayList<>(byNumber.values());
  }
}
