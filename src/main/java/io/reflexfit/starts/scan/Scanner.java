package io.reflexfit.starts.scan;

import io.reflexfit.Internal;
import io.reflexfit.descent.Descent;
import io.reflexfit.memory.ScanRecord;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Structured;
import io.reflexfit.problem.Term;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Setup;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scans, names and checks the fits of one batch. What it learns of the model lasts for that batch
 * only, so that an answer never depends on which batches a thread saw before.
 */
@Internal
public final class Scanner {
  /** The cap is for curves of up to so many points. A longer one gets fewer evaluations. */
  private static final int CAPPED_POINTS = 2000;

  /** A longer curve would not fit in memory sixteen times over, so a sample of it is scanned. */
  private static final int MOST_POINTS = 50_000;

  private static final int SAMPLED_POINTS = 8000;

  /** The share of the cap that one block's grid may take; with several, each is scanned often. */
  private static final double LONE_SHARE = 0.9;

  private static final double SHARE_AMONG_BLOCKS = 0.3;

  private final Setup setup;
  private final boolean scans;
  private final Workshop workshop;
  private final ScanPolicy policy;
  private final @Nullable Structured declared;
  private @Nullable Anatomy known;

  /** What all the batches of one thread share, none of which changes an answer. */
  @Internal
  public static final class Workshop {
    private final HeldDescents descents;
    private final Facet.Mileage mileage = new Facet.Mileage();
    private final Map<List<Term>, Structure> structures = new HashMap<>();

    /** For scans that find their way by this descent, which should be quick and rough. */
    public Workshop(Descent descent) {
      descents = new HeldDescents(descent);
    }

    private Structure structureOf(List<Term> terms) {
      return structures.computeIfAbsent(terms, Structure::of);
    }
  }

  /** A scanner that goes on from what earlier scans have shown. */
  public static Scanner of(Setup setup, Workshop workshop, ScanRecord record) {
    return new Scanner(setup, workshop, record, setup.scans());
  }

  /** One that never scans, for fits whose valley is settled. */
  public static Scanner idle(Setup setup, Workshop workshop) {
    return new Scanner(setup, workshop, ScanRecord.NONE, false);
  }

  private Scanner(Setup setup, Workshop workshop, ScanRecord record, boolean scans) {
    this.scans = scans;
    this.setup = setup;
    this.workshop = workshop;
    policy = new ScanPolicy(record);
    declared = setup.model() instanceof Structured model ? model : null;
  }

  public boolean scans() {
    return scans;
  }

  /** Whether fits are examined at all. Probing a model is worth its cost only if it is scanned. */
  public boolean examines() {
    return (scans || declared != null) && !setup.options().linear();
  }

  /** What this batch's scans have shown. */
  public ScanRecord learned() {
    return policy.learned();
  }

  public Examination examine(Attempt attempt, boolean absolute) {
    Landscape landscape = new Landscape(attempt.objective(), workshop.descents, setup.columns());
    return new Examination(attempt, landscape, anatomy(landscape, attempt.unknowns()), absolute);
  }

  /** Whether a fit is to be scanned, given its doubt and what scans of its like have found. */
  public boolean wantsScan(Examination fit) {
    return scans && policy.wantsScan(fit);
  }

  public Survey scan(Examination fit) {
    Anatomy anatomy = fit.anatomy();
    Landscape whole = fit.projection().landscape();
    boolean sampled = whole.data().length > MOST_POINTS;
    Landscape landscape = sampled ? sample(whole) : whole;
    Projection projection = new Projection(landscape, anatomy.structure(), anatomy.phases());
    long cap =
        setup.options().scanEvaluations()
            * CAPPED_POINTS
            / Math.max(CAPPED_POINTS, landscape.data().length);
    int blocks = anatomy.structure().blocks().size();
    double share = blocks <= 1 ? LONE_SHARE : SHARE_AMONG_BLOCKS / blocks;
    Sweeps sweeps =
        new Sweeps(projection, anatomy.grids(), anatomy.order(), Math.max(1, (long) (share * cap)));
    Landing incumbent =
        new Landing(
            fit.attempt().unknowns(),
            sampled ? landscape.cost(fit.attempt().unknowns()) : fit.attempt().cost());
    Scan scan =
        new Scan(
            projection,
            sweeps,
            landing -> fit.inOrder(projection, landing),
            anatomy,
            cap,
            incumbent);
    scan.run();
    Survey survey = Survey.of(scan, landscape, fit.absolute(), cap);
    if (sampled) {
      whole.count(landscape.spent());
    }
    return sampled ? survey.ofSample(landscape.data().length) : survey;
  }

  /** One point at random from each of many equal stretches, so that no frequency is lost. */
  private Landscape sample(Landscape whole) {
    Objective objective = whole.objective();
    SplittableRandom random = new SplittableRandom(0);
    int stretch = whole.data().length / SAMPLED_POINTS;
    int[] points =
        IntStream.range(0, whole.data().length / stretch)
            .map(i -> i * stretch + random.nextInt(stretch))
            .toArray();
    Observation part = objective.observation().select(points).withCorrelation(0);
    Forward forward = ModelFailure.call("Model.forward", () -> setup.model().forward(part));
    return new Landscape(
        new Objective(
            objective.unknowns(),
            part,
            forward,
            whole.start(),
            objective.penalty(),
            objective.loss()),
        workshop.descents,
        setup.columns());
  }

  /** Notes whether the scan of a fit with this doubt found a better one, or a rival. */
  public void note(Doubt doubt, boolean rescued) {
    policy.note(doubt, rescued);
  }

  /** Whether these unknowns break an order that the model demands. */
  public boolean breaksOrder(double[] unknowns) {
    return declared != null
        && !declared.ordered().isEmpty()
        && declaredAnatomy(declared).order().faults(unknowns) > 0;
  }

  private Anatomy declaredAnatomy(Structured model) {
    if (known == null) {
      known = Anatomy.of(workshop.structureOf(model.terms()), model, workshop.mileage);
    }
    return known;
  }

  private Anatomy anatomy(Landscape landscape, double[] near) {
    if (declared != null) {
      return declaredAnatomy(declared);
    }
    if (known != null) {
      return known;
    }
    Probing probing = Probing.of(landscape, near);
    Anatomy probed = Anatomy.of(Structure.of(probing.terms()), null, workshop.mileage);
    known = probing.conclusive() ? probed : null;
    return probed;
  }
}
