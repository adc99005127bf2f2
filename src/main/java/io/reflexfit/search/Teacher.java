package io.reflexfit.search;

import io.reflexfit.memory.Image;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Seeds;
import io.reflexfit.memory.Specimen;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Observation;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Shapes;
import io.reflexfit.starts.Start;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Draws a batch's lessons from its searches. A good chi-square alone admits no image. */
final class Teacher {
  private static final int MOST_OFFERS = 512;

  /** The memory has little need of what the declared start finds by itself. */
  private static final int MOST_EASY_OFFERS = 64;

  private static final int COMPARED_OFFERS = 64;

  /** About the most specimens from one batch, which it reaches if all its fits are hard. */
  private static final double HARD_IN_BATCH = 256;

  /** How many times less likely to be sampled an observation is, if the first image solved it. */
  private static final double EASY = 2;

  /** Likewise, if it needed no image at all. */
  private static final double EASIEST = 8;

  private final Setup setup;
  private final Ranking ranking;
  private final Lessons lessons = Lessons.none();
  private final double cutoff;
  private int offers;
  private int easyOffers;
  private @Nullable Observation current;

  /** No lot at {@code cutoff} or above would enter the memory's sample. */
  Teacher(Setup setup, Ranking ranking, double cutoff, int batchSize) {
    this.cutoff = Math.min(cutoff, HARD_IN_BATCH / Math.max(1, batchSize));
    this.setup = setup;
    this.ranking = ranking;
  }

  /** Names the observation, as it was read, that the next searches are for. */
  void turnTo(Observation observation) {
    current = observation;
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
    for (int i = 0; i < search.attempts().size(); i++) {
      Attempt attempt = search.attempts().get(i);
      if (!attempt.accepted() && attempt.start().images().size() == 1) {
        lessons.misled(attempt.start().images().get(0));
      }
    }
    if (!corroborated || (search.subject().absolute() && !best.convincing())) {
      return;
    }
    for (int i = 0; i < best.start().images().size(); i++) {
      lessons.won(best.start().images().get(i));
    }
    Observation observation = Objects.requireNonNull(current);
    double lot = Seeds.lot(observation) * ease(search);
    boolean sampled = lot < cutoff && search.subject().masked().length == 0;
    boolean offered =
        offers < MOST_OFFERS
            && (!best.start().origin().equals(Start.GIVEN) || easyOffers++ < MOST_EASY_OFFERS);
    if (offered || sampled) {
      Forward forward = search.subject().forward();
      double misfit = best.rss() / ChiSquare.freedom(best.objective());
      Image image =
          ranking.image(Shapes.unitless(forward, best.unknowns()), misfit, Store.ACQUIRED);
      if (offered) {
        offer(image);
      }
      if (sampled) {
        lessons.sample(
            new Specimen(
                lot,
                observation,
                best.unknowns(),
                best.rss(),
                image,
                forward instanceof Forward.WithShape));
      }
    }
    setup.strategy().copied(best.start()).forEach(lessons::offer);
  }

  /** 1 for a hard fit: one that no frequent image, neighbour or declared start led to at once. */
  private static double ease(Search search) {
    Start winner = search.best().start();
    if (winner.origin().equals(Start.NEIGHBOUR) || winner.origin().equals(Start.GIVEN)) {
      return EASIEST;
    }
    boolean frequent =
        winner.images().size() == 1 && winner.images().get(0).store() == Store.ACQUIRED;
    return frequent && search.attempts().stream().allMatch(Attempt::accepted) ? EASY : 1;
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
