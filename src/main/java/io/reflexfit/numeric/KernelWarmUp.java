package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Vector code is far slower until it is compiled, which takes thousands of calls. This makes them
 * on tiny matrices while the input is still being read.
 */
@Internal
public final class KernelWarmUp {
  /** A little more than the launcher lets a kernel wait for. */
  private static final int CALLS = 1000;

  private static final int SIZE = 5;
  private static final Set<String> BEGUN = ConcurrentHashMap.newKeySet();

  private KernelWarmUp() {}

  /** For {@link Kernels}. It returns at once, and acts only once in a process. */
  public static void beginMatrices() {
    begin("matrices", KernelWarmUp::matrices);
  }

  /** The same for the {@link LaneKernels} that small fits use. */
  public static void beginLanes() {
    begin("lanes", KernelWarmUp::lanes);
  }

  private static void begin(String name, Runnable calls) {
    if (BEGUN.add(name)) {
      Thread spare = new Thread(calls, "warm-up-" + name);
      spare.setDaemon(true);
      spare.start();
    }
  }

  static void lanes() {
    LaneKernels kernels = LaneKernels.fastest();
    int size = 3;
    double[] values = new double[size * size * LaneKernels.WIDTH];
    double[] out = values.clone();
    for (int call = 0; call < CALLS; call++) {
      Arrays.fill(values, 0.5);
      kernels.exp(values, out, LaneKernels.WIDTH);
      kernels.dot(values, values, 2 * LaneKernels.WIDTH, out, 0);
      if (call % (size - 1) == 0) {
        kernels.sweep(values, size, out);
      }
    }
  }

  static void matrices() {
    Kernels kernels = SizedKernels.wide();
    double[] values = new double[Dense.PADDING];
    for (int call = 0; call < CALLS; call++) {
      Arrays.fill(values, 0.5);
      kernels.exp(values, values.length);
      kernels.cosSquared(values, values.length);
    }
    Dense matrix = new Dense(SIZE, Dense.PADDING);
    Dense products = new Dense(Dense.PADDING, Dense.PADDING);
    SparseRows sparse = SparseRows.of(new BandedRows(new int[1], new double[][] {{1, 1, 1, 1}}));
    double[] out = new double[Dense.PADDING];
    for (int call = 0; call < CALLS; call++) {
      int rows = 2 + call % 2;
      kernels.times(sparse, values, out);
      kernels.eliminate(matrix, rows);
      kernels.addRows(matrix, 0, rows, values, 0, 0, out, 0);
      kernels.addGram(matrix, 0, rows - 1, products);
      kernels.dot(values, values, values.length);
    }
  }
}
