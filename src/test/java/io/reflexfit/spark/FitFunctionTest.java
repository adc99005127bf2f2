package io.reflexfit.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.run.Runs;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.ml.ReflexFitEstimator;
import io.reflexfit.spark.ml.ReflexFitModel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitFunctionTest {
  private final SparkSession session = SharedSpark.session();
  @TempDir Path work;

  /** The curves of {@link Decays} as arrays, with noise of about this size. */
  private Dataset<Row> arrays(int count, double noise) {
    return session
        .range(0, count, 1, 1)
        .selectExpr("string(id) as id", "sequence(0, 7) as x")
        .selectExpr(
            "*",
            "transform(x, t -> 3 * exp(-t / (1 + int(id) / 4)) + %s * hash(id, t) / 2e9) as y"
                .formatted(noise));
  }

  @Test
  void givesTheColumnsOfFitsAsAColumnAndInSql() {
    ReflexFit fitter = ReflexFit.of(Decays.SETTINGS);
    FitFunction decay = fitter.register(session, "decay");

    Dataset<Row> fitted = arrays(5, 0).withColumn("fit", decay.apply(col("x"), col("y")));

    assertThat(Decays.numbers(fitted.select("id", "fit.tau"))).isEqualTo(Decays.expected(0, 5));
    assertThat(Decays.numbers(arrays(5, 0).selectExpr("id", "decay(x, y).tau as tau")))
        .isEqualTo(Decays.expected(0, 5));
    assertThat(fitted.select("fit.*").dtypes()).isEqualTo(fitter.fit(arrays(1, 0)).fits().dtypes());
  }

  @Test
  void partitionsAndOrderChangeNoDigit() {
    String memory = work.toString();
    ReflexFit.of(Decays.SETTINGS).withMemory(memory).fit(arrays(12, 0.3));
    List<String> before = Runs.files(work);
    FitFunction decay = ReflexFit.of(Decays.SETTINGS).withMemory(memory).function(session);
    Dataset<Row> noisy = arrays(60, 0.3);

    assertThat(noisy.select(col("id"), decay.column()).collectAsList())
        .containsExactlyInAnyOrderElementsOf(
            noisy
                .repartition(5)
                .sortWithinPartitions(col("id").desc())
                .select(col("id"), decay.column())
                .collectAsList());
    assertThat(Runs.files(work)).isEqualTo(before);
  }

  @Test
  void aRadarsProfilesTellEachOtherNothing() {
    FitFunction radar =
        ReflexFit.of(SimulatedRadar.settings()).function(session, "range_km", "power", "time");
    Dataset<Row> noon =
        SimulatedRadar.observations(session, 1, 1)
            .where("hour(time) = 12 and minute(time) < 6")
            .repartition(1)
            .cache();

    List<Row> forward = noon.sortWithinPartitions("time").select(radar.column()).collectAsList();

    assertThat(noon.sortWithinPartitions(col("time").desc()).select(radar.column()).collectAsList())
        .containsExactlyInAnyOrderElementsOf(forward);
    assertThat(
            noon.withColumn("fit", radar.column())
                .where("fit.status = 'ok' and abs(fit.fof2_mhz / true_fof2_mhz - 1) < 0.03")
                .count())
        .isEqualTo(4);
  }

  @Test
  void aBadRowIsInvalidAndTheQueryGoesOn() {
    ReflexFit.of(Runs.LINE).register(session, "line", "x", "y", "sigma");

    Row row =
        session
            .sql(
                """
                select line(array(1, 2, 3), array(2, 4, 6), null).status, line(null, null, null).status,
                  line(array(1, 2), array(2, 4, 6), null).status, line(1, 2, 0.1).status""")
            .first();

    assertThat(row.mkString(" ")).isEqualTo("ok invalid invalid invalid");
  }

  @Test
  void aSavedPopulationIsUsedAndNoneIsLearned() {
    Settings pooled = Decays.SETTINGS.with("formula.parameters.a.population", "normal");
    assertThatThrownBy(() -> ReflexFit.of(pooled).function(session))
        .hasMessageContaining("population of 'a'");
    ReflexFit taught = ReflexFit.of(pooled).withMemory(work.toString());
    Row inJob = taught.fit(arrays(60, 0.3)).fits().where("id = '7'").select("a", "a_err").first();

    Function<ReflexFit, Row> seventh =
        fitter ->
            arrays(8, 0.3)
                .where("id = '7'")
                .select(fitter.function(session).column().as("fit"))
                .select("fit.a", "fit.a_err")
                .first();

    Row pulled = seventh.apply(taught);
    assertThat(pulled.getDouble(0)).isCloseTo(inJob.getDouble(0), Offset.offset(1e-4));
    assertThat(pulled.getDouble(1))
        .isLessThan(seventh.apply(ReflexFit.of(Decays.SETTINGS)).getDouble(1));
  }

  @Test
  void aLazyModelRefusesLongRowsAndANameThatIsTaken() {
    ReflexFitModel model =
        new ReflexFitEstimator().setSettings(Decays.SETTINGS.toString()).fit(arrays(2, 0));

    assertThatThrownBy(() -> model.setOutputCol("Y").transform(arrays(2, 0)))
        .hasMessageContaining("'Y' already");
    assertThatThrownBy(() -> model.setOutputCol("fit").transform(Decays.between(0, 2)))
        .hasMessageContaining("collect_list");
    assertThat(model.transform(arrays(2, 0)).dtypes()[3]._2())
        .isEqualTo(model.transformSchema(arrays(2, 0).schema()).apply("fit").dataType().toString());
  }
}
