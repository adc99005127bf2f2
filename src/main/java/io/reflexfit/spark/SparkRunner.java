package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.task.JobStoppedException;
import io.reflexfit.run.task.Messages;
import io.reflexfit.run.task.NotEnoughMemoryException;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Uninterrupted;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Runs a job's tasks on a Spark context, which it never stops or reconfigures. */
@Internal
public final class SparkRunner implements TaskRunner {
  private final JavaSparkContext context;
  private final List<Broadcast<?>> broadcasts = new ArrayList<>();

  /** What the scheduler has to say to the job's thread. */
  private sealed interface News {}

  private record Delivery(int partition, byte[] result) implements News {}

  private record End(@Nullable Throwable failure) implements News {}

  public SparkRunner(JavaSparkContext context) {
    this.context = context;
  }

  /** A job on the caller's session, with its Hadoop settings. */
  public static FitJob job(SparkSession session, String output) {
    return new FitJob(output, session.sessionState().newHadoopConf(), () -> of(session));
  }

  static SparkRunner of(SparkSession session) {
    return new SparkRunner(JavaSparkContext.fromSparkContext(session.sparkContext()));
  }

  @Override
  public int cores() {
    return context.defaultParallelism();
  }

  @Override
  public Shared share(byte[] bytes) {
    return new Broadcasted(context.broadcast(bytes));
  }

  @Override
  public Host host(Configuration hadoop) {
    Broadcast<SerializableConfiguration> shipped =
        context.broadcast(new SerializableConfiguration(hadoop));
    broadcasts.add(shipped);
    return new Executor(shipped);
  }

  @Override
  public <I, O> void run(List<I> inputs, Step<I, O> step, BiConsumer<I, O> onResult) {
    this.<byte[], O>runOver(
        distribute(inputs),
        messages -> step.apply(Messages.<I>decode(messages.next())),
        (index, result) -> onResult.accept(inputs.get(index), result));
  }

  @Override
  public <I, O> void exchange(
      List<I> inputs,
      Step<I, List<Parcel>> send,
      int receivers,
      Step<Iterator<byte[]>, O> receive,
      Consumer<O> onResult) {
    JavaRDD<byte[]> parcels =
        distribute(inputs)
            .flatMapToPair(
                message ->
                    send.apply(Messages.<I>decode(message)).stream()
                        .map(parcel -> new Tuple2<>(parcel.receiver(), parcel.content()))
                        .iterator())
            .partitionBy(new HashPartitioner(receivers))
            .values();
    runOver(parcels, receive, (partition, result) -> onResult.accept(result));
  }

  /**
   * Runs a task for each partition. Spark reports results on its scheduler's thread, which all the
   * context's jobs share, so they are passed on to the caller's.
   */
  <T, O> void runOver(JavaRDD<T> data, Step<Iterator<T>, O> step, BiConsumer<Integer, O> onResult) {
    BlockingQueue<News> news = new LinkedBlockingQueue<>();
    String tag = Folder.unique("reflexfit");
    Thread submitter = new Thread(() -> news.add(submit(data, step, tag, news)), tag);
    submitter.setDaemon(true);
    submitter.start();
    News next = null;
    try {
      for (next = news.take(); next instanceof Delivery delivery; next = news.take()) {
        onResult.accept(delivery.partition(), Messages.<O>decode(delivery.result()));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JobStoppedException(e);
    } finally {
      if (!(next instanceof End)) {
        cancel(tag, submitter);
      }
    }
    Throwable failure = ((End) next).failure();
    if (failure != null) {
      throw unwrapped(failure);
    }
  }

  @Override
  public void close() {
    broadcasts.forEach(SparkRunner::release);
  }

  /** Again and again, because the submitter may not have handed its job to Spark yet. */
  private void cancel(String tag, Thread submitter) {
    boolean interrupted = Thread.interrupted();
    for (int tries = 0; tries < 100 && submitter.isAlive() && !context.sc().isStopped(); tries++) {
      context.sc().cancelJobsWithTag(tag);
      try {
        submitter.join(100);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** One partition for each input, which holds its {@linkplain Messages message}. */
  private JavaRDD<byte[]> distribute(List<?> inputs) {
    return context.parallelize(inputs.stream().map(Messages::encode).toList(), inputs.size());
  }

  private <T, O> End submit(
      JavaRDD<T> data, Step<Iterator<T>, O> step, String tag, BlockingQueue<News> news) {
    try {
      context.sc().addJobTag(tag);
      context
          .sc()
          .runJob(
              data.rdd(),
              new OnPartition<>(step),
              new Relay(news),
              ClassTag$.MODULE$.apply(byte[].class));
      return new End(null);
    } catch (
        Throwable e) { // Scala throws SparkException unchecked, and the caller must hear of any end
      return new End(e);
    }
  }

  private RuntimeException unwrapped(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidInputException
          || cause instanceof UncheckedIOException
          || cause instanceof NotEnoughMemoryException) {
        return (RuntimeException) cause;
      }
    }
    if (context.sc().isStopped()) {
      return new JobStoppedException(failure);
    }
    return new IllegalStateException(failure.getMessage(), failure);
  }

  private static void release(Broadcast<?> broadcast) {
    SparkEnv spark = SparkEnv.get();
    if (spark != null && !spark.isStopped()) {
      Uninterrupted.run(() -> broadcast.unpersist(false));
    }
  }

  private record Broadcasted(Broadcast<byte[]> broadcast) implements Shared {
    @Override
    public byte[] bytes() {
      return broadcast.value();
    }

    @Override
    public void close() {
      release(broadcast);
    }
  }

  private record Executor(Broadcast<SerializableConfiguration> settings) implements Host {
    @Override
    public Configuration hadoop() {
      return settings.value().value();
    }

    @Override
    public boolean abandoned() {
      TaskContext task = TaskContext.get();
      return task != null && task.isInterrupted();
    }
  }

  private static final class OnPartition<T, O>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, byte[]>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Step<Iterator<T>, O> step;

    OnPartition(Step<Iterator<T>, O> step) {
      this.step = step;
    }

    @Override
    public byte[] apply(TaskContext context, scala.collection.Iterator<T> partition) {
      // Scala's own converters moved between 2.12 and 2.13.
      Iterator<T> items =
          new Iterator<>() {
            @Override
            public boolean hasNext() {
              context.killTaskIfInterrupted(); // not every source of rows does
              return partition.hasNext();
            }

            @Override
            public T next() {
              return partition.next();
            }
          };
      return Messages.encode(step.apply(items));
    }
  }

  /** Spark calls it once for each partition's first success. */
  private static final class Relay extends AbstractFunction2<Object, byte[], BoxedUnit> {
    private final BlockingQueue<News> news;

    Relay(BlockingQueue<News> news) {
      this.news = news;
    }

    @Override
    public BoxedUnit apply(Object partition, byte[] result) {
      news.add(new Delivery((Integer) partition, result));
      return BoxedUnit.UNIT;
    }
  }
}
