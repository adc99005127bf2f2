package io.reflexfit.report;

import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import io.reflexfit.search.Outcomes;
import io.reflexfit.search.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Chooses what a batch's digest keeps, and only then pays for packing it. */
final class BatchDigester {
  private static final int MOST_CURVE_POINTS = 700;
  private static final int MOST_VALUES_SAMPLED = 100_000;

  /** A run of more batches than this is not drawn for each cause, if its pictures are large. */
  private static final int FEW_BATCHES = 16;

  private static final long LATEST_SECOND = 300_000_000_000L;
  private static final byte[] UNPACKED = new byte[0];

  private final Shown shown;
  private final FitColumns batch;
  private final double runSize;
  private final double lastSampledLot;
  private final double lastTypicalLot;
  private final Map<String, byte[]> examples = new HashMap<>();
  private final Map<Status, Long> counts = new EnumMap<>(Digest.empty().statusCounts());
  private final Reasons reasons = new Reasons();

  // Until it is packed, an entry's rank is its fit's index, plus its true rank in the high bits.
  private final List<Keepsake> sample = new ArrayList<>();
  private final List<Keepsake> moments = new ArrayList<>();
  private final List<Keepsake> flagged = new ArrayList<>();
  private final List<Keepsake> typical = new ArrayList<>();
  private final List<Keepsake> worst = new ArrayList<>();

  BatchDigester(Shown shown, FitColumns batch, long observationsInRun) {
    this.shown = shown;
    this.batch = batch;
    runSize = (double) Math.max(1, Math.max(batch.size(), observationsInRun));
    lastSampledLot =
        lastLot(
            Math.min(Digest.MOST_SAMPLED, MOST_VALUES_SAMPLED / Math.max(1, shown.results.size())));
    lastTypicalLot = lastLot(16 * Digest.MOST_EXAMPLES);
  }

  Digest digest() {
    for (int row = 0; row < batch.size(); row++) {
      consider(row);
    }
    return pack();
  }

  private void consider(int row) {
    Outcomes outcomes = batch.outcomes();
    Status status = outcomes.statuses()[row];
    boolean ok = status == Status.OK;
    boolean solved = ok || Double.isFinite(outcomes.rss()[row]);
    if (!ok) {
      counts.merge(status, 1L, Long::sum);
      reasons.add(batch.get(row));
    }
    long rank = (ok ? 0L : solved ? 1L : 2L) << Integer.SIZE | row;
    long lot = Keepsake.lot(batch.ids()[row]);
    if (solved && (double) lot <= lastSampledLot) {
      sample.add(new Keepsake(lot, rank, UNPACKED));
    }
    if (ok && (double) lot <= lastTypicalLot) {
      typical.add(new Keepsake(lot, rank, UNPACKED));
    }
    if (solved) {
      keepSmallest(worst, goodness(ok, outcomes.reducedChi2()[row]), rank);
    }
    Instant time = batch.times()[row];
    if (time != null && Math.abs(time.getEpochSecond()) < LATEST_SECOND) {
      moments.add(new Keepsake(time.toEpochMilli(), rank, UNPACKED));
      if (!ok) {
        flagged.add(new Keepsake(time.toEpochMilli(), rank, UNPACKED));
      }
    }
  }

  private Digest pack() {
    counts.put(Status.OK, batch.size() - counts.values().stream().mapToLong(Long::longValue).sum());
    return new Digest(
        counts.values().stream().mapToLong(Long::longValue).toArray(),
        reasons,
        packed(
            Keepsake.smallest(Digest.MOST_SAMPLED, sample, List.of()),
            fit -> SampledFit.pack(fit, shown)),
        timeline(moments, Digest.MOST_MOMENTS, true),
        timeline(flagged, Digest.MOST_FLAGGED_MOMENTS, false),
        packed(Keepsake.smallest(Digest.MOST_EXAMPLES, typical, List.of()), this::example),
        packed(
            Keepsake.smallest(share(4 * Digest.MOST_EXAMPLES, 1), worst, List.of()), this::example),
        Causes.of(
            batch,
            shown.functions.isEmpty() || runSize <= FEW_BATCHES * batch.size()
                ? this::example
                : fit -> UNPACKED));
  }

  /** The lots up to this one draw somewhat more than {@code wanted} fits from the whole run. */
  private double lastLot(int wanted) {
    return 1.25 * wanted / runSize * (double) Long.MAX_VALUE;
  }

  private int share(int wholeRun, int least) {
    return Math.max(least, (int) Math.ceil((double) wholeRun * batch.size() / runSize));
  }

  /** Lowest for the flagged fit with the highest reduced χ². */
  private static long goodness(boolean ok, double reducedChi2) {
    float chi2 = reducedChi2 > 0 ? (float) reducedChi2 : 0;
    return (ok ? 1L << Integer.SIZE : 0) - Float.floatToIntBits(chi2);
  }

  private static void keepSmallest(List<Keepsake> sorted, long key, long rank) {
    if (sorted.size() < Digest.MOST_EXAMPLES || key <= sorted.get(sorted.size() - 1).key()) {
      sorted.add(new Keepsake(key, rank, UNPACKED));
      sorted.sort(null);
      sorted.subList(Math.min(sorted.size(), Digest.MOST_EXAMPLES), sorted.size()).clear();
    }
  }

  private Timeline timeline(List<Keepsake> candidates, int most, boolean withFunctions) {
    // Twice the share, so that the bins that count are those of the whole run.
    Timeline chosen = new Timeline(0, candidates).merge(Timeline.EMPTY, share(2 * most, 2));
    List<Keepsake> kept = packed(chosen.entries(), fit -> Moment.pack(fit, shown, withFunctions));
    return new Timeline(0, kept).merge(Timeline.EMPTY, most);
  }

  private List<Keepsake> packed(List<Keepsake> chosen, Function<Fit, byte[]> packer) {
    List<Keepsake> entries = new ArrayList<>();
    for (Keepsake entry : chosen) {
      byte[] content = packer.apply(batch.get((int) entry.rank()));
      if (content.length > 0) {
        entries.add(new Keepsake(entry.key(), entry.rank() >> Integer.SIZE, content));
      }
    }
    return Keepsake.sorted(entries, List.of());
  }

  private byte[] example(Fit fit) {
    return examples.computeIfAbsent(fit.id(), id -> picture(fit));
  }

  private byte[] picture(Fit fit) {
    try {
      return fit.curve().map(c -> Example.pack(fit, c, shown, MOST_CURVE_POINTS)).orElse(UNPACKED);
    } catch (RuntimeException modelFailed) {
      // A user's model runs here, and a picture is not worth the job.
      return UNPACKED;
    }
  }
}
