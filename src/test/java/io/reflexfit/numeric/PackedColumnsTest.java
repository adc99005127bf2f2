package io.reflexfit.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.numeric.PackedColumns.Turn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

class PackedColumnsTest {
  private static final int ROWS = 60;
  private static final int TURNS_IN_LANE = 3;

  /** Turns may be empty, and may end at either edge. */
  @Property(tries = 40, seed = "1")
  void productsAreThoseOfTheWholeMatrix(
      @ForAll @IntRange(min = 2, max = 20) int lanes, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);

    double[] tail = random.doubles(ROWS, -1, 1).toArray();
    List<Turn> turns = new ArrayList<>();
    for (int lane = 1; lane < lanes; lane++) {
      int[] ends = random.ints(TURNS_IN_LANE, 0, 7).sorted().toArray();
      for (int end : ends) {
        turns.add(new Turn(turns.size(), lane, end * ROWS / 6));
      }
    }
    PackedColumns packed = new PackedColumns(ROWS, lanes, turns);
    RealMatrix whole = MatrixUtils.createRealMatrix(ROWS, turns.size());
    double left = 0;
    for (Turn turn : turns) {
      boolean first = turn.column() % TURNS_IN_LANE == 0;
      double multiple = random.nextDouble(-2, 2);
      left = (first ? 0 : left) + multiple;
      packed.leave(turn.column(), left);
      for (int row = first ? 0 : turns.get(turn.column() - 1).end(); row < ROWS; row++) {
        double value = row < turn.end() ? random.nextDouble(-2, 2) : multiple * tail[row];
        whole.setEntry(row, turn.column(), value);
        packed.lanes().set(row, turn.lane(), packed.lanes().get(row, turn.lane()) + value);
      }
    }
    for (int row = 0; row < ROWS; row++) {
      packed.lanes().set(row, PackedColumns.TAIL, tail[row]);
    }
    double[] vector = random.doubles(ROWS + 5).toArray();
    double[] products = new double[turns.size()];
    double[][] columns = new double[turns.size()][ROWS];
    Dense gram = new Dense(turns.size(), turns.size());

    packed.addProducts(vector, 5, products);
    packed.unpack(columns);
    packed.addPairsTo(gram);
    gram.fold();

    assertThat(products)
        .containsExactly(
            whole.preMultiply(Arrays.copyOfRange(vector, 5, vector.length)), within(1e-11));
    for (int k = 0; k < turns.size(); k++) {
      assertThat(columns[k]).containsExactly(whole.getColumn(k), within(1e-12));
      assertThat(Matrices.rows(gram)[k])
          .containsExactly(whole.preMultiply(whole.getColumn(k)), within(1e-10));
    }
  }
}
