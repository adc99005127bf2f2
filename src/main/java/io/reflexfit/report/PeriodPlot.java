package io.reflexfit.report;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** Draws a {@link Overview} as panels, one below another, over a common axis of time. */
final class PeriodPlot {
  private static final int MAP_HEIGHT = 190;
  private static final int SERIES_HEIGHT = 115;
  private static final int AXIS_HEIGHT = 56;
  private static final int BAR_WIDTH = 90;
  private static final int MOST_TICKS = 9;

  private final Overview period;
  private final Label axisLabel;
  private final TimeGrid grid;
  private final int[] palette = ColourMap.palette();

  PeriodPlot(Overview period, Label axisLabel) {
    this.period = period;
    this.axisLabel = axisLabel;
    grid = period.grid();
  }

  byte[] toPng(int pixels) {
    int height = MAP_HEIGHT * period.maps().size() + SERIES_HEIGHT * period.series().size();
    String title =
        minute(grid.millis()[0]) + " to " + minute(grid.millis()[grid.size() - 1]) + " UTC";
    Sheet sheet = new Sheet(pixels, height + AXIS_HEIGHT, title, period.note());
    int top = sheet.top;
    int left = period.maps().size() + period.series().size();
    for (ColourMap map : period.maps()) {
      withTicks(mapPanel(map), --left == 0).paint(sheet.graphics, 0, top);
      top += MAP_HEIGHT;
    }
    for (Overview.Series series : period.series()) {
      withTicks(seriesPanel(series), --left == 0).paint(sheet.graphics, 0, top);
      top += SERIES_HEIGHT;
    }
    return sheet.toPng();
  }

  private Panel panel(int height, Label label, double low, double high) {
    Panel panel = new Panel(Sheet.WIDTH - BAR_WIDTH, height, "", label.toString());
    panel.frame(-0.5, grid.size() - 0.5, low, high);
    panel.style().setXAxisTicksVisible(false).setXAxisTitleVisible(false);
    panel.style().setPlotGridVerticalLinesVisible(false);
    return panel;
  }

  private Panel seriesPanel(Overview.Series series) {
    Panel panel = panel(SERIES_HEIGHT, series.label(), series.low(), series.high());
    double[] columns = IntStream.range(0, grid.size()).asDoubleStream().toArray();
    double[] values = series.values();
    panel.band(columns, values, series.errors());
    panel.line(columns, values, Panel.BLUE);
    panel.dots(columns, Panel.only(values, series::standsAlone), Panel.BLUE);
    double[] flagged = IntStream.of(series.flaggedColumns()).asDoubleStream().toArray();
    panel.dots(flagged, series.flaggedValues(), Panel.RED);
    return panel;
  }

  private Panel mapPanel(ColourMap map) {
    double[] axis = period.axis();
    double[] sorted = Spread.sortedFinite(axis);
    Panel panel = panel(MAP_HEIGHT, axisLabel, sorted[0], sorted[sorted.length - 1]);
    panel.over(
        g -> {
          Rectangle2D area = panel.area();
          BufferedImage cells =
              new BufferedImage(grid.size(), 2 * MAP_HEIGHT, BufferedImage.TYPE_INT_RGB);
          for (int y = 0; y < cells.getHeight(); y++) {
            double share = 1 - (y + 0.5) / cells.getHeight();
            int row = nearest(axis, sorted[0] + share * (sorted[sorted.length - 1] - sorted[0]));
            for (int x = 0; x < cells.getWidth(); x++) {
              cells.setRGB(x, y, palette[Byte.toUnsignedInt(map.cells()[x * axis.length + row])]);
            }
          }
          stretch(g, cells, area);
          colourBar(
              g,
              map,
              new Rectangle2D.Double(area.getMaxX() + 12, area.getY(), 13, area.getHeight()));
        });
    return panel;
  }

  private void colourBar(Graphics2D g, ColourMap map, Rectangle2D bar) {
    BufferedImage shades = new BufferedImage(1, ColourMap.SHADES, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < ColourMap.SHADES; i++) {
      shades.setRGB(0, ColourMap.SHADES - 1 - i, palette[i]);
    }
    stretch(g, shades, bar);
    g.setColor(Panel.INK);
    for (double tick : map.ticks()) {
      double y = bar.getMaxY() - bar.getHeight() * (tick - map.low()) / (map.high() - map.low());
      g.drawString(Figures.rounded(tick, 5), (float) bar.getMaxX() + 5, (float) y + 4);
    }
    g.setFont(Panel.FONT);
    g.rotate(-Math.PI / 2);
    Sheet.centred(g, map.title(), -bar.getCenterY(), bar.getMaxX() + 58);
  }

  private static void stretch(Graphics2D g, BufferedImage image, Rectangle2D area) {
    AffineTransform place = AffineTransform.getTranslateInstance(area.getX(), area.getY());
    place.scale(area.getWidth() / image.getWidth(), area.getHeight() / image.getHeight());
    g.drawImage(image, place, null);
  }

  /** XChart spaces ticks evenly, which columns with gaps cut out of them are not. */
  private Panel withTicks(Panel panel, boolean labelled) {
    panel.over(
        g -> {
          double y = panel.area().getMaxY();
          String day = "";
          g.setColor(Panel.INK);
          for (Map.Entry<Integer, Long> tick : grid.ticks(MOST_TICKS).entrySet()) {
            double x = panel.pixelX(tick.getKey());
            g.draw(new Line2D.Double(x, y, x, y + 4));
            String[] time = minute(tick.getValue()).split(" ", 2);
            if (labelled) {
              Sheet.centred(g, time[1], x, y + 18);
              Sheet.centred(g, time[0].equals(day) ? "" : time[0], x, y + 33);
            }
            day = time[0];
          }
          g.setFont(Panel.FONT);
          Sheet.centred(g, labelled ? "Time (UTC)" : "", panel.area().getCenterX(), y + 52);
        });
    return panel;
  }

  private static String minute(long millis) {
    Instant time = Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.MINUTES);
    return time.toString().replace('T', ' ').replace(":00Z", "");
  }

  private static int nearest(double[] points, double at) {
    double[] distances = Arrays.stream(points).map(point -> Math.abs(point - at)).toArray();
    return IntStream.range(0, points.length)
        .reduce(0, (best, i) -> distances[i] < distances[best] ? i : best);
  }
}
