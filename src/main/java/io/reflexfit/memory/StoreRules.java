package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The rules by which images are rewarded, forgotten, promoted and admitted at each save.
 *
 * @param fading what a save multiplies an acquired image's use count by
 * @param capacity the most images in each store
 */
@Internal
public record StoreRules(double fading, int capacity) {
  /** An acquired image that is used less than this moves to past experience. */
  static final double RARE_USES = 0.3;

  /** Past experience fades to {@link #FORGOTTEN_USES} in about 100 saves. */
  static final double PAST_FADING = 0.97;

  static final double FORGOTTEN_USES = RARE_USES * Math.pow(PAST_FADING, 100);
  static final int PROMOTION_AGE = 20;
  static final double PROMOTION_USES = 10;

  /** One rejected fit may be bad luck. */
  static final double DAMNING_BLAME = 1.5;

  private static final Comparator<Image> BEST_FIRST =
      Comparator.comparing(Image::store)
          .thenComparing(Comparator.comparingDouble(Image::uses).reversed())
          .thenComparingDouble(Image::misfit)
          .thenComparingLong(Image::id);

  public static StoreRules of(Settings settings) {
    return new StoreRules(
        settings.number("memory.fading", 0.01, 1), settings.integer("memory.capacity", 1, 100_000));
  }

  /** If {@code bred}, trials choose the acquired images, and a new one waits in past experience. */
  List<Image> next(List<Image> images, Lessons lessons, boolean bred) {
    List<Image> next = new ArrayList<>();
    for (Image image : images) {
      Lessons.Tally tally = lessons.tally(image);
      Image judged =
          image
              .aged(image.store() == Store.PAST ? PAST_FADING : fading)
              .credited((double) tally.wins(), (double) tally.rejections());
      boolean misleading = judged.blame() > DAMNING_BLAME && judged.blame() > judged.uses();
      boolean forgotten = judged.store() == Store.PAST && judged.uses() < FORGOTTEN_USES;
      if (!misleading && !forgotten) {
        next.add(judged.in(storeFor(judged, tally, bred)));
      }
    }
    for (Image candidate : lessons.candidates()) {
      if (next.stream().noneMatch(candidate::resembles)) {
        next.add(
            candidate
                .in(bred ? Store.PAST : Store.ACQUIRED)
                .credited((double) Math.max(1, lessons.tally(candidate).wins()), 0));
      }
    }
    return sorted(next);
  }

  /** Store by store, the most used first, and each within its capacity. */
  List<Image> sorted(List<Image> images) {
    return cut(cut(cut(images, Store.BASE), Store.ACQUIRED), Store.PAST);
  }

  private static Store storeFor(Image image, Lessons.Tally tally, boolean bred) {
    if (image.store() == Store.BASE
        || (image.age() >= PROMOTION_AGE && image.uses() >= PROMOTION_USES)) {
      return Store.BASE;
    }
    if (bred) {
      return image.store();
    }
    boolean active = image.store() == Store.ACQUIRED || tally.wins() > 0;
    return active && image.uses() >= RARE_USES ? Store.ACQUIRED : Store.PAST;
  }

  /** Sorts, and moves a store's overflow to past experience, whose own overflow is lost. */
  private List<Image> cut(List<Image> images, Store store) {
    List<Image> kept = new ArrayList<>();
    int count = 0;
    for (Image image : images.stream().sorted(BEST_FIRST).toList()) {
      if (image.store() != store || ++count <= capacity) {
        kept.add(image);
      } else if (store != Store.PAST) {
        kept.add(image.in(Store.PAST));
      }
    }
    return kept;
  }
}
