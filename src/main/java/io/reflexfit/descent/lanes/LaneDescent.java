package io.reflexfit.descent.lanes;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.Internal;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.SideBySide;
import io.reflexfit.problem.Unknowns;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg–Marquardt on many small curves at once, one in each lane. A lane is refilled as its
 * curve ends, and a round allocates nothing. No sum crosses lanes, so a curve's answer depends
 * neither on its companions nor on the width of the vectors.
 *
 * <p>It is for the easy case, and gives up on any other: a minimum on a bound, one that is nearly
 * exact or ill determined, or a long way there.
 */
@Internal
public final class LaneDescent {
  public static final int MOST_UNKNOWNS = 16;
  private static final int MOST_POINTS = 2048;

  /** A finer tolerance is lost in the rounding of the cost. */
  public static final double FINEST_TOLERANCE = 1e-12;

  private static final int MOST_ROUNDS = 40;
  private static final int MOST_STEPS_TO_A_BOUND = 3;
  private static final double FIRST_DAMPING = 1e-2;
  private static final double LEAST_DAMPING = 1e-5;

  /** After a fair, a good and a perfect step. */
  private static final double[] EASINGS = {1, 0.1, 0.01};

  /** A cost below this share of the data's squares needs all the digits of the model itself. */
  private static final double NEARLY_EXACT = 1e-10;

  /** If the others inflate an unknown's variance more, the normal equations keep too few digits. */
  private static final double MOST_INFLATION = 1e7;

  /** Vector code is slow until it is compiled, which pays after about so many rounds. */
  private static final int ROUNDS_BEFORE_VECTORS = 50_000;

  /**
   * A job of so many curves takes that many rounds on a few cores, so it need not wait for them.
   */
  private static final long CURVES_OF_A_LONG_JOB = 400_000;

  /** Hears how each curve ends: with its curvature and the inverse, or null if it was given up. */
  @Internal
  @FunctionalInterface
  public interface Endings {
    void ended(int ticket, @Nullable Solution arrival);
  }

  /** One lane's descent. */
  private static final class Lane {
    @Nullable Objective objective;
    int ticket;
    int rounds;
    int iterations;
    int stepsToABound;
    boolean clamped;
    double leastCost;
    double promise;
  }

  private final LaneCurves curves;
  private final Limits limits;
  private final int[] free;
  private final double[] lower;
  private final double[] upper;
  private final int[] bounded;
  private final int size;
  private final Lane[] lanes = new Lane[WIDTH];

  /** The trials, as whole vectors. */
  private final double[][] unknowns;

  /** By free unknown and lane: the best point, and the largest curvature so far. */
  private final double[] points;

  private final double[] scales;

  /** By lane: its damping, and the size of its step in the scales' terms. */
  private final double[] dampings = new double[WIDTH];

  private final double[] stepSquares = new double[WIDTH];

  /** The normal equations at the trials, at the best points, and damped and solved. */
  private double[] tried;

  private double[] best;
  private final double[] solved;
  private final int[] triangle;

  /** For each entry of a curvature's triangle: its place here, and its two in a {@link Dense}. */
  private final int[] entries;

  private final double[] work;
  private final Deque<Dense> spare = new ArrayDeque<>();
  private int busy;
  private long roundsSoFar;

  public LaneDescent(SideBySide model, List<String> columns, Unknowns layout, Limits limits) {
    this.limits = limits;
    free = layout.free();
    lower = Arrays.stream(free).mapToDouble(k -> layout.get(k).min()).toArray();
    upper = Arrays.stream(free).mapToDouble(k -> layout.get(k).max()).toArray();
    bounded =
        IntStream.range(0, free.length)
            .filter(k -> Double.isFinite(lower[k]) || Double.isFinite(upper[k]))
            .toArray();
    size = free.length + 1;
    curves = new LaneCurves(model, columns);
    Arrays.setAll(lanes, lane -> new Lane());
    unknowns = new double[layout.size()][WIDTH];
    points = new double[free.length * WIDTH];
    scales = new double[free.length * WIDTH];
    tried = new double[size * size * WIDTH];
    best = new double[tried.length];
    solved = new double[tried.length];
    triangle =
        IntStream.range(0, size * size)
            .filter(at -> at / size <= at % size)
            .map(at -> at * WIDTH)
            .toArray();
    int stride = Dense.padded(free.length);
    entries =
        IntStream.range(0, free.length)
            .flatMap(
                k ->
                    IntStream.rangeClosed(0, k)
                        .flatMap(j -> IntStream.of(at(j, k), j * stride + k, k * stride + j)))
            .toArray();
    work = new double[2 * size * WIDTH];
  }

