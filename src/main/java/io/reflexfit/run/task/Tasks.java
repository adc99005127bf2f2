package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.run.state.RunFolder;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;

/** Hands one job's tasks to its runner, which it asks for only when there is a task to run. */
@Internal
public final class Tasks implements AutoCloseable {
  private final Supplier<TaskRunner> supplier;
  private final RunFolder folder;
  private @Nullable TaskRunner runner;
  private TaskRunner.@Nullable Host host;

  /** The work of one task, at its run's site. */
  @Internal
  public interface Task<I, O> extends Serializable {
    O run(Site site, I input);
  }

  public Tasks(Supplier<TaskRunner> supplier, RunFolder folder) {
    this.supplier = supplier;
    this.folder = folder;
  }

  /** Consecutive items in groups that each stop growing at this weight. */
  public static <T> List<List<T>> pack(List<T> items, ToLongFunction<T> weight, long limit) {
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

  public Configuration hadoop() {
    return folder.hadoop();
  }

  public TaskRunner runner() {
    if (runner == null) {
      runner = supplier.get();
    }
    return runner;
  }

  /** See {@link TaskRunner#run}. */
  public <I, O> void run(List<I> inputs, Task<I, O> task, BiConsumer<I, O> onResult) {
    if (!inputs.isEmpty()) {
      runner().run(inputs, step(task), onResult);
    }
  }

  /** The task, with the run's site as it stands now. */
  public <I, O> TaskRunner.Step<I, O> step(Task<I, O> task) {
    if (host == null) {
      host = runner().host(folder.hadoop());
    }
    Site site =
        new Site(
            folder.location(),
            folder.manifest().recipe(),
            folder.manifest().instruments.cohorts(),
            folder.manifest().logbook,
            host);
    return input -> {
      try {
        return task.run(site, input);
      } catch (OutOfMemoryError e) {
        throw new NotEnoughMemoryException(e);
      } catch (FSError e) {
        throw new UncheckedIOException(new IOException(e.getMessage(), e.getCause()));
      }
    };
  }

  @Override
  public void close() {
    if (runner != null) {
      runner.close();
    }
  }
}
