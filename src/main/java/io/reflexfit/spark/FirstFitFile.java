package io.reflexfit.spark;

import io.reflexfit.joint.Reading;
import io.reflexfit.search.FirstFit;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A segment's first fits. An index at the front holds each one's reading and place, because
 * neighbours need many readings but few whole fits.
 */
final class FirstFitFile {
  private final Folder state;
  private final String name;
  private final List<Line> index = new ArrayList<>();
  private final int start;

  /** A fit's settings, its reading, and where its bytes end. */
  record Line(int version, Reading reading, int end) {}

  FirstFitFile(Folder state, String name) {
    this.state = state;
    this.name = name;
    int length = state.read(name, 0, Integer.BYTES).getInt();
    start = Integer.BYTES + length;
    ByteBuffer in = state.read(name, Integer.BYTES, length);
    while (in.hasRemaining()) {
      index.add(new Line(in.getInt(), Reading.readFrom(in), in.getInt()));
    }
  }

  /** Stores the entries' first fits, and returns the new file's name. */
  static String write(Folder state, List<Entry> entries) {
    Buffer index = new Buffer();
    index.putInt(0);
    int end = 0;
    for (Entry entry : entries) {
      FirstFit fit = entry.fitted().fit();
      end = Math.addExact(end, fit.encodedSize());
      index.putInt(entry.fitted().version());
      fit.reading().writeTo(index.room(fit.reading().encodedSize()));
      index.putInt(end);
    }
    index.room(0).putInt(0, index.size() - Integer.BYTES);
    byte[] content = Arrays.copyOf(index.array(), index.size() + end);
    ByteBuffer fits = Buffer.reading(content).position(index.size());
    entries.forEach(entry -> entry.fitted().fit().writeTo(fits));
    String name = Folder.unique("first");
    state.write(name, content);
    return name;
  }

  List<Line> index() {
    return index;
  }

  List<Entry.Fitted> fits(int from, int to) {
    int offset = from == 0 ? 0 : index.get(from - 1).end();
    ByteBuffer in = state.read(name, (long) start + offset, index.get(to - 1).end() - offset);
    List<Entry.Fitted> fits = new ArrayList<>(to - from);
    for (Line line : index.subList(from, to)) {
      fits.add(new Entry.Fitted(line.version(), FirstFit.readFrom(in)));
    }
    return fits;
  }
}
