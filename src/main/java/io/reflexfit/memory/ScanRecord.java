package io.reflexfit.memory;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;

/**
 * How often a scan for other valleys checked a fit, and how often it found a better one: a rescue.
 * Fits that looked clear are counted apart from those that were merely plausible.
 */
@Internal
public record ScanRecord(
    long clearScans, long clearRescues, long plausibleScans, long plausibleRescues) {
  public static final ScanRecord NONE = new ScanRecord(0, 0, 0, 0);

  static final int BYTES = 4 * Long.BYTES;

  private static final long MOST_SCANS = 8192;

  public ScanRecord plus(ScanRecord other) {
    return new ScanRecord(
        clearScans + other.clearScans,
        clearRescues + other.clearRescues,
        plausibleScans + other.plausibleScans,
        plausibleRescues + other.plausibleRescues);
  }

  /** The same rates from fewer scans, so that new ones can still change them. */
  ScanRecord bounded() {
    long[] clear = halved(clearScans, clearRescues);
    long[] plausible = halved(plausibleScans, plausibleRescues);
    return new ScanRecord(clear[0], clear[1], plausible[0], plausible[1]);
  }

  private static long[] halved(long scans, long rescues) {
    if (scans <= MOST_SCANS) {
      return new long[] {scans, rescues};
    }
    boolean outweighed = rescues == 1 && scans > 2 * MOST_SCANS;
    return halved(scans / 2, outweighed ? 0 : (rescues + 1) / 2);
  }

  void writeTo(ByteBuffer out) {
    out.putLong(clearScans).putLong(clearRescues).putLong(plausibleScans).putLong(plausibleRescues);
  }

  static ScanRecord readFrom(ByteBuffer in) {
    return new ScanRecord(in.getLong(), in.getLong(), in.getLong(), in.getLong());
  }
}
