package io.reflexfit.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.Runs;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.functions;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReflexFitTest {
  private final SparkSession session = SharedSpark.session();
  private final ReflexFit decay = ReflexFit.of(Decays.SETTINGS);
  @TempDir Path dir;

  @Test
  void fitsLongRowsInOnePassAndLeavesTheSessionAsItWas() {
    String settingsBefore = session.conf().getAll().mkString();
    LongAccumulator reads = session.sparkContext().longAccumulator();
    Dataset<Row> rows = Decays.between(0, 12);
    Dataset<Row> counted =
        session.createDataFrame(
            rows.javaRDD()
                .map(
                    row -> {
                      reads.add(1);
                      return row;
                    }),
            rows.schema());

    FitResult result = ReflexFit.of(Decays.SETTINGS.with("output.curves", true)).fit(counted);

    assertThat(Decays.numbers(result.fits())).isEqualTo(Decays.expected(0, 12));
    assertThat(result.curves().where("abs(fitted - y) < 1e-6").count()).isEqualTo(96);
    assertThat(result.statusCounts()).containsEntry(Status.OK, 12L);
    assertThat(reads.value()).isEqualTo(96);
    assertThat(result.fits().inputFiles()).isNotEmpty();
    assertThat(session.conf().getAll().mkString()).isEqualTo(settingsBefore);
    assertThatThrownBy(result::profiles).hasMessageContaining("recovers no function");
    assertThat(Path.of(result.location())).exists();
    result.release();
    assertThat(Path.of(result.location())).doesNotExist();
  }

  @Test
  void parametersThatDifferOnlyInCaseNeedACaseSensitiveSession() {
    ReflexFit line =
        ReflexFit.of(
            Settings.parse(
                "model = formula, formula { expression = \"A * x + a\", parameters { A.start = 1, a.start = 1 } }"));
    SparkSession own = session.newSession();
    Dataset<Row> points = own.range(3).selectExpr("'c' as id", "id as x", "2 * id + 5 as y");
    assertThatThrownBy(() -> line.fit(points))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'A'", "'a'", "spark.sql.caseSensitive");
    own.conf().set("spark.sql.caseSensitive", true);
    assertThat(line.fit(points).fits().selectExpr("round(A - a, 6)").first().getDouble(0))
        .isEqualTo(-3);
  }

  @Test
  void aNullVectorCostsOnlyItsOwnRow() {
    Dataset<Row> vectors =
        session
            .range(3)
            .selectExpr("id", "array(0d, 1d, 2d, 3d) as x")
            .withColumn(
                "y", functions.array_to_vector(expr("transform(x, v -> exp(-v / (1 + id / 4)))")))
            .withColumn("y", expr("case when id < 2 then y end"));

    FitResult result = decay.fit(vectors);

    assertThat(Decays.numbers(result.fits().where("status = 'ok'")))
        .isEqualTo(Decays.expected(0, 2));
    assertThat(result.statusCounts()).containsEntry(Status.INVALID, 1L);
  }

  @Test
  void aWrongSchemaIsRefusedBeforeAnyRowIsRead() {
    Dataset<Row> unreadable = Decays.between(0, 1).where("assert_true(x < 0) is null");
    ReflexFit kept = decay.withOutput(dir.resolve("run").toString());

    assertThatThrownBy(() -> kept.fit(unreadable.withColumnRenamed("y", "signal")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("DataFrame", "'y'", "signal");
    assertThatThrownBy(() -> kept.fit(unreadable.withColumn("y", expr("map('a', y)"))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'y'", "map<string,double>");
    assertThatThrownBy(() -> kept.fit(unreadable.select(col("*"), col("y"))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'y'");
    assertThatThrownBy(() -> kept.fit(session.readStream().format("rate").load()))
        .hasMessageContaining("foreachBatch");
    assertThatThrownBy(() -> ReflexFit.of(Decays.SETTINGS.with("tolerence", 1)))
        .hasMessageContaining("tolerance");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void anOutputKeepsItsRunUntilItIsOverwritten() {
    String output = dir.resolve("run").toString();
    ReflexFit kept = decay.withOutput(output).withMemory(dir.resolve("memory").toString());
    kept.fit(Decays.between(0, 3)).release();

    assertThatThrownBy(() -> kept.fit(Decays.between(3, 5)))
        .hasMessageContainingAll("The DataFrame has changed", "the overwrite option");
    assertThat(Decays.numbers(FitResult.open(session, output).fits()))
        .isEqualTo(Decays.expected(0, 3));
    assertThat(Decays.numbers(kept.withOverwrite(true).fit(Decays.between(3, 5)).fits()))
        .isEqualTo(Decays.expected(3, 5));
    assertThat(dir.resolve("memory")).isNotEmptyDirectory();
  }

  @Test
  void filesAreFittedInTheScratchFolderThatTheSessionNames() {
    Path file = Runs.save(dir.resolve("in.csv"), "id,x,y", Runs.line("a", 5));
    SparkSession own = session.newSession();
    own.conf().set(Scratch.SETTING, dir.resolve("scratch").toString());

    FitResult result = ReflexFit.of(Runs.LINE).fitFiles(own, file.toString());

    assertThat(Path.of(result.location())).hasParent(dir.resolve("scratch"));
    assertThat(result.fits().where("abs(a - 5) < 1e-6").count()).isOne();
    assertThat(result.reportHtml()).containsIgnoringCase("<html");
    assertThatThrownBy(() -> ReflexFit.of(Runs.LINE).fitFiles(own, dir + "/absent"))
        .hasMessageContaining("absent");
    assertThat(Runs.files(dir.resolve("scratch"))).hasSize(1);
  }

  @Test
  void aClusterWithoutSharedStorageAsksForAFolder() {
    assertThatThrownBy(() -> Scratch.fallback("spark://localhost:7077", new Configuration(false)))
        .hasMessageContaining(Scratch.SETTING);
  }

  @Test
  void simulatedProfilesGiveBackTheirTruth() {
    Dataset<Row> noon =
        SimulatedRadar.observations(session, 1, 1).where("hour(time) = 12 and minute(time) < 15");

    FitResult result = ReflexFit.of(SimulatedRadar.settings()).fit(noon);

    List<Row> right =
        result
            .fits()
            .join(noon, "time")
            .where("abs(fof2_mhz / true_fof2_mhz - 1) < 0.03")
            .select("id")
            .collectAsList();
    assertThat(right).hasSize(10);
    assertThat(result.profiles().where("height_km = 300 and ne_m3 > 0").count()).isEqualTo(10);
  }
}
