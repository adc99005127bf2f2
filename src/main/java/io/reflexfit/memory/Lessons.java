package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What some batches taught: how the images did, and which solutions are worth keeping. Its size is
 * bounded by the population and by {@link #MOST_CANDIDATES}, and the order of merging has no
 * effect.
 */
@Internal
public final class Lessons {
  /**
   * The most new solutions that one epoch offers. Ids are hashes, so the lowest are a fair draw.
   */
  static final int MOST_CANDIDATES = 1024;

  /** How one image did. It is {@code redundant} if its child with a more used image succeeded. */
  record Tally(long wins, long rejections, long redundant) {
    Tally plus(Tally other) {
      return new Tally(
          wins + other.wins, rejections + other.rejections, redundant + other.redundant);
    }
  }

  private final NavigableMap<Long, Tally> tallies = new TreeMap<>();
  private final NavigableMap<Long, Image> candidates = new TreeMap<>();

  private Lessons() {}

  public static Lessons none() {
    return new Lessons();
  }

  /** A descent from the image gave the answer. */
  public void won(Image image) {
    tallies.merge(image.id(), new Tally(1, 0, 0), Tally::plus);
  }

  /** A descent from the image was rejected, though the observation could be fitted. */
  public void misled(Image image) {
    tallies.merge(image.id(), new Tally(0, 1, 0), Tally::plus);
  }

  /** The child of two images succeeded, so they share a valley and the less used is not needed. */
  public void crossed(Image one, Image other) {
    boolean oneLeads = one.uses() >= other.uses();
    won(oneLeads ? one : other);
    tallies.merge((oneLeads ? other : one).id(), new Tally(0, 0, 1), Tally::plus);
  }

  /** Offers an image. It enters the memory if it differs noticeably from those there. */
  public void offer(Image image) {
    if (candidates.size() == MOST_CANDIDATES && image.id() > candidates.lastKey()) {
      return;
    }
    candidates.merge(
        image.id(),
        image,
        (one, other) -> Double.compare(one.misfit(), other.misfit()) <= 0 ? one : other);
    if (candidates.size() > MOST_CANDIDATES) {
      candidates.pollLastEntry();
    }
  }

  /** Takes in other lessons, which stay as they are. Returns this. */
  public Lessons add(Lessons other) {
    other.tallies.forEach((id, tally) -> tallies.merge(id, tally, Tally::plus));
    other.candidates.values().forEach(this::offer);
    return this;
  }

  Tally tally(Image image) {
    return tallies.getOrDefault(image.id(), new Tally(0, 0, 0));
  }

  Collection<Image> candidates() {
    return candidates.values();
  }

  public byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(Bytes.sizeOf(candidates()) + 4 * Long.BYTES * tallies.size());
    Bytes.putImages(out, candidates());
    for (Map.Entry<Long, Tally> entry : tallies.entrySet()) {
      Tally tally = entry.getValue();
      out.putLong(entry.getKey())
          .putLong(tally.wins())
          .putLong(tally.rejections())
          .putLong(tally.redundant());
    }
    return out.array();
  }

  public static Lessons fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Lessons lessons = new Lessons();
    Bytes.getImages(in).forEach(lessons::offer);
    while (in.hasRemaining()) {
      lessons.tallies.put(in.getLong(), new Tally(in.getLong(), in.getLong(), in.getLong()));
    }
    return lessons;
  }
}
