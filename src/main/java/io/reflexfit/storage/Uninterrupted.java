package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Short work that must end even if its job is interrupted, such as giving up a lock. File systems
 * and Spark fail on an interrupted thread, so it gets one of its own. The caller keeps its
 * interrupt.
 */
@Internal
public final class Uninterrupted {
  private Uninterrupted() {}

  public static void run(Runnable work) {
    get(
        () -> {
          work.run();
          return true;
        });
  }

  public static <T> T get(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, task -> new Thread(task).start()).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
