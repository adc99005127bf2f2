package io.reflexfit.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * Selects the few images that cover the sample best, breeds from them, lets each child challenge
 * its parent, and tests the survivors by descents.
 */
final class CoverageEvolution extends Evolution {
  private static final int PARENTS_FOR_EACH_PLACE = 4;
  private static final int CROSSES = 3;
  private static final int MUTANTS = 2;
  private static final int MOST_BLENDED = 8;

  /** With fewer specimens for each place, the choice would follow their accidents. */
  private static final int SPECIMENS_FOR_EACH_PLACE = 4;

  private static final int FEWEST_TESTED = 24;
  private static final int MOST_TESTED = 256;

  /** A descent takes about this many iterations, each of an evaluation for every unknown. */
  private static final int ITERATIONS = 6;

  private final int places;
  private final boolean crosses;
  private final boolean mutates;
  private final Nursery nursery;

  CoverageEvolution(int places, boolean crosses, boolean mutates, Nursery nursery) {
    this.places = places;
    this.crosses = crosses;
    this.mutates = mutates;
    this.nursery = nursery;
  }

  @Override
  boolean choosesAcquired() {
    return true;
  }

  @Override
  Optional<Brood> next(Round round) {
    List<Specimen> all = round.sample();
    if (all.size() < Math.max(places, FEWEST_TESTED)) {
      return Optional.empty();
    }
    // Where curves are cached, every specimen's solution can afford to stand.
    int mostParents = PARENTS_FOR_EACH_PLACE * places * (all.get(0).shaped() ? 2 : 1);
    double screening = TestBed.pairCost(all.get(0)) * (mostParents + (CROSSES + MUTANTS) * places);
    long descent = ITERATIONS * (all.get(0).solution().length + 1L);
    int size =
        (int) Math.min(all.size(), (double) (round.budget() - FEWEST_TESTED * descent) / screening);
    if (size < Math.min(all.size(), SPECIMENS_FOR_EACH_PLACE * places)) {
      return Optional.empty();
    }
    Contest contest = new Contest(round, all.subList(0, size), mostParents);
    int bred = contest.breed();
    long affordable = (round.budget() - round.bed().spent()) / descent;
    boolean[] covered =
        contest.test((int) Math.max(FEWEST_TESTED, Math.min(MOST_TESTED, affordable)));
    // With nothing chosen, as when the whole sample is stale, the images stay as they are.
    return covered.length == 0
        ? Optional.empty()
        : Optional.of(
            new Brood(contest.survivors(), bred, contest.survivorsAmongLast(bred), covered));
  }

  /** One evolution's candidates, numbered as in its {@link Coverage}. */
  private final class Contest {
    private final Round round;
    private final List<Specimen> sample;
    private final List<Image> candidates = new ArrayList<>();
    private final Set<Long> known = new HashSet<>();
    private final Coverage coverage;

    Contest(Round round, List<Specimen> sample, int mostParents) {
      this.round = round;
      this.sample = sample;
      for (Image image : round.images()) {
        if (image.store() != Store.PAST && candidates.size() < mostParents / 2) {
          enter(image);
        }
      }
      int incumbents = candidates.size();
      for (int s = 0; s < sample.size() && candidates.size() < mostParents - places / 2; s++) {
        enter(sample.get(s).image());
      }
      for (int i = 0; i < round.images().size() && candidates.size() < mostParents; i++) {
        enter(round.images().get(i));
      }
      coverage = new Coverage(screen(candidates), incumbents);
      coverage.fill(places);
    }

    private boolean enter(Image image) {
      return known.add(image.id()) && candidates.add(image);
    }

    private float[][] screen(List<Image> images) {
      float[][] losses = round.bed().screen(sample, images);
      for (int i = 0; i < losses.length; i++) {
        for (int s = 0; s < sample.size(); s++) {
          // That a solution fits its own observation says nothing of the next one.
          if (sample.get(s).image().id() == images.get(i).id()) {
            losses[i][s] = Float.POSITIVE_INFINITY;
          }
        }
      }
      return losses;
    }

    /** Returns the number of children. */
    int breed() {
      int parents = candidates.size();
      Map<Integer, List<Integer>> families = new LinkedHashMap<>();
      for (Map.Entry<Integer, List<Integer>> served : clients().entrySet()) {
        List<Integer> family = new ArrayList<>();
        for (Image child : children(served.getKey(), served.getValue())) {
          if (enter(child)) {
            family.add(candidates.size() - 1);
          }
        }
        families.put(served.getKey(), family);
      }
      coverage.add(screen(candidates.subList(parents, candidates.size())));
      families.forEach(coverage::challenge);
      coverage.fill(places);
      return candidates.size() - parents;
    }

    /** For each chosen image, the specimens on which it ranks first. */
    private Map<Integer, List<Integer>> clients() {
      Map<Integer, List<Integer>> clients = new LinkedHashMap<>();
      for (int s = 0; s < sample.size(); s++) {
        int best = coverage.bestOn(s, -1);
        if (best >= 0) {
          clients.computeIfAbsent(best, image -> new ArrayList<>()).add(s);
        }
      }
      return clients;
    }

    private List<Image> children(int number, List<Integer> clients) {
      Image parent = candidates.get(number);
      SplittableRandom random = round.random();
      List<Image> children = new ArrayList<>();
      if (crosses) {
        int client = clients.get(random.nextInt(clients.size()));
        int runnerUp = coverage.bestOn(client, number);
        if (runnerUp >= 0) {
          nursery.cross(parent, candidates.get(runnerUp), random).ifPresent(children::add);
        }
        nursery.cross(parent, sample.get(client).image(), random).ifPresent(children::add);
        blend(parent, clients).ifPresent(children::add);
      }
      for (int i = 0; mutates && i < MUTANTS; i++) {
        nursery.mutate(parent, random).ifPresent(children::add);
      }
      return children;
    }

    /** Crosses an image with the solutions that it serves, pair by pair, down to one. */
    private Optional<Image> blend(Image parent, List<Integer> clients) {
      Deque<Image> line = new ArrayDeque<>();
      for (int s : clients.subList(0, Math.min(MOST_BLENDED - 1, clients.size()))) {
        line.add(sample.get(s).image());
      }
      line.add(parent);
      while (line.size() > 1) {
        nursery.cross(line.remove(), line.remove(), round.random()).ifPresent(line::add);
      }
      return Optional.ofNullable(line.peek());
    }

    /** Descends on at most so many specimens, spread over the sample. */
    boolean[] test(int most) {
      List<Specimen> tested = new ArrayList<>();
      List<Image> starts = new ArrayList<>();
      int count = Math.min(most, sample.size());
      for (int i = 0; i < count; i++) {
        int s = i * sample.size() / count;
        int best = coverage.bestOn(s, -1);
        if (best >= 0) {
          tested.add(sample.get(s));
          starts.add(candidates.get(best));
        }
      }
      return round.bed().descend(tested, starts);
    }

    int survivorsAmongLast(int count) {
      return (int)
          clients().keySet().stream().filter(image -> image >= candidates.size() - count).count();
    }

    /** The chosen images, each with a win for every specimen that it serves. */
    List<Image> survivors() {
      List<Image> survivors = new ArrayList<>();
      clients()
          .forEach(
              (image, served) -> survivors.add(candidates.get(image).usedAtLeast(served.size())));
      return survivors;
    }
  }
}
