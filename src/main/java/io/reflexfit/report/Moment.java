package io.reflexfit.report;

import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One fit in the pictures by time.
 *
 * @param series the value and the error of each of {@link Shown#series}
 * @param functions each function at {@link Shown#mapRows}; none if they were not kept
 * @param assumed for each of those, the percentage that comes from the prior; 0 if not known
 */
record Moment(
    long millis, boolean ok, double[] series, List<double[]> functions, List<byte[]> assumed) {
  static byte[] pack(Fit fit, Shown shown, boolean withFunctions) {
    Packer out = new Packer().exact(shown.valuesAndErrors(fit, shown.series));
    List<Column> kept = withFunctions && fit.profiles().length > 0 ? shown.functions : List.of();
    out.count(kept.size());
    for (Column function : kept) {
      double[] shares = shown.profile(fit, function, "_data_share", shown.mapRows);
      byte[] assumed = new byte[shares.length];
      for (int i = 0; i < shares.length; i++) {
        assumed[i] = (byte) Math.round(100 * (1 - shares[i]));
      }
      out.rough(shown.profile(fit, function, "", shown.mapRows)).bytes(assumed);
    }
    return out.toBytes();
  }

  static Moment unpack(Keepsake entry, Shown shown) {
    ByteBuffer in = ByteBuffer.wrap(entry.content());
    double[] series = Packer.readExact(in, 2 * shown.series.size());
    List<double[]> functions = new ArrayList<>();
    List<byte[]> assumed = new ArrayList<>();
    for (int left = Packer.readCount(in); left > 0; left--) {
      functions.add(Packer.readRough(in));
      assumed.add(Packer.readBytes(in));
    }
    return new Moment(entry.key(), entry.rank() == 0, series, functions, assumed);
  }
}
