package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.run.task.TaskRunner;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** A table whose rows tasks can read, a partition each. */
@Internal
public interface RowSource {
  List<String> columns();

  /**
   * Runs a task on each partition's rows, as {@link TaskRunner#run} would. A row has these columns'
   * cells, in an array that may be used again. An array in a cell is a list.
   */
  <O> void scan(
      List<String> columns, TaskRunner.Step<Iterator<Object[]>, O> step, Consumer<O> onResult);
}