  /** Whether this is plain least squares, of a size that suits the lanes. */
  public static boolean suits(Objective objective) {
    return objective.pointCount() > objective.size()
        && objective.pointCount() <= MOST_POINTS
        && objective.penalty().size() == 0
        && objective.isLeastSquares()
        && !objective.whitening().correlated()
        && objective.whitening().missing().length == 0;
  }

  /** Says how many curves the whole job has. It changes only the speed. */
  public void expect(long curvesInJob) {
    if (curvesInJob >= CURVES_OF_A_LONG_JOB) {
      roundsSoFar = Math.max(roundsSoFar, ROUNDS_BEFORE_VECTORS);
    }
  }

  public boolean hasRoom() {
    return busy < WIDTH;
  }

  /** Drops the curves that have not ended. */
  public void clear() {
    for (int lane = 0; lane < WIDTH; lane++) {
      lanes[lane].objective = null;
      curves.remove(lane);
    }
    busy = 0;
  }

  /** Begins a descent from the objective's own start. There must be room. */
  public void add(int ticket, Objective objective) {
    int lane = 0;
    while (lanes[lane].objective != null) {
      lane++;
    }
    Lane own = lanes[lane];
    own.objective = objective;
    own.ticket = ticket;
    own.rounds = 0;
    own.iterations = 0;
    own.stepsToABound = 0;
    own.clamped = false;
    own.leastCost = NEARLY_EXACT * objective.dataSquares();
    dampings[lane] = FIRST_DAMPING;
    double[] start = objective.wholeStart();
    for (int k = 0; k < start.length; k++) {
      unknowns[k][lane] = start[k];
    }
    for (int k = 0; k < free.length; k++) {
      scales[k * WIDTH + lane] = 0;
    }
    curves.put(lane, objective);
    busy++;
  }

  /** Tries one step in every lane. */
  public void round(Endings endings) {
    LaneKernels kernels =
        roundsSoFar++ < ROUNDS_BEFORE_VECTORS ? LaneKernels.PLAIN : LaneKernels.fastest();
    curves.sums(unknowns, kernels, tried);
    // Nearly every trial is kept, so all are, and the others are then taken back.
    double[] before = best;
    best = tried;
    tried = before;
    for (int lane = 0; lane < WIDTH; lane++) {
      if (lanes[lane].objective != null && !judge(lane)) {
        end(lane, null, endings);
      }
    }
    damp();
    kernels.sweep(solved, size, work);
    step();
    for (int lane = 0; lane < WIDTH; lane++) {
      if (lanes[lane].objective != null && isOver(lane)) {
        end(lane, arrival(lane), endings);
      }
    }
  }

  /** Keeps or takes back the lane's trial, and sets its damping. Returns whether it goes on. */
  private boolean judge(int lane) {
    Lane own = lanes[lane];
    double gain = costIn(tried, lane) - costIn(best, lane);
    if (own.rounds++ == 0 || gain > 0) {
      dampings[lane] =
          own.iterations++ == 0 ? dampings[lane] : dampingAfter(dampings[lane], gain / own.promise);
      own.stepsToABound += own.clamped ? 1 : 0;
    } else {
      takeBack(lane);
      dampings[lane] = Math.max(FIRST_DAMPING, 8 * dampings[lane]);
    }
    return own.iterations <= limits.maxIterations()
        && own.rounds < MOST_ROUNDS
        && own.stepsToABound < MOST_STEPS_TO_A_BOUND
        && costIn(best, lane) > own.leastCost;
  }

  /** After a step that gained this share of its promise. */
  private static double dampingAfter(double damping, double share) {
    if (!(share >= 0.25)) {
      return Math.max(FIRST_DAMPING, 2 * damping);
    }
    double less = damping * EASINGS[ifAbove(share, 0.75) + ifAbove(0.01, Math.abs(share - 1))];
    return less * ifAbove(less, LEAST_DAMPING);
  }

  /** 1 from the limit on, else 0, with no branch: the processor could not foresee it. */
  private static int ifAbove(double value, double limit) {
    return (int) (~Double.doubleToRawLongBits(value - limit) >>> 63);
  }

