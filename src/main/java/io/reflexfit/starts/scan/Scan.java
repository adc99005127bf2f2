package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.ResidualTests;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The search of one curve's whole landscape. It adds the blocks one at a time, each where it
 * explains most, and then takes each out and scans it anew, until a round gains nothing.
 */
final class Scan {
  /** A gain below this much chi-square ends the rounds. */
  private static final double NO_GAIN = 0.5;

  private static final int MOST_ROUNDS = 6;
  private static final int DIPS_ON_THE_WAY = 2;
  private static final int MOST_DIPS = 6;

  /** A dip is not worth a descent if it lies this much chi-square above the best fit... */
  private static final double HOPELESS = 40;

  /** ...and explains under this share of what the best does. */
  private static final double HOPELESS_SHARE = 0.5;

  /** Blocks with no more shapes than this, all told, are also scanned together. */
  private static final int MOST_JOINT_SHAPES = 3;

  private static final int MOST_NESTED_SHAPES = 4;

  /** The radians that the fine grids reach to each side of a step. */
  private static final double[] ZOOMS = {1.5, 0.4};

  private static final int MOST_BUILDS = 4;
  private static final BitSet NONE = new BitSet();

  private final Projection projection;
  private final Landscape landscape;
  private final Structure structure;
  private final Sweeps sweeps;
  private final UnaryOperator<Landing> inOrder;
  private final Anatomy anatomy;
  private final long budget;
  private final List<Landing> landings = new ArrayList<>();
  private final List<Grid> needed = new ArrayList<>();
  private Landing best;
  private int firstChoices = 1;

  /** {@code inOrder} brings a landing within the model's constraints. */
  Scan(
      Projection projection,
      Sweeps sweeps,
      UnaryOperator<Landing> inOrder,
      Anatomy anatomy,
      long budget,
      Landing incumbent) {
    this.projection = projection;
    this.sweeps = sweeps;
    this.inOrder = inOrder;
    this.anatomy = anatomy;
    landscape = projection.landscape();
    structure = projection.structure();
    this.budget = landscape.spent() + budget;
    best = incumbent;
  }

  /** Where the descents of whole fits ended, the lowest first. */
  List<Landing> landings() {
    landings.sort(Comparator.comparingDouble(Landing::cost));
    return landings;
  }

  /** The grids that the ranges were covered by. */
  List<Grid> needed() {
    return needed;
  }

  void run() {
    build(0);
    if (!landscape.objective().loss().isSquared() && Double.isFinite(best.cost())) {
      sweeps.soften(best.unknowns());
      build(0);
    }
    improve();
    // A block may have taken the signal of an unlike one, and only another order can tell.
    for (int first = 1;
        first < Math.min(MOST_BUILDS, firstChoices) && goesOn() && leavesSignal();
        first++) {
      double before = best.cost();
      build(first);
      if (gainedOn(before)) {
        improve();
      }
    }
  }

  private boolean leavesSignal() {
    double[] residuals = Basis.difference(landscape.predict(best.unknowns()), landscape.data());
    return !Doubt.looksLikeNoise(ResidualTests.inOrder(landscape.objective(), residuals));
  }

  private void improve() {
    for (int round = 0; round < MOST_ROUNDS && goesOn(); round++) {
      double before = best.cost();
      rescanBlocks();
      if (round == 0) {
        scanTogether();
      }
      if (!gainedOn(before)) {
        sweepSingly();
        replaceEntangled();
        descendFrom(new Kicks(projection, sweeps).from(best));
      }
      if (!gainedOn(before)) {
        break;
      }
    }
  }

  private boolean goesOn() {
    return Double.isFinite(best.cost())
        && best.cost() > landscape.rounding()
        && landscape.spent() < budget;
  }

  private boolean gainedOn(double before) {
    return before - best.cost() > NO_GAIN * landscape.unit(best.cost());
  }

  /** Adds the blocks one by one, beginning with the one at this rank of promise. */
  private void build(int first) {
    List<Structure.Block> waiting = new ArrayList<>(structure.blocks());
    double[] unknowns = landscape.start().clone();
    BitSet idle = Bits.either(structure.shapes(), structure.movedBy(structure.shapes()));
    structure.movedBy(structure.shapes()).stream()
        .forEach(k -> unknowns[k] = landscape.clamp(k, 0));
    for (int i = 0; i < waiting.size() && !Double.isFinite(landscape.cost(unknowns)); i++) {
      // Even a term that is left out spoils the sum, if it is not finite at the start.
      Structure.Block block = waiting.get(i);
      double[] pivot = sweeps.grid(unknowns, block.shapes(), NONE).pivot();
      block.shapes().stream().forEach(k -> unknowns[k] = pivot[k]);
    }
    Landing partial = new Landing(unknowns, Double.POSITIVE_INFINITY);
    boolean forked = false;
    while (!waiting.isEmpty()) {
      List<Map.Entry<Structure.Block, Prospect>> choices =
          byPromise(waiting, partial.unknowns(), idle);
      boolean forks = !forked && choices.size() > 1;
      firstChoices = forks ? choices.size() : firstChoices;
      forked |= forks;
      Map.Entry<Structure.Block, Prospect> next =
          choices.get(forks ? Math.min(first, choices.size() - 1) : 0);
      waiting.remove(next.getKey());
      idle = next.getValue().idle();
      partial =
          descendFrom(
              next.getValue(),
              waiting.isEmpty() ? MOST_DIPS : DIPS_ON_THE_WAY,
              partial.unknowns(),
              false);
    }
  }

