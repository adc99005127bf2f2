package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What some batches taught: how the images did, which solutions are worth keeping, and a sample of
 * the observations. Its size is bounded, and the order of merging has no effect.
 */
@Internal
public final class Lessons {
  /**
   * The most new solutions that one epoch offers. Ids are hashes, so the lowest are a fair draw.
   */
  static final int MOST_CANDIDATES = 1024;

  /** Stands first in the bytes. Format 1 had no such mark, and began with a count. */
  private static final int FORMAT_2 = -2;

  /** How one image did. */
  record Tally(long wins, long rejections) {
    Tally plus(Tally other) {
      return new Tally(wins + other.wins, rejections + other.rejections);
    }
  }

  private final NavigableMap<Long, Tally> tallies = new TreeMap<>();
  private final NavigableMap<Long, Image> candidates = new TreeMap<>();

  private final Sample sample = new Sample();
  private long evaluations;
  private ScanRecord scans = ScanRecord.NONE;

  private Lessons() {}

  public static Lessons none() {
    return new Lessons();
  }

  /** A descent from the image gave the answer. */
  public void won(Image image) {
    tallies.merge(image.id(), new Tally(1, 0), Tally::plus);
  }

  /** A descent from the image was rejected, though the observation could be fitted. */
  public void misled(Image image) {
    tallies.merge(image.id(), new Tally(0, 1), Tally::plus);
  }

  /** Offers an observation to try images on. */
  public void sample(Specimen specimen) {
    sample.add(specimen);
  }

  /** The fits took this many evaluations, which sets how many the trials may take. */
  public void worked(long more) {
    evaluations += more;
  }

  public void scanned(ScanRecord more) {
    scans = scans.plus(more);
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
    sample.add(other.sample);
    worked(other.evaluations);
    scanned(other.scans);
    return this;
  }

  Tally tally(Image image) {
    return tallies.getOrDefault(image.id(), new Tally(0, 0));
  }

  Collection<Image> candidates() {
    return candidates.values();
  }

  Sample sample() {
    return sample;
  }

  long evaluations() {
    return evaluations;
  }

  ScanRecord scans() {
    return scans;
  }

  public byte[] toBytes() {
    int head = Integer.BYTES + Long.BYTES + ScanRecord.BYTES + sample.encodedSize();
    ByteBuffer out =
        ByteBuffer.allocate(head + Bytes.sizeOf(candidates()) + 3 * Long.BYTES * tallies.size());
    out.putInt(FORMAT_2).putLong(evaluations);
    scans.writeTo(out);
    sample.writeTo(out);
    Bytes.putImages(out, candidates());
    for (Map.Entry<Long, Tally> entry : tallies.entrySet()) {
      out.putLong(entry.getKey())
          .putLong(entry.getValue().wins())
          .putLong(entry.getValue().rejections());
    }
    return out.array();
  }

  public static Lessons fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    Lessons lessons = new Lessons();
    boolean formatOne = in.getInt(0) != FORMAT_2;
    if (!formatOne) {
      lessons.evaluations = in.position(Integer.BYTES).getLong();
      lessons.scans = ScanRecord.readFrom(in);
      lessons.sample.add(Sample.readFrom(in));
    }
    Bytes.getImages(in).forEach(lessons::offer);
    while (in.hasRemaining()) {
      lessons.tallies.put(in.getLong(), new Tally(in.getLong(), in.getLong()));
      if (formatOne) {
        in.getLong(); // It counted crossovers during fits, which no longer retire an image.
      }
    }
    return lessons;
  }
}
