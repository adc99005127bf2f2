package io.reflexfit.starts.scan;

import io.reflexfit.problem.Structured;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Of the sets of unknowns that give one curve, chooses the one most like the start. Each move is
 * only a guess until the model shows that it keeps the curve.
 */
final class Naming {
  /** The kinds of move, by which refuted ones are remembered. */
  static final int SWAP = 0;

  static final int ALIAS = 1;
  private static final int SIGN = 2;
  private static final int WRAP = 3;

  private static final int MOST_COMPANIONS = 4;

  /** After how much an angle may repeat: in radians, turns or degrees, and half of each. */
  private static final double[] PERIODS = {0.5, 1, Math.PI, 2 * Math.PI, 180, 360};

  private static final double SAME_VALUE = 1e-4;

  private final Projection projection;
  private final Landscape landscape;
  private final Structure structure;
  private final @Nullable Structured model;
  private final List<Swaps.Swap> swaps;
  private final Map<List<Integer>, String> notes;
  private final RisingOrder order;
  private final Equivalents equivalents;
  private final @Nullable Aliases aliases;
  private double[] unknowns;

  /** Phases and aliases are looked for only where the curve may hold {@code waves}. */
  Naming(Projection projection, Anatomy anatomy, Landing fit, boolean waves) {
    this.projection = projection;
    landscape = projection.landscape();
    structure = projection.structure();
    model = anatomy.declared();
    swaps = anatomy.swaps();
    order = anatomy.order();
    notes = anatomy.notes();
    equivalents = new Equivalents(projection, anatomy.refuted(), fit);
    aliases = waves ? new Aliases(landscape, equivalents, model) : null;
    unknowns = fit.unknowns();
  }

  /** The best name: the very array of the fit, if that has it already. */
  double[] chosen() {
    for (int k = structure.shapes().nextSetBit(0);
        k >= 0;
        k = structure.shapes().nextSetBit(k + 1)) {
      keepSign(k);
      if (aliases != null) {
        unknowns = aliases.lowest(k, unknowns).orElse(unknowns);
      }
    }
    for (int pass = 0; pass <= structure.blocks().size() && swapped(); pass++) {
      // A term that changed places may have another start's sign to keep.
      structure.shapes().stream().forEach(this::keepSign);
    }
    if (aliases != null) {
      structure.amplitudes().stream().forEach(this::placePhase);
      structure.shapes().stream().forEach(this::wrap);
    }
    return unknowns;
  }

  /** What to tell of another name that means something else; empty if there is none. */
  String rival() {
    for (Swaps.Swap swap : swaps) {
      if (swap.withinTerm() && mayTrade(swap) && order.faults(swap.applied(unknowns)) == 0) {
        String note = notes.containsKey(swap.move()) ? notes.get(swap.move()) : trade(swap);
        if (!note.isEmpty()) {
          return note;
        }
      }
    }
    for (int k = structure.shapes().nextSetBit(0);
        aliases != null && k >= 0;
        k = structure.shapes().nextSetBit(k + 1)) {
      Optional<double[]> alias = aliases.next(k, unknowns);
      if (alias.isPresent()) {
        return String.format(
            Locale.ROOT,
            "at these evenly spaced points, the curve is exactly the same with %s = %.4g",
            name(k),
            alias.get()[k]);
      }
    }
    return "";
  }

  /** What to tell of a swap within a term. Where no bound or prior has a say, it holds for all. */
  private String trade(Swaps.Swap swap) {
    double[] swapped = swap.applied(unknowns);
    Optional<double[]> other = equivalents.after(swap.move(), swapped, swap.moved());
    int changed = other.isEmpty() ? -1 : firstChanged(other.get(), swapped);
    String note =
        changed < 0
            ? ""
            : "the curve is exactly the same if %s and %s trade places, with another %s"
                .formatted(name(swap.left()[0]), name(swap.right()[0]), name(changed));
    boolean unconfined =
        landscape.objective().penalty().size() == 0
            && Bits.minus(landscape.free(), swap.moved()).stream()
                .mapToObj(landscape::parameter)
                .flatMapToDouble(bounds -> DoubleStream.of(bounds.min(), bounds.max()))
                .allMatch(bound -> bound == 0 || Double.isInfinite(bound));
    if (unconfined && changed >= 0) {
      notes.put(swap.move(), note);
    }
    return note;
  }

