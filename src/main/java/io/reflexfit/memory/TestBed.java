package io.reflexfit.memory;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Cuts one evolution's questions into trials, by the data alone, and keeps the account. */
final class TestBed {
  /** Comparing two cached curves costs this share of an evaluation. */
  private static final double CACHED_PAIR = 0.02;

  /** Otherwise an image takes an evaluation, and one more for each amplitude. */
  private static final double EVALUATED_PAIR = 4;

  /** Cached curves are made anew in each trial, so those trials are larger. */
  private static final int SHAPED_IN_TRIAL = 128;

  private static final int SPECIMENS_IN_TRIAL = 32;

  private final Trials trials;
  private final Set<Long> stale = new HashSet<>();
  private double spent;

  TestBed(Trials trials) {
    this.trials = trials;
  }

  /** About how many evaluations it takes to screen one image on one specimen like this. */
  static double pairCost(Specimen specimen) {
    return specimen.shaped() ? CACHED_PAIR + 1.0 / SHAPED_IN_TRIAL : EVALUATED_PAIR;
  }

  /** The evaluations so far. */
  long spent() {
    return (long) spent;
  }

  /** The image ids of the specimens that today's settings do not fit as before. */
  Set<Long> stale() {
    return stale;
  }

  /** For each image, the logarithm of its misfit on each specimen: NaN on a stale one. */
  float[][] screen(List<Specimen> specimens, List<Image> images) {
    float[][] scores = new float[images.size()][specimens.size()];
    if (specimens.isEmpty() || images.isEmpty()) {
      return scores;
    }
    boolean shaped = specimens.get(0).shaped();
    spent += shaped ? CACHED_PAIR * specimens.size() * images.size() : 0;
    int size = shaped ? SHAPED_IN_TRIAL : SPECIMENS_IN_TRIAL;
    List<byte[]> requests = new ArrayList<>();
    for (int from = 0; from < specimens.size(); from += size) {
      requests.add(new Trial(Trial.Kind.SCREEN, part(specimens, from, size), images).toBytes());
    }
    FloatBuffer answers = run(requests, specimens.size() * images.size());
    for (int s = 0; s < specimens.size(); s++) {
      for (float[] ofImage : scores) {
        ofImage[s] = answers.get();
      }
      if (Float.isNaN(scores[0][s])) {
        stale.add(specimens.get(s).image().id());
      }
    }
    return scores;
  }

  /** Whether one descent from each start finds the solution of the specimen at the same place. */
  boolean[] descend(List<Specimen> specimens, List<Image> starts) {
    List<byte[]> requests = new ArrayList<>();
    for (int from = 0; from < specimens.size(); from += SPECIMENS_IN_TRIAL) {
      requests.add(
          new Trial(
                  Trial.Kind.DESCENT,
                  part(specimens, from, SPECIMENS_IN_TRIAL),
                  part(starts, from, SPECIMENS_IN_TRIAL))
              .toBytes());
    }
    FloatBuffer answers = run(requests, specimens.size());
    boolean[] found = new boolean[specimens.size()];
    for (int s = 0; s < found.length; s++) {
      found[s] = answers.get() == 1;
    }
    return found;
  }

  private FloatBuffer run(List<byte[]> requests, int count) {
    FloatBuffer scores = FloatBuffer.allocate(count);
    for (byte[] bytes : requests.isEmpty() ? requests : trials.run(requests)) {
      Trial.Answer answer = Trial.Answer.fromBytes(bytes);
      scores.put(answer.scores());
      spent += (double) answer.evaluations();
    }
    return scores.flip();
  }

  private static <T> List<T> part(List<T> all, int from, int size) {
    return all.subList(from, Math.min(all.size(), from + size));
  }
}
