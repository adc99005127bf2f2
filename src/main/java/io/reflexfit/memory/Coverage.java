package io.reflexfit.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Chooses a few images so that every specimen has one near it. The loss on a specimen is the
 * logarithm of the least misfit among those chosen, and the sum of the losses is made small.
 */
final class Coverage {
  /** An image must lower the mean loss by this much to be worth its place. */
  private static final double LEAST_MEAN_GAIN = 0.002;

  /** A newcomer must be better by this factor, so that use counts get time to grow. */
  private static final double INCUMBENCY = 1.1;

  private record Offer(int image, double gain) implements Comparable<Offer> {
    @Override
    public int compareTo(Offer other) {
      int order = Double.compare(other.gain, gain);
      return order != 0 ? order : Integer.compare(image, other.image);
    }
  }

  private final List<float[]> losses = new ArrayList<>();
  private final List<Integer> chosen = new ArrayList<>();
  private final int incumbents;

  /** The loss on each specimen with nothing chosen: that of a middling image. */
  private final float[] ceiling;

  /** {@code first} has each image's loss on each specimen, and begins with the incumbents'. */
  Coverage(float[][] first, int incumbents) {
    this.incumbents = incumbents;
    ceiling = new float[first[0].length];
    float[] some = new float[Math.min(first.length, 15)];
    for (int s = 0; s < ceiling.length; s++) {
      for (int i = 0; i < some.length; i++) {
        some[i] = first[i * first.length / some.length][s];
      }
      Arrays.sort(some);
      ceiling[s] = Math.min(some[2 * some.length / 3], Float.MAX_EXPONENT);
    }
    add(first);
  }

  /** Adds candidates, which are numbered on from those before. */
  void add(float[][] more) {
    losses.addAll(Arrays.asList(more));
  }

  List<Integer> chosen() {
    return chosen;
  }

  /** Adds the image that gains the most, again and again. A gain never grows, so few are redone. */
  void fill(int most) {
    float[] least = leastWithout(-1);
    PriorityQueue<Offer> offers = new PriorityQueue<>();
    for (int image = 0; image < losses.size(); image++) {
      offers.add(offer(image, least));
    }
    while (chosen.size() < most && !offers.isEmpty()) {
      int image = offers.remove().image();
      Offer fresh = offer(image, least);
      if (!offers.isEmpty() && fresh.compareTo(offers.element()) > 0) {
        offers.add(fresh);
      } else if (worthAPlace(fresh.gain())) {
        chosen.add(image);
        lower(least, losses.get(image));
      } else {
        return;
      }
    }
  }

  /**
   * Puts the best of its rivals in a chosen image's place, or frees the place if none is needed.
   */
  void challenge(int holder, List<Integer> rivals) {
    float[] least = leastWithout(holder);
    Offer best = new Offer(holder, gain(holder, least));
    // A trifle is not worth the loss of the holder's record.
    double toBeat = best.gain() + LEAST_MEAN_GAIN * ceiling.length / 2;
    for (int rival : rivals) {
      double gain = gain(rival, least);
      best = gain > Math.max(toBeat, best.gain()) ? new Offer(rival, gain) : best;
    }
    chosen.remove(Integer.valueOf(holder));
    if (worthAPlace(best.gain())) {
      chosen.add(best.image());
    }
  }

  /**
   * The chosen image that ranks first on a specimen, but for {@code except}; -1 if there is none.
   */
  int bestOn(int specimen, int except) {
    int best = -1;
    float least = Float.POSITIVE_INFINITY;
    for (int image : chosen) {
      if (image != except && losses.get(image)[specimen] < least) {
        least = losses.get(image)[specimen];
        best = image;
      }
    }
    return best;
  }

  private Offer offer(int image, float[] least) {
    return new Offer(image, gain(image, least) * (image < incumbents ? INCUMBENCY : 1));
  }

  private boolean worthAPlace(double gain) {
    return gain > LEAST_MEAN_GAIN * ceiling.length;
  }

  private float[] leastWithout(int except) {
    float[] least = ceiling.clone();
    for (int image : chosen) {
      if (image != except) {
        lower(least, losses.get(image));
      }
    }
    return least;
  }

  private static void lower(float[] least, float[] loss) {
    for (int s = 0; s < least.length; s++) {
      least[s] = loss[s] < least[s] ? loss[s] : least[s];
    }
  }

  /** A stale specimen's loss is NaN, and so gains nothing. */
  private double gain(int image, float[] least) {
    float[] loss = losses.get(image);
    double gain = 0;
    for (int s = 0; s < least.length; s++) {
      gain += loss[s] < least[s] ? least[s] - loss[s] : 0;
    }
    return gain;
  }
}
