package io.reflexfit.search;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.EmpiricalBayes;
import io.reflexfit.joint.Family;
import io.reflexfit.joint.HeldModel;
import io.reflexfit.joint.Member;
import io.reflexfit.joint.PopulationPrior;
import io.reflexfit.joint.Schur;
import io.reflexfit.joint.SharedDescent;
import io.reflexfit.joint.SharedValues;
import io.reflexfit.joint.Sharing;
import io.reflexfit.memory.Memory;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An engine's work on curves that inform each other. Their first fits, each made alone, are where
 * they start. Like its engine, it serves one thread at a time.
 */
@Internal
public final class Pooling {
  /** Shared values and populations depend on each other, and are found in turn this many times. */
  private static final int TURNS = 3;

  /** A group with this many curves learns its own population, whatever the memory holds. */
  private static final int ENOUGH_CURVES = 200;

  private final Model model;
  private final Sharing sharing;
  private final Bench bench;
  private final Results results;
  private final boolean learns;

  /** An observation and its first fit. */
  @Internal
  public record Entrant(Observation observation, FirstFit first) {}

  /** The two things that curves learn from each other. */
  @Internal
  public enum Step {
    SHARED_VALUES,
    POPULATIONS
  }

  /** The tools for the model with its shared parameters held, and the set-up with them free. */
  record Bench(Sharing sharing, Toolkit tools, Ranking ranking, Setup open) {}

  Pooling(Toolkit alone, Sharing sharing, Settings resolved) {
    model = alone.setup().model();
    this.sharing = sharing;
    learns = alone.setup().options().learns();
    if (alone.setup().options().linear()) {
      throw new InvalidInputException(
          "Shared parameters and populations need another descent than '"
              + resolved.text("descent")
              + "'.");
    }
    if (sharing.shared().length == alone.setup().unknowns().free().length) {
      throw new InvalidInputException(
          "Every parameter is shared, so a curve has nothing of its own to fit. Give the curves of a group one id instead.");
    }
    Toolkit held = Toolkit.of(HeldModel.of(model, sharing, true), resolved);
    Ranking ranking = new Ranking(held.setup());
    ranking.startBatch(new Memory("", "", 0).population());
    bench =
        new Bench(
            sharing,
            held,
            ranking,
            Toolkit.of(HeldModel.of(model, sharing, false), resolved).setup());
    results = new Results(held, alone.setup().unknowns().free().length);
  }

  public Sharing sharing() {
    return sharing;
  }

  /** What must be found, in order. */
  public List<Step> steps() {
    if (sharing.shared().length == 0 || sharing.varying().length == 0) {
      return List.of(sharing.shared().length == 0 ? Step.POPULATIONS : Step.SHARED_VALUES);
    }
    return IntStream.range(0, 2 * TURNS - 1).mapToObj(i -> Step.values()[i % 2]).toList();
  }

  public Cohorts groupsOf(Step step) {
    return step == Step.SHARED_VALUES ? sharing.families() : sharing.populations();
  }

  /** The shared values that best fit these curves of one family, which has these slots. */
  public SharedValues solve(List<Entrant> curves, List<SharedValues.Slot> slots, Consensus known) {
    return new Family(
            sharing, slots, members(curves), member -> prior(member, known), this::keepsOrder)
        .solve();
  }

  /** A descent to go on from a sample's values, for a family that no one task holds. */
  public SharedDescent descent(SharedValues start, double enough) {
    return new SharedDescent(sharing, start, enough, this::keepsOrder);
  }

  /** What these curves of one family say at the values that {@code trial} has for it. */
  public Schur sums(List<Entrant> curves, SharedValues values, Consensus known) {
    Schur sums = new Schur();
    for (Entrant curve : curves) {
      member(curve)
          .ifPresent(
              member -> {
                List<SharedValues.Slot> slots = sharing.slotsOf(curve.observation());
                Penalty prior = prior(member, known);
                sums.add(
                    member,
                    sharing.shared(),
                    slots,
                    Family.mended(member, values.at(slots), prior, values.tolerance()),
                    prior,
                    values.tolerance());
              });
    }
    return sums;
  }

  /**
   * Whether a group of this many curves takes a population from the memory, instead of learning
   * one.
   */
  public boolean prefers(PopulationPrior saved, long curves) {
    return !learns || curves < Math.min(ENOUGH_CURVES, saved.curves());
  }

  /** The population of these curves of one group; empty if they are too few. */
  public Optional<PopulationPrior> learn(List<Entrant> curves, Consensus known) {
    Unknowns held = bench.tools().setup().unknowns();
    double[] starts =
        Arrays.stream(sharing.varying()).mapToDouble(k -> held.get(k).start()).toArray();
    return new EmpiricalBayes(
            sharing.varying(), starts, members(curves), member -> sharedValues(member, known))
        .learn();
  }

