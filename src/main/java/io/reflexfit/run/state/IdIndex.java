package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Folder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;

/** The sorted hashes of some ids, which tell a part that cannot hold one without reading it. */
@Internal
public final class IdIndex {
  private IdIndex() {}

  /** An id and its repeats have one hash. */
  public static long[] of(Stream<String> ids) {
    return ids.mapToLong(id -> Fingerprint.of(Key.stemOf(id))).sorted().toArray();
  }

  public static void write(Folder state, Part part, Stream<String> ids) {
    Buffer out = new Buffer();
    Arrays.stream(of(ids)).forEach(out::putLong);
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
}
