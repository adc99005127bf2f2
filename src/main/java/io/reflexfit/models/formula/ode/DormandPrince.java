package io.reflexfit.models.formula.ode;

import java.util.Arrays;

/** One explicit step of order 8, with an estimate of its error: Dormand and Prince's DOP853. */
final class DormandPrince {
  private static final double[] TIMES = {
    0,
    0.05260015195876773,
    0.0789002279381516,
    0.1183503419072274,
    0.2816496580927726,
    0.3333333333333333,
    0.25,
    0.3076923076923077,
    0.6512820512820513,
    0.6,
    0.8571428571428571,
    1.0
  };

  /** What stages 1 to 4 take of stages 0 to 3. */
  private static final double[][] EARLY = {
    {0.05260015195876773, 0, 0, 0},
    {0.0197250569845379, 0.0591751709536137, 0, 0},
    {0.02958758547680685, 0, 0.08876275643042054, 0},
    {0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792}
  };

  /** What stages 5 to 11 take of stage 0, and of 3 to 10. */
  private static final double[][] LATE = {
    {0.037037037037037035, 0.17082860872947386, 0.12546768756682242, 0, 0, 0, 0, 0, 0},
    {0.037109375, 0.17025221101954405, 0.06021653898045596, -0.017578125, 0, 0, 0, 0, 0},
    {
      0.03709200011850479,
      0.17038392571223998,
      0.10726203044637328,
      -0.015319437748624402,
      0.008273789163814023,
      0,
      0,
      0,
      0
    },
    {
      0.6241109587160757,
      -3.3608926294469414,
      -0.868219346841726,
      27.59209969944671,
      20.154067550477894,
      -43.48988418106996,
      0,
      0,
      0
    },
    {
      0.47766253643826434,
      -2.4881146199716677,
      -0.590290826836843,
      21.230051448181193,
      15.279233632882423,
      -33.28821096898486,
      -0.020331201708508627,
      0,
      0
    },
    {
      -0.9371424300859873,
      5.186372428844064,
      1.0914373489967295,
      -8.149787010746927,
      -18.52006565999696,
      22.739487099350505,
      2.4936055526796523,
      -3.0467644718982196,
      0
    },
    {
      2.273310147516538,
      -10.53449546673725,
      -2.0008720582248625,
      -17.9589318631188,
      27.94888452941996,
      -2.8589982771350235,
      -8.87285693353063,
      12.360567175794303,
      0.6433927460157636
    }
  };

  /** The step, and its errors of orders 5 and 3, from stage 0 and stages 5 to 11. */
  private static final double[] STEP = {
    0.054293734116568765,
    4.450312892752409,
    1.8915178993145003,
    -5.801203960010585,
    0.3111643669578199,
    -0.1521609496625161,
    0.20136540080403034,
    0.04471061572777259
  };

  private static final double[] FIFTH = {
    0.01312004499419488,
    -1.2251564463762044,
    -0.4957589496572502,
    1.6643771824549864,
    -0.35032884874997366,
    0.3341791187130175,
    0.08192320648511571,
    -0.022355307863886294
  };

  private static final double[] THIRD = {
    -0.18980075407240762,
    4.450312892752409,
    1.8915178993145003,
    -5.801203960010585,
    -0.4226823213237919,
    -0.1521609496625161,
    0.20136540080403034,
    0.02265179219836082
  };

  private static final int STAGES = 12;

  private final int size;

  /** The rates of each stage, with those of one state side by side. */
  private final double[] k;

  private final double[] first;
  private final double[] latest;
  private final double[] stage;

  DormandPrince(int size) {
    this.size = size;
    k = new double[STAGES * size];
    first = new double[size];
    latest = new double[size];
    stage = new double[size];
  }

  /** Prepares steps from this point. */
  void startAt(Equations system, double x, double[] y) {
    system.rates(x, y, first);
  }

  /** Forgets the stages of a step that failed, since even a weight of 0 would not cancel them. */
  void forget() {
    Arrays.fill(k, 0);
  }

  /** {@code rough} gets the error of order 3, which tells how far to trust that of order 5. */
  void step(
      Equations system,
      double x,
      double h,
      double[] y,
      double[] next,
      double[] error,
      double[] rough) {
    for (int s = 1; s < STAGES; s++) {
      if (s <= EARLY.length) {
        early(s, s == 1 ? first : latest, h, y);
      } else {
        late(s, h, y);
      }
      system.rates(x + TIMES[s] * h, stage, latest);
    }
    for (int i = 0; i < size; i++) {
      k[STAGES * i + STAGES - 1] = latest[i];
      next[i] = y[i] + h * whole(STEP, STAGES * i);
      error[i] = h * whole(FIFTH, STAGES * i);
      rough[i] = h * whole(THIRD, STAGES * i);
    }
  }

  // The sums are written out, since a loop over so few terms would cost more than they do.

  private void early(int s, double[] rates, double h, double[] y) {
    double[] a = EARLY[s - 1];
    for (int i = 0, at = 0; i < size; i++, at += STAGES) {
      k[at + s - 1] = rates[i];
      stage[i] =
          y[i] + h * (a[0] * k[at] + a[1] * k[at + 1] + (a[2] * k[at + 2] + a[3] * k[at + 3]));
    }
  }

  private void late(int s, double h, double[] y) {
    double[] a = LATE[s - 1 - EARLY.length];
    for (int i = 0, at = 0; i < size; i++, at += STAGES) {
      k[at + s - 1] = latest[i];
      double one = a[0] * k[at] + a[1] * k[at + 3] + a[2] * k[at + 4];
      double two = a[3] * k[at + 5] + a[4] * k[at + 6] + a[5] * k[at + 7];
      double three = a[6] * k[at + 8] + a[7] * k[at + 9] + a[8] * k[at + 10];
      stage[i] = y[i] + h * (one + two + three);
    }
  }

  private double whole(double[] b, int at) {
    return b[0] * k[at]
        + b[1] * k[at + 5]
        + b[2] * k[at + 6]
        + b[3] * k[at + 7]
        + (b[4] * k[at + 8] + b[5] * k[at + 9] + b[6] * k[at + 10] + b[7] * k[at + 11]);
  }

  /**
   * The system's fastest rate, once it is prepared at the end of a step: that step's last stage is
   * at the same x.
   */
  double fastestRate(int states, double[] y, double[] weights) {
    double rates = 0;
    double values = 0;
    for (int i = 0; i < states; i++) {
      rates += weights[i] * Math.abs(first[i] - latest[i]);
      values += weights[i] * Math.abs(y[i] - stage[i]);
    }
    return values > 0 ? rates / values : 0;
  }
}
