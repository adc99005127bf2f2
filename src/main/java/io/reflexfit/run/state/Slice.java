package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Checksums;
import io.reflexfit.storage.Folder;
import java.io.Serializable;
import java.util.List;

/** Consecutive entries of a block: {@code count} of them, after the first {@code skip}. */
@Internal
public record Slice(String file, long offset, int bytes, int checksum, int skip, int count)
    implements Serializable {

  public Slice narrowed(int from, int length) {
    return new Slice(file, offset, bytes, checksum, skip + from, length);
  }

  public List<StagedEntry> read(Folder state) {
    byte[] content = state.stored(file, () -> state.read(file, offset, bytes));
    if (Checksums.of(content, bytes) != checksum) {
      throw state.damaged(file);
    }
    return EntryCodec.readAll(Buffer.reading(content)).subList(skip, skip + count);
  }
}
