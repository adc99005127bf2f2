package io.reflexfit.starts.scan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Lays a grid over a facet, with steps that turn it by a radian at most. */
final class GridPlan {
  /** A grid with fewer points than this gets finer steps, down to {@link #FINEST_STEP}. */
  private static final double AMPLE = 200;

  private static final double FINEST_STEP = 0.3;

  /** Along a shape that turns the facet by less than this, descents find their own way. */
  private static final double SLOW = 12;

  private static final int SLOW_SAMPLES = 32;
  private static final int FEWEST_SLOW_SAMPLES = 4;
  private static final int POINTS_FOR_SLOW_SHAPES = 2048;

  /** Shapes that are not waves can be swept one by one, so their joint grid stops at this size. */
  private static final int MOST_JOINT_POINTS = 30_000;

  /** Measuring each row's own arc is worth its cost only for so many. */
  private static final int MOST_MEASURED_ROWS = 64;

  private static final double EDGE = 0.08;
  private static final double GOLDEN = 0.6180339887498949;

  private final Angles angles;
  private final double[] pivot;
  private final int[] axes;
  private final List<Ranges.Range> ranges;

  GridPlan(Angles angles, int[] shapes, double[] alive) {
    this.angles = angles;
    pivot = alive.clone();
    Ranges measuring = new Ranges(angles);
    List<Ranges.Range> first = new ArrayList<>();
    for (int k : shapes) {
      Ranges.Range range = measuring.of(k, List.of(pivot.clone()));
      first.add(range);
      if (!range.periodic() && range.arc().length() > FINEST_STEP && shapes.length > 1) {
        pivot[k] = range.arc().at(GOLDEN - 0.1);
      }
    }
    List<Ranges.Range> longest = new ArrayList<>();
    for (int a = 0; a < shapes.length; a++) {
      longest.add(
          shapes.length == 1 ? first.get(a) : measuring.of(shapes[a], extremes(shapes, first, a)));
    }
    int[] order =
        IntStream.range(0, shapes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(a -> -longest.get(a).arc().length()))
            .mapToInt(a -> a)
            .toArray();
    axes = IntStream.of(order).map(a -> shapes[a]).toArray();
    ranges = IntStream.of(order).mapToObj(longest::get).toList();
  }

  /** The pivot, and points at which the other shapes are near the ends of their ranges. */
  private List<double[]> extremes(int[] shapes, List<Ranges.Range> first, int own) {
    List<double[]> contexts = new ArrayList<>(List.of(pivot));
    for (int corner = 0; corner < (shapes.length == 2 ? 2 : 4); corner++) {
      double[] context = pivot.clone();
      for (int a = 0, other = 0; a < shapes.length; a++) {
        Arc arc = first.get(a).arc();
        if (a != own && arc.length() > FINEST_STEP) {
          context[shapes[a]] = arc.at(((corner >> (other++ % 2)) & 1) == 0 ? EDGE : 1 - EDGE);
        }
      }
      contexts.add(context);
    }
    return contexts;
  }

