package io.reflexfit.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.reflexfit.joint.Finding;
import io.reflexfit.joint.Logbook;
import io.reflexfit.joint.Reading;
import io.reflexfit.report.Epoch;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Recipe;
import io.reflexfit.search.Schema;
import io.reflexfit.storage.Mapper;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** The content of {@code summary.json}. */
final class SummaryFile {
  private static final int FORMAT = 1;

  private SummaryFile() {}

  static byte[] render(Manifest run, Map<String, Double> seconds) {
    Recipe recipe = run.recipe();
    ObjectNode root = Mapper.JSON.createObjectNode();
    root.put("format_version", FORMAT);
    root.put("reflexfit", FitJob.version());
    root.put("model", recipe.settings(0).text("model"));
    root.put("observations", run.observations());
    ObjectNode statuses = root.putObject("statuses");
    RunSummary.statusesOf(run).forEach((status, count) -> statuses.put(status.label(), count));
    RunSummary.flagsOf(run).forEach(root.putObject("flags")::put);
    root.put("table_format", recipe.format().label());
    run.layout().tables().forEach(root.putArray("tables")::add);
    root.put("sources", run.sources.size());
    ArrayNode unreadable = root.putArray("unreadable");
    run.unreadable.forEach(
        (file, why) -> unreadable.addObject().put("file", file).put("reason", why));
    run.doubts().forEach(root.putArray("doubts")::add);
    run.instruments.labels().forEach(root.putArray("calibration_by")::add);
    ArrayNode instruments = root.putArray("instruments");
    run.logbook.measured(recipe.current()).forEach(entry -> describe(entry, instruments));
    run.allWarnings().forEach(root.putArray("warnings")::add);
    seconds.forEach(root.putObject("seconds")::put);
    ArrayNode epochs = root.putArray("epochs");
    run.epochs.forEach(log -> describe(log, epochs.addObject()));
    root.put(Schema.SETTINGS_ID, recipe.versions().get(0).id());
    ObjectNode settings = root.putObject("settings");
    try {
      for (int i = 0; i < recipe.versions().size(); i++) {
        settings.set(
            recipe.versions().get(i).id(), Mapper.JSON.readTree(recipe.settings(i).toString()));
      }
      return (Mapper.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n")
          .getBytes(UTF_8);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An element for each channel, and one for what they have in common. */
  private static void describe(Logbook.Entry entry, ArrayNode all) {
    Map<String, ObjectNode> byChannel = new HashMap<>();
    for (Finding.Line line : entry.finding().lines()) {
      byChannel
          .computeIfAbsent(line.channel(), channel -> heading(entry, channel, all.addObject()))
          .putObject(line.name())
          .put("value", line.value())
          .put("error", line.error())
          .put("measured", line.measured())
          .put("stated", line.stated());
    }
  }

  /** Returns the place for its constants. */
  private static ObjectNode heading(Logbook.Entry entry, String channel, ObjectNode node) {
    boolean timed = entry.toMillis() != Reading.NO_TIME;
    return node.put("instrument", entry.page().instrument())
        .put("regime", entry.page().regime())
        .put("channel", channel)
        .put("from", timed ? Instant.ofEpochMilli(entry.fromMillis()).toString() : null)
        .put("to", timed ? Instant.ofEpochMilli(entry.toMillis()).toString() : null)
        .put("sample", entry.finding().witnesses())
        .putObject("constants");
  }

  private static void describe(EpochLog log, ObjectNode node) {
    Epoch epoch = log.epoch();
    node.put("epoch", epoch.number());
    node.put("observations", epoch.observations());
    node.put("evaluations", epoch.evaluations());
    node.put("starts", epoch.starts());
    epoch.origins().forEach(node.putObject("start_origins")::put);
    node.putObject("images")
        .put("base", epoch.base())
        .put("acquired", epoch.acquired())
        .put("past", epoch.past());
    Epoch.Evolved evolved = epoch.evolved();
    if (evolved != null) {
      node.putObject("evolution")
          .put("bred", evolved.bred())
          .put("kept", evolved.kept())
          .put("retired", evolved.retired())
          .put("covered", evolved.covered());
    }
    log.seconds().forEach(node.putObject("seconds")::put);
  }
}
