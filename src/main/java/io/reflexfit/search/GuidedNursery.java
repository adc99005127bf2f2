package io.reflexfit.search;

import io.reflexfit.memory.Breeding;
import io.reflexfit.memory.Image;
import io.reflexfit.memory.Nursery;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Parameter;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Breeds as the model's guide says, or else by the mean and by noise, and within the bounds. */
record GuidedNursery(Setup setup) implements Nursery {
  @Override
  public Optional<Image> cross(Image one, Image other, SplittableRandom random) {
    return child(
        one,
        () ->
            setup
                .guide()
                .crossed(one.unknowns().clone(), other.unknowns().clone(), random)
                .orElseGet(() -> Breeding.cross(one.unknowns(), other.unknowns())));
  }

  @Override
  public Optional<Image> mutate(Image parent, SplittableRandom random) {
    return child(
        parent,
        () ->
            setup
                .guide()
                .mutated(parent.unknowns().clone(), random)
                .orElseGet(() -> Breeding.mutate(parent.unknowns(), setup.unknowns(), random)));
  }

  private Optional<Image> child(Image parent, Supplier<double[]> breeding) {
    try {
      double[] unknowns = breeding.get();
      for (int k = 0; k < unknowns.length; k++) {
        Parameter parameter = setup.unknowns().get(k);
        unknowns[k] =
            parameter.isFixed()
                ? parent.unknowns()[k]
                : Math.max(parameter.min(), Math.min(parameter.max(), unknowns[k]));
        if (!Double.isFinite(unknowns[k])) {
          return Optional.empty();
        }
      }
      return Optional.of(Ranking.image(setup, unknowns, parent.misfit(), Store.ACQUIRED));
    } catch (ModelFailure e) {
      e.logOnce("An image was not bred");
      return Optional.empty();
    }
  }
}
