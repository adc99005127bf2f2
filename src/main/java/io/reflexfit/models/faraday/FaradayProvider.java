package io.reflexfit.models.faraday;

import io.reflexfit.Internal;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelProvider;
import io.reflexfit.settings.Settings;

/** The model {@code faraday}. */
@Internal
public final class FaradayProvider implements ModelProvider {
  /** The paper's whole method, as in {@code conf/faraday-published.conf}. */
  public static Settings published() {
    return Settings.resource(FaradayProvider.class, "published.conf");
  }

  @Override
  public String name() {
    return "faraday";
  }

  @Override
  public Settings defaults() {
    return Settings.resource(FaradayProvider.class, "reference.conf");
  }

  @Override
  public Model create(Settings settings) {
    settings.require(
        !settings.has("input.channel") || !settings.section("faraday.channels").names().isEmpty(),
        "faraday.channels",
        "given a block for each channel, even an empty one, since 'input.channel' is set");
    return new FaradayModel(
        settings.section("faraday"), settings.text("method").equals("published"));
  }
}
