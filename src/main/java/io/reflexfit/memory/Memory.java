package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The three stores of start images for one model. */
@Internal
public final class Memory {
  public static final int FORMAT_VERSION = 2;

  private static final int MAGIC = 0x52464d4d; // RFMM
  private static final int SHOWN_IMAGES = 5;
  private static final int SHOWN_UNKNOWNS = 8;

  private static final int SHOWN_GENERATIONS = 20;

  /**
   * How many images each store holds after so many saves, and what the last save's evolution did,
   * as in {@link Generation}.
   *
   * @param covered a share from 0 to 1; null, with counts of 0, if that save evolved nothing
   */
  @Internal
  public record Census(
      long saves,
      int base,
      int acquired,
      int past,
      int bred,
      int kept,
      int retired,
      @Nullable Double covered) {
    public Census(long saves, int base, int acquired, int past) {
      this(saves, base, acquired, past, 0, 0, 0, null);
    }
  }

  private final String model;
  private final String parametrisation;
  private final int givenImages;
  private long saves;
  private List<Image> images = List.of();
  private ScanRecord scans = ScanRecord.NONE;
  private Lineage lineage = new Lineage();
  private byte[] priors = {};

  /** An empty memory, beside the {@code givenImages} that the model brings to the base reflex. */
  public Memory(String model, String parametrisation, int givenImages) {
    this.model = model;
    this.parametrisation = parametrisation;
    this.givenImages = givenImages;
  }

  public Population population() {
    return new Population(images, scans, lineage.cutoff());
  }

  /** One save with no evolution: rewards, forgets, promotes and admits. It keeps no sample. */
  public void learn(Lessons lessons, StoreRules rules) {
    save(lessons, rules, false);
    lineage.dropSample();
  }

  /** One save, and then an evolution if the work since the last one has earned it. */
  public void learn(Lessons lessons, StoreRules rules, Evolution evolution, Trials trials) {
    save(lessons, rules, evolution.choosesAcquired() && !lineage.history().isEmpty());
    images = lineage.evolve(saves, images, lessons, rules, evolution, trials);
  }

  private void save(Lessons lessons, StoreRules rules, boolean bred) {
    images = rules.next(images, lessons, bred);
    scans = scans.plus(lessons.scans()).bounded();
    saves++;
  }

  /** What was learned of the parameters' populations, as its learner wrote it; empty if nothing. */
  public byte[] priors() {
    return priors.clone();
  }

  public void keepPriors(byte[] learned) {
    priors = learned.clone();
  }

  /** The latest evolutions, the oldest first. */
  public List<Generation> generations() {
    return List.copyOf(lineage.history());
  }

  public Census census() {
    int base = givenImages + in(Store.BASE).size();
    int acquired = in(Store.ACQUIRED).size();
    int past = in(Store.PAST).size();
    for (Generation last : lineage.history()) {
      if (last.save() == saves) {
        return new Census(
            saves,
            base,
            acquired,
            past,
            last.bred(),
            last.kept(),
            last.retired(),
            last.coveredShare());
      }
    }
    return new Census(saves, base, acquired, past);
  }

  /** Throws unless this memory's images mean the same as those of {@code expected}. */
  public void requireSameKindAs(Memory expected) {
    String remedy = " Give another --memory, or the settings that it was made with.";
    if (!model.equals(expected.model)) {
      throw new InvalidInputException(
          "The memory was made for the model '"
              + model
              + "', not '"
              + expected.model
              + "'."
              + remedy);
    }
    if (!parametrisation.equals(expected.parametrisation)) {
      throw new InvalidInputException(
          "The memory was made for another parametrisation of '%s': %s. This run has: %s.%s"
              .formatted(model, parametrisation, expected.parametrisation, remedy));
    }
  }

