package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Learns a population from its curves. Each round fits them under the present prior, and takes each
 * one's likelihood as Gaussian about that fit. Expectation–maximisation on those is then cheap.
 * Unusual curves and junk have no say.
 */
@Internal
public final class EmpiricalBayes {
  /** With fewer curves than this, a learned prior would be mostly chance. */
  public static final int FEWEST_CURVES = 20;

  private static final int MOST_ROUNDS = 15;
  private static final int STEPS_A_ROUND = 40;
  private static final double SETTLED_SIGMAS = 0.01;
  private static final double SIGMAS_IN_MAD = 1.4826;

  private final int[] indices;
  private final List<? extends Member> members;
  private final Function<Member, double[]> sharedOf;
  private final int size;
  private double[] mean;
  private DMatrixRMaj covariance;
  private Tolerance tolerance;

  /**
   * A curve's evidence for the population's parameters, and the values and misfit that it was taken
   * at.
   */
  private record Likelihood(
      Evidence evidence, double[] at, double rss, double points, boolean absolute) {}

  /** {@code starts} are the declared ones, on the scale that the population is normal on. */
  public EmpiricalBayes(
      int[] indices,
      double[] starts,
      List<? extends Member> members,
      Function<Member, double[]> sharedOf) {
    this.indices = indices;
    this.members = members;
    this.sharedOf = sharedOf;
    size = indices.length;
    mean = new double[size];
    covariance = new DMatrixRMaj(size, size);
    List<Profile> alone =
        members.stream()
            .map(member -> member.fit(sharedOf.apply(member), Penalty.none(), false))
            .toList();
    for (int k = 0; k < size; k++) {
      int index = indices[k];
      double[] values =
          alone.stream()
              .filter(profile -> Double.isFinite(profile.cost()))
              .mapToDouble(profile -> profile.unknowns()[index])
              .toArray();
      double middle = values.length == 0 ? starts[k] : median(values);
      double spread =
          SIGMAS_IN_MAD
              * median(Arrays.stream(values).map(value -> Math.abs(value - middle)).toArray());
      mean[k] = middle;
      covariance.set(k, k, spread > 0 ? spread * spread : Math.max(1, middle * middle));
    }
    tolerance = Tolerance.of(alone);
  }

