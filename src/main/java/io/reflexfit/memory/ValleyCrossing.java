package io.reflexfit.memory;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The paper's crossover between saves. If a descent from the mean of two frequent images solves an
 * observation of each, they share a valley: the less used retires, and the child joins the store if
 * it differs noticeably from the images there.
 */
final class ValleyCrossing extends Evolution {
  /** The fixed-step descent takes up to about so many iterations. */
  private static final int ITERATIONS = 40;

  private static final int FEWEST_PAIRS = 8;
  private static final int TESTED = 24;
  private static final int MOST_IMAGES = 512;

  private record Couple(int frequent, int rare, double distance) {}

  private final Nursery nursery;

  ValleyCrossing(Nursery nursery) {
    this.nursery = nursery;
  }

  @Override
  boolean choosesAcquired() {
    return false;
  }

  @Override
  Optional<Brood> next(Round round) {
    List<Specimen> sample = round.sample();
    List<Image> acquired =
        round.images().stream().filter(image -> image.store() == Store.ACQUIRED).toList();
    List<Image> frequent = acquired.subList(0, Math.min(MOST_IMAGES, acquired.size()));
    if (sample.isEmpty() || frequent.size() < 2) {
      return Optional.empty();
    }
    double screening = (1 + TestBed.pairCost(sample.get(0)) * TESTED) * acquired.size();
    double descents =
        ((double) round.budget() - screening)
            / (ITERATIONS * (sample.get(0).solution().length + 1));
    int pairs = (int) ((descents - TESTED) / 2);
    if (pairs < FEWEST_PAIRS) {
      return Optional.empty();
    }
    List<Couple> couples = new ArrayList<>();
    List<Image> starts = new ArrayList<>();
    List<Specimen> tried = new ArrayList<>();
    for (Couple couple : nearest(frequent, pairs)) {
      Image one = frequent.get(couple.frequent());
      Image other = frequent.get(couple.rare());
      nursery
          .cross(one, other, round.random())
          .ifPresent(
              child -> {
                couples.add(couple);
                starts.addAll(List.of(child, child));
                tried.addAll(List.of(likeliest(one, sample), likeliest(other, sample)));
              });
    }
    boolean[] solved = round.bed().descend(tried, starts);
    List<Image> kept = new ArrayList<>(acquired);
    int joined = 0;
    for (int c = 0; c < couples.size(); c++) {
      if (solved[2 * c] && solved[2 * c + 1]) {
        Image retired = frequent.get(couples.get(c).rare());
        kept.removeIf(image -> image.id() == retired.id());
        if (kept.stream().noneMatch(starts.get(2 * c)::resembles)) {
          kept.add(starts.get(2 * c).usedAtLeast(retired.uses()));
          joined++;
        }
      }
    }
    return Optional.of(new Brood(kept, couples.size(), joined, test(round, kept)));
  }

  /** The closest pairs, with no image in two. The images come with the most used first. */
  private static List<Couple> nearest(List<Image> images, int most) {
    List<Couple> all = new ArrayList<>();
    for (int rare = 1; rare < images.size(); rare++) {
      Couple best = new Couple(0, rare, images.get(rare).distanceTo(images.get(0)));
      for (int other = 1; other < rare; other++) {
        double distance = images.get(rare).distanceTo(images.get(other));
        best = distance < best.distance() ? new Couple(other, rare, distance) : best;
      }
      all.add(best);
    }
    all.sort(Comparator.comparingDouble(Couple::distance));
    BitSet taken = new BitSet();
    List<Couple> couples = new ArrayList<>();
    for (Couple couple : all) {
      if (couples.size() < most && !taken.get(couple.frequent()) && !taken.get(couple.rare())) {
        couples.add(couple);
        taken.set(couple.frequent());
        taken.set(couple.rare());
      }
    }
    return couples;
  }

  /** The specimen whose solution is most like an image. */
  private static Specimen likeliest(Image image, List<Specimen> sample) {
    return Collections.min(
        sample, Comparator.comparingDouble(specimen -> specimen.image().distanceTo(image)));
  }

  private static boolean[] test(Round round, List<Image> kept) {
    int count = Math.min(TESTED, round.sample().size());
    List<Specimen> tested =
        IntStream.range(0, count)
            .mapToObj(i -> round.sample().get(i * round.sample().size() / count))
            .toList();
    float[][] losses = round.bed().screen(tested, kept);
    List<Image> starts = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      int best = 0;
      for (int i = 1; i < losses.length; i++) {
        best = losses[i][s] < losses[best][s] ? i : best;
      }
      starts.add(kept.get(best));
    }
    return round.bed().descend(tested, starts);
  }
}
