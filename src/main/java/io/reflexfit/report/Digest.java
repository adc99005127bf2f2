package io.reflexfit.report;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import io.reflexfit.search.Status;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What the pictures need of some fits, in a bounded size. It is immutable, and digests give the
 * same bytes in whatever order they are merged.
 */
@Internal
public final class Digest {
  static final int MOST_SAMPLED = 4000;
  static final int MOST_MOMENTS = 2048;
  static final int MOST_FLAGGED_MOMENTS = 1000;
  static final int MOST_EXAMPLES = 4;

  private static final int MAGIC = 0x52464447;
  private static final int VERSION = 2;

  final long[] counts;
  final Reasons reasons;

  /** Solved fits drawn by lot; rank 0 if ok. Each holds a {@link SampledFit}. */
  final List<Keepsake> sample;

  final Timeline moments;
  final Timeline flagged;
  final List<Keepsake> typical;
  final List<Keepsake> worst;
  final Causes causes;

  Digest(
      long[] counts,
      Reasons reasons,
      List<Keepsake> sample,
      Timeline moments,
      Timeline flagged,
      List<Keepsake> typical,
      List<Keepsake> worst,
      Causes causes) {
    this.causes = causes;
    this.counts = counts;
    this.reasons = reasons;
    this.sample = sample;
    this.moments = moments;
    this.flagged = flagged;
    this.typical = typical;
    this.worst = worst;
  }

  public static Digest empty() {
    long[] none = new long[Status.values().length];
    return new Digest(
        none,
        new Reasons(),
        List.of(),
        Timeline.EMPTY,
        Timeline.EMPTY,
        List.of(),
        List.of(),
        Causes.NONE);
  }

  /**
   * The digest of a batch, which keeps only its share of what a run of this size has room for. It
   * calls {@link Fit#curve} on a few fits, so use the thread that owns the engine.
   */
  public static Digest of(Shown shown, FitColumns batch, long observationsInRun) {
    return new BatchDigester(shown, batch, observationsInRun).digest();
  }

  public static Digest of(Shown shown, List<Fit> batch, long observationsInRun) {
    return of(shown, FitColumns.of(shown.schema, batch), observationsInRun);
  }

  public Digest merge(Digest other) {
    long[] sums = new long[counts.length];
    Arrays.setAll(sums, i -> counts[i] + other.counts[i]);
    Reasons both = new Reasons();
    both.addAll(reasons);
    both.addAll(other.reasons);
    return new Digest(
        sums,
        both,
        Keepsake.smallest(MOST_SAMPLED, sample, other.sample),
        moments.merge(other.moments, MOST_MOMENTS),
        flagged.merge(other.flagged, MOST_FLAGGED_MOMENTS),
        Keepsake.smallest(MOST_EXAMPLES, typical, other.typical),
        Keepsake.smallest(MOST_EXAMPLES, worst, other.worst),
        causes.merge(other.causes));
  }

  /** The number of fits with each status, zeros included. */
  public Map<Status, Long> statusCounts() {
    Map<Status, Long> byStatus = new EnumMap<>(Status.class);
    for (Status status : Status.values()) {
      byStatus.put(status, counts[byStatus.size()]);
    }
    return byStatus;
  }

  public long size() {
    return Arrays.stream(counts).sum();
  }

  public byte[] toBytes() {
    Packer out = new Packer().count(MAGIC).count(VERSION);
    Arrays.stream(counts).forEach(out::whole);
    reasons.write(out);
    Keepsake.write(sample, out);
    moments.write(out);
    flagged.write(out);
    Keepsake.write(typical, out);
    Keepsake.write(worst, out);
    causes.write(out);
    return out.toBytes();
  }

  /** Throws {@link InvalidInputException} if the bytes are cut off, or of another format. */
  public static Digest fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      if (in.getInt() != MAGIC) {
        throw new IllegalArgumentException("Not a digest");
      }
      int version = in.getInt();
      if (version < 1 || version > VERSION) {
        throw new InvalidInputException(
            "The run's digest has format %d, but this reflexfit reads format %d."
                .formatted(version, VERSION));
      }
      long[] counts = new long[Status.values().length];
      Arrays.setAll(counts, i -> in.getLong());
      return new Digest(
          counts,
          Reasons.read(in),
          Keepsake.read(in),
          Timeline.read(in),
          Timeline.read(in),
          Keepsake.read(in),
          Keepsake.read(in),
          version == 1 ? Causes.NONE : Causes.read(in));
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new InvalidInputException("The run's digest is damaged.", e);
    }
  }
}