  private void takeBack(int lane) {
    for (int at : triangle) {
      best[at + lane] = tried[at + lane];
    }
    for (int k = 0; k < free.length; k++) {
      unknowns[free[k]][lane] = points[k * WIDTH + lane];
    }
  }

  /** Notes the best points, and leaves their damped normal equations to be solved. */
  private void damp() {
    System.arraycopy(best, 0, solved, 0, best.length);
    for (int k = 0; k < free.length; k++) {
      System.arraycopy(unknowns[free[k]], 0, points, k * WIDTH, WIDTH);
      int diagonal = at(k, k);
      int row = k * WIDTH;
      for (int lane = 0; lane < WIDTH; lane++) {
        double curvature = solved[diagonal + lane];
        double scale = Math.max(curvature, scales[row + lane]);
        scales[row + lane] = scale;
        // An unknown that has had no effect yet stays where it is.
        solved[diagonal + lane] = scale == 0 ? 1 : curvature + dampings[lane] * scale;
      }
    }
  }

  /** Sets every lane's next trial. */
  private void step() {
    Arrays.fill(stepSquares, 0);
    for (int k = 0; k < free.length; k++) {
      double[] trials = unknowns[free[k]];
      int steps = at(k, free.length);
      int row = k * WIDTH;
      for (int lane = 0; lane < WIDTH; lane++) {
        double step = -solved[steps + lane];
        trials[lane] = points[row + lane] + step;
        stepSquares[lane] += scales[row + lane] * step * step;
      }
    }
  }

  /** Brings the lane's trial within the bounds. Returns whether its descent is over. */
  private boolean isOver(int lane) {
    Lane own = lanes[lane];
    own.clamped = false;
    for (int k : bounded) {
      double trial = unknowns[free[k]][lane];
      if (!(trial > lower[k] && trial < upper[k])) {
        own.clamped = true;
        unknowns[free[k]][lane] = trial > lower[k] ? upper[k] : lower[k];
      }
    }
    double cost = costIn(best, lane);
    own.promise = cost - costIn(solved, lane) + dampings[lane] * stepSquares[lane];
    boolean near = own.promise <= limits.tolerance() * cost;
    boolean undamped = dampings[lane] == 0;
    dampings[lane] = near ? 0 : dampings[lane];
    return (near && undamped) || Double.isNaN(own.promise);
  }

  private @Nullable Solution arrival(int lane) {
    int count = free.length;
    double[] point = new double[count];
    Dense curvature = matrix();
    Dense inverse = matrix();
    boolean sound = !lanes[lane].clamped && !Double.isNaN(lanes[lane].promise);
    double[] ofCurvature = curvature.data();
    double[] ofInverse = inverse.data();
    for (int i = 0; i < entries.length; i += 3) {
      double entry = best[entries[i] + lane];
      double inverted = -solved[entries[i] + lane];
      ofCurvature[entries[i + 1]] = entry;
      ofCurvature[entries[i + 2]] = entry;
      ofInverse[entries[i + 1]] = inverted;
      ofInverse[entries[i + 2]] = inverted;
    }
    for (int k = 0; k < count; k++) {
      point[k] = unknowns[free[k]][lane];
      double inflation = curvature.get(k, k) * inverse.get(k, k);
      sound &= Double.isFinite(point[k]) && inflation > 0.5 && inflation < MOST_INFLATION;
    }
    return sound
        ? Solution.minimum(point, costIn(solved, lane), lanes[lane].iterations, curvature, inverse)
        : null;
  }

  private Dense matrix() {
    return spare.isEmpty() ? new Dense(free.length, free.length) : spare.pop();
  }

  /** Takes back an arrival's matrices, for a later one. Nothing may use them after this. */
  public void reuse(Solution arrival) {
    spare.push(Objects.requireNonNull(arrival.inverse()));
    spare.push(Objects.requireNonNull(arrival.curvature()));
  }

  private void end(int lane, @Nullable Solution arrival, Endings endings) {
    Lane own = lanes[lane];
    Objects.requireNonNull(own.objective).count((long) own.rounds * size);
    own.objective = null;
    curves.remove(lane);
    busy--;
    endings.ended(own.ticket, arrival);
  }

  private double costIn(double[] sums, int lane) {
    return sums[sums.length - WIDTH + lane];
  }

  private int at(int row, int column) {
    return (row * size + column) * WIDTH;
  }
}
