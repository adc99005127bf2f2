package io.reflexfit.report;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Something that the digest keeps, packed once, under keys that decide what is dropped. */
record Keepsake(long key, long rank, byte[] content) implements Comparable<Keepsake> {
  @Override
  public int compareTo(Keepsake other) {
    int order = key == other.key ? Long.compare(rank, other.rank) : Long.compare(key, other.key);
    return order == 0 ? Arrays.compare(content, other.content) : order;
  }

  static List<Keepsake> sorted(List<Keepsake> one, List<Keepsake> other) {
    List<Keepsake> both = new ArrayList<>(one);
    both.addAll(other);
    both.sort(null);
    return both;
  }

  static List<Keepsake> smallest(int most, List<Keepsake> one, List<Keepsake> other) {
    return List.copyOf(sorted(one, other).subList(0, Math.min(most, one.size() + other.size())));
  }

  static void write(List<Keepsake> entries, Packer out) {
    out.count(entries.size());
    entries.forEach(entry -> out.whole(entry.key).whole(entry.rank).bytes(entry.content));
  }

  static List<Keepsake> read(ByteBuffer in) {
    List<Keepsake> entries = new ArrayList<>();
    for (int left = Packer.readCount(in); left > 0; left--) {
      entries.add(new Keepsake(in.getLong(), in.getLong(), Packer.readBytes(in)));
    }
    return entries;
  }

  /** A number from 0 to {@code Long.MAX_VALUE} that depends on the text alone, evenly spread. */
  static long lot(String text) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
    return ((hash ^ (hash >>> 29)) * 0xbf58476d1ce4e5b9L) >>> 1;
  }
}
