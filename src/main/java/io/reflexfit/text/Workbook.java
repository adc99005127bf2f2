package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** An Excel workbook, whose sheets are read as text files are. */
final class Workbook {
  static final long MOST_UNPACKED_BYTES = 1L << 30;

  /** The packed file is held whole, because a zip's index is at its end. */
  private static final int MOST_PACKED_BYTES = 200 << 20;

  private static final String EVERY_SHEET = "*";

  private final String name;
  private final InputFormat format;
  private final ReadableWorkbook book;

  private Workbook(String name, InputFormat format, ReadableWorkbook book) {
    this.name = name;
    this.format = format.forSheets();
    this.book = book;
  }

  static FileReport read(
      String name, TextFile.Source source, InputFormat format, ObservationSink sink, long mostCells)
      throws IOException {
    byte[] packed;
    try (InputStream in = source.open()) {
      packed = in.readNBytes(MOST_PACKED_BYTES + 1);
    }
    if (packed.length > MOST_PACKED_BYTES) {
      throw tooLarge(name, "is larger than the limit of " + (MOST_PACKED_BYTES >> 20));
    }
    try (ReadableWorkbook book = open(name, packed)) {
      return new Workbook(name, format, book).read(sink, mostCells);
    }
  }

  private static ReadableWorkbook open(String name, byte[] packed) {
    try {
      ReadingOptions options = new ReadingOptions(measure(name, packed, MOST_UNPACKED_BYTES), true);
      return new ReadableWorkbook(new ByteArrayInputStream(packed), options);
    } catch (IOException | RuntimeException e) {
      throw SheetText.unreadable(name, e);
    }
  }

  /**
   * Unpacks every part to count its bytes, since the index may understate them.
   *
   * @return whether there are styles, without which the reader must not look for formats
   */
  @SuppressWarnings("deprecation") // Spark 3.5's commons-compress has no builder.
  static boolean measure(String name, byte[] packed, long most) throws IOException {
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(packed))) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      long stated = parts.stream().mapToLong(ZipArchiveEntry::getSize).sum();
      long unpacked = 0;
      byte[] buffer = new byte[1 << 16];
      for (ZipArchiveEntry part : parts) {
        try (InputStream in = zip.getInputStream(part)) {
          for (int count = 0; count >= 0; count = in.read(buffer)) {
            unpacked += count;
            if (Math.max(stated, unpacked) > most) {
              throw tooLarge(name, "unpacks to more than the limit of " + (most >> 20));
            }
          }
        }
      }
      return parts.stream().anyMatch(part -> part.getName().endsWith("styles.xml"));
    }
  }

  private static InvalidInputException tooLarge(String name, String how) {
    return new InvalidInputException(
        "%s: the workbook %s MB. Save its sheet as CSV.".formatted(name, how));
  }

  private FileReport read(ObservationSink sink, long mostCells) throws IOException {
    List<TextFile> tables = new ArrayList<>();
    List<String> titles = new ArrayList<>();
    List<InvalidInputException> refusals = new ArrayList<>();
    List<String> doubts = new ArrayList<>();
    for (Sheet sheet : chosen()) {
      String place = "%s [%s]".formatted(name, sheet.getName().replaceAll("\\p{Cc}", "?"));
      SheetText text = new SheetText(place, sheet);
      try {
        tables.add(TextFile.planned(place, text, format, sink));
        titles.add(sheet.getName());
      } catch (InvalidInputException e) {
        refusals.add(text.hasNumbers() ? 0 : refusals.size(), e);
        if (text.hasNumbers()) {
          doubts.add(e.getMessage() + " The sheet is left out.");
        }
      }
    }
    if (tables.isEmpty()) {
      throw refusals.isEmpty()
          ? new InvalidInputException(name + ": it has no sheet.")
          : refusals.get(0);
    }
    if (format.sheet == null && tables.size() > 1) {
      throw new InvalidInputException(
          "%s: the sheets %s each hold a table. Set input.sheet to one, or to \"*\" for all."
              .formatted(name, Cells.listed(titles)));
    }
    List<FileReport> reports = new ArrayList<>();
    for (TextFile table : tables) {
      reports.add(table.read(mostCells / tables.size()));
      doubts.addAll(reports.get(reports.size() - 1).doubts());
    }
    FileReport first = reports.get(0);
    return new FileReport(
        "Excel workbook, sheet " + Cells.listed(titles) + ", " + first.dialect(),
        first.layout(),
        first.columns(),
        reports.stream().mapToLong(FileReport::rows).sum(),
        reports.stream().allMatch(FileReport::complete),
        doubts);
  }

  private List<Sheet> chosen() {
    List<Sheet> all = book.getSheets().toList();
    String wanted = format.sheet;
    if (wanted == null || wanted.equals(EVERY_SHEET)) {
      return all.stream().filter(s -> s.getVisibility() == SheetVisibility.VISIBLE).toList();
    }
    return List.of(
        Stream.concat(
                all.stream().filter(sheet -> sheet.getName().equalsIgnoreCase(wanted)),
                all.stream().filter(sheet -> wanted.equals(String.valueOf(sheet.getIndex() + 1))))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "%s: there is no sheet %s. The sheets are %s. Name one with input.sheet."
                            .formatted(
                                name,
                                Cells.quoted(wanted),
                                Cells.listed(all.stream().map(Sheet::getName).toList())))));
  }
}