  /**
   * The blocks that may come next, by what they explain: the base's first, a part before the whole.
   */
  private List<Map.Entry<Structure.Block, Prospect>> byPromise(
      List<Structure.Block> waiting, double[] unknowns, BitSet idle) {
    List<Structure.Block> ready =
        waiting.stream()
            .filter(
                block ->
                    waiting.stream()
                        .noneMatch(part -> Bits.encloses(block.shapes(), part.shapes())))
            .toList();
    List<Structure.Block> ofBase =
        ready.stream()
            .filter(block -> Bits.minus(block.shapes(), structure.inBase()).isEmpty())
            .toList();
    Set<List<Long>> kinds = new HashSet<>();
    List<Map.Entry<Structure.Block, Prospect>> prospects = new ArrayList<>();
    for (Structure.Block block : ofBase.isEmpty() ? ready : ofBase) {
      BitSet unplaced = Bits.both(block.shapes(), idle);
      BitSet axes = unplaced.isEmpty() ? block.shapes() : unplaced;
      BitSet rest = Bits.minus(idle, Bits.either(block.shapes(), block.amplitudes()));
      Grid grid = sweeps.grid(unknowns, axes, rest);
      needed.add(grid);
      // Blocks with the same grid and bounds are most likely alike, and one speaks for all.
      if (kinds.add(kind(grid, block)) && (prospects.isEmpty() || landscape.spent() < budget)) {
        prospects.add(Map.entry(block, sweeps.look(unknowns, axes, rest)));
      }
    }
    prospects.sort(Comparator.comparingDouble(entry -> entry.getValue().misfit()));
    return prospects;
  }

  private List<Long> kind(Grid grid, Structure.Block block) {
    DoubleStream bounds =
        IntStream.concat(IntStream.of(grid.axes()), block.amplitudes().stream())
            .mapToObj(landscape::parameter)
            .flatMapToDouble(parameter -> DoubleStream.of(parameter.min(), parameter.max()));
    return DoubleStream.concat(DoubleStream.of((double) grid.size()), bounds)
        .mapToObj(Double::doubleToLongBits)
        .toList();
  }

  /** Descends from the promising dips, and returns the lowest landing. */
  private Landing descendFrom(Prospect prospect, int most, double[] fallback, boolean again) {
    boolean whole = prospect.idle().isEmpty();
    Landing lowest = again ? best : new Landing(fallback, Double.POSITIVE_INFINITY);
    double[] known = best.unknowns();
    for (Dips.Dip dip : prospect.dips().subList(0, Math.min(most, prospect.dips().size()))) {
      if (isHopeless(dip, prospect, lowest.cost())) {
        break;
      }
      if (!again || !dip.isWithin(0.5, known, prospect.grid().axes())) {
        Landing landing = landscape.descend(sweeps.start(prospect, dip), prospect.idle());
        landing = whole ? keep(landing) : landing;
        lowest = landing.cost() < lowest.cost() ? landing : lowest;
      }
    }
    return lowest;
  }

  private void descendFrom(List<double[]> starts) {
    for (int i = 0; i < starts.size() && goesOn(); i++) {
      keep(landscape.descend(starts.get(i), NONE));
    }
  }

  private boolean isHopeless(Dips.Dip dip, Prospect prospect, double lowest) {
    double excess = dip.misfit() - lowest;
    return excess > HOPELESS * landscape.unit(lowest)
        && excess > HOPELESS_SHARE * (prospect.without() - lowest);
  }

  private Landing keep(Landing reached) {
    Landing landing = inOrder.apply(reached);
    if (Double.isFinite(landing.cost())) {
      landings.add(landing);
      best = landing.cost() < best.cost() ? landing : best;
    }
    return landing;
  }

  private void rescan(BitSet axes) {
    if (!axes.isEmpty() && goesOn()) {
      descendFrom(sweeps.look(best.unknowns(), axes, NONE), MOST_DIPS, best.unknowns(), true);
    }
  }

