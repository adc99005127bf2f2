package io.reflexfit.models.faraday;

/**
 * How the noise of the power is shared between gates. The received voltage is the sky's and the
 * echo's, and the power's covariance is the square of the voltage's.
 */
final class Fluctuation {
  private static final int FEWEST_LAGS = 8;
  private static final int MOST_LAGS = 400;
  private static final double NEGLIGIBLE = 1e-3;
  private static final double MOST_CORRELATION = 0.995;

  /** The correlation of an F-region echo's voltage first vanishes about this far apart. */
  private static final double ION_LINE_KM = 33;

  /** By lag, the correlation of the power's three terms. */
  private final double[] ofSky;

  private final double[] mixed;
  private final double[] ofEcho;

  /** Each summed over the lags on both sides. */
  private final double[] sums = new double[3];

  private final boolean plain;

  Fluctuation(Pulse pulse, double correlation, double echoCorrelation, double gateKm) {
    plain = !pulse.isCoded() && echoCorrelation == 0;
    double fades = correlation == 0 ? 0 : Math.log(NEGLIGIBLE) / Math.log(Math.abs(correlation));
    double reach = plain ? 0 : pulse.lengthKm() / gateKm;
    int lags = (int) Math.min(MOST_LAGS, FEWEST_LAGS + Math.max(fades, reach));
    ofSky = new double[lags];
    mixed = new double[lags];
    ofEcho = new double[lags];
    double received = 1;
    for (int lag = 0; lag < lags; lag++, received *= correlation) {
      double decoded = pulse.decoded(lag * gateKm);
      ofSky[lag] = 1 - (1 - decoded * decoded) * (1 - received);
      double sky = Math.sqrt(Math.max(0, ofSky[lag]));
      double line = Math.PI * lag * gateKm / ION_LINE_KM;
      double own = lag == 0 ? 1 : pulse.overlap(lag * gateKm) * StrictMath.sin(line) / line;
      double longer = Math.max(sky, own);
      mixed[lag] = ofSky[lag] + echoCorrelation * (longer - sky) * sky;
      ofEcho[lag] = ofSky[lag] + echoCorrelation * (longer - sky) * (longer + sky);
      int sides = lag == 0 ? 1 : 2;
      sums[0] += sides * ofSky[lag];
      sums[1] += sides * mixed[lag];
      sums[2] += sides * ofEcho[lag];
    }
  }

  /** Whether the correlation at k gates is everywhere that of adjacent ones to the power k. */
  boolean isPlain() {
    return plain;
  }

  double[] ofSky() {
    return ofSky;
  }

  /** The correlation at a lag, where this share of the power is echo. */
  double at(int lag, double echoShare) {
    return blend(ofSky[lag], mixed[lag], ofEcho[lag], echoShare);
  }

  /** Its sum over all lags, by which the variance of a long mean exceeds that of white noise. */
  double summed(double echoShare) {
    return blend(sums[0], sums[1], sums[2], echoShare);
  }

  private static double blend(double sky, double both, double echo, double share) {
    return (1 - share) * ((1 - share) * sky + 2 * share * both) + share * share * echo;
  }

  /**
   * A fit can only take out what a gate shares with the one before. This is the correlation to give
   * it so that long means, which decide the profile, get their true weight.
   */
  static double equivalent(double adjacent, double summed) {
    double excess = summed - 1;
    if (Math.abs(excess) < 1e-9) {
      return 0;
    }
    double half = summed - adjacent;
    double root = (half - Math.sqrt(Math.max(0, half * half - excess * excess))) / excess;
    return Math.max(-MOST_CORRELATION, Math.min(MOST_CORRELATION, root));
  }

  /** The factor on the variance that then leaves chi-square as it should be. */
  static double varianceFactor(double adjacent, double equivalent) {
    return (1 + equivalent * (equivalent - 2 * adjacent)) / (1 - equivalent * equivalent);
  }
}
