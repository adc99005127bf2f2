package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** The three stores of start images for one model. */
@Internal
public final class Memory {
  public static final int FORMAT_VERSION = 1;

  private static final int MAGIC = 0x52464d4d; // RFMM
  private static final int SHOWN_IMAGES = 5;
  private static final int SHOWN_UNKNOWNS = 8;

  /** How many images each store holds, after so many saves. */
  @Internal
  public record Census(long saves, int base, int acquired, int past) {}

  private final String model;
  private final String parametrisation;
  private final int givenImages;
  private long saves;
  private Population population = new Population(List.of());

  /** An empty memory, beside the {@code givenImages} that the model brings to the base reflex. */
  public Memory(String model, String parametrisation, int givenImages) {
    this.model = model;
    this.parametrisation = parametrisation;
    this.givenImages = givenImages;
  }

  public Population population() {
    return population;
  }

  /** One save: rewards, forgets, promotes and admits. */
  public void learn(Lessons lessons, StoreRules selection) {
    population = new Population(selection.next(population.images(), lessons));
    saves++;
  }

  public Census census() {
    return new Census(
        saves,
        givenImages + in(Store.BASE).size(),
        in(Store.ACQUIRED).size(),
        in(Store.PAST).size());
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
    return text.toString();
  }

  private void describe(StringBuilder text, String heading, Store store) {
    List<Image> images = in(store);
    text.append(System.lineSeparator())
        .append(heading.formatted(images.size()))
        .append(System.lineSeparator());
    for (Image image : images.subList(0, Math.min(SHOWN_IMAGES, images.size()))) {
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
    return population.images().stream().filter(image -> image.store() == store).toList();
  }

  /** The magic number, the version, the content, and a CRC-32 of all that. Big-endian. */
  public byte[] toBytes() {
    int size = 4 * Integer.BYTES + Long.BYTES + Bytes.sizeOf(model) + Bytes.sizeOf(parametrisation);
    ByteBuffer out = ByteBuffer.allocate(size + Bytes.sizeOf(population.images()));
    out.putInt(MAGIC).putInt(FORMAT_VERSION);
    Bytes.putText(out, model);
    Bytes.putText(out, parametrisation);
    out.putInt(givenImages).putLong(saves);
    Bytes.putImages(out, population.images());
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
    if (version != FORMAT_VERSION) {
      throw new InvalidInputException(
          "The memory has format %d, and this release reads format %d. Use a newer reflexfit."
              .formatted(version, FORMAT_VERSION));
    }
    Memory memory = new Memory(Bytes.getText(in), Bytes.getText(in), in.getInt());
    memory.saves = in.getLong();
    memory.population = new Population(Bytes.getImages(in));
    return memory;
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
