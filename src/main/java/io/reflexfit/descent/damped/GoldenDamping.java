package io.reflexfit.descent.damped;

/**
 * Chooses μ in each iteration by golden section on the cost after the step, or after both steps.
 * The cost has several dips in μ, so a scan over its decades first brackets the deepest.
 */
final class GoldenDamping implements StepRule {
  private static final double SCAN_FACTOR = 10;
  private static final double ABOVE_LAST = 100;
  private static final int WORSE_IN_A_ROW = 3;
  private static final double GOLDEN = (3 - Math.sqrt(5)) / 2;

  /** An undamped step that keeps all but this share of its promise needs no search. */
  private static final double NEARLY_LINEAR = 1e-3;

  private final boolean secondStep;
  private final int trials;
  private double lastMu = Double.POSITIVE_INFINITY;

  GoldenDamping(boolean secondStep, int trials) {
    this.secondStep = secondStep;
    this.trials = trials;
  }

  @Override
  public Position advance(Iterate from) {
    Search search = new Search(from);
    if (search.axes.steepest() == 0) {
      return from.position;
    }
    Position undamped = search.outcome(0);
    double promise = from.linear.gain(search.axes.damped(0));
    if (from.position.cost() - undamped.cost() > (1 - NEARLY_LINEAR) * Math.abs(promise)) {
      return undamped;
    }
    Position damped = search.scan();
    if (search.bestMu > 0) {
      search.refine();
      lastMu = search.bestMu;
      return undamped.orBetter(search.best);
    }
    return undamped.cost() < from.position.cost() ? undamped : damped;
  }

  private final class Search {
    private final Iterate from;
    private final PrincipalAxes axes;
    private Position best;
    private double bestMu;

    Search(Iterate from) {
      this.from = from;
      axes = new PrincipalAxes(from);
      best = from.position;
    }

    Position outcome(double mu) {
      Position first = from.after(axes.damped(mu));
      if (!secondStep || mu >= axes.steepest() || Double.isInfinite(first.cost())) {
        return first;
      }
      return first.orBetter(first.moved(from.objective, axes.downSlopes(first.residuals(), mu)));
    }

    /** Scans down from near the last μ, and up if that gains nothing. Returns as advance does. */
    Position scan() {
      double bottom = axes.flattest() / SCAN_FACTOR;
      double top = Math.max(bottom, Math.min(axes.steepest(), ABOVE_LAST * lastMu));
      int worse = 0;
      double before = Double.POSITIVE_INFINITY;
      for (double mu = top; mu >= bottom && mu > 0 && worse < WORSE_IN_A_ROW; mu /= SCAN_FACTOR) {
        double cost = consider(mu).cost();
        worse = cost < before ? 0 : worse + 1;
        before = cost;
      }
      Position last = best;
      for (double mu = top; bestMu == 0 || bestMu == mu; ) {
        mu *= SCAN_FACTOR;
        if (from.isNegligible(axes.damped(mu))) {
          break;
        }
        last = consider(mu);
      }
      return bestMu == 0 && Double.isInfinite(last.cost()) ? last : best;
    }

    /** Golden section on the logarithm of μ, between the best one's neighbours in the scan. */
    void refine() {
      double low = bestMu / SCAN_FACTOR;
      double high = bestMu * SCAN_FACTOR;
      for (int trial = 0; trial < trials; trial++) {
        double middle = bestMu;
        boolean upwards = high / middle > middle / low;
        double mu = middle * Math.pow((upwards ? high : low) / middle, GOLDEN);
        consider(mu);
        double loser = bestMu == middle ? mu : middle;
        low = loser < bestMu ? loser : low;
        high = loser > bestMu ? loser : high;
      }
    }

    private Position consider(double mu) {
      Position position = outcome(mu);
      if (position.cost() < best.cost()) {
        best = position;
        bestMu = mu;
      }
      return position;
    }
  }
}
