package io.reflexfit.run.staging;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.Period;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Progress;
import io.reflexfit.run.task.Site;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Checksums;
import io.reflexfit.storage.Locations;
import io.reflexfit.text.InputFormat;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads files into blocks. A file whose content is unreadable gives nothing, and the rest go on.
 */
final class FileStaging {
  private static final long SPLIT_BYTES = 64 << 20;
  private static final long LEAST_TASK_BYTES = 1 << 20;
  private static final long OPENING_BYTES = 32 << 10;
  private static final int TASKS_A_CORE = 4;

  /** A file to read, and the periods to take from it. */
  record Request(InputFile.Listed file, Source source, List<Period> wanted)
      implements Serializable {}

  /** The blocks, the sources as they now stand, and the reason for each file that failed. */
  record Result(List<Block> blocks, List<Source> sources, SortedMap<String, String> unreadable) {}

  private record Split(Request request, long from, long to) implements Serializable {
    int source() {
      return request.source().number();
    }

    long weight() {
      return to - from + OPENING_BYTES;
    }
  }

  private record Finding(
      long from, InputFile.Receipt receipt, Period span, @Nullable String failure)
      implements Serializable {}

  private record Read(List<Block> blocks, List<Finding> findings) implements Serializable {}

  private record Done(List<Split> splits, Read read) {}

  private FileStaging() {}

  static Result read(Tasks tasks, List<Request> requests, Sorting sorting, JobListener listener) {
    List<Split> splits = requests.stream().flatMap(FileStaging::splits).toList();
    long total = splits.stream().mapToLong(Split::weight).sum();
    long share = total / ((long) TASKS_A_CORE * tasks.runner().cores());
    List<List<Split>> groups =
        Tasks.pack(splits, Split::weight, Math.max(LEAST_TASK_BYTES, Math.min(SPLIT_BYTES, share)));
    Progress progress = new Progress(listener, "Reading", "files", splits.size());
    List<Done> done = new ArrayList<>();
    Map<Integer, String> failures = new HashMap<>();
    while (!groups.isEmpty()) {
      tasks.run(
          groups,
          (site, some) -> readAll(site, some, sorting),
          (some, read) -> {
            done.add(new Done(some, read));
            progress.add(some.size());
            for (int i = 0; i < some.size(); i++) {
              String failure = read.findings().get(i).failure();
              if (failure != null) {
                failures.putIfAbsent(some.get(i).source(), failure);
              }
            }
          });
      groups = withdrawTainted(done, failures.keySet());
    }
    return gather(requests, done, failures);
  }

  /** A file that failed midway has left some entries among others, so those are read again. */
  private static List<List<Split>> withdrawTainted(List<Done> done, Set<Integer> failed) {
    List<List<Split>> again = new ArrayList<>();
    for (Iterator<Done> each = done.iterator(); each.hasNext(); ) {
      Done task = each.next();
      if (task.read().blocks().stream().anyMatch(b -> !Collections.disjoint(b.sources(), failed))) {
        each.remove();
        again.add(task.splits().stream().filter(s -> !failed.contains(s.source())).toList());
      }
    }
    return again;
  }

  private static Result gather(
      List<Request> requests, List<Done> done, Map<Integer, String> failures) {
    Result result = new Result(new ArrayList<>(), new ArrayList<>(), new TreeMap<>());
    Map<Integer, List<Finding>> findings = new HashMap<>();
    for (Done task : done) {
      result.blocks().addAll(task.read().blocks());
      for (int i = 0; i < task.splits().size(); i++) {
        findings
            .computeIfAbsent(task.splits().get(i).source(), n -> new ArrayList<>())
            .add(task.read().findings().get(i));
      }
    }
    for (Request request : requests) {
      Source source = request.source();
      String failure = failures.get(source.number());
      if (failure != null) {
        result.unreadable().put(Locations.shown(source.name()), failure);
        continue;
      }
      List<Finding> found = requireNonNull(findings.get(source.number()));
      found.sort(Comparator.comparingLong(Finding::from));
      long checksum = 0;
      for (Finding finding : found) {
        checksum =
            Checksums.joined(checksum, finding.receipt().checksum(), finding.receipt().bytes());
      }
      result
          .sources()
          .add(
              source.read(
                  checksum,
                  found.stream().map(Finding::span).reduce(Period.NONE, Period::spanning),
                  request.wanted(),
                  found.stream().flatMap(finding -> finding.receipt().doubts().stream()).toList()));
    }
    return result;
  }

  private static Stream<Split> splits(Request request) {
    long length = request.file().length();
    if (!request.file().location().endsWith(".parquet") || length <= SPLIT_BYTES) {
      return Stream.of(new Split(request, 0, length));
    }
    return LongStream.iterate(0, from -> from < length, from -> from + SPLIT_BYTES)
        .mapToObj(from -> new Split(request, from, Math.min(length, from + SPLIT_BYTES)));
  }

  private static Read readAll(Site site, List<Split> splits, Sorting sorting) {
    InputFormat format = site.format();
    List<Finding> findings = new ArrayList<>();
    try (StagingSink sink = new StagingSink(site, sorting)) {
      for (Split split : splits) {
        InputFile file = new InputFile(split.request().file(), site.host().hadoop());
        StagingSink.Inlet inlet =
            sink.new Inlet(split.request().source(), split.request().wanted());
        try {
          InputFile.Receipt receipt = file.read(format, inlet, split.from(), split.to());
          findings.add(new Finding(split.from(), receipt, inlet.span(), null));
        } catch (InvalidInputException e) {
          InputFile.Receipt nothing = new InputFile.Receipt(List.of(), 0, 0);
          findings.add(
              new Finding(split.from(), nothing, Period.NONE, String.valueOf(e.getMessage())));
        }
      }
      return new Read(sink.finish(), findings);
    }
  }
}
