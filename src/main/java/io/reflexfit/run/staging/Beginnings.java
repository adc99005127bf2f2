package io.reflexfit.run.staging;

import io.reflexfit.input.InputFile;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.task.Tasks;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;

/** The contents of some sources, to be sought at the start of a file in one pass over it. */
final class Beginnings implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final long DRIVER_BYTES = 256 << 20;
  private static final long TASK_BYTES = 128 << 20;
  private static final int BUFFER_BYTES = 64 << 10;

  private final NavigableMap<Long, Set<Long>> checksumsByLength = new TreeMap<>();

  /** Stands for the bytes of a file. */
  record Content(long length, long checksum) implements Serializable {
    static Content of(Source source) {
      return new Content(source.length(), source.checksum());
    }
  }

  /** A file, and what it may begin with. */
  record Search(InputFile.Listed file, Beginnings sought) implements Serializable {
    long bytes() {
      Long longest = sought.checksumsByLength.floorKey(file.length());
      return longest == null ? 0 : longest;
    }
  }

  Beginnings(Collection<Source> sources) {
    for (Source source : sources) {
      checksumsByLength
          .computeIfAbsent(source.length(), n -> new HashSet<>())
          .add(source.checksum());
    }
  }

  /** What each file begins with, by its location. It needs tasks only if there is much to read. */
  static Map<String, List<Content>> find(List<Search> searches, Tasks tasks) {
    if (searches.stream().mapToLong(Search::bytes).sum() < DRIVER_BYTES) {
      return findHere(searches, tasks.hadoop());
    }
    Map<String, List<Content>> findings = new HashMap<>();
    tasks.run(
        Tasks.pack(searches, Search::bytes, TASK_BYTES),
        (site, some) -> findHere(some, site.host().hadoop()),
        (some, found) -> findings.putAll(found));
    return findings;
  }

  private static Map<String, List<Content>> findHere(List<Search> searches, Configuration hadoop) {
    Map<String, List<Content>> findings = new HashMap<>();
    for (Search search : searches) {
      findings.put(
          search.file().location(), search.sought().findIn(new InputFile(search.file(), hadoop)));
    }
    return findings;
  }

  /** What the file begins with, longest first. */
  List<Content> findIn(InputFile file) {
    Map<Long, Set<Long>> possible = checksumsByLength.headMap(file.length(), true);
    List<Content> found = new ArrayList<>();
    if (possible.isEmpty()) {
      return found;
    }
    try (InputStream in = file.open()) {
      CRC32C checksum = new CRC32C();
      byte[] buffer = new byte[BUFFER_BYTES];
      long position = 0;
      for (Map.Entry<Long, Set<Long>> mark : possible.entrySet()) {
        long length = mark.getKey();
        while (position < length) {
          int read = in.read(buffer, 0, (int) Math.min(buffer.length, length - position));

          checksum.update(buffer, 0, read);
          position += read;
        }
        if (mark.getValue().contains(checksum.getValue())) {
          found.add(0, new Content(length, checksum.getValue()));
        }
      }
      return found;
    } catch (IOException e) {
      throw file.failed(e);
    }
  }
}