  /** Every step, for curves that are all at hand. {@code saved} is what a memory holds. */
  Consensus agree(List<Entrant> curves, byte[] saved) {
    Consensus known = new Consensus(sharing.populationKind());
    Map<String, PopulationPrior> remembered = known.populationsIn(saved);
    List<Entrant> sound =
        curves.stream().filter(curve -> curve.observation().defect().isEmpty()).toList();
    for (Step step : steps()) {
      groupsOf(step)
          .split(sound, Entrant::observation)
          .forEach(
              (key, group) -> {
                PopulationPrior old = remembered.get(key);
                if (step == Step.SHARED_VALUES) {
                  List<SharedValues.Slot> slots =
                      group.stream()
                          .flatMap(curve -> sharing.slotsOf(curve.observation()).stream())
                          .distinct()
                          .sorted()
                          .toList();
                  SharedValues.requireFew(slots.size());
                  known.families().put(key, solve(group, slots, known));
                } else {
                  (old != null && prefers(old, group.size())
                          ? Optional.of(old)
                          : learn(group, known))
                      .ifPresent(prior -> known.populations().put(key, prior));
                }
              });
    }
    return known;
  }

  /** The final fits of a batch. */
  public List<Fit> finish(Neighbourhood around, Consensus known) {
    List<FirstFit> fits = new ArrayList<>(around.fits());
    Map<Integer, Terms> terms = new HashMap<>();
    for (int i = 0; i < fits.size(); i++) {
      Observation observation = around.observations().get(i);
      FirstFit first = fits.get(i);
      try {
        if (first.status() != Status.NO_SIGNAL) {
          Terms own = terms(new Participant(bench, observation, first), known);
          terms.put(i, own);
          fits.set(i, own.member().resumedAt(own.placing().profile()));
        }
      } catch (Refusal | ModelFailure | InvalidInputException e) {
        fits.set(i, FirstFit.unfitted(observation, new Effort(first.outcome()).invalid(e)));
      }
    }
    Neighbourhood held =
        new Neighbourhood(
            around.observations(),
            fits,
            around.from(),
            around.to(),
            around.earlier(),
            around.later());
    return new LaterPass(bench.tools(), bench.ranking(), results, held, terms).run();
  }

  private Terms terms(Participant member, Consensus known) {
    SharedValues family = known.families().get(sharing.families().keyOf(member.observation()));
    PopulationPrior population =
        known.populations().get(sharing.populations().keyOf(member.observation()));
    double[] shared = sharedValues(member, known);
    Penalty prior = prior(member, known);
    double variance =
        population != null
            ? population.variance()
            : family != null ? family.tolerance().variance() : Double.NaN;
    PopulationPrior.Placing placing =
        population == null && family != null
            ? new PopulationPrior.Placing(
                Family.mended(member, shared, prior, family.tolerance()), prior, false)
            : PopulationPrior.place(member, shared, prior, member.absolute() ? 1 : variance);
    return new Terms(member, member.holding(shared), placing, sharing, family, variance);
  }

  private double[] sharedValues(Member member, Consensus known) {
    if (sharing.shared().length == 0) {
      return new double[0];
    }
    Observation observation = member.observation();
    return requireNonNull(known.families().get(sharing.families().keyOf(observation)))
        .at(sharing.slotsOf(observation));
  }

  /** In the units of the curve's own cost. */
  private Penalty prior(Member member, Consensus known) {
    PopulationPrior population =
        known.populations().get(sharing.populations().keyOf(member.observation()));
    if (population == null) {
      return Penalty.none();
    }
    Penalty prior = population.penalty(sharing.varying());
    return member.absolute() ? prior : prior.times(population.variance());
  }

  /** Only values of one group can be compared. */
  private boolean keepsOrder(SharedValues values) {
    return values.slots().stream()
        .map(SharedValues.Slot::group)
        .distinct()
        .allMatch(
            group ->
                HeldModel.keepsOrder(
                    model,
                    k -> {
                      int at =
                          Collections.binarySearch(
                              values.slots(),
                              new SharedValues.Slot(
                                  Arrays.binarySearch(sharing.shared(), k), group));
                      return at < 0 ? Double.NaN : values.values()[at];
                    }));
  }

  /** In an order by lot, so that the first few stand for all. */
  private List<Participant> members(List<Entrant> curves) {
    return curves.stream()
        .sorted(
            Comparator.comparingDouble((Entrant curve) -> Cohorts.lot(curve.observation()))
                .thenComparing(curve -> curve.observation().id()))
        .flatMap(curve -> member(curve).stream())
        .toList();
  }

  private Optional<Participant> member(Entrant curve) {
    try {
      return curve.first().status() == Status.NO_SIGNAL
          ? Optional.empty()
          : Optional.of(new Participant(bench, curve.observation(), curve.first()));
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      return Optional.empty(); // its row will say why
    }
  }
}
