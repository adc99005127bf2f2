package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import java.util.List;
import java.util.function.Supplier;

/** Where a job's observations come from. */
@Internal
public sealed interface Input {
  /** A file, folder or glob that is the whole input: a file that leaves it is noticed. */
  static Input path(String pathOrGlob) {
    return new Archive(pathOrGlob);
  }

  /** These files, in addition to whatever the run has. One that it has read already is skipped. */
  static Input files(List<String> paths) {
    return new Additions(List.copyOf(paths));
  }

  /**
   * Long, wide or array rows. Under a name that the run knows, they may differ only by rows that
   * are later than all before. Under a new name, they are added.
   */
  static Input table(String name, Supplier<RowSource> rows) {
    return new Rows(name, rows);
  }

  /** See {@link #path}. */
  @Internal
  record Archive(String pathOrGlob) implements Input {}

  /** See {@link #files}. */
  @Internal
  record Additions(List<String> paths) implements Input {}

  /** See {@link #table}. */
  @Internal
  record Rows(String name, Supplier<RowSource> rows) implements Input {}
}
