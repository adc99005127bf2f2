package io.reflexfit.spark.ml;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reflexfit.InvalidInputException;
import io.reflexfit.storage.Locations;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;

/** Loads what {@link StageWriter} saved, and refuses anything else. */
final class StageReader<T extends Params> extends MLReader<T> {
  private final Class<T> type;
  private final BiFunction<String, Function<String, byte[]>, T> create;

  /** {@code create} is given the stage's uid, and a way to read its files by name. */
  StageReader(Class<T> type, BiFunction<String, Function<String, byte[]>, T> create) {
    this.type = type;
    this.create = create;
  }

  @Override
  public T load(String path) {
    SavedStage saved = metadata(path);
    Map<String, Long> checksums = saved.checksums() == null ? Map.of() : saved.checksums();
    T stage =
        create.apply(
            saved.uid(),
            name ->
                read(path, name)
                    .filter(
                        content ->
                            Long.valueOf(SavedStage.checksumOf(content))
                                .equals(checksums.get(name)))
                    .orElseThrow(() -> refusal(path, "its " + name + " is missing or damaged")));
    saved.paramMap().forEach((name, value) -> stage.set(stage.getParam(name), value));
    return stage;
  }

  private SavedStage metadata(String path) {
    byte[] text =
        read(path, SavedStage.FILE).orElseThrow(() -> refusal(path, "none was saved there"));
    try {
      ObjectMapper mapper = new ObjectMapper();
      JsonNode json = mapper.readTree(text);
      String saved = json.path("class").asText("no stage");
      if (!saved.equals(type.getName())) {
        throw refusal(path, "it holds " + saved);
      }
      int version = json.path("formatVersion").asInt();
      if (version != SavedStage.FORMAT_VERSION) {
        throw refusal(
            path,
            "it has format %d, and this release reads format %d. Use a newer reflexfit"
                .formatted(version, SavedStage.FORMAT_VERSION));
      }
      return mapper.treeToValue(json, SavedStage.class);
    } catch (IOException e) {
      throw refusal(path, "its metadata is damaged");
    }
  }

  private Optional<byte[]> read(String path, String name) {
    Configuration hadoop = sparkSession().sessionState().newHadoopConf();
    try {
      // Qualified, or a local file would be preferred to the one that the writer made.
      Path file = new Path(path, name);
      return Locations.read(file.getFileSystem(hadoop).makeQualified(file).toString(), hadoop);
    } catch (IOException e) {
      throw refusal(path, e.toString());
    }
  }

  private InvalidInputException refusal(String path, String reason) {
    return new InvalidInputException(
        "Cannot load a %s from '%s': %s.".formatted(type.getSimpleName(), path, reason));
  }
}
