package io.reflexfit.starts.scan;

import io.reflexfit.memory.ScanRecord;
import io.reflexfit.memory.Seeds;

/** Decides which fits get a scan, by what scans of such fits have found so far. */
final class ScanPolicy {
  /** Scans go on while more than one in so many finds something. */
  private static final int RARE = 2000;

  /** So many fruitless scans excuse the plausible fits, but for one in {@link #PLAUSIBLE_ODDS}. */
  private static final int PLAUSIBLE_PROOF = 300;

  private static final int PLAUSIBLE_ODDS = 16;

  /**
   * So many clear fits are checked: the first ones if they may be aliases, and a rare draw of sums.
   */
  private static final int CLEAR_PROOF = 64;

  private static final int CLEAR_ODDS = 1024;

  private final ScanRecord before;
  private ScanRecord learned = ScanRecord.NONE;
  private ScanRecord all;

  ScanPolicy(ScanRecord before) {
    this.before = before;
    all = before;
  }

  /** What this batch's scans have shown. */
  ScanRecord learned() {
    return learned;
  }

  boolean wantsScan(Examination fit) {
    String id = fit.attempt().objective().observation().id();
    return switch (fit.doubt()) {
      case NONE -> false;
      case CLEAR ->
          all.clearRescues() * RARE > all.clearScans()
              || (all.clearScans() < CLEAR_PROOF
                  && (fit.mayAlias()
                      || (fit.anatomy().structure().blocks().size() > 1 && drawn(id, CLEAR_ODDS))));
      case PLAUSIBLE ->
          all.plausibleRescues() * RARE > all.plausibleScans()
              || all.plausibleScans() < PLAUSIBLE_PROOF
              || drawn(id, PLAUSIBLE_ODDS);
      case OPEN -> true;
    };
  }

  /** Notes a scan, which {@code rescued} the fit if it found a better one or a rival. */
  void note(Doubt doubt, boolean rescued) {
    int found = rescued ? 1 : 0;
    if (doubt == Doubt.CLEAR) {
      learned = learned.plus(new ScanRecord(1, found, 0, 0));
    } else if (doubt == Doubt.PLAUSIBLE) {
      learned = learned.plus(new ScanRecord(0, 0, 1, found));
    }
    all = before.plus(learned);
  }

  private static boolean drawn(String id, int odds) {
    return Seeds.forId(id).nextInt(odds) == 0;
  }
}
