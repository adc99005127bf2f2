package io.reflexfit.benchmarks;

import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.ThreadRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Runs tasks one after another, and notes what each took and what the driver did between them. */
final class TimingRunner implements TaskRunner {
  /**
   * Tasks that could run at once. All times are seconds.
   *
   * @param input the first task's, which tells their kind
   * @param before the driver's time since the wave before
   * @param delivery the driver's time for each result
   */
  record Wave(Object input, double before, double[] tasks, double delivery) {}

  private final ThreadRunner plain = new ThreadRunner();
  private final List<Wave> waves = new ArrayList<>();
  private long last = System.nanoTime();

  /** The waves so far, and then one with no tasks for the driver's time since. */
  List<Wave> waves() {
    return Stream.concat(waves.stream(), Stream.of(new Wave("end", lap(), new double[0], 0)))
        .toList();
  }

  /** So many that the input is cut as finely as on a large cluster. */
  @Override
  public int cores() {
    return 1000;
  }

  @Override
  public Shared share(byte[] bytes) {
    return plain.share(bytes);
  }

  @Override
  public Host host(Configuration hadoop) {
    return plain.host(hadoop);
  }

  @Override
  public <I, O> void run(List<I> inputs, Step<I, O> step, BiConsumer<I, O> onResult) {
    double before = lap();
    double[] tasks = new double[inputs.size()];
    double[] deliveries = new double[inputs.size()];
    for (int i = 0; i < tasks.length; i++) {
      O result = step.apply(inputs.get(i));
      tasks[i] = lap();
      onResult.accept(inputs.get(i), result);
      deliveries[i] = lap();
    }
    // The median leaves out the commits in mid-pass, which go by the clock.
    Arrays.sort(deliveries);
    waves.add(new Wave(inputs.get(0), before, tasks, deliveries[deliveries.length / 2]));
  }

  @Override
  public <I, O> void exchange(
      List<I> inputs,
      Step<I, List<Parcel>> send,
      int receivers,
      Step<Iterator<byte[]>, O> receive,
      Consumer<O> onResult) {
    throw new UnsupportedOperationException("The archive is in order, and needs no shuffle");
  }

  private double lap() {
    long began = last;
    last = System.nanoTime();
    return (last - began) / 1e9;
  }
}
