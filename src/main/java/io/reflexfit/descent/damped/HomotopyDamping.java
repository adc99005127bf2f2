package io.reflexfit.descent.damped;

import io.reflexfit.settings.Settings;

/**
 * The homotopy of Cui, Li, Li and Yang: [(1 - λ)KᵀK + λI] dp = (1 - λ)Kᵀ(u* - u), where λ = 1 / (1
 * + exp(β(N - N₀))) at iteration N. Divided by 1 - λ, that is a damping of exp(-β(N - N₀)).
 */
final class HomotopyDamping implements StepRule {
  private static final double GROW = 4;

  /** The block {@code homotopy} of the settings. */
  record Schedule(double beta, double n0, boolean scaled, boolean safeguard) {
    static Schedule of(Settings block) {
      return new Schedule(
          block.number("beta", 1e-3, 10),
          block.number("n0", 0, 50),
          block.flag("scaled"),
          block.flag("safeguard"));
    }
  }

  private final Schedule schedule;
  private double mu = Double.NaN;

  HomotopyDamping(Schedule schedule) {
    this.schedule = schedule;
  }

  /** A rejected step sets the schedule back, and it falls from there at the same rate. */
  @Override
  public Position advance(Iterate from) {
    if (Double.isNaN(mu)) {
      mu =
          Math.exp(schedule.beta() * schedule.n0())
              * (schedule.scaled() ? AdaptiveDamping.dataScale(from) : 1);
    }
    double limit = schedule.safeguard() ? from.position.cost() : Double.POSITIVE_INFINITY;
    AdaptiveDamping.Outcome outcome = AdaptiveDamping.firstBelow(limit, from, mu, GROW);
    mu = outcome.mu() * Math.exp(-schedule.beta());
    return outcome.position();
  }
}
