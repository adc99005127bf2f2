package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Folder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The hashes of some ids, which tell a part that cannot hold one without reading it. */
@Internal
public final class IdIndex {
  private IdIndex() {}

  /** Their hashes, sorted. */
  public static long[] of(Stream<String> ids) {
    return ids.mapToLong(IdIndex::hash).sorted().toArray();
  }

  /** Stores those of a part's ids, and of the names of its groups. */
  public static void write(Folder state, Part part, String[] ids, List<String> groups) {
    Buffer out = new Buffer();
    ByteBuffer room = out.room(Long.BYTES * (ids.length + groups.size() + 1));
    for (String id : ids) {
      room.putLong(hash(id));
    }
    groups.forEach(group -> room.putLong(hash(group)));
    state.writeSealed(part.idsFile(), out);
  }

  /** False only if the part has none of the ids with these sorted hashes. */
  public static boolean mayHold(Folder state, Part part, long[] wanted) {
    ByteBuffer own = state.readSealed(part.idsFile()).orElse(null);
    while (own != null && own.hasRemaining()) {
      if (Arrays.binarySearch(wanted, own.getLong()) >= 0) {
        return true;
      }
    }
    return own == null;
  }

  /** An id and its repeats have one hash. */
  private static long hash(String id) {
    return Fingerprint.of(Key.stemOf(id));
  }
}