  private void rescanBlocks() {
    for (int i = 0; structure.blocks().size() > 1 && i < structure.blocks().size(); i++) {
      rescan(structure.own(structure.blocks().get(i)));
    }
  }

  /**
   * Where blocks overlap, the others must first close the gap that one leaves, which their slopes
   * alone do not foretell. The block then goes wherever it is missed most.
   */
  private void replaceEntangled() {
    if (structure.blocks().size() < 2) {
      return;
    }
    Precision precision = Precision.at(landscape, structure, best.unknowns());
    Structure.Block weakest =
        Collections.min(
            structure.blocks(),
            Comparator.comparingDouble(
                block ->
                    structure.own(block).stream()
                        .mapToDouble(precision::leastExplainedWith)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY)));
    boolean anyEntangled = structure.shapes().stream().anyMatch(precision::isEntangled);
    for (Structure.Block block : structure.blocks()) {
      BitSet own = structure.own(block);
      boolean spare = block.equals(weakest) && (anyEntangled || leavesSignal());
      boolean entangled = own.stream().anyMatch(precision::isEntangled);
      if (goesOn() && !block.amplitudes().isEmpty() && !own.isEmpty() && (spare || entangled)) {
        double[] dropped = best.unknowns().clone();
        block.amplitudes().stream().forEach(k -> dropped[k] = landscape.clamp(k, 0));
        BitSet others = Bits.minus(structure.amplitudes(), block.amplitudes());
        double[] without =
            landscape
                .descend(
                    projection.solve(dropped, others, landscape.data()),
                    Bits.either(own, block.amplitudes()))
                .unknowns();
        descendFrom(sweeps.look(without, own, NONE), DIPS_ON_THE_WAY + 1, without, false);
        if (spare) {
          descendFrom(new Kicks(projection, sweeps).splitting(without, block));
        }
      }
    }
  }

  /** A block that holds another, and blocks so few that one grid can take them all. */
  private void scanTogether() {
    List<Structure.Block> blocks = structure.blocks();
    if (blocks.size() > 1
        && !anatomy.mayOscillate()
        && structure.shapes().cardinality() <= MOST_JOINT_SHAPES) {
      rescan(structure.shapes());
      return;
    }
    for (Structure.Block block : blocks) {
      boolean holdsAnother =
          blocks.stream()
              .anyMatch(
                  part ->
                      !part.amplitudes().isEmpty() && Bits.encloses(block.shapes(), part.shapes()));
      if (holdsAnother && block.shapes().cardinality() <= MOST_NESTED_SHAPES) {
        rescan(block.shapes());
      }
    }
  }

  /** Sweeps each shape that no grid resolved on its own: a shared one, or one among many. */
  private void sweepSingly() {
    BitSet resolved = new BitSet();
    for (Structure.Block block : structure.blocks()) {
      if (block.shapes().cardinality()
              <= 2 + block.amplitudes().stream().filter(this::hasPhase).count()
          && !block.shapes().intersects(structure.inBase())) {
        resolved.or(structure.own(block));
      }
    }
    BitSet slopeless = Bits.copy(anatomy.jumps());
    double[][] effects =
        landscape.effects(best.unknowns(), structure.shapes(), structure.amplitudes());
    for (int k : Bits.list(structure.shapes())) {
      if (Sums.squares(effects[k]) == 0) {
        slopeless.set(k);
      } else if (!resolved.get(k) && structure.shapes().cardinality() > 1) {
        rescan(Bits.of(k));
      }
    }
    for (Structure.Block block : structure.blocks()) {
      boolean present =
          block.amplitudes().isEmpty()
              || block.amplitudes().stream().anyMatch(k -> best.unknowns()[k] != 0);
      if (present) {
        settleSteps(Bits.list(Bits.both(block.shapes(), slopeless)));
      }
    }
  }

  /** No descent moves a shape that has no slope, so finer grids must: in pairs, then singly. */
  private void settleSteps(int[] shapes) {
    for (int i = 0; i < shapes.length; i++) {
      for (int j = i + 1; j < shapes.length; j++) {
        for (int zoom = 0; zoom < ZOOMS.length && goesOn(); zoom++) {
          descendFrom(
              sweeps.lookAround(best.unknowns(), shapes[i], shapes[j], ZOOMS[zoom]),
              1,
              best.unknowns(),
              false);
        }
      }
      if (goesOn()) {
        descendFrom(sweeps.lookClosely(best.unknowns(), shapes[i]), 1, best.unknowns(), false);
      }
    }
  }

  private boolean hasPhase(int amplitude) {
    return projection.phases().of(amplitude, landscape, best.unknowns()) >= 0;
  }
}
