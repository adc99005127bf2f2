package io.reflexfit.storage;

import io.reflexfit.Internal;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/**
 * The commits of a folder: numbered, gzipped files, of which the highest whole one counts.
 *
 * <ol>
 *   <li>A commit is whole or ignored: gzip's checksum shows a torn one, and the one before is
 *       deleted only afterwards.
 *   <li>It never replaces another. It is created under the next number, which fails if that is
 *       taken, and withdrawn if a higher one is found. This is as sure as the file system's
 *       exclusive create, which a local disk and HDFS have.
 *   <li>It is on disk before the one before it goes.
 * </ol>
 */
@Internal
public final class CommitLog {
  private static final Pattern NAME = Pattern.compile("manifest-(\\d{9})\\.json\\.gz");

  private final Folder folder;
  private int last;

  /** Later commits follow whatever the folder holds now. */
  public CommitLog(Folder folder) {
    this.folder = folder;
    this.last = numbers().stream().findFirst().orElse(0);
  }

  /** Whether no commit was ever begun. */
  public boolean isEmpty() {
    return last == 0;
  }

  public String lastName() {
    return name(last);
  }

  /** The last whole commit; empty if there is none, or only a torn first one. */
  public Optional<byte[]> latest() {
    List<Integer> numbers = numbers();
    for (int number : numbers) {
      try (InputStream file = folder.open(name(number));
          InputStream in = new GZIPInputStream(file)) {
        return Optional.of(in.readAllBytes());
      } catch (FileNotFoundException e) {
        if (!numbers().contains(number)) {
          return latest(); // a running job has just committed
        }
        throw new UncheckedIOException(e);
      } catch (EOFException | ZipException torn) {
        // The commit did not happen: the one before stands.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    if (!numbers.isEmpty() && !numbers.contains(1)) {
      throw folder.damaged(name(numbers.get(0)));
    }
    return Optional.empty();
  }

  /** Commits the content. False, with nothing changed, if another has committed since we did. */
  public boolean append(byte[] content) {
    int next = last + 1;
    if (!folder.writeIfAbsent(name(next), packed(content))) {
      return false;
    }
    List<Integer> numbers = numbers();
    if (numbers.stream().anyMatch(number -> number > next)) {
      folder.delete(name(next));
      return false;
    }
    last = next;
    folder.force();
    numbers.stream().filter(number -> number < next).map(CommitLog::name).forEach(folder::delete);
    return true;
  }

  /** Highest first. */
  private List<Integer> numbers() {
    return folder.names().stream()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(found -> Integer.valueOf(found.group(1)))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private static String name(int number) {
    return String.format(Locale.ROOT, "manifest-%09d.json.gz", number);
  }

  private static byte[] packed(byte[] content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new QuickGzip(bytes)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The driver packs a commit while the tasks wait, and later commits soon replace it. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
