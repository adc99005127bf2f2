package io.reflexfit.memory;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/** A memory's evolution so far: its sample, the work that it may still spend, and its history. */
final class Lineage {
  /** The fits earn one evaluation of trials for so many of their own. */
  private static final int FITTED_FOR_EACH_TRIED = 16;

  /** What starting the trials costs at all, in evaluations. It spares a small job altogether. */
  private static final long OVERHEAD = 15_000;

  /** A young memory has the most to gain, so its first generations are advanced some work. */
  private static final int YOUNG_GENERATIONS = 4;

  private static final long ADVANCE = 40_000;
  private static final int FEWEST_FOR_ADVANCE = 64;
  private static final int REMEMBERED_GENERATIONS = 100;

  private Sample sample = new Sample();
  private long credit;
  private final List<Generation> history = new ArrayList<>();

  double cutoff() {
    return sample.cutoff();
  }

  int sampleSize() {
    return sample.size();
  }

  void dropSample() {
    sample = new Sample();
  }

  /** The latest generations, the oldest first. */
  List<Generation> history() {
    return history;
  }

  /** Takes in an epoch's sample and work, and evolves the images if those now suffice. */
  List<Image> evolve(
      long save,
      List<Image> images,
      Lessons lessons,
      StoreRules rules,
      Evolution evolution,
      Trials trials) {
    sample.add(lessons.sample());
    boolean young =
        save > 1
            && history.size() < YOUNG_GENERATIONS
            && lessons.sample().size() >= FEWEST_FOR_ADVANCE;
    credit += lessons.evaluations() / FITTED_FOR_EACH_TRIED + (young ? ADVANCE : 0);
    if (credit <= OVERHEAD) {
      return images;
    }
    TestBed bed = new TestBed(trials);
    Optional<Evolution.Brood> brood =
        evolution.next(
            new Evolution.Round(
                images, sample.specimens(), credit - OVERHEAD, bed, new SplittableRandom(save)));
    if (bed.spent() > 0) {
      // Work left over is not saved up, lest a long job pay for trials in every later small one.
      credit = Math.min(0, credit - OVERHEAD - bed.spent());
      sample = sample.faded(rules.fading(), bed.stale());
    }
    return brood.isEmpty() ? images : rules.sorted(adopt(save, images, brood.get()));
  }

  private List<Image> adopt(long save, List<Image> images, Evolution.Brood brood) {
    Map<Long, Image> next = new LinkedHashMap<>();
    for (Image image : brood.kept()) {
      next.put(image.id(), image.store() == Store.BASE ? image : image.in(Store.ACQUIRED));
    }
    int retired = 0;
    for (Image image : images) {
      if (!next.containsKey(image.id())) {
        retired += image.store() == Store.ACQUIRED ? 1 : 0;
        next.put(image.id(), image.store() == Store.BASE ? image : image.in(Store.PAST));
      }
    }
    int covered = 0;
    for (boolean found : brood.covered()) {
      covered += found ? 1 : 0;
    }
    history.add(
        new Generation(
            save,
            brood.bred(),
            brood.kept().size(),
            brood.keptChildren(),
            retired,
            brood.covered().length,
            covered));
    history.subList(0, Math.max(0, history.size() - REMEMBERED_GENERATIONS)).clear();
    return new ArrayList<>(next.values());
  }

  int encodedSize() {
    return Long.BYTES + Integer.BYTES + Generation.BYTES * history.size() + sample.encodedSize();
  }

  void writeTo(ByteBuffer out) {
    out.putLong(credit).putInt(history.size());
    for (Generation generation : history) {
      generation.writeTo(out);
    }
    sample.writeTo(out);
  }

  static Lineage readFrom(ByteBuffer in) {
    Lineage lineage = new Lineage();
    lineage.credit = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      lineage.history.add(Generation.readFrom(in));
    }
    lineage.sample = Sample.readFrom(in);
    return lineage;
  }
}
