package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.text.RowBatch;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** A table whose rows tasks can read, a partition each. */
@Internal
public interface RowSource {
  List<String> columns();

  /** Runs a task on these columns of each partition, as {@link TaskRunner#run} would. */
  <O> void scan(
      List<String> columns, TaskRunner.Step<Iterator<RowBatch>, O> step, Consumer<O> onResult);
}
