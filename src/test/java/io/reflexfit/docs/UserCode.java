package io.reflexfit.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.Pieces;
import io.reflexfit.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles and runs code and settings as a user would, outside the project's packages. */
final class UserCode {
  /** The libraries that the product's jar holds and that fitting needs. */
  private static final Pattern OWN_LIBRARY =
      Pattern.compile(
          "(ejml-\\w+|config|fastcsv|fastdoubleparser|asm|commons-numbers-\\w+)-\\d.*\\.jar");

  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private UserCode() {}

  static void compile(List<Path> sources, Path classes) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none", "-encoding", "UTF-8", "-cp", CLASS_PATH, "-d", classes.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
  }

  /** The plug-ins under examples/, compiled, on top of the tests' class path. */
  static URLClassLoader plugIns(Path classes) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("examples"))) {
      compile(files.filter(file -> file.toString().endsWith(".java")).toList(), classes);
    }
    URL[] path = {classes.toUri().toURL(), Path.of("examples", "abel").toUri().toURL()};
    return new URLClassLoader(path, UserCode.class.getClassLoader());
  }

  /** Sees these classes and the product, but nothing of Spark, Hadoop or Scala. */
  static URLClassLoader withoutSpark(Path classes) throws IOException {
    List<URL> path =
        new ArrayList<>(
            List.of(
                classes.toUri().toURL(),
                Fitter.class.getProtectionDomain().getCodeSource().getLocation()));
    for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
      if (OWN_LIBRARY.matcher(new File(entry).getName()).matches()) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  static <T> T with(ClassLoader loader, Callable<T> work) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return work.call();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Reads delimited text as the command does, and fits it. */
  static List<Fit> fit(Settings settings, String data) throws IOException {
    Settings resolved = Engine.resolve(settings);
    InputFormat format = InputFormat.of(resolved, Engine.of(resolved).model());
    List<Observation> observations = new ArrayList<>();
    Map<String, List<Observation>> pieces = new LinkedHashMap<>();
    ObservationSink sink =
        new ObservationSink() {
          @Override
          public void whole(Observation observation) {
            observations.add(observation);
          }

          @Override
          public void piece(Observation piece) {
            pieces.computeIfAbsent(piece.id(), id -> new ArrayList<>()).add(piece);
          }
        };
    TextFile.read(
        "data.csv",
        () -> new ByteArrayInputStream(data.getBytes(StandardCharsets.UTF_8)),
        format,
        sink);
    pieces.values().forEach(same -> observations.addAll(Pieces.merge(format, same)));
    return Fitter.of(settings).fit(observations);
  }
}
