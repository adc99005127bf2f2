package io.reflexfit.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.search.Engine;
import io.reflexfit.search.Schema;
import io.reflexfit.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableLayoutTest {
  @Test
  void labelKeepsItsNameBesideNewerColumnsButNotBesideAResult() {
    Schema radar =
        Engine.of(
                Engine.resolve(
                    Settings.parse(
                        "model = faraday, faraday { pulse-us = 100, pulses-averaged = 2200, gamma = 1e-16 }")))
            .schema();

    List<String> columns =
        TableLayout.of(radar, List.of("fading_depth", "fit_r2", "gain"), false, false)
            .columnNames(TableLayout.FITS);

    assertThat(columns)
        .doesNotHaveDuplicates()
        .contains("gain")
        .endsWith("fading_depth", "fit_r2", "label_gain");
  }
}
