package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The local files that some work has closed, which another thread can then force to disk. So the
 * thread that wrote them need not wait for the disk.
 */
@Internal
public final class UnforcedFiles {
  private static final ThreadLocal<@Nullable UnforcedFiles> GATHERING = new ThreadLocal<>();

  private final List<Path> files = new ArrayList<>();

  /**
   * Does the work on this thread. What it writes may be lost in a power cut until {@link #force}.
   */
  public <T> T gatherFrom(Supplier<T> work) {
    GATHERING.set(this);
    try {
      return work.get();
    } finally {
      GATHERING.remove();
    }
  }

  public void force() {
    for (Path file : files) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        channel.force(false);
      } catch (NoSuchFileException e) {
        // The work deleted it again.
      } catch (IOException e) {
        throw new UncheckedIOException(new IOException(file + ": " + e.getMessage(), e));
      }
    }
  }

  /** Whether someone will force this file later. */
  static boolean take(Path file) {
    UnforcedFiles gathering = GATHERING.get();
    return gathering != null && gathering.files.add(file);
  }
}
