package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.Doubts;
import io.reflexfit.text.FileReport;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What {@code inspect} learns from reading files as a job would. */
final class Inspection implements ObservationSink {
  private static final int MOST_LISTED = 20;

  private final InputFormat format;

  /** The files, by the lines that describe them. */
  private final Map<List<String>, List<String>> kinds = new LinkedHashMap<>();

  private final Listing unreadable = new Listing("Unreadable");
  private final List<String> guesses = new ArrayList<>();
  private final Listing invalid = new Listing("Invalid");
  private final Set<String> ids = new HashSet<>();
  private List<String> table = List.of();
  private Instant first = Instant.MAX;
  private Instant last = Instant.MIN;
  private long repeatedIds;
  private long points;
  private long missing;

  private int files;
  private boolean partial;

  Inspection(InputFormat format) {
    this.format = format;
  }

  /** Reads a file until it has seen about this many cells. */
  void add(InputFile file, long mostCells) {
    files++;
    try {
      List<String> kind = file.parquet() ? parquet(file, mostCells) : text(file, mostCells);
      kinds.computeIfAbsent(kind, unused -> new ArrayList<>()).add(file.name());
    } catch (InvalidInputException e) {
      unreadable.add(String.valueOf(e.getMessage()));
    } catch (IOException | UncheckedIOException e) {
      unreadable.add(file.name() + ": " + e);
    }
  }

  private List<String> text(InputFile file, long mostCells) throws IOException {

    FileReport report = TextFile.read(file.name(), file::open, format, this, mostCells);
    partial |= !report.complete();
    guesses.addAll(report.doubts());
    return List.of(
        "dialect  " + report.dialect(),
        "layout   " + report.layout(),
        "columns  " + report.columns());
  }

  private List<String> parquet(InputFile file, long mostCells) {
    table = List.of();
    partial |= !file.sample(format, this, mostCells);
    return table;
  }

  @Override
  public void describe(String layout, String columns) {
    // A second description is of only the columns that are used.
    if (table.isEmpty()) {
      table = List.of("format   Parquet", "layout   " + layout, "columns  " + columns);
    }
  }

  @Override
  public void whole(Observation observation) {
    repeatedIds += ids.contains(observation.id()) ? 1 : 0;
    piece(observation);
  }

  @Override
  public void piece(Observation observation) {
    ids.add(observation.id());
    observation.defect().ifPresent(invalid::add);
    observation
        .time()
        .ifPresent(
            time -> {
              first = time.isBefore(first) ? time : first;
              last = time.isAfter(last) ? time : last;
            });
    points += observation.size();
    missing += Arrays.stream(observation.y()).filter(Double::isNaN).count();
  }

  boolean isEmpty() {
    return ids.isEmpty();
  }

  void print(PrintWriter out, int filesInInput) {
    kinds.forEach(
        (lines, names) -> {
          int others = names.size() - 1;
          out.println(names.get(0) + (others > 0 ? " and " + others + " more like it" : ""));
          lines.forEach(line -> out.println("  " + line));
        });
    if (!isEmpty()) {
      out.printf(
          Locale.ROOT,
          "%nObservations  %,d%s%nPoints        %,d, of which %,d missing%nTime span     %s%n",
          ids.size() + repeatedIds,
          repeatedIds > 0 ? ", of which " + repeatedIds + " repeat an id" : "",
          points,
          missing,
          first.isAfter(last) ? "no times" : first + " to " + last);
    }
    if (partial || files < filesInInput) {
      out.printf(
          "These figures are from %s%d of %d files. --all reads everything.%n",
          partial ? "the start of " : "", files, filesInInput);
    }
    Listing doubts = new Listing("Doubts");
    Doubts.grouped(guesses).forEach(doubts::add);
    List.of(unreadable, invalid, doubts).forEach(listing -> listing.print(out));
    if (unreadable.count + invalid.count + doubts.count == 0) {
      out.println("No doubts.");
    }
  }

  private static final class Listing {
    private final String heading;
    private final List<String> shown = new ArrayList<>();
    private long count;

    Listing(String heading) {
      this.heading = heading;
    }

    void add(String line) {
      if (count++ < MOST_LISTED) {
        shown.add(line);
      }
    }

    void print(PrintWriter out) {
      if (count > 0) {
        out.printf("%n%s (%d)%n", heading, count);
        shown.forEach(line -> out.println("  " + line));
      }
    }
  }
}
