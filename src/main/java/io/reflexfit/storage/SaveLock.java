package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The turn to save a memory. Object stores cannot create a file exclusively, so each contender
 * writes a file of its own and then lists the folder: of any two, at least one sees the other, and
 * steps back.
 */
@Internal
public final class SaveLock implements AutoCloseable {
  public static final String PREFIX = "lock-";

  /** A save takes far less, so a lock that stays this long was left by a killed job. */
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final int FIRST_PAUSE_MILLIS = 20;
  private static final int LONGEST_PAUSE_MILLIS = 2000;

  private final Folder folder;
  private final String name;

  private SaveLock(Folder folder, String name) {
    this.folder = folder;
    this.name = name;
  }

  /** Waits for the turn. A resumed save has the same {@code token}, so never waits for itself. */
  public static SaveLock take(Folder folder, String token, Duration patience) {
    String name = PREFIX + token;
    Map<String, Long> seenSinceNanos = new HashMap<>();
    for (int pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      List<String> rivals = Uninterrupted.get(() -> contend(folder, name));
      if (rivals.isEmpty()) {
        return new SaveLock(folder, name);
      }
      long now = System.nanoTime();
      seenSinceNanos.keySet().retainAll(rivals);
      for (String rival : rivals) {
        if (now - seenSinceNanos.computeIfAbsent(rival, r -> now) >= patience.toNanos()) {
          folder.delete(rival);
        }
      }
      sleepUpTo(pause);
    }
  }

  @Override
  public void close() {
    Uninterrupted.run(() -> folder.delete(name));
  }

  /** Writes the lock, and takes it back if there are rivals, whose names it returns. */
  private static List<String> contend(Folder folder, String name) {
    folder.write(name, new byte[0]);
    List<String> rivals =
        folder.names().stream().filter(n -> n.startsWith(PREFIX) && !n.equals(name)).toList();
    if (!rivals.isEmpty()) {
      folder.delete(name);
    }
    return rivals;
  }

  private static void sleepUpTo(int millis) {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextInt(millis));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException("Stopped waiting for a memory."));
    }
  }
}
