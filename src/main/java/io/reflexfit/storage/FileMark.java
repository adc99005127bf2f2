package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.io.Serializable;
import org.apache.hadoop.fs.FileStatus;

/** What a file was like when it was written: enough to tell later whether it still is. */
@Internal
public record FileMark(long length, long modified, long checksum) implements Serializable {
  /** Whether the file looks untouched, and so need not be read to be compared. */
  public boolean fits(FileStatus file) {
    return file.getLen() == length && file.getModificationTime() == modified;
  }
}
