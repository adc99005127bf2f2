package io.reflexfit.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.models.aquifer.AquiferProvider;
import io.reflexfit.problem.Model;
import io.reflexfit.text.SmallTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** conf/aquifer is the case that {@code reproduce} runs. {@link #main} writes it afresh. */
class ShippedAquiferTest {
  private static final Path FOLDER = Path.of("conf/aquifer");
  private static final AquiferCase CASE = new AquiferCase();

  public static void main(String[] args) throws IOException {
    for (Map.Entry<String, String> file : CASE.files().entrySet()) {
      Files.writeString(FOLDER.resolve(file.getKey()), file.getValue());
    }
    Model model = new AquiferProvider().create(CASE.settings());
    double[] exact = Problems.simulate(model, CASE.wellNumbers(), CASE.truth());
    StringBuilder heads = new StringBuilder("id,well,head\n");
    StringBuilder truth = new StringBuilder("parameter,value\n");
    for (int i = 0; i < exact.length; i++) {
      heads.append("exact,").append(i + 1).append(',').append(exact[i]).append('\n');
      truth
          .append(model.parameters().get(i).name())
          .append(',')
          .append(CASE.truth()[i])
          .append('\n');
    }
    Files.writeString(FOLDER.resolve("heads.csv"), heads);
    Files.writeString(FOLDER.resolve("truth.csv"), truth);
  }

  private static double[] column(String file, String name) throws IOException {
    return SmallTable.parse(file, Files.readAllBytes(FOLDER.resolve(file))).numbers(name);
  }

  @Test
  void filesAreThoseOfTheReproducedCase() throws IOException {
    CASE.files().forEach((name, text) -> assertThat(FOLDER.resolve(name)).hasContent(text));
    assertThat(column("truth.csv", "value"))
        .hasSize(142)
        .containsExactly(CASE.truth(), within(1e-12));
    assertThat(
            Problems.simulate(
                new AquiferProvider().create(CASE.settings()),
                column("heads.csv", "well"),
                CASE.truth()))
        .containsExactly(column("heads.csv", "head"), within(1e-9));
  }
}
