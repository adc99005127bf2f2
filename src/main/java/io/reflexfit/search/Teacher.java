package io.reflexfit.search;

import io.reflexfit.memory.Image;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Store;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Shapes;
import java.util.List;

/** Draws a batch's lessons from its searches. A good chi-square alone admits no image. */
final class Teacher {
  private static final int MOST_OFFERS = 512;
  private static final int COMPARED_OFFERS = 64;

  private final Setup setup;
  private final Ranking ranking;
  private final Lessons lessons = Lessons.none();
  private int offers;

  Teacher(Setup setup, Ranking ranking) {
    this.setup = setup;
    this.ranking = ranking;
  }

  Lessons lessons() {
    return lessons;
  }

  /**
   * Learns from a search whose status is ok. It is {@code corroborated} if other observations agree
   * with its calibration.
   */
  void learn(Search search, boolean corroborated) {
    if (!setup.options().learns()) {
      return;
    }
    Attempt best = search.best();
    for (Attempt attempt : search.attempts()) {
      if (!attempt.accepted() && attempt.start().images().size() == 1) {
        lessons.misled(attempt.start().images().get(0));
      }
    }
    if (!corroborated || (search.subject().absolute() && !best.convincing())) {
      return;
    }
    List<Image> images = best.start().images();
    if (images.size() == 2) {
      lessons.crossed(images.get(0), images.get(1));
    } else if (images.size() == 1) {
      lessons.won(images.get(0));
    }
    if (offers < MOST_OFFERS) {
      double misfit = best.rss() / ChiSquare.freedom(best.objective());
      offer(
          ranking.image(
              Shapes.unitless(search.subject().forward(), best.unknowns()),
              misfit,
              Store.ACQUIRED));
    }
    setup.strategy().copied(best.start()).forEach(lessons::offer);
  }

  private void offer(Image image) {
    List<Image> recent = ranking.recent();
    for (int i = recent.size() - 1; i >= Math.max(0, recent.size() - COMPARED_OFFERS); i--) {
      if (recent.get(i).resembles(image)) {
        return;
      }
    }
    offers++;
    recent.add(image);
    lessons.offer(image);
  }
}
