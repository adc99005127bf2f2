package io.reflexfit.report;

import static io.reflexfit.report.Fits.RADAR;
import static io.reflexfit.report.Fits.SETTINGS;
import static io.reflexfit.report.Fits.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class PlotTest {
  @BeforeAll
  static void needsAFont() {
    Tools.require(Plot.canDraw(), "a font, and a JDK that can draw");
  }

  /** How many pixels have a colour from this part of the maps' palette. */
  static long pixelsIn(BufferedImage image, int from, int to) {
    return pixels(
        image, Arrays.stream(ColourMap.palette(), from, to).boxed().collect(Collectors.toSet()));
  }

  private static long pixels(BufferedImage image, Set<Integer> colours) {
    int width = image.getWidth();
    return Arrays.stream(image.getRGB(0, 0, width, image.getHeight(), null, 0, width))
        .filter(argb -> colours.contains(argb & 0xffffff))
        .count();
  }

  private static BufferedImage read(byte[] png) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  @Test
  void periodIsGreyOverTheThirdOfHeightsThatThePriorDecides() throws IOException {
    BufferedImage image = read(Plot.period(Fits.SHOWN, Fits.radar(0, 2500)::forEach, 1000));
    double coloured = (double) pixelsIn(image, 0, ColourMap.SHADES);
    double grey = (double) pixelsIn(image, ColourMap.SHADES, ColourMap.BLANK);
    assertThat(grey / (grey + coloured)).isBetween(0.30, 0.36);
    assertThat(pixels(image, Set.of(Panel.RED.getRGB() & 0xffffff))).isGreaterThan(500);
  }

  @Test
  void periodOfOneInvalidFitCanBeDrawn() throws IOException {
    byte[] png =
        Plot.period(Fits.SHOWN, sink -> sink.accept(Fits.invalid("a", START, "Cut.")), 500);
    assertThat(read(png).getWidth()).isEqualTo(500);
  }

  @Test
  void observationShowsItsFitAndItsMaskedPoint() throws IOException {
    BufferedImage image = read(Plot.observation(Fits.radar(0, 1).get(0), RADAR, SETTINGS, 2000));
    assertThat(pixels(image, Set.of(Panel.BLUE.getRGB() & 0xffffff))).isGreaterThan(3000);
    assertThat(pixels(image, Set.of(Panel.RED.getRGB() & 0xffffff))).isBetween(20L, 200L);
  }

  @Test
  void nothingToDrawIsExplained() {
    assertThatThrownBy(
            () -> Plot.observation(Fits.invalid("a", START, "Cut."), RADAR, SETTINGS, 500))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'a'", "invalid: Cut.");
    assertThatThrownBy(() -> Plot.period(Fits.SHOWN, sink -> {}, 500)).hasMessageContaining("--id");
  }
}
