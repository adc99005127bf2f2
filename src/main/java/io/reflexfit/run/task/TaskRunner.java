package io.reflexfit.run.task;

import io.reflexfit.Internal;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs tasks: on Spark, or on plain threads. Each method returns when its tasks have ended. It
 * hands over each result once, as it arrives, on the calling thread. A task that fails to read or
 * write a file is tried again; if it fails for good, so does the call.
 */
@Internal
public interface TaskRunner extends AutoCloseable {
  /** The work of one task. Inputs and results must be serializable too. */
  @Internal
  interface Step<I, O> extends Serializable {
    O apply(I input);
  }

  /** Bytes that every task can get, and that are sent to each process once. */
  @Internal
  interface Shared extends Serializable, AutoCloseable {
    byte[] bytes();

    @Override
    default void close() {}
  }

  /** What a task can ask of the process that it runs in. */
  @Internal
  interface Host extends Serializable {
    Configuration hadoop();

    /** Whether the calling task's result is no longer wanted. */
    boolean abandoned();
  }

  /** Bytes for the receiver with this number. */
  @Internal
  record Parcel(int receiver, byte[] content) {}

  int cores();

  Shared share(byte[] bytes);

  Host host(Configuration hadoop);

  /** Runs a task for each input. */
  <I, O> void run(List<I> inputs, Step<I, O> step, BiConsumer<I, O> onResult);

  /** Runs a task for each input, and then one for each receiver, on its parcels in any order. */
  <I, O> void exchange(
      List<I> inputs,
      Step<I, List<Parcel>> send,
      int receivers,
      Step<Iterator<byte[]>, O> receive,
      Consumer<O> onResult);

  @Override
  default void close() {}
}