  /** Empty if too few curves can be fitted. */
  public Optional<PopulationPrior> learn() {
    List<Likelihood> evidence = List.of();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      evidence = gather();
      if (evidence.size() < FEWEST_CURVES) {
        return Optional.empty();
      }
      double[] meanBefore = mean;
      DMatrixRMaj before = covariance;
      double varianceBefore = tolerance.variance();
      for (int step = 0; step < STEPS_A_ROUND; step++) {
        improve(evidence);
      }
      if (round > 0 && hasSettled(meanBefore, before, varianceBefore)) {
        break;
      }
    }
    return Optional.of(
        new PopulationPrior(
            mean,
            covariance.data,
            meanCovariance(evidence).data,
            tolerance.variance(),
            evidence.size()));
  }

  private List<Likelihood> gather() {
    Penalty prior = PopulationPrior.penalty(indices, mean, Symmetric.inverse(covariance));
    Penalty scaled = prior.times(tolerance.variance());
    List<PopulationPrior.Placing> placings =
        members.stream()
            .map(
                member ->
                    PopulationPrior.place(
                        member,
                        sharedOf.apply(member),
                        member.absolute() ? prior : scaled,
                        tolerance.unit(member.absolute())))
            .toList();
    List<Likelihood> evidence = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      PopulationPrior.Placing placing = placings.get(i);
      if (!placing.unusual() && tolerance.keeps(placing.profile())) {
        likelihood(members.get(i), placing.profile()).ifPresent(evidence::add);
      }
    }
    return evidence;
  }

  private Optional<Likelihood> likelihood(Member member, Profile profile) {
    Linearisation fit = member.linearised(profile, Penalty.none(), indices);
    if (!fit.isFinite()) {
      return Optional.empty();
    }
    Evidence evidence = new Evidence(size);
    int others = evidence.add(fit, 1);
    double[] at = Arrays.stream(indices).mapToDouble(k -> profile.unknowns()[k]).toArray();
    double points = profile.freedom() + fit.own().length + size - others;
    return Optional.of(
        new Likelihood(evidence, at, Sums.squares(fit.residuals()), points, profile.absolute()));
  }

  /** The covariance of a curve's parameters under a prior. */
  private DMatrixRMaj posterior(Likelihood curve, DMatrixRMaj precision) {
    return Symmetric.inverse(
        Symmetric.plus(
            precision, 1 / tolerance.unit(curve.absolute()), curve.evidence().curvature()));
  }

  /** One step of expectation–maximisation. */
  private void improve(List<Likelihood> evidence) {
    DMatrixRMaj precision = Symmetric.inverse(covariance);
    double[] shift = new double[size];
    DMatrixRMaj scatter = new DMatrixRMaj(size, size);
    double misfit = 0;
    double points = 0;
    for (Likelihood curve : evidence) {
      double[] gradient = curve.evidence().gradient();
      double[] toMean = new double[size];
      Arrays.setAll(toMean, k -> mean[k] - curve.at()[k]);
      double[] pull = Symmetric.times(precision, toMean);
      Arrays.setAll(pull, k -> pull[k] - gradient[k] / tolerance.unit(curve.absolute()));
      DMatrixRMaj posterior = posterior(curve, precision);
      double[] step = Symmetric.times(posterior, pull);
      double expectedRss = curve.rss() + 2 * Sums.dot(gradient, step);
      for (int a = 0; a < size; a++) {
        shift[a] += (step[a] - toMean[a]) / evidence.size();
        for (int b = 0; b < size; b++) {
          scatter.add(
              a,
              b,
              ((step[a] - toMean[a]) * (step[b] - toMean[b]) + posterior.get(a, b))
                  / evidence.size());
          expectedRss +=
              curve.evidence().curvature().get(a, b) * (step[a] * step[b] + posterior.get(a, b));
        }
      }
      misfit += curve.absolute() ? 0 : expectedRss;
      points += curve.absolute() ? 0 : curve.points();
    }
    double[] moved = new double[size];
    for (int a = 0; a < size; a++) {
      moved[a] = mean[a] + shift[a];
      for (int b = 0; b < size; b++) {
        scatter.add(a, b, -shift[a] * shift[b]);
      }
    }
    mean = moved;
    covariance = scatter;
    tolerance =
        misfit > 0 && points > 0 ? new Tolerance(misfit / points, tolerance.excess()) : tolerance;
  }

  private DMatrixRMaj meanCovariance(List<Likelihood> evidence) {
    DMatrixRMaj precision = Symmetric.inverse(covariance);
    // A trace of the prior keeps the sum definite where no curve says anything.
    DMatrixRMaj total = Symmetric.plus(precision, 1e-6 - 1, precision);
    for (Likelihood curve : evidence) {
      DMatrixRMaj posterior = posterior(curve, precision);
      DMatrixRMaj unexplained =
          CommonOps_DDRM.mult(precision, CommonOps_DDRM.mult(posterior, precision, null), null);
      total = Symmetric.plus(total, 1, Symmetric.plus(precision, -1, unexplained));
    }
    return Symmetric.inverse(total);
  }

  private boolean hasSettled(double[] meanBefore, DMatrixRMaj before, double varianceBefore) {
    return Math.abs(tolerance.variance() / varianceBefore - 1) < 2 * SETTLED_SIGMAS
        && IntStream.range(0, size)
            .allMatch(
                k ->
                    Math.abs(mean[k] - meanBefore[k]) < SETTLED_SIGMAS * Math.sqrt(before.get(k, k))
                        && Math.abs(covariance.get(k, k) / before.get(k, k) - 1)
                            < 2 * SETTLED_SIGMAS);
  }

  private static double median(double[] values) {
    return values.length == 0 ? 0 : Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
