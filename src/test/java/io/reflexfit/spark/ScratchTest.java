package io.reflexfit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ScratchTest {
  private final List<Path> folders = new ArrayList<>();

  private Dataset<Row> fits() {
    FitResult result = ReflexFit.of(Decays.SETTINGS).fit(Decays.between(0, 2));
    folders.add(Path.of(result.location()));
    return result.fits();
  }

  @Test
  void aTemporaryRunLastsJustAsLongAsSomethingCanReadIt() throws InterruptedException {
    Dataset<Row> derived = fits().where("status = 'ok'");
    JavaRDD<Row> rdd = fits().select().javaRDD();
    fits().createOrReplaceTempView("kept");
    assertThat(fits().count()).isEqualTo(2);
    // Spark keeps its latest query for a while.
    assertThat(SharedSpark.session().range(1).count()).isEqualTo(1);

    for (int tries = 0; tries < 100 && Files.exists(folders.get(3)); tries++) {
      System.gc();
      Thread.sleep(100);
    }

    assertThat(folders.get(3)).doesNotExist();
    assertThat(derived.count()).isEqualTo(2);
    assertThat(rdd.count()).isEqualTo(2);
    assertThat(SharedSpark.session().table("kept").count()).isEqualTo(2);
  }
}
