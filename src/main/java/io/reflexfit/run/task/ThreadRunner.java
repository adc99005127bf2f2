package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.storage.UnforcedFiles;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Runs tasks on this process's own threads, for jobs too small to repay starting Spark. */
@Internal
public final class ThreadRunner implements TaskRunner {
  /** How often a task is tried, here and on an embedded Spark. */
  public static final int ATTEMPTS = 3;

  private static final long HEAP_FOR_A_THREAD = 200 << 20;

  private final int threads;

  /** Uses every core that the heap has room for. */
  public ThreadRunner() {
    Runtime machine = Runtime.getRuntime();
    threads =
        (int)
            Math.max(
                1,
                Math.min(machine.availableProcessors(), machine.maxMemory() / HEAP_FOR_A_THREAD));
  }

  @Override
  public int cores() {
    return threads;
  }

  @Override
  public Shared share(byte[] bytes) {
    return () -> bytes;
  }

  @Override
  public Host host(Configuration hadoop) {
    return new Here(hadoop);
  }

  /** A result is delivered once its task's files are on the disk, by when the next task runs. */
  @Override
  public <I, O> void run(List<I> inputs, Step<I, O> step, BiConsumer<I, O> onResult) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    ExecutorService disk = Executors.newFixedThreadPool(threads);
    try {
      BlockingQueue<Future<Runnable>> ended = new LinkedBlockingQueue<>();
      for (I input : inputs) {
        UnforcedFiles written = new UnforcedFiles();
        CompletableFuture<Runnable> delivery =
            CompletableFuture.supplyAsync(
                    () -> written.gatherFrom(() -> attempt(step, input)), pool)
                .thenApplyAsync(
                    result -> {
                      written.force();
                      return () -> onResult.accept(input, result);
                    },
                    disk);
        var unused = delivery.whenComplete((ready, failure) -> ended.add(delivery));
      }
      for (int left = inputs.size(); left > 0; left--) {
        ended.take().get().run();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JobStoppedException(e);
    } finally {
      stop(pool);
      stop(disk);
    }
  }

  /** The parcels wait in the heap, for which the job is small enough. */
  @Override
  public <I, O> void exchange(
      List<I> inputs,
      Step<I, List<Parcel>> send,
      int receivers,
      Step<Iterator<byte[]>, O> receive,
      Consumer<O> onResult) {
    List<List<byte[]>> boxes =
        Stream.<List<byte[]>>generate(ArrayList::new).limit(receivers).toList();
    run(
        inputs,
        send,
        (input, parcels) ->
            parcels.forEach(parcel -> boxes.get(parcel.receiver()).add(parcel.content())));
    run(
        boxes,
        box -> receive.apply(box.iterator()),
        (box, result) -> {
          box.clear();
          onResult.accept(result);
        });
  }

  private static <I, O> O attempt(Step<I, O> step, I input) {
    for (int attempt = 1; ; attempt++) {
      try {
        return step.apply(input);
      } catch (UncheckedIOException e) {
        if (attempt == ATTEMPTS || Thread.currentThread().isInterrupted()) {
          throw e;
        }
      }
    }
  }

  /** Waits for running tasks, so that none writes after its job has given up the folder. */
  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    try {
      pool.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private record Here(Configuration hadoop) implements Host {
    @Override
    public boolean abandoned() {
      return Thread.currentThread().isInterrupted();
    }
  }
}
