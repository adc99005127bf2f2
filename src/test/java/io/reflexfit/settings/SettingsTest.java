package io.reflexfit.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsTest {
  private static final Settings REFERENCE =
      Settings.parse("radar { pulse-us = null, gamma = 1 }, free {}");

  @Test
  void unknownKeySuggestsTheNearest() {
    assertThatThrownBy(() -> Settings.parse("radar.pulse-uss = 1").requireKnownTo(REFERENCE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessage("Unknown setting 'radar.pulse-uss'. Did you mean 'radar.pulse-us'?");
    assertThatThrownBy(() -> Settings.parse("gamma = 1, free.any = 2").requireKnownTo(REFERENCE))
        .hasMessageContaining("'radar.gamma'");
  }

  @Test
  void swappedLettersAreOneEdit() {
    assertThat(Suggestions.nearest("epx", List.of("erf", "exp"))).contains("exp");
  }

  @Test
  void badValueNamesItsFullKey() {
    Settings radar =
        Settings.parse("radar { a = -5, b = fast, c = 1.5, d = NaN }").section("radar");
    assertThatThrownBy(() -> radar.positive("a"))
        .hasMessage("Setting 'radar.a' must be above 0, not -5.");
    assertThatThrownBy(() -> radar.number("b")).hasMessageContaining("'radar.b' must be a number");
    assertThatThrownBy(() -> radar.integer("c", 0, 9)).hasMessageContaining("a whole number");
    assertThatThrownBy(() -> radar.number("d")).hasMessageContaining("finite");
    assertThatThrownBy(() -> radar.text("e")).hasMessageContaining("'radar.e' is required");
  }

  @Test
  void assignmentKeepsAFormulaAsText() {
    Settings settings =
        Settings.empty().assign("f=a*x^2 # ${HOME}").assign("n=1e-3").assign("l=[1, 2]");
    assertThat(settings.text("f")).isEqualTo("a*x^2 # ${HOME}");
    assertThat(settings.number("n")).isEqualTo(0.001);
    assertThat(settings.numbers("l")).containsExactly(1, 2);
  }

  @Test
  void arraysAreSetAsLists() {
    Settings settings =
        Settings.empty()
            .with("a", new double[] {1.5, 2})
            .with("b", Map.of("c", new int[] {3}, "d", new String[] {"e"}));
    assertThat(settings.numbers("a")).containsExactly(1.5, 2);
    assertThat(settings.numbers("b.c")).containsExactly(3);
    assertThat(settings.texts("b.d")).containsExactly("e");
  }

  @Test
  void valueOfAnotherKindIsRefusedByItsClass() {
    assertThatThrownBy(() -> Settings.empty().with("a", List.of(new Object())))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'a'", "java.lang.Object");
  }

  @Test
  void malformedKeyIsInvalidInput() {
    assertThatThrownBy(() -> REFERENCE.without("a..b")).isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> REFERENCE.with("a..b", 1)).isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> REFERENCE.require(false, "a..b", "set"))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void textCannotIncludeAFile() {
    assertThatThrownBy(() -> Settings.parse("include \"common.conf\""))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("common.conf", "--config");
  }

  @Test
  void syntaxErrorNamesItsFileAndLine() {
    assertThatThrownBy(() -> Settings.parse("a = 1\nb = {", "my.conf"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("my.conf: 2");
  }

  @Test
  void filesTravelWithTheSettingsAndChangeTheirFingerprint() {
    Settings named = Settings.parse("periods = [{ pulse-file = \"no/such.csv\" }]");
    Settings shipped = Settings.fromBytes(named.withFiles(path -> new byte[] {1, 2}).toBytes());
    assertThat(shipped.sections("periods").get(0).file("pulse-file")).containsExactly(1, 2);
    assertThat(shipped.flattened())
        .isNotEqualTo(named.withFiles(path -> new byte[] {1, 3}).flattened());
  }
}
