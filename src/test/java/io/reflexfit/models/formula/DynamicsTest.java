package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.at;
import static io.reflexfit.models.formula.Formulas.evaluate;
import static io.reflexfit.models.formula.Formulas.grid;
import static io.reflexfit.models.formula.Formulas.map;
import static io.reflexfit.models.formula.Formulas.settings;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.models.formula.ode.Integrator;
import io.reflexfit.models.formula.ode.Stepper;
import io.reflexfit.models.formula.ode.Tableau;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ODEs and doses, against closed forms and published values. */
class DynamicsTest {
  private static final String DECAY =
      """
      expression = c
      parameters { k { start = 1, min = 0 } }
      states.c { initial = 0, rate = "-k * c", dose = amount }
      """;

  /** Rates from alike to eight decades apart, so both methods and the change between them serve. */
  @Property(tries = 40, seed = "17")
  void chainOfTwoAgreesWithBateman(@ForAll long seed) {
    Random random = new Random(seed);
    double[] p = {Math.pow(10, random.nextDouble(0.2, 8)), random.nextDouble(0.1, 1), 2};
    Observation points = at(random.doubles(9, 0, 10).toArray());
    String parameters = "parameters { a.start = 1, b.start = 1, c.start = 1 }\n";
    double[][] solved =
        evaluate(
            parameters
                + "expression = v, states { u { initial = c, rate = \"-a*u\" }, v { initial = 0, rate = \"a*u - b*v\" } }",
            points,
            p);
    double[][] exact =
        evaluate(parameters + "expression = \"c*a/(a - b)*(exp(-b*x) - exp(-a*x))\"", points, p);

    assertThat(solved[0]).containsExactly(exact[0], within(2e-6));
    for (int k = 0; k < p.length; k++) {
      assertThat(solved[1 + k]).containsExactly(exact[1 + k], within(5e-4 / p[k]));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fusedStepMatchesItsPlainTwin(boolean stiff) {
    Scope scope = new Scope(List.of("a"), Map.of(), List.of("u", "v", "du", "dv"));
    int[] rates =
        Stream.of("x*v - u^2/a", "sin(u) - 9*v", "x*dv - 2*u*du/a + u^2/a^2", "cos(u)*du - 9*dv")
            .mapToInt(text -> scope.readReal(FormulaText.of(text)))
            .toArray();
    RateProgram system = new RateProgram(scope.graph(), rates, 2, true);
    system.begin(new double[] {1.5}, new int[] {0}, 2, 1000, new Integrator.Accuracy(1e-3, 1));
    system.setInflow(List.<double[]>of(new double[] {0, 0.4, 0, 0.1}));
    double[] y = {1, 2, 0.3, -0.2};
    system.advance(y, 1, 2, new Inputs(List.of("x"), at(1)));
    Tableau method = stiff ? Tableau.IMPLICIT : Tableau.EXPLICIT;
    double[] fused = new double[Tableau.outputs(2, 4)];
    double[] plain = fused.clone();

    assertThat(system.quickStep(method, 1.2, 0.3, y, fused)).isTrue();
    new Stepper(method, 2, 4).step(system, 1.2, 0.3, y, plain);
    assertThat(fused).containsExactly(plain, within(1e-11));
  }

  /** Equal rates make an Erlang distribution. The last state is a fast one that only follows. */
  @Test
  void longestChainIsSolvedWithoutFusing() {
    int last = Blueprint.MAX_STATES - 2;
    String chain =
        IntStream.rangeClosed(1, last)
            .mapToObj(
                j ->
                    "states.s%d { initial = 0, rate = \"k * (s%d - s%d)\" }\n"
                        .formatted(j, j - 1, j))
            .collect(Collectors.joining());
    double[][] found =
        evaluate(
            chain
                + "states { s0 { initial = 1, rate = \"-k * s0\" }, z { initial = 0, rate = \"1e9 * (s%d - z)\" } }\n"
                    .formatted(last)
                + "expression = z, parameters.k.start = 1",
            at(20),
            2);
    double erlang = Math.exp(last * Math.log(40) - 40 - Gamma.logGamma(last + 1));

    assertThat(found[0][0]).isCloseTo(erlang, withinPercentage(1e-3));
    assertThat(found[1][0]).isCloseTo(erlang * (last / 2.0 - 20), withinPercentage(0.1));
  }

  /** The value at x = 40 is Hairer and Wanner's. */
  @Test
  void robertsonsReactionsNeedNoChoiceOfMethod() {
    String block =
        """
        expression = a
        parameters.k.start = 1
        define { made = "k*a - 1e4*b*c", used = "3e7 * b^2" }
        states {
          a { initial = 1, rate = "-made" }
          b { initial = 0, rate = "made - used" }
          c { initial = 0, rate = used }
        }
        """;

    assertThat(evaluate(block, at(40, 1e9), 0.04)[0][0]).isCloseTo(0.7158270687, within(1e-6));
  }

  /** Prothero and Robinson's problem, whose solution is sin x at any stiffness. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e3, 1e7})
  void rateThatDependsOnXIsFollowed(double k) {
    double[] x = grid(0, 20, 9);
    String block =
        "expression = u, parameters.k.start = 1, states.u { initial = 0, rate = \"cos(x) - k*(u - sin(x))\" }";

    assertThat(evaluate(block, at(x), k)[0]).containsExactly(map(x, Math::sin), within(5e-6));
  }

  @Test
  void dosesAddUpAndNeedNoY() {
    double[] x = {0, 1, 12, 12, 13, 30};
    double[] y =
        map(x, t -> 100 * Math.exp(-0.2 * t) + (t < 12 ? 0 : 50 * Math.exp(-0.2 * (t - 12))));
    y[0] = NaN;
    y[2] = NaN;
    Fit fit =
        Fitter.of(settings(DECAY))
            .fit(Observation.of("twice", x, y).withColumn("amount", 100, NaN, 50, NaN, 0, NaN));

    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.value("fit_points")).isEqualTo(4);
    assertThat(fit.value("k")).isCloseTo(0.2, within(1e-6));
    assertThat(fit.predict(50).fitted()[0])
        .isCloseTo(100 * Math.exp(-10) + 50 * Math.exp(-7.6), withinPercentage(0.01));
  }

  @Test
  void infusionWithAFittedLagAndFactorAgreesWithItsClosedForm() {
    String parameters = "parameters { f.start = 1, k.start = 1, lag.start = 1 }\n";
    Observation points =
        at(0, 0.2, 1, 2.5, 4, 9)
            .withColumn("amount", 10, NaN, NaN, NaN, NaN, NaN)
            .withColumn("hours", 3, NaN, NaN, NaN, NaN, NaN);
    double[] p = {0.8, 0.3, 0.5};
    double[][] solved =
        evaluate(
            DECAY
                + parameters
                + "states.c { dose-factor = f, dose-lag = lag, dose-duration = hours }",
            points,
            p);
    double[][] exact =
        evaluate(
            parameters
                + "expression = \"f*10/(3*k) * (exp(-k*max(0, x - lag - 3)) - exp(-k*max(0, x - lag)))\"",
            points,
            p);

    for (int k = 0; k < solved.length; k++) {
      assertThat(solved[k]).containsExactly(exact[k], within(1e-4));
    }
  }

  @Test
  void shortPulseInARateIsNotSteppedOver() {
    String block =
        "expression = u, parameters.t.start = 1, states.u { initial = 0, rate = \"x > 40 && x < t ? 1 : 0\" }";
    double[][] found = evaluate(block, at(100), 40.1);

    assertThat(found[0][0]).isCloseTo(0.1, within(1e-9));
    assertThat(found[1][0]).isCloseTo(1, within(1e-6));
  }

  /** The state reaches 1 at x = 1/k, and then rises at the rate 1: u = 1 + x - 1/k. */
  @Test
  void jumpThatDependsOnAStateHasTheRightSlope() {
    String block =
        "expression = u, parameters.k.start = 1, states.u { initial = 0, rate = \"u < 1 ? k : 1\" }";
    double[][] found = evaluate(block, at(3), 2);

    assertThat(found[0][0]).isCloseTo(3.5, within(1e-4));
    assertThat(found[1][0]).isCloseTo(0.25, within(0.02));
  }

  @Test
  void columnInARateIsLinearBetweenItsValues() {
    String block =
        "expression = u, initial-x = first, parameters.k.start = 1, states.u { initial = 0, rate = \"k * w\" }";
    Observation points = at(-1, 0, 1, 3, 4).withColumn("w", 0, NaN, 2, 0, NaN);

    assertThat(evaluate(block, points, 1)[0])
        .containsExactly(new double[] {0, 0.5, 2, 4, 4}, within(1e-9));
  }

  @Test
  void solveThatFailsOrRunsLongIsUndefined() {
    String block =
        "expression = u, parameters.k.start = 1, states.u { initial = 1, rate = \"%s\" }";

    assertThat(evaluate(block.formatted("k * u^2"), at(0.5, 2), 1)[0]).containsOnly(NaN);
    assertThat(evaluate(block.formatted("k * cos(1e7 * x)"), at(1), 1e7)[0]).containsOnly(NaN);
    assertThat(evaluate(block.formatted("k * u^2"), at(0.5), 1)[0][0]).isCloseTo(2, within(1e-5));
  }

  @Test
  void channelsShowStatesOfOneDosedSystem() {
    double[] x = {0, 1, 2, 4, 8};
    Observation drug =
        Observation.of("s", x, map(x, t -> 10 * Math.exp(-0.4 * t)))
            .withColumn("amount", 10, NaN, NaN, NaN, NaN)
            .withChannel("drug");
    Observation urine =
        Observation.of("s", x, map(x, t -> -6 * Math.expm1(-0.4 * t))).withChannel("urine");
    Fitter fitter =
        Fitter.of(
            settings(
                DECAY
                    + "parameters.share.start = 1, channels.urine.expression = u, states.u { initial = 0, rate = \"share*k*c\" }"));

    for (Observation second : List.of(urine, urine.withColumn("amount", drug.column("amount")))) {
      Fit fit = fitter.fit(Observation.ofChannels(List.of(drug, second)));
      assertThat(new double[] {fit.value("k"), fit.value("share")})
          .as(fit.toString())
          .containsExactly(new double[] {0.4, 0.6}, within(1e-5));
    }
  }

  @Test
  void rateMayBeSharedAmongSubjects() {
    double[] x = {0, 1, 2, 4, 8};
    String parameters = "parameters { a.start = 1, k { start = 1, min = 0, shared = true } }\n";
    Random random = new Random(3);
    List<Observation> curves =
        IntStream.range(1, 4)
            .mapToObj(
                a ->
                    Observation.of(
                        "s" + a,
                        x,
                        map(x, t -> a * Math.exp(-0.4 * t) + 0.02 * random.nextGaussian())))
            .toList();
    Fit solved =
        Fitter.of(
                settings(parameters + "expression = u, states.u { initial = a, rate = \"-k*u\" }"))
            .fit(curves)
            .get(1);
    Fit exact =
        Fitter.of(settings(parameters + "expression = \"a * exp(-k*x)\"")).fit(curves).get(1);

    assertThat(solved.status()).isEqualTo(Status.OK);
    assertThat(solved.value("k")).isCloseTo(exact.value("k"), within(1e-5));
    assertThat(solved.error("a")).isCloseTo(exact.error("a"), withinPercentage(0.1));
  }

  @Test
  void scanFindsTheFrequencyOfAnOscillator() {
    double[] x = grid(0, 10, 80);
    Random random = new Random(4);
    Fit fit =
        Fitter.of(
                settings(
                    """
                    expression = u
                    parameters { w { start = 0.5, min = 0.1, max = 10 }, a.start = 1 }
                    states { u { initial = a, rate = v }, v { initial = 0, rate = "-w^2 * u" } }
                    """))
            .fit(
                Observation.of(
                    "ring", x, map(x, t -> 2 * Math.cos(7 * t) + 0.1 * random.nextGaussian())));

    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("w")).isCloseTo(7, within(0.01));
  }

  @Test
  void doubtfulDosesCostTheirOwnRow() {
    Fitter fitter = Fitter.of(settings(DECAY));

    assertThat(fitter.fit(at(1, 2, 3).withColumn("amount", 5)).message())
        .contains("same dose on every row");
    assertThat(fitter.fit(at(-1, 2, 3).withColumn("amount", 5, 0, 0)).message())
        .contains("formula.initial-x");
    assertThat(fitter.fit(at(1, 2, 3)).message())
        .contains("formula.states.c.dose", "'amount' is neither");
  }
}
