package io.reflexfit.input;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/** Asks a file system about many folders at once, since a remote one is slow to answer each. */
final class Lister implements AutoCloseable {
  private static final int THREADS = 32;
  private static final Pattern WILD = Pattern.compile("[*?\\[{\\\\]");
  private static final Pattern CHOICE_OF_PATHS = Pattern.compile("\\{[^}]*/");

  private final FileSystem fileSystem;
  private final ExecutorService pool = Executors.newFixedThreadPool(THREADS);

  interface Question<T, A> {
    A about(T item) throws IOException;
  }

  Lister(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  static boolean isGlob(String path) {
    return WILD.matcher(path).find();
  }

  /** The answers, in the order of the items. */
  <T, A> List<A> ask(List<T> items, Question<T, A> question) throws IOException {
    if (items.size() == 1) {
      return List.of(question.about(items.get(0)));
    }
    List<A> answers = new ArrayList<>();
    try {
      for (Future<A> answer :
          pool.invokeAll(
              items.stream().<Callable<A>>map(item -> () -> question.about(item)).toList())) {
        answers.add(answer.get());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The listing was stopped.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
    }
    return answers;
  }

  /** The deepest folder that a glob names without a wildcard. */
  static Path baseOf(Path glob) {
    Path base = glob;
    while (isGlob(base.toUri().getPath())) {
      base = base.getParent();
    }
    return base;
  }

  /** What a glob matches, found a level at a time. Hadoop's own asks for one folder at a time. */
  List<FileStatus> matches(Path glob) throws IOException {
    String whole = glob.toUri().getPath();
    if (CHOICE_OF_PATHS.matcher(whole).find()) {
      return Stream.ofNullable(fileSystem.globStatus(glob)).flatMap(Stream::of).toList();
    }
    Path base = baseOf(glob);
    List<FileStatus> found = status(base);
    for (String name : whole.substring(base.toUri().getPath().length()).split("/", -1)) {
      if (!name.isEmpty()) {
        List<Path> folders =
            found.stream().filter(FileStatus::isDirectory).map(FileStatus::getPath).toList();
        found =
            ask(folders, folder -> within(folder, name)).stream().flatMap(List::stream).toList();
      }
    }
    return found;
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private List<FileStatus> within(Path folder, String pattern) throws IOException {
    return isGlob(pattern)
        ? List.of(fileSystem.listStatus(folder, new GlobFilter(pattern)))
        : status(new Path(folder, new Path(null, null, pattern)));
  }

  private List<FileStatus> status(Path path) throws IOException {
    try {
      return List.of(fileSystem.getFileStatus(path));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }
}
