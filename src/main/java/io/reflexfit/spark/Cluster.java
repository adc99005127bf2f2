package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Runs a job's tasks on Spark, which it starts only when there is a task to run. */
final class Cluster implements AutoCloseable {
  private final Supplier<JavaSparkContext> context;
  private final RunFolder folder;
  private @Nullable Broadcast<SerializableConfiguration> hadoop;

  /** The work of one task. It must give the same result however often it is run. */
  interface Task<I, O> extends Serializable {
    O run(Site site, I input);
  }

  Cluster(Supplier<JavaSparkContext> context, RunFolder folder) {
    this.context = context;
    this.folder = folder;
  }

  /** Consecutive items in groups that each stop growing at this weight. */
  static <T> List<List<T>> pack(List<T> items, ToLongFunction<T> weight, long limit) {
    List<List<T>> groups = new ArrayList<>();
    long filled = limit;
    for (T item : items) {
      if (filled >= limit) {
        groups.add(new ArrayList<>());
        filled = 0;
      }
      groups.get(groups.size() - 1).add(item);
      filled += weight.applyAsLong(item);
    }
    return groups;
  }

  Configuration hadoop() {
    return folder.hadoop();
  }

  int cores() {
    return context.get().defaultParallelism();
  }

  Broadcast<byte[]> broadcast(byte[] bytes) {
    return context.get().broadcast(bytes);
  }

  Site site() {
    if (hadoop == null) {
      hadoop = context.get().broadcast(new SerializableConfiguration(folder.hadoop()));
    }
    return new Site(folder.location(), folder.manifest().recipe(), new Shipped(hadoop));
  }

  /**
   * Runs a task for each input, and hands each result over as soon as it arrives, one at a time.
   */
  <I, O> void run(List<I> inputs, Task<I, O> task, BiConsumer<I, O> onResult) {
    if (!inputs.isEmpty()) {
      this.<byte[], O>runOver(
          distribute(inputs),
          (site, messages) -> task.run(site, Messages.<I>decode(messages.next())),
          (index, result) -> onResult.accept(inputs.get(index), result));
    }
  }

  /** One partition for each input, which holds its {@linkplain Messages message}. */
  JavaRDD<byte[]> distribute(List<?> inputs) {
    return context.get().parallelize(inputs.stream().map(Messages::encode).toList(), inputs.size());
  }

  /** Like {@link #run}, with a task for each partition. */
  <T, O> void runOver(JavaRDD<T> data, Task<Iterator<T>, O> task, BiConsumer<Integer, O> onResult) {
    Handler<O> handler = new Handler<>(onResult);
    try {
      data.context()
          .runJob(
              data.rdd(),
              new Runner<>(site(), task),
              handler,
              ClassTag$.MODULE$.apply(byte[].class));
    } catch (Exception e) { // Scala throws SparkException unchecked
      handler.stop();
      throw unwrapped(e);
    }
  }

  @Override
  public void close() {
    if (hadoop != null && !context.get().sc().isStopped()) {
      hadoop.unpersist(false);
    }
  }

  private static RuntimeException unwrapped(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidInputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure.getMessage(), failure);
  }

  private record Shipped(Broadcast<SerializableConfiguration> hadoop)
      implements Supplier<Configuration>, Serializable {
    @Override
    public Configuration get() {
      return hadoop.value().value();
    }
  }

  private static final class Runner<T, O>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Site site;
    private final Task<Iterator<T>, O> task;

    Runner(Site site, Task<Iterator<T>, O> task) {
      this.site = site;
      this.task = task;
    }

    @Override
    public byte[] apply(TaskContext context, scala.collection.Iterator<T> partition) {
      // Scala's own converters moved between 2.12 and 2.13.
      Iterator<T> items =
          new Iterator<>() {
            @Override
            public boolean hasNext() {
              return partition.hasNext();
            }

            @Override
            public T next() {
              return partition.next();
            }
          };
      return Messages.encode(task.run(site, items));
    }
  }

  /** Spark calls it on its scheduler's thread, once for each partition's first success. */
  private static final class Handler<O> extends AbstractFunction2<Object, byte[], BoxedUnit> {
    private final BiConsumer<Integer, O> onResult;
    private boolean stopped;

    Handler(BiConsumer<Integer, O> onResult) {
      this.onResult = onResult;
    }

    /** An interrupted caller leaves its job running, whose results must then go nowhere. */
    synchronized void stop() {
      stopped = true;
    }

    @Override
    public synchronized BoxedUnit apply(Object partition, byte[] result) {
      if (!stopped) {
        onResult.accept((Integer) partition, Messages.<O>decode(result));
      }
      return BoxedUnit.UNIT;
    }
  }
}
