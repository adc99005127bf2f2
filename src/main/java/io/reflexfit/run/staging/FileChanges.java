package io.reflexfit.run.staging;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.input.InputFile;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Locations;
import io.reflexfit.text.InputFormat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a listing differs from the files that a run has read. A file is known first by how it begins,
 * and only then by its name, so it may be touched, grow and be renamed.
 */
@Internal
public final class FileChanges {
  private static final int NAMES_SHOWN = 5;

  /** A file, and the source that it was when the run last read it. */
  record Known(InputFile file, Source source) {}

  /** A file, and the sources that it supersedes: two, if it was moved over another. */
  record Changed(InputFile file, List<Source> sources) {}

  final List<Known> same = new ArrayList<>();
  final List<Changed> changed = new ArrayList<>();
  final List<InputFile> added = new ArrayList<>();
  final List<Source> gone = new ArrayList<>();

  /** Files with the same bytes, whose new path gives them another date, id or column. */
  final List<Changed> renamed = new ArrayList<>();

  private final Tasks tasks;
  private final boolean whole;
  private final Set<String> listed;
  private final Map<String, Source> unplacedByName = new LinkedHashMap<>();
  private final Map<String, Source> placedByLocation = new HashMap<>();

  /** {@code whole}: the listing is all the input, so a file that it lacks is gone or has moved. */
  FileChanges(
      List<Source> sources, List<InputFile> files, boolean whole, InputFormat format, Tasks tasks) {
    this.tasks = tasks;
    this.whole = whole;
    this.listed = files.stream().map(InputFile::location).collect(Collectors.toSet());
    sources.stream()
        .filter(source -> source.length() != Source.TABLE)
        .forEach(source -> unplacedByName.put(source.name(), source));
    placeUnderOwnNames(files);
    placeRenamed(unknown(files));
    placeRenamedAndGrown(unknown(files));
    files.forEach(file -> classify(file, format));
    if (whole) {
      unplacedByName.values().stream().filter(source -> !source.correction()).forEach(gone::add);
    }
  }

  /** The first few of some paths, for a message. */
  public static String some(Stream<String> locations) {
    List<String> names = locations.map(location -> "'" + Locations.shown(location) + "'").toList();
    String shown = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
    return names.size() > NAMES_SHOWN
        ? shown + " and " + (names.size() - NAMES_SHOWN) + " more"
        : shown;
  }

  private void placeUnderOwnNames(List<InputFile> files) {
    List<Beginnings.Search> searches = new ArrayList<>();
    for (InputFile file : files) {
      Source source = unplacedByName.get(file.location());
      if (source != null && source.looksLike(file)) {
        place(source, file.location());
      } else if (source != null) {
        searches.add(new Beginnings.Search(file.listed(), new Beginnings(List.of(source))));
      }
    }
    Beginnings.find(searches, tasks)
        .forEach(
            (location, contents) -> {
              if (!contents.isEmpty()) {
                place(requireNonNull(unplacedByName.get(location)), location);
              }
            });
  }

  /** Before any growth is sought, so that a moved archive costs one comparison a file. */
  private void placeRenamed(List<InputFile> files) {
    Map<Long, Beginnings> byLength =
        unplacedByName.values().stream()
            .collect(
                Collectors.groupingBy(
                    Source::length,
                    Collectors.collectingAndThen(Collectors.toList(), Beginnings::new)));
    Beginnings none = new Beginnings(List.of());
    placeMoved(files, unplacedByName.values(), file -> byLength.getOrDefault(file.length(), none));
  }

  private void placeRenamedAndGrown(List<InputFile> files) {
    // A file that was only a header is the beginning of every other.
    List<Source> sources =
        unplacedByName.values().stream().filter(source -> !source.span().vacant()).toList();
    Beginnings all = new Beginnings(sources);
    placeMoved(files, sources, file -> all);
  }

  /** Gives each file the longest source that it begins with and that has left its old path. */
  private void placeMoved(
      List<InputFile> files, Collection<Source> sources, Function<InputFile, Beginnings> sought) {
    Map<Beginnings.Content, Deque<Source>> untried =
        sources.stream()
            .collect(
                Collectors.groupingBy(
                    Beginnings.Content::of, Collectors.toCollection(ArrayDeque::new)));
    Map<String, List<Beginnings.Content>> findings =
        Beginnings.find(
            files.stream().map(f -> new Beginnings.Search(f.listed(), sought.apply(f))).toList(),
            tasks);
    for (InputFile file : files) {
      firstMoved(requireNonNull(findings.get(file.location())), untried)
          .ifPresent(source -> place(source, file.location()));
    }
  }

  private Optional<Source> firstMoved(
      List<Beginnings.Content> contents, Map<Beginnings.Content, Deque<Source>> untried) {
    for (Beginnings.Content content : contents) {
      Deque<Source> alike = requireNonNull(untried.get(content));
      while (!alike.isEmpty()) {
        Source source = alike.remove();
        if (whole || listed.contains(source.name()) || !isStillAtItsPath(source)) {
          return Optional.of(source);
        }
      }
    }
    return Optional.empty();
  }

  private boolean isStillAtItsPath(Source source) {
    return InputFile.at(source.name(), tasks.hadoop())
        .filter(
            file ->
                source.looksLike(file) || !new Beginnings(List.of(source)).findIn(file).isEmpty())
        .isPresent();
  }

  private void place(Source source, String location) {
    unplacedByName.remove(source.name());
    placedByLocation.put(location, source);
  }

  private List<InputFile> unknown(List<InputFile> files) {
    return files.stream().filter(file -> !placedByLocation.containsKey(file.location())).toList();
  }

  private void classify(InputFile file, InputFormat format) {
    Source continued = placedByLocation.get(file.location());
    Source overwritten = unplacedByName.remove(file.location());
    if (continued == null && overwritten == null) {
      added.add(file);
    } else if (continued != null && overwritten == null && continued.length() == file.length()) {
      if (file.readsOtherwiseThanAt(continued.name(), format)) {
        renamed.add(new Changed(file, List.of(continued)));
      } else {
        same.add(new Known(file, continued));
      }
    } else {
      changed.add(
          new Changed(
              file,
              Stream.concat(Stream.ofNullable(continued), Stream.ofNullable(overwritten))
                  .toList()));
    }
  }
}
