package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A tall matrix of many columns, stored as a few sums of them, which are called <i>lanes</i>. The
 * columns of a lane take turns. Before its turn a column is zero, and after it a multiple of one
 * <i>tail</i> that all share. So each can be told from its lane, and a product costs what that of
 * the lanes does.
 */
@Internal
public final class PackedColumns {
  /** The lane that holds the tail alone. */
  public static final int TAIL = 0;

  private static final int NONE = -1;

  /** A column's turn in its lane: from the end of the turn before, up to the row {@code end}. */
  @Internal
  public record Turn(int column, int lane, int end) {}

  private final Dense lanes;

  /** The latest first, because sums from the last row back leave out the rows before a turn. */
  private final Turn[] turns;

  /** By column: the one before it in its lane, if any, and the row at which its turn begins. */
  private final int[] previous;

  private final int[] from;

  /** By column, the multiple of the tail that its lane is at the end of its turn. */
  private final double[] left;

  /** By lane, as a sum goes back: the column whose turn it is, and what the one before left. */
  private final int[] running;

  private final double[] found;

  /** The columns whose turns a sum has passed, each with its product with the tail. */
  private final int[] finished;

  private final double[] byTail;
  private final Dense products;
  private final double[] sums;

  /** Each lane's turns are listed in order. */
  public PackedColumns(int rows, int laneCount, List<Turn> inOrder) {
    lanes = new Dense(rows, laneCount);
    left = new double[1 + inOrder.stream().mapToInt(Turn::column).max().orElse(0)];
    previous = new int[left.length];
    from = new int[left.length];
    turns = new Turn[inOrder.size()];
    Turn[] last = new Turn[laneCount];
    int at = turns.length;
    for (Turn turn : inOrder.stream().sorted(Comparator.comparingInt(Turn::end)).toList()) {
      Turn before = last[turn.lane()];
      previous[turn.column()] = before == null ? NONE : before.column();
      from[turn.column()] = before == null ? 0 : before.end();
      last[turn.lane()] = turn;
      turns[--at] = turn;
    }
    running = new int[laneCount];
    found = new double[laneCount];
    finished = new int[turns.length];
    byTail = new double[turns.length];
    products = new Dense(lanes.stride(), laneCount);
    sums = new double[lanes.stride()];
  }

  /** A row for each of the matrix's, for the caller to fill. */
  public Dense lanes() {
    return lanes;
  }

  /** Says what multiple of the tail a column's lane is at the end of its turn. */
  public void leave(int column, double multiple) {
    left[column] = multiple;
  }

  /** Writes each column that has a turn. */
  public void unpack(double[][] columns) {
    for (Turn turn : turns) {
      double[] column = columns[turn.column()];
      double before = leftBefore(turn.column());
      Arrays.fill(column, 0, from[turn.column()], 0);
      for (int row = from[turn.column()]; row < turn.end(); row++) {
        column[row] = lanes.get(row, turn.lane()) - before * lanes.get(row, TAIL);
      }
      for (int row = turn.end(); row < lanes.rows(); row++) {
        column[row] = (left[turn.column()] - before) * lanes.get(row, TAIL);
      }
    }
  }

  private double leftBefore(int column) {
    return previous[column] == NONE ? 0 : left[previous[column]];
  }

  /** Adds to {@code out} each column's product with a vector that starts at {@code vector[at]}. */
  public void addProducts(double[] vector, int at, double[] out) {
    Arrays.fill(sums, 0);
    Arrays.fill(running, NONE);
    int row = lanes.rows();
    for (Turn turn : turns) {
      if (turn.end() < row) {
        Kernels.FASTEST.addRows(lanes, turn.end(), row, vector, at, 0, sums, 0);
        row = turn.end();
      }
      takeProduct(turn.lane(), out);
      running[turn.lane()] = turn.column();
      sums[turn.lane()] = left[turn.column()] * sums[TAIL];
    }
    Kernels.FASTEST.addRows(lanes, 0, row, vector, at, 0, sums, 0);
    for (int lane = 0; lane < running.length; lane++) {
      takeProduct(lane, out);
    }
  }

  private void takeProduct(int lane, double[] out) {
    if (running[lane] != NONE) {
      out[running[lane]] += sums[lane] - leftBefore(running[lane]) * sums[TAIL];
    }
  }

  /**
   * Adds the product of each two columns to {@code out} once, on either side of the diagonal. So
   * {@link Dense#fold} makes it the product of the matrix's transpose with itself.
   */
  public void addPairsTo(Dense out) {
    products.clear();
    Arrays.fill(running, NONE);
    int row = lanes.rows();
    int done = 0;
    for (Turn turn : turns) {
      Kernels.FASTEST.addGram(lanes, turn.end(), row, products);
      row = turn.end();
      done = finish(turn.lane(), done, out);
      begin(turn.lane(), turn.column(), done, out);
    }
    Kernels.FASTEST.addGram(lanes, 0, row, products);
    for (int lane = 0; lane < running.length; lane++) {
      done = finish(lane, done, out);
    }
  }

  /** In the rows summed so far, the column is all tail. */
  private void begin(int lane, int column, int done, Dense out) {
    double[] upper = products.data();
    int stride = products.stride();
    double multiple = left[column];
    for (int other = lane + 1; other != running.length; other++) {
      upper[lane * stride + other] = multiple * upper[other];
    }
    // The first of these is the lane's product with the tail, which the last reads.
    for (int other = 0; other != lane + 1; other++) {
      upper[other * stride + lane] = multiple * upper[other];
    }
    running[lane] = column;
    found[lane] = leftBefore(column);
    double own = multiple - found[lane];
    double[] pairs = out.data();
    for (int d = own == 0 ? done : 0, at = column * out.stride(); d != done; d++) {
      pairs[at + finished[d]] += own * byTail[d];
    }
  }

  /** The lane's column has no more rows, so its products with the running ones are whole. */
  private int finish(int lane, int done, Dense out) {
    int column = running[lane];
    if (column == NONE) {
      return done;
    }
    double[] upper = products.data();
    int stride = products.stride();
    double[] pairs = out.data();
    double own = found[lane];
    double withTail = upper[lane] - own * upper[TAIL];
    for (int other = 0, at = column * out.stride(); other != running.length; other++) {
      if (running[other] != NONE) {
        double product = upper[Math.min(lane, other) * stride + Math.max(lane, other)];
        pairs[at + running[other]] += product - own * upper[other] - found[other] * withTail;
      }
    }
    running[lane] = NONE;
    finished[done] = column;
    byTail[done] = withTail;
    return done + 1;
  }
}
