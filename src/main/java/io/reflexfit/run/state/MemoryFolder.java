package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.DamagedMemoryException;
import io.reflexfit.memory.Memory;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.SaveLock;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * The saved versions of a memory. A save is a new checksummed file, never a change to an old one,
 * so a reader needs no lock, and a torn or damaged version hides no other.
 */
@Internal
public final class MemoryFolder {
  private static final Pattern NAME = Pattern.compile("memory-(\\d{9})-[\\w-]+\\.bin");
  private static final int VERSIONS_KEPT = 4;

  private final Folder folder;
  private final Consumer<String> warn;

  public MemoryFolder(Folder folder, Consumer<String> warn) {
    this.folder = folder;
    this.warn = warn;
  }

  /** The memory at this location, or that of the run there. */
  public static MemoryFolder at(String location, Configuration hadoop, Consumer<String> warn) {
    return new MemoryFolder(folderAt(location, hadoop), warn);
  }

  public static Folder folderAt(String location, Configuration hadoop) {
    Folder folder = Folder.at(location, hadoop);
    if (!folder.isFile() && folder.child(RunFolder.STATE).exists()) {
      Optional<String> own = Manifest.latestIn(folder).map(m -> m.memoryLocation);
      folder = own.isPresent() ? Folder.at(own.get(), hadoop) : folder.child(RunFolder.MEMORY);
    }
    return folder;
  }

  /** The newest version that is whole. Each damaged one after it gets a warning. */
  public Optional<Memory> latest() {
    if (folder.isFile()) {
      throw new InvalidInputException(
          "The memory '" + folder.shown() + "' is a file, not a folder.");
    }
    List<String> names = versions();
    for (String name : names) {
      try {
        return Optional.of(Memory.fromBytes(folder.read(name)));
      } catch (DamagedMemoryException e) {
        String next =
            name.equals(names.get(names.size() - 1))
                ? "there is no older version"
                : "trying the version before it";
        warn.accept(
            "The memory's file '%s/%s' is damaged; %s.".formatted(folder.shown(), name, next));
      } catch (UncheckedIOException e) {
        if (versions().contains(name)) {
          throw e;
        }
        return latest(); // another run has moved on since the listing
      }
    }
    return Optional.empty();
  }

  public String shown() {
    return folder.shown();
  }

  /**
   * Saves what an epoch taught, once for each {@code token} however often the epoch is repeated.
   *
   * @param before the run's memory as the epoch found it
   * @param after and as the epoch left it
   * @param lesson teaches the same to a memory that another run has changed meanwhile
   */
  public void teach(
      String token, byte[] before, Memory after, Workbench bench, Consumer<Memory> lesson) {
    inTurn(token, () -> addLessons(token, before, after, bench, lesson));
  }

  /** Adds a version, and drops the oldest. */
  public void save(String token, Memory memory) {
    inTurn(token, () -> addVersion(token, memory));
  }

  @SuppressWarnings("try") // the lock is only held
  private void inTurn(String token, Runnable saving) {
    try (SaveLock lock = SaveLock.take(folder, token, SaveLock.PATIENCE)) {
      saving.run();
    }
  }

  private void addLessons(
      String token, byte[] before, Memory after, Workbench bench, Consumer<Memory> lesson) {
    List<String> names = versions();
    if (names.stream().anyMatch(name -> name.endsWith("-" + token + ".bin") && isWhole(name))) {
      return;
    }
    Memory shared = new MemoryFolder(folder, damage -> {}).latest().orElse(null);
    if (shared == null || Arrays.equals(shared.toBytes(), before)) {
      addVersion(token, after);
    } else if (bench.canUse(shared)) {
      lesson.accept(shared);
      addVersion(token, shared);
    } else {
      warn.accept(
          "The memory in '" + shown() + "' now belongs to another model, and is left alone.");
    }
  }

  private void addVersion(String token, Memory memory) {
    List<String> names = versions();
    int last = names.isEmpty() ? 0 : Integer.parseInt(names.get(0).split("-", 3)[1]);
    folder.write(
        String.format(Locale.ROOT, "memory-%09d-%s.bin", last + 1, token), memory.toBytes());
    folder.force();
    names.stream().skip(VERSIONS_KEPT - 1).forEach(folder::delete);
  }

  public void clear() {
    versions().forEach(folder::delete);
    folder.names().stream()
        .filter(name -> name.startsWith(SaveLock.PREFIX))
        .forEach(folder::delete);
  }

  /** Newest first. */
  private List<String> versions() {
    return folder.names().stream()
        .filter(name -> NAME.matcher(name).matches())
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private boolean isWhole(String name) {
    try {
      Memory.fromBytes(folder.read(name));
      return true;
    } catch (DamagedMemoryException | UncheckedIOException e) {
      return false;
    }
  }
}
