package io.reflexfit.run.state;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.databind.JsonNode;
import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.EmpiricalBayes;
import io.reflexfit.joint.Instruments;
import io.reflexfit.joint.Logbook;
import io.reflexfit.storage.CommitLog;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.TableLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a run knows, on the driver. It changes in memory, and a commit stores the whole of it.
 * It grows with the number of files and segments, never with the results.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
@Internal
public final class Manifest {
  /** Covers the manifest and every binary file that it lists. */
  public static final int FORMAT = 2;

  public int format = FORMAT;
  public String runId = Folder.unique("run");
  public @Nullable Recipe recipe;
  public @Nullable TableLayout layout;

  /** The defaults that the run was made with. Format 1 did not tell them from other settings. */
  byte @Nullable [] defaults;

  public List<Source> sources = new ArrayList<>();
  public int nextSource;
  public SortedMap<String, String> unreadable = new TreeMap<>();

  /** Whether any observation is {@linkplain Order#named named}. */
  public boolean named;

  public List<Segment> segments = new ArrayList<>();

  /** The memory's own folder, if it is not the default. */
  public @Nullable String memoryLocation;

  /** The run's copy of the memory, which no other run that shares the folder can change. */
  public @Nullable String memoryFile;

  public Instruments instruments = Instruments.ONE;

  /** Their constants, for a model whose archive tells them. */
  public Logbook logbook = Logbook.EMPTY;

  /** The shared values and populations, for a model that has any. */
  public @Nullable String consensusFile;

  /** How many groups are too small for a population. */
  public long withoutPopulation;

  /** The first lines of their table, for the report. */
  public List<Consensus.Line> jointLines = List.of();

  /**
   * Whether the segments without a part are yet to be counted among instruments, and to be pooled.
   */
  public boolean uncounted;

  public boolean unpooled;

  /** Whether they may also have replaced or removed curves of any group. */
  public boolean corrected;

  public List<EpochLog> epochs = new ArrayList<>();
  public EpochLog.@Nullable Open openEpoch;

  /** The tables as readers should see them. One commit replaces the whole list. */
  public List<Part> published = new ArrayList<>();

  /** The columns of the published parts, while a job is giving the run more. */
  public @Nullable TableLayout publishedLayout;

  public @Nullable String digestFile;
  public NavigableSet<String> warnings = new TreeSet<>();

  /** Whether the folders, the summary and the report are up to date. */
  public boolean complete;

  /** The last commit in a run's folder; empty if there has been none. */
  public static Optional<Manifest> latestIn(Folder output) {
    if (output.isFile()) {
      return Optional.empty();
    }
    Folder state = output.child(RunFolder.STATE);
    CommitLog log = new CommitLog(state);
    return log.latest().map(json -> parse(json, state, log.lastName()));
  }

  private static Manifest parse(byte[] json, Folder state, String name) {
    try {
      JsonNode tree = Mapper.JSON.readTree(json);
      int format = tree.path("format").asInt();
      if (format > FORMAT) {
        throw new InvalidInputException(
            "'%s' was written by a newer reflexfit (format %d; this one reads %d)."
                .formatted(state.shown(), format, FORMAT));
      }
      return Mapper.JSON.treeToValue(tree, Manifest.class);
    } catch (IOException e) {
      InvalidInputException damaged = state.damaged(name);
      damaged.addSuppressed(e);
      throw damaged;
    }
  }

  public byte[] toJson() {
    return Folder.io(() -> Mapper.JSON.writeValueAsBytes(this));
  }

  public TableLayout publishedLayout() {
    return publishedLayout == null ? layout() : publishedLayout;
  }

  public Recipe recipe() {
    return requireNonNull(recipe);
  }

  public TableLayout layout() {
    return requireNonNull(layout);
  }

  public long observations() {
    return segments.stream().mapToLong(Segment::count).sum();
  }

  public long stagedBytes() {
    return segments.stream()
        .flatMap(segment -> segment.slices().stream())
        .filter(slice -> slice.skip() == 0)
        .mapToLong(Slice::bytes)
        .sum();
  }

  /** The names of the files that must stay in the state folder. */
  Set<String> stateFiles() {
    Set<String> files = new HashSet<>(Arrays.asList(memoryFile, digestFile, consensusFile));
    for (Segment segment : segments) {
      segment.slices().forEach(slice -> files.add(slice.file()));
      files.add(segment.firstFits());
    }
    parts().forEach(part -> files.addAll(part.stateFiles()));
    return files;
  }

  /** The parts that are published, or will be. */
  List<Part> parts() {
    return Stream.concat(published.stream(), segments.stream().map(Segment::part))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Those of the last job, and those that stand for as long as the settings do. */
  public List<String> allWarnings() {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(recipe == null ? List.of() : logbook.warnings(recipe.current()));
    return all;
  }

  /** Whatever the user should know about the run's input. */
  public List<String> notes() {
    List<String> notes = allWarnings();
    unreadable.forEach(
        (file, reason) ->
            notes.add("Skipped an unreadable file. " + Source.unreadable(file, reason)));
    notes.addAll(doubts());
    return notes;
  }

  /** The guesses that were made about it. */
  public List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    sources.forEach(source -> doubts.addAll(source.doubts()));
    doubts.addAll(instruments.notes());
    jointLines.stream()
        .filter(line -> line.quantity().equals(Consensus.BIAS))
        .findFirst()
        .ifPresent(
            line ->
                doubts.add(
                    String.format(
                        Locale.ROOT,
                        "The shared value of '%s' has a bias of about %+.2g, which is more than its error: least squares leans one way when very many curves each have parameters of their own. joint.csv lists each such bias.",
                        line.parameter(),
                        line.value())));
    if (withoutPopulation > 0) {
      doubts.add(
          "In %d of the groups, fewer than %d curves could be fitted, which is too few to learn a population. Their curves have no prior."
              .formatted(withoutPopulation, EmpiricalBayes.FEWEST_CURVES));
    }
    return doubts;
  }

  /** The most observations on a side that a row can depend on. */
  public int reach() {
    return recipe().upToDate().reach() * instruments.interleaving();
  }
}
