package io.reflexfit.joint;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What an archive's curves have learned from each other, by the key of each group. It has a few
 * numbers for a group, and none for a curve. Runs and memories store its bytes.
 */
@Internal
public final class Consensus {
  /** The quantity of a line that gives a shared value's bias, where that exceeds its error. */
  public static final String BIAS = "bias";

  private static final int FORMAT = 1;

  private final String kind;
  private final SortedMap<String, SharedValues> families = new TreeMap<>();
  private final SortedMap<String, PopulationPrior> populations = new TreeMap<>();
  private final SortedMap<String, Basis> bases = new TreeMap<>();

  /**
   * The curves that a group had when it was last solved.
   *
   * @param arrived how many have been added or replaced since
   */
  @Internal
  public record Basis(long curves, long fingerprint, long arrived) {}

  /** One line of the table for people. {@code other} is the second parameter of a correlation. */
  @Internal
  public record Line(
      String group,
      String parameter,
      String quantity,
      String other,
      double value,
      double error,
      long curves) {}

  /** {@code kind} says what its populations mean: see {@link Sharing#populationKind}. */
  public Consensus(String kind) {
    this.kind = kind;
  }

  public SortedMap<String, SharedValues> families() {
    return families;
  }

  public SortedMap<String, PopulationPrior> populations() {
    return populations;
  }

  public SortedMap<String, Basis> bases() {
    return bases;
  }

  /** The populations that a memory holds, if they are of this kind. */
  public Map<String, PopulationPrior> populationsIn(byte[] saved) {
    Consensus other = saved.length == 0 ? new Consensus("") : fromBytes(saved);
    return other.kind.equals(kind) ? other.populations : Map.of();
  }

  /** What a memory should hold: these populations, laid over those that it had. */
  public byte[] savedOver(byte[] saved) {
    Consensus both = new Consensus(kind);
    both.populations.putAll(populationsIn(saved));
    both.populations.putAll(populations);
    return both.toBytes();
  }

  public List<Line> lines(Sharing sharing) {
    List<Line> lines = new ArrayList<>();
    for (SharedValues family : families.values()) {
      for (int a = 0; a < family.slots().size(); a++) {
        SharedValues.Slot slot = family.slots().get(a);
        String group = sharing.sharedBy().get(slot.parameter()).describe(slot.group());
        lines.add(
            new Line(
                group,
                sharing.parameterOf(slot).name(),
                "shared",
                "",
                family.values()[a],
                Math.sqrt(family.covariance(a, a)),
                family.used()));
        if (Math.abs(family.bias()[a]) > Math.sqrt(family.covariance(a, a))) {
          lines.add(
              new Line(
                  group,
                  sharing.parameterOf(slot).name(),
                  BIAS,
                  "",
                  family.bias()[a],
                  Double.NaN,
                  family.used()));
        }
      }
    }
    populations.forEach(
        (key, prior) -> describe(sharing, sharing.populations().describe(key), prior, lines));
    return lines;
  }

  private static void describe(
      Sharing sharing, String group, PopulationPrior prior, List<Line> lines) {
    int size = prior.mean().length;
    List<String> names =
        Arrays.stream(sharing.varying()).mapToObj(k -> sharing.parameters().get(k).name()).toList();
    double[] sds =
        IntStream.range(0, size)
            .mapToDouble(a -> Math.sqrt(prior.covariance()[a * size + a]))
            .toArray();
    for (int a = 0; a < size; a++) {
      String scale = sharing.isLogged(sharing.varying()[a]) ? "_of_log" : "";
      double ofMean = prior.meanCovariance()[a * size + a];
      lines.add(
          new Line(
              group,
              names.get(a),
              "mean" + scale,
              "",
              prior.mean()[a],
              Math.sqrt(ofMean),
              prior.curves()));
      lines.add(
          new Line(
              group,
              names.get(a),
              "sd" + scale,
              "",
              sds[a],
              ofMean * Math.sqrt(prior.curves() / 2.0) / sds[a],
              prior.curves()));
      for (int b = 0; b < a; b++) {
        lines.add(
            new Line(
                group,
                names.get(b),
                "correlation",
                names.get(a),
                prior.covariance()[a * size + b] / (sds[a] * sds[b]),
                Double.NaN,
                prior.curves()));
      }
    }
  }

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(FORMAT);
      writeText(kind, out);
      out.writeInt(families.size());
      for (Map.Entry<String, SharedValues> family : families.entrySet()) {
        writeText(family.getKey(), out);
        write(family.getValue(), out);
      }
      out.writeInt(populations.size());
      for (Map.Entry<String, PopulationPrior> population : populations.entrySet()) {
        PopulationPrior prior = population.getValue();
        writeText(population.getKey(), out);
        writeNumbers(out, prior.mean(), prior.covariance(), prior.meanCovariance());
        out.writeDouble(prior.variance());
        out.writeLong(prior.curves());
      }
      out.writeInt(bases.size());
      for (Map.Entry<String, Basis> basis : bases.entrySet()) {
        writeText(basis.getKey(), out);
        out.writeLong(basis.getValue().curves());
        out.writeLong(basis.getValue().fingerprint());
        out.writeLong(basis.getValue().arrived());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static Consensus fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.getInt() != FORMAT) {
      throw new InvalidInputException(
          "The shared values and populations were stored by a newer reflexfit.");
    }
    Consensus read = new Consensus(Bytes.getText(in));
    for (int left = in.getInt(); left > 0; left--) {
      read.families.put(Bytes.getText(in), family(in));
    }
    for (int left = in.getInt(); left > 0; left--) {
      read.populations.put(
          Bytes.getText(in),
          new PopulationPrior(
              Bytes.getDoubles(in),
              Bytes.getDoubles(in),
              Bytes.getDoubles(in),
              in.getDouble(),
              in.getLong()));
    }
    for (int left = in.getInt(); left > 0; left--) {
      read.bases.put(Bytes.getText(in), new Basis(in.getLong(), in.getLong(), in.getLong()));
    }
    return read;
  }

  private static void write(SharedValues family, DataOutputStream out) throws IOException {
    out.writeInt(family.slots().size());
    for (SharedValues.Slot slot : family.slots()) {
      out.writeInt(slot.parameter());
      writeText(slot.group(), out);
    }
    writeNumbers(out, family.values(), family.covariance());
    out.writeDouble(family.tolerance().variance());
    out.writeDouble(family.tolerance().excess());
    out.writeLong(family.used());
    out.writeLong(family.leftOut());
    writeText(family.trouble().name(), out);
    writeNumbers(out, family.bias());
  }

  private static SharedValues family(ByteBuffer in) {
    List<SharedValues.Slot> slots =
        IntStream.range(0, in.getInt())
            .mapToObj(i -> new SharedValues.Slot(in.getInt(), Bytes.getText(in)))
            .toList();
    return new SharedValues(
        slots,
        Bytes.getDoubles(in),
        Bytes.getDoubles(in),
        new Tolerance(in.getDouble(), in.getDouble()),
        in.getLong(),
        in.getLong(),
        SharedValues.Trouble.valueOf(Bytes.getText(in)),
        Bytes.getDoubles(in));
  }

  private static void writeText(String text, DataOutputStream out) throws IOException {
    byte[] encoded = text.getBytes(UTF_8);
    out.writeInt(encoded.length);
    out.write(encoded);
  }

  private static void writeNumbers(DataOutputStream out, double[]... arrays) throws IOException {
    for (double[] values : arrays) {
      out.writeInt(values.length);
      for (double value : values) {
        out.writeDouble(value);
      }
    }
  }
}
