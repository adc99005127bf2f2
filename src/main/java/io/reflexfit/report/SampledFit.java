package io.reflexfit.report;

import io.reflexfit.search.Fit;
import java.nio.ByteBuffer;

/**
 * A fit of the digest's sample.
 *
 * @param results the value and the error of each of {@link Shown#results}
 * @param id empty in a digest of format 1, as the verdict is
 */
record SampledFit(double[] results, double reducedChi2, String id, String verdict) {
  static byte[] pack(Fit fit, Shown shown) {
    return new Packer()
        .exact(shown.valuesAndErrors(fit, shown.results))
        .exact(fit.reducedChi2())
        .text(Packer.shortened(fit.id(), 200))
        .text((fit.status().label() + " " + String.join(" ", fit.flags())).strip())
        .toBytes();
  }

  static SampledFit unpack(Keepsake entry, Shown shown) {
    ByteBuffer in = ByteBuffer.wrap(entry.content());
    return new SampledFit(
        Packer.readExact(in, 2 * shown.results.size()),
        Packer.readExact(in)[0],
        in.hasRemaining() ? Packer.readText(in) : "",
        in.hasRemaining() ? Packer.readText(in) : "");
  }
}
