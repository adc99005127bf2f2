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

  private static final int MOST_BYTES_AT_ONCE = 1 << 20;

  public Slice narrowed(int from, int length) {
    return new Slice(file, offset, bytes, checksum, skip + from, length);
  }

  public List<StagedEntry> read(Folder state) {
    return readAll(List.of(this), state).toList();
  }

  /** The entries of several slices. Blocks that follow each other in a file are read at once. */
  static Entries readAll(List<Slice> slices, Folder state) {
    Entries entries = new Entries();
    for (int from = 0, to; from < slices.size(); from = to) {
      Slice first = slices.get(from);
      long end = first.offset + first.bytes;
      for (to = from + 1;
          to < slices.size()
              && end - first.offset < MOST_BYTES_AT_ONCE
              && slices.get(to).beginsAt(first.file, end);
          to++) {
        end += slices.get(to).bytes;
      }
      int length = Math.toIntExact(end - first.offset);
      byte[] content = state.stored(first.file, () -> state.read(first.file, first.offset, length));
      for (Slice slice : slices.subList(from, to)) {
        entries.add(
            slice.blockIn(content, (int) (slice.offset - first.offset), state),
            slice.skip,
            slice.count);
      }
    }
    return entries;
  }

  private boolean beginsAt(String name, long position) {
    return file.equals(name) && offset == position;
  }

  private EntryColumns blockIn(byte[] content, int start, Folder state) {
    if (Checksums.of(content, start, bytes) != checksum) {
      throw state.damaged(file);
    }
    return EntryColumns.read(Buffer.reading(content).position(start).limit(start + bytes));
  }
}
