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
  private static final int NONE = -1;

  /** A column's turn in its lane: from the end of the turn before, up to the row {@code end}. */
  @Internal
  public record Turn(int column, int lane, int end) {}

  private final Dense lanes;
  private final int tail;

  /** The latest first, because sums from the last row back leave out the rows before a turn. */
  private final Turn[] turns;

  /** For each turn, the one before it in its lane, if any. */
  private final int[] previous;

  /** By column, the multiple of the tail that it and those before it leave in their lane. */
  private final double[] left;

  private final double[] found;
  private final double[] byTail;
  private final int[] running;
  private final int[] finished;
  private final Dense products;
  private final double[] sums;

  /** The lane {@code tail} holds the tail alone. Each lane's turns are listed in order. */
  public PackedColumns(int rows, int laneCount, int tail, List<Turn> inOrder) {
    lanes = new Dense(rows, laneCount);
    this.tail = tail;
    Turn[] rising =
        inOrder.stream().sorted(Comparator.comparingInt(Turn::end)).toArray(Turn[]::new);
    turns = new Turn[rising.length];
    previous = new int[turns.length];
    running = new int[laneCount];
    Arrays.fill(running, NONE);
    for (int t = turns.length - 1; t >= 0; t--) {
      turns[t] = rising[turns.length - 1 - t];
      previous[t] = running[turns[t].lane()];
      running[turns[t].lane()] = t;
    }
    left = new double[1 + inOrder.stream().mapToInt(Turn::column).max().orElse(0)];
    found = new double[turns.length];
    byTail = new double[turns.length];
    finished = new int[turns.length];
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
    for (int t = 0; t < turns.length; t++) {
      Turn turn = turns[t];
      double[] column = columns[turn.column()];
      int from = previous[t] == NONE ? 0 : turns[previous[t]].end();
      double before = leftBefore(t);
      Arrays.fill(column, 0, from, 0);
      for (int row = from; row < turn.end(); row++) {
        column[row] = lanes.get(row, turn.lane()) - before * lanes.get(row, tail);
      }
      for (int row = turn.end(); row < lanes.rows(); row++) {
        column[row] = (left[turn.column()] - before) * lanes.get(row, tail);
      }
    }
  }

  private double leftBefore(int turn) {
    return previous[turn] == NONE ? 0 : left[turns[previous[turn]].column()];
  }

  /** Adds to {@code out} each column's product with a vector that starts at {@code vector[at]}. */
  public void addProducts(double[] vector, int at, double[] out) {
    Arrays.fill(sums, 0);
    Arrays.fill(running, NONE);
    int row = lanes.rows();
    for (int t = 0; t < turns.length; t++) {
      Turn turn = turns[t];
      Kernels.FASTEST.addRows(lanes, turn.end(), row, vector, at, 0, sums, 0);
      row = turn.end();
      takeProduct(turn.lane(), out);
      running[turn.lane()] = t;
      sums[turn.lane()] = left[turn.column()] * sums[tail];
    }
    Kernels.FASTEST.addRows(lanes, 0, row, vector, at, 0, sums, 0);
    for (int lane = 0; lane < running.length; lane++) {
      takeProduct(lane, out);
    }
  }

  private void takeProduct(int lane, double[] out) {
    int t = running[lane];
    if (t != NONE) {
      out[turns[t].column()] += sums[lane] - leftBefore(t) * sums[tail];
    }
  }

  /** Adds the product of the matrix's transpose with itself. */
  public void addGramTo(Dense out) {
    products.clear();
    Arrays.fill(running, NONE);
    int row = lanes.rows();
    int done = 0;
    for (int t = 0; t < turns.length; t++) {
      Kernels.FASTEST.addGram(lanes, turns[t].end(), row, products);
      row = turns[t].end();
      done = finish(turns[t].lane(), done, out);
      begin(t, done, out);
    }
    Kernels.FASTEST.addGram(lanes, 0, row, products);
    for (int lane = 0; lane < running.length; lane++) {
      done = finish(lane, done, out);
    }
  }

  /** In the rows summed so far, the turn's column is all tail. */
  private void begin(int t, int done, Dense out) {
    int lane = turns[t].lane();
    int column = turns[t].column();
    double multiple = left[column];
    for (int other = 0; other < running.length; other++) {
      products.set(Math.min(lane, other), Math.max(lane, other), multiple * product(tail, other));
    }
    products.set(lane, lane, multiple * multiple * product(tail, tail));
    running[lane] = t;
    found[t] = leftBefore(t);
    double own = multiple - found[t];
    for (int d = 0; own != 0 && d < done; d++) {
      addPair(out, column, finished[d], own * byTail[d]);
    }
  }

  /** The lane's column has no more rows, so its products with the running ones are whole. */
  private int finish(int lane, int done, Dense out) {
    int t = running[lane];
    if (t == NONE) {
      return done;
    }
    int column = turns[t].column();
    double withTail = product(lane, tail) - found[t] * product(tail, tail);
    for (int other = 0; other < running.length; other++) {
      int o = running[other];
      if (o != NONE) {
        double pair = product(lane, other) - found[t] * product(tail, other) - found[o] * withTail;
        addPair(out, column, turns[o].column(), o == t ? pair / 2 : pair);
      }
    }
    running[lane] = NONE;
    finished[done] = column;
    byTail[done] = withTail;
    return done + 1;
  }

  private double product(int lane, int other) {
    return products.get(Math.min(lane, other), Math.max(lane, other));
  }

  private static void addPair(Dense out, int row, int column, double value) {
    out.data()[row * out.stride() + column] += value;
    out.data()[column * out.stride() + row] += value;
  }
}
