package io.reflexfit.reproduce;

import io.reflexfit.models.aquifer.AquiferProvider;
import io.reflexfit.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * An aquifer of the two-step paper's size and ranges, which gives neither its zones nor its wells.
 * Each layer is cut into 5 × 3 blocks. In the top one, a river's valley joins the middle row's
 * five.
 */
final class AquiferCase {
  private static final int ZONES = 71;
  private static final int BLOCK_EAST_M = 8000;
  private static final int BLOCK_NORTH_M = 10_000;
  private static final int LAYER_M = 40;

  /** The river drains slightly less than the rain brings, and the rest leaves by layer 5's side. */
  private static final String BOUNDARIES =
      """
      face,kind,value,layer,x_min,x_max,y_min,y_max,note
      top,flux,0.0002,,,,,,rain on the plain
      top,flux,0.002,,,16000,25000,,rain on the hills
      top,flux,0.001,,24000,,,5000,irrigation
      top,flux,-0.0092,,12000,20000,15000,20000,the river
      east,head,80,5,,,5000,25000,a lake
      """;

  private final StringBuilder zones = new StringBuilder("zone,layer,x_min,x_max,y_min,y_max\n");
  private final StringBuilder wells = new StringBuilder("well,x,y,depth\n");
  private final double[] truth = new double[2 * ZONES];
  private final Random random = new Random(1);
  private int zone;

  AquiferCase() {
    for (int layer = 1; layer <= 5; layer++) {
      for (int row = 0; row < 3; row++) {
        int blocks = layer == 1 && row == 1 ? 5 : 1;
        for (int column = 0; column < 5; column += blocks) {
          addZone(layer, column * BLOCK_EAST_M, blocks * BLOCK_EAST_M, row * BLOCK_NORTH_M);
        }
      }
    }
  }

  /** Odd layers are aquifers, and even ones the aquitards between them. */
  private void addZone(int layer, int west, int width, int south) {
    boolean aquifer = layer % 2 == 1;
    truth[2 * zone] = aquifer ? logUniform(5, 100) : logUniform(0.1, 5);
    truth[2 * zone + 1] = aquifer ? logUniform(0.002, 0.02) : logUniform(1e-4, 0.002);
    zones.append(line(zone + 1, layer, west, west + width, south, south + BLOCK_NORTH_M));
    // One well near the top of the zone and one near its bottom, in opposite corners.
    for (int well = 0; well < 2; well++) {
      int x = west + width * (10 + 50 * well + random.nextInt(31)) / 100;
      int y = south + BLOCK_NORTH_M * (10 + 50 * well + random.nextInt(31)) / 100;
      wells.append(line(2 * zone + well + 1, x, y, (layer - 1) * LAYER_M + 5 + 25 * well));
    }
    zone++;
  }

  private double logUniform(double low, double high) {
    return Math.log(low) + random.nextDouble() * Math.log(high / low);
  }

  private static String line(int... cells) {
    return String.join(",", IntStream.of(cells).mapToObj(Integer::toString).toList()) + "\n";
  }

  /** The true ln K_xy and ln K_z of each zone. */
  double[] truth() {
    return truth.clone();
  }

  double[] wellNumbers() {
    return IntStream.rangeClosed(1, 2 * ZONES).asDoubleStream().toArray();
  }

  /** The files that describe the case, by name, as conf/aquifer ships them. */
  Map<String, String> files() {
    return Map.of(
        "zones.csv", zones.toString(), "boundaries.csv", BOUNDARIES, "wells.csv", wells.toString());
  }

  Settings settings() {
    String names =
        "aquifer { zones-file = zones.csv, boundaries-file = boundaries.csv, wells-file = wells.csv }";
    return Problems.settings(new AquiferProvider(), names)
        .withFiles(
            name -> Objects.requireNonNull(files().get(name)).getBytes(StandardCharsets.UTF_8));
  }
}
