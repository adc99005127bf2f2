package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import java.util.Locale;

/** The kind of file that a run's tables are made of. */
@Internal
public enum TableFormat {
  PARQUET,
  CSV;

  /** As the command line and Spark's readers spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String fileOf(String part) {
    return part + "." + label();
  }

  public FileMark write(ColumnTable table, Folder folder, String part) {
    return folder.writeMarked(
        fileOf(part),
        out -> {
          if (this == CSV) {
            CsvOutput.write(table, out);
          } else {
            ParquetOutput.write(table, out);
          }
        });
  }
}
