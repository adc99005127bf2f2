package io.reflexfit.models.formula.ode;

/** One explicit step of order 5, with an estimate of its error (Dormand and Prince, 1980). */
final class DormandPrince {
  private final int size;
  private double[] k1;
  private final double[] k2;
  private final double[] k3;
  private final double[] k4;
  private final double[] k5;
  private final double[] k6;
  private double[] k7;
  private final double[] stage;

  DormandPrince(int size) {
    this.size = size;
    k1 = new double[size];
    k2 = new double[size];
    k3 = new double[size];
    k4 = new double[size];
    k5 = new double[size];
    k6 = new double[size];
    k7 = new double[size];
    stage = new double[size];
  }

  /** Prepares steps from this point. */
  void startAt(Equations system, double x, double[] y) {
    system.rates(x, y, k1);
  }

  /** Prepares steps from where the last one ended, whose rates it knows. */
  void carryOn() {
    double[] spare = k1;
    k1 = k7;
    k7 = spare;
  }

  void step(Equations system, double x, double h, double[] y, double[] next, double[] error) {
    for (int i = 0; i < size; i++) {
      stage[i] = y[i] + h * (1.0 / 5 * k1[i]);
    }
    system.rates(x + 0.2 * h, stage, k2);
    for (int i = 0; i < size; i++) {
      stage[i] = y[i] + h * (3.0 / 40 * k1[i] + 9.0 / 40 * k2[i]);
    }
    system.rates(x + 0.3 * h, stage, k3);
    for (int i = 0; i < size; i++) {
      stage[i] = y[i] + h * (44.0 / 45 * k1[i] - 56.0 / 15 * k2[i] + 32.0 / 9 * k3[i]);
    }
    system.rates(x + 0.8 * h, stage, k4);
    for (int i = 0; i < size; i++) {
      stage[i] =
          y[i]
              + h
                  * (19372.0 / 6561 * k1[i]
                      - 25360.0 / 2187 * k2[i]
                      + 64448.0 / 6561 * k3[i]
                      - 212.0 / 729 * k4[i]);
    }
    system.rates(x + 8.0 / 9 * h, stage, k5);
    for (int i = 0; i < size; i++) {
      stage[i] =
          y[i]
              + h
                  * (9017.0 / 3168 * k1[i]
                      - 355.0 / 33 * k2[i]
                      + 46732.0 / 5247 * k3[i]
                      + 49.0 / 176 * k4[i]
                      - 5103.0 / 18656 * k5[i]);
    }
    system.rates(x + h, stage, k6);
    for (int i = 0; i < size; i++) {
      next[i] =
          y[i]
              + h
                  * (35.0 / 384 * k1[i]
                      + 500.0 / 1113 * k3[i]
                      + 125.0 / 192 * k4[i]
                      - 2187.0 / 6784 * k5[i]
                      + 11.0 / 84 * k6[i]);
    }
    system.rates(x + h, next, k7);
    for (int i = 0; i < size; i++) {
      error[i] =
          h
              * (71.0 / 57600 * k1[i]
                  - 71.0 / 16695 * k3[i]
                  + 71.0 / 1920 * k4[i]
                  - 17253.0 / 339200 * k5[i]
                  + 22.0 / 525 * k6[i]
                  - 1.0 / 40 * k7[i]);
    }
  }

  /** The system's fastest rate, as the last step's two stages at its end show it. */
  double fastestRate(double[] next, double[] weights) {
    double rates = 0;
    double values = 0;
    for (int i = 0; i < size; i++) {
      rates += weights[i] * Math.abs(k7[i] - k6[i]);
      values += weights[i] * Math.abs(next[i] - stage[i]);
    }
    return values > 0 ? rates / values : 0;
  }
}