  /** A grid of about {@code allowance} points at most. */
  Grid grid(List<Facet.Quadrature> quadratures, long allowance, boolean waves) {
    List<Arc> arcs = ranges.stream().map(Ranges.Range::arc).toList();
    if (axes.length == 0) {
      return new Grid(axes, pivot, quadratures, arcs, List.of(), Grid.Coverage.WHOLE);
    }
    double volume =
        arcs.stream().mapToDouble(arc -> Math.max(1, arc.length())).reduce(1, (a, b) -> a * b);
    double step = Math.max(FINEST_STEP, Math.min(1, Math.pow(volume / AMPLE, 1.0 / axes.length)));
    double[] counts =
        arcs.stream().mapToDouble(arc -> Math.max(1, Math.ceil(arc.length() / step))).toArray();
    double fast = 1;
    double slow = 1;
    boolean repeats = false;
    for (int a = 1; a < axes.length; a++) {
      fast *= arcs.get(a).length() > SLOW ? counts[a] : 1;
      slow *= arcs.get(a).length() > SLOW ? 1 : counts[a];
      repeats |= ranges.get(a).periodic();
    }
    double wanted =
        fast * Math.min(slow, Math.max(SLOW_SAMPLES, POINTS_FOR_SLOW_SHAPES / (fast * counts[0])));
    double most = waves || fast == 1 ? allowance : Math.min(allowance, MOST_JOINT_POINTS);
    boolean varies = axes.length > 1 && arcs.get(0).length() > SLOW && !ranges.get(0).periodic();
    // A peak's rows are mostly far shorter than its narrowest one, so none is dropped beforehand.
    boolean allRows = varies && !waves && wanted <= MOST_MEASURED_ROWS;
    int count = (int) Math.max(1, allRows ? wanted : Math.min(wanted, most / counts[0]));
    // A period may differ from row to row, and a lattice could then meet the same phase each time.
    boolean lattice = count == fast * slow && !repeats;
    double sparseness = Math.pow(fast * slow / count, 1.0 / Math.max(1, axes.length - 1));
    boolean measured = varies && count > 1 && count <= MOST_MEASURED_ROWS;
    List<Grid.Row> rows = new ArrayList<>();
    double[] inner = {};
    double room = most;
    boolean cut = false;
    for (int index = count - 1; index >= 0; index--) {
      double[] shares = lattice ? onLattice(index, counts) : scattered(index);
      double[] outer = new double[axes.length];
      double[] reach = new double[axes.length];
      double[] context = pivot.clone();
      for (int a = 1; a < axes.length; a++) {
        outer[a] =
            arcs.get(a).length() > FINEST_STEP / 10 ? arcs.get(a).at(shares[a]) : pivot[axes[a]];
        reach[a] = arcs.get(a).reach(shares[a], sparseness / counts[a]);
        context[axes[a]] = outer[a];
      }
      if (measured || rows.isEmpty()) {
        Arc arc = measured ? ownArc(context) : arcs.get(0);
        double needed = Math.max(1, Math.min(2 * counts[0], Math.ceil(arc.length() / step)));
        double allowed = Math.max(1, measured ? 2 * room / (index + 2) : most);
        cut |= needed > allowed;
        inner = arc.nodes((int) Math.min(needed, allowed));
      }
      room -= inner.length;
      rows.add(new Grid.Row(outer, reach, inner));
    }
    boolean enoughRows = count >= fast * Math.min(slow, FEWEST_SLOW_SAMPLES);
    Grid.Coverage coverage =
        !cut && enoughRows
            ? Grid.Coverage.WHOLE
            : most < allowance ? Grid.Coverage.SAMPLED : Grid.Coverage.THINNED;
    return new Grid(axes, pivot, quadratures, arcs, rows, coverage);
  }

  private Arc ownArc(double[] context) {
    Ruler ruler = new Ruler(angles);
    Arc arc = ruler.measure(axes[0], ranges.get(0).arc().knots(), List.of(context));
    for (int i = 0; i < arc.lengths().length; i++) {
      // What was cut from the middle of the range stays cut.
      arc.lengths()[i] = ranges.get(0).arc().lengths()[i] == 0 ? 0 : arc.lengths()[i];
    }
    return ruler.refine(axes[0], arc, List.of(context));
  }

  private static double[] onLattice(int index, double[] counts) {
    double[] shares = new double[counts.length];
    for (int a = 1, left = index; a < counts.length; left /= (int) counts[a++]) {
      shares[a] = (left % (int) counts[a] + 0.5) / counts[a];
    }
    return shares;
  }

  /** Multiples of the powers of a generalised golden ratio, which fill a cube evenly. */
  private double[] scattered(int index) {
    double ratio = 2;
    for (int i = 0; i < 30; i++) {
      ratio = Math.pow(1 + ratio, 1.0 / axes.length);
    }
    double[] shares = new double[axes.length];
    for (int a = 1; a < axes.length; a++) {
      shares[a] = (0.5 + index * Math.pow(ratio, -a)) % 1;
    }
    return shares;
  }
}
