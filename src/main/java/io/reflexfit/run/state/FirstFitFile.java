package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.search.FirstFit;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Folder;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A segment's first fits. An index at the front holds each one's reading and place, because
 * neighbours need many readings but few whole fits. From format 2 on, a checksum ends the file.
 */
@Internal
public final class FirstFitFile {
  static final String PREFIX = "first";
  private static final int MOST_GUESSED_BYTES = 1 << 23;

  private final List<Line> index = new ArrayList<>();
  private final ByteBuffer in;
  private final int start;

  /** A fit's settings, its reading, and where its bytes end. */
  @Internal
  public record Line(int version, Reading reading, int end) {}

  public FirstFitFile(Folder state, String name) {
    byte[] bytes = state.stored(name, () -> state.read(name));
    in = Buffer.reading(bytes);
    try {
      start = Integer.BYTES + in.getInt();
      while (in.position() < start) {
        index.add(new Line(in.getInt(), Reading.readFrom(in), in.getInt()));
      }
    } catch (BufferUnderflowException | IllegalArgumentException | NegativeArraySizeException e) {
      throw state.damaged(name);
    }
    boolean unsealed =
        !index.isEmpty() && bytes.length == start + index.get(index.size() - 1).end();
    if (!unsealed && Folder.unsealed(bytes).isEmpty()) {
      throw state.damaged(name);
    }
  }

  /** Stores the entries' first fits, and returns the new file's name. */
  public static String write(Folder state, List<StagedEntry> entries) {
    Buffer out = new Buffer();
    out.putInt(0);
    Buffer fits = new Buffer();
    fits.room(likelyBytes(entries));
    for (StagedEntry entry : entries) {
      FirstFit fit = entry.fitted().fit();
      fit.writeTo(fits.room(fit.mostBytes()));
      ByteBuffer line = out.room(2 * Integer.BYTES + fit.reading().encodedSize());
      fit.reading().writeTo(line.putInt(entry.fitted().version()));
      line.putInt(fits.size());
    }
    out.room(fits.size() + Integer.BYTES)
        .putInt(0, out.size() - Integer.BYTES)
        .put(fits.array(), 0, fits.size());
    String name = Folder.unique(PREFIX);
    state.writeSealed(name, out);
    return name;
  }

  /** A guess from the first fit, which spares a pass over them all. */
  private static int likelyBytes(List<StagedEntry> entries) {
    long each = entries.isEmpty() ? 0 : entries.get(0).fitted().fit().mostBytes();
    return (int) Math.min(MOST_GUESSED_BYTES, each * entries.size());
  }

  public List<Line> index() {
    return index;
  }

  List<StagedEntry.Fitted> fits(int from, int to) {
    in.position(start + (from == 0 ? 0 : index.get(from - 1).end()));
    List<StagedEntry.Fitted> fits = new ArrayList<>(to - from);
    for (Line line : index.subList(from, to)) {
      fits.add(new StagedEntry.Fitted(line.version(), FirstFit.readFrom(in)));
    }
    return fits;
  }
}
