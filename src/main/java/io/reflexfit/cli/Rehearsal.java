package io.reflexfit.cli;

import io.reflexfit.Internal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fits a few curves in each way, so that the launcher can archive the classes that jobs load. */
@Internal
public final class Rehearsal {
  private Rehearsal() {}

  /** The one argument is an empty folder. */
  public static void main(String[] args) throws IOException {
    JobLog.silence();
    LazySpark.shareHadoopSettings();
    HeadStart.begin();
    Path folder = Path.of(args[0]);
    Files.writeString(
        folder.resolve("wide.csv"),
        "id,0,1,2,3,4\na,8.1,4,2.1,0.9,0.5\nc,1,-1,1,-1,1\n"
            // Enough for every chart of the report.
            + IntStream.range(10, 50)
                .mapToObj(i -> "b%d,9.%d,3.1,1.%d,0.3,0.1\n".formatted(i, i, i % 3))
                .collect(Collectors.joining()));
    Files.writeString(folder.resolve("long.csv"), "time,x,y\n2020-01-01T00:00:00Z,1,2\n");
    Path settings =
        Files.writeString(
            folder.resolve("_decay.conf"),
            "model = formula, formula { expression = \"a * exp(-k * x)\", parameters { a.start = 1, k.start = 1 } }");
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    int status = 0;
    for (String way : List.of("--format=csv", "--format=parquet", "--master=local[1]")) {
      status |=
          Main.run(
              nowhere,
              nowhere,
              "fit",
              way,
              "--config=" + settings,
              "--input=file:" + folder + "/*.csv",
              "--output=file:" + folder + "/run-" + way.replaceAll("\\W", ""));
    }
    System.exit(status);
  }
}