  /** What it holds, for a person to read. */
  public String describe() {
    StringBuilder text = new StringBuilder();
    text.append(
        "Memory for the model %s, format %d, after %d saves%n"
            .formatted(model, FORMAT_VERSION, saves));
    text.append("Unknowns: %s%n".formatted(parametrisation));
    describe(text, "Base reflex: " + givenImages + " given, %d promoted", Store.BASE);
    describe(text, "Acquired reflex: %d images", Store.ACQUIRED);
    describe(text, "Past experience: %d images", Store.PAST);
    describeEvolution(text);
    return text.toString();
  }

  private void describeEvolution(StringBuilder text) {
    List<Generation> history = lineage.history();
    text.append(
        "%nEvolution: %s, on a sample of %d observations%n"
            .formatted(history.isEmpty() ? "none yet" : "by epoch", lineage.sampleSize()));
    for (Generation each :
        history.subList(Math.max(0, history.size() - SHOWN_GENERATIONS), history.size())) {
      text.append(
          String.format(
              Locale.ROOT,
              "  save %4d  bred %4d  kept %4d (%d new children)  retired %4d  covered %3.0f%% of %d%n",
              each.save(),
              each.bred(),
              each.kept(),
              each.keptChildren(),
              each.retired(),
              100 * each.coveredShare(),
              each.tested()));
    }
  }

  private void describe(StringBuilder text, String heading, Store store) {
    List<Image> held = in(store);
    text.append(System.lineSeparator())
        .append(heading.formatted(held.size()))
        .append(System.lineSeparator());
    for (Image image : held.subList(0, Math.min(SHOWN_IMAGES, held.size()))) {
      String values =
          Arrays.stream(image.unknowns())
              .limit(SHOWN_UNKNOWNS)
              .mapToObj(value -> String.format(Locale.ROOT, "%.4g", value))
              .collect(
                  Collectors.joining(
                      ", ", "", image.unknowns().length > SHOWN_UNKNOWNS ? ", ..." : ""));
      text.append(
          String.format(
              Locale.ROOT,
              "  uses %7.2f  age %3d  misfit %-9.3g [%s]%n",
              image.uses(),
              image.age(),
              image.misfit(),
              values));
    }
  }

  private List<Image> in(Store store) {
    return images.stream().filter(image -> image.store() == store).toList();
  }

  /** The magic number, the version, the content, and a CRC-32 of all that. Big-endian. */
  public byte[] toBytes() {
    int size = 4 * Integer.BYTES + Long.BYTES + Bytes.sizeOf(model) + Bytes.sizeOf(parametrisation);
    ByteBuffer out =
        ByteBuffer.allocate(
            size
                + Bytes.sizeOf(images)
                + ScanRecord.BYTES
                + lineage.encodedSize()
                + Integer.BYTES
                + priors.length);
    out.putInt(MAGIC).putInt(FORMAT_VERSION);
    Bytes.putText(out, model);
    Bytes.putText(out, parametrisation);
    out.putInt(givenImages).putLong(saves);
    Bytes.putImages(out, images);
    scans.writeTo(out);
    lineage.writeTo(out);
    out.putInt(priors.length).put(priors);
    return out.putInt(checksum(out.array())).array();
  }

  public static Memory fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < 3 * Integer.BYTES || in.getInt() != MAGIC) {
      throw new DamagedMemoryException("it does not begin as a memory does");
    }
    if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw new DamagedMemoryException("its checksum is wrong");
    }
    int version = in.getInt();
    if (version < 1 || version > FORMAT_VERSION) {
      throw new InvalidInputException(
          "The memory has format %d, and this release reads up to format %d. Use a newer reflexfit."
              .formatted(version, FORMAT_VERSION));
    }
    Memory memory = new Memory(Bytes.getText(in), Bytes.getText(in), in.getInt());
    memory.saves = in.getLong();
    memory.images = Bytes.getImages(in);
    if (version > 1) {
      memory.scans = ScanRecord.readFrom(in);
      memory.lineage = Lineage.readFrom(in);
      memory.priors = new byte[in.getInt()];
      in.get(memory.priors);
    }
    return memory;
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
