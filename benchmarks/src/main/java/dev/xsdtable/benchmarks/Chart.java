package dev.xsdtable.benchmarks;

import dev.xsdtable.benchmarks.contender.Contender;
import dev.xsdtable.benchmarks.data.Workload;
import java.util.Locale;
import java.util.Map;

/** Draws the warm contest as SVG: a panel of bars for each workload, all on one scale. */
final class Chart {
  private static final int WIDTH = 860;
  private static final int LABELS = 290;
  private static final int BARS = 510;
  private static final int ROW = 20;

  private final StringBuilder svg = new StringBuilder();
  private final double pixelsPerUnit;
  private int y = 28;

  private Chart(double greatest) {
    pixelsPerUnit = BARS / greatest;
  }

  static String of(Map<Workload, Map<Contender, Samples>> speeds) {
    Chart chart =
        new Chart(
            speeds.values().stream()
                .flatMap(found -> found.values().stream())
                .mapToDouble(Samples::max)
                .max()
                .orElse(1));
    chart.add("<text x='16' y='%d'>MB of XML a second: median, least and greatest</text>", chart.y);
    speeds.forEach(chart::panel);
    return """
        <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %s %s' font-family='sans-serif' \
        font-size='13' fill='#1f2328'>
        <title>Speed of xsdtable and its peers</title>
        <rect width='100%%' height='100%%' fill='#ffffff'/>
        %s</svg>
        """
        .formatted(WIDTH, chart.y + ROW, chart.svg);
  }

  private void panel(Workload workload, Map<Contender, Samples> found) {
    y += ROW + 12;
    add("<text x='16' y='%d' font-weight='bold'>%s</text>", y, workload.label());
    found.forEach(this::bar);
  }

  private void bar(Contender contender, Samples speed) {
    y += ROW;
    add("<text x='%d' y='%d' text-anchor='end'>%s</text>", LABELS - 8, y, contender.label());
    add(
        "<rect x='%d' y='%d' width='%.1f' height='14' fill='%s'/>",
        LABELS, y - 12, speed.median() * pixelsPerUnit, contender.isOurs() ? "#2f7ed8" : "#afb8c1");
    add("<path d='M%.1f %dH%.1f' stroke='#1f2328'/>", x(speed.min()), y - 5, x(speed.max()));
    add("<text x='%.1f' y='%d'>%s</text>", x(speed.max()) + 6, y, Samples.format(speed.median()));
  }

  private double x(double speed) {
    return LABELS + speed * pixelsPerUnit;
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private void add(String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