  /** The first unknown whose value the other name does not merely move or mirror, or -1. */
  private int firstChanged(double[] other, double[] swapped) {
    for (int k : Bits.list(landscape.free())) {
      double value = other[k];
      boolean moved =
          DoubleStream.of(swapped)
              .anyMatch(was -> Math.abs(value - was) <= SAME_VALUE * Math.abs(was));
      boolean rest = Math.abs(value + swapped[k] - 1) <= SAME_VALUE;
      if (!moved && !rest) {
        return k;
      }
    }
    return -1;
  }

  private String name(int k) {
    return landscape.parameter(k).name();
  }

  /**
   * Turns a sign back to the start's: alone, or with one other shape's, as a frequency with a
   * phase.
   */
  private void keepSign(int k) {
    if (landscape.start()[k] * unknowns[k] >= 0 || projection.phases().holds(k)) {
      return;
    }
    double[] flipped = Landscape.with(unknowns, k, -unknowns[k]);
    Optional<double[]> found = equivalents.after(List.of(SIGN, k), flipped, Bits.of(k));
    for (Structure.Block block : structure.blocks()) {
      if (block.shapes().get(k) && block.shapes().cardinality() <= MOST_COMPANIONS) {
        for (int j : Bits.list(block.shapes())) {
          if (found.isEmpty() && j != k && landscape.start()[j] * unknowns[j] <= 0) {
            found =
                equivalents.after(
                    List.of(SIGN, k, j), Landscape.with(flipped, j, -unknowns[j]), Bits.of(k, j));
          }
        }
      }
    }
    unknowns = found.orElse(unknowns);
  }

  private boolean swapped() {
    boolean any = false;
    for (Swaps.Swap swap : swaps) {
      if (mayTrade(swap)) {
        double[] swapped = swap.applied(unknowns);
        int mended = order.faults(unknowns) - order.faults(swapped);
        if (mended > 0 || (mended == 0 && Swaps.improves(swap, projection, unknowns))) {
          Optional<double[]> found = equivalents.after(swap.move(), swapped, swap.moved());
          any |= found.isPresent();
          unknowns = found.orElse(unknowns);
        }
      }
    }
    return any;
  }

  private boolean mayTrade(Swaps.Swap swap) {
    int left = swap.left()[0];
    int right = swap.right()[0];
    // Within a term, only shapes of one kind can trade, and those would start alike.
    boolean alike =
        !swap.withinTerm()
            || Math.signum(landscape.start()[left]) == Math.signum(landscape.start()[right]);
    return alike
        && !equivalents.isRefuted(swap.move())
        && landscape.allows(left, unknowns[right])
        && landscape.allows(right, unknowns[left]);
  }

  /** Gives a wave's amplitude its start's sign, and its phase the turn nearest to its start. */
  private void placePhase(int amplitude) {
    int k = projection.phases().of(amplitude, landscape, unknowns);
    double period =
        k < 0 ? Double.NaN : projection.phases().period(amplitude, k, landscape, unknowns);
    if (period > 0) {
      double phase =
          projection.placed(
              amplitude, k, unknowns[k] + (unknowns[amplitude] < 0 ? period / 2 : 0), period);
      if (Math.abs(phase - unknowns[k]) > period / 4) {
        unknowns = equivalents.rescaled(Landscape.with(unknowns, k, phase)).orElse(unknowns);
      }
    }
  }

  /** Brings any other angle, or shift in time, as near to its start as whole periods do. */
  private void wrap(int k) {
    if (model == null || aliases == null || projection.phases().holds(k)) {
      return;
    }
    double slowest =
        DoubleStream.of(model.waveNumbers(unknowns)).map(Math::abs).min().orElse(Double.NaN);
    double[] periods =
        DoubleStream.concat(
                DoubleStream.of(Math.PI / slowest, 2 * Math.PI / slowest), DoubleStream.of(PERIODS))
            .toArray();
    for (int p = 0; p < periods.length; p++) {
      double wrapped = projection.wrapped(k, unknowns[k], periods[p]);
      List<Integer> move = List.of(WRAP, k, p);
      if (Math.abs(wrapped - unknowns[k]) > periods[p] / 2
          && !equivalents.isRefuted(move)
          && landscape.allows(k, wrapped)
          && !aliases.isFrequency(k, unknowns)) {
        unknowns = equivalents.plainly(move, Landscape.with(unknowns, k, wrapped)).orElse(unknowns);
      }
    }
  }
}
