package dev.tenon.document.pdf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Drops running headers, footers and page numbers. */
final class PdfHeaderFooterFilter {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,6}");
  private static final Pattern PAGE_NUMBER =
      Pattern.compile("(?i)[-–— ]*(page )?(\\d{1,4}|[ivx]{1,4})( ?(/|of) ?\\d{1,4})?[-–— ]*");

  private PdfHeaderFooterFilter() {}

  static List<PdfTextRun> removeHeadersAndFooters(List<PdfTextRun> runs) {
    float body = PdfTextRun.bodySize(runs);
    var pages = new TreeMap<Integer, List<PdfTextRun>>();
    runs.forEach(run -> pages.computeIfAbsent(run.page(), page -> new ArrayList<>()).add(run));
    var candidates = new HashSet<PdfTextRun>();
    pages.values().forEach(page -> candidates.addAll(atTheEdges(page)));
    candidates.removeIf(run -> run.size() > 1.1 * body);
    var seenOn = new HashMap<String, Set<Integer>>();
    candidates.forEach(
        run ->
            keys(run)
                .forEach(
                    key -> seenOn.computeIfAbsent(key, each -> new HashSet<>()).add(run.page())));
    int minRepeats = pages.size() > 4 ? 3 : 2;
    return runs.stream()
        .filter(
            run ->
                !candidates.contains(run)
                    || !(PAGE_NUMBER.matcher(run.plain()).matches()
                        || keys(run).stream()
                            .anyMatch(
                                key -> seenOn.getOrDefault(key, Set.of()).size() >= minRepeats)))
        .toList();
  }

  /** Returns the text near the top or bottom of a page that a gap separates from the main text. */
  private static List<PdfTextRun> atTheEdges(List<PdfTextRun> page) {
    List<PdfTextRun> sorted =
        page.stream().sorted(Comparator.comparingDouble(PdfTextRun::y)).toList();
    float height = sorted.get(0).pageSize().height();
    int headerEnd = 0;
    int footerStart = sorted.size();
    for (int at = 0; at <= sorted.size(); at++) {
      if (at == 0
          || at == sorted.size()
          || sorted.get(at).y() - sorted.get(at - 1).y()
              > 1.7 * Math.min(sorted.get(at).size(), sorted.get(at - 1).size())) {
        if (at > 0 && sorted.get(at - 1).y() < 0.1 * height) {
          headerEnd = at;
        }
        // A page number that is alone on the last line can be further from the bottom edge.
        if (at < footerStart
            && sorted.get(at).y() > (at == sorted.size() - 1 ? 0.8 : 0.89) * height) {
          footerStart = at;
        }
      }
    }
    return Stream.concat(
            sorted.subList(0, headerEnd).stream(),
            sorted.subList(footerStart, sorted.size()).stream())
        .toList();
  }

  /**
   * Returns keys for recognising text that repeats on other pages. Two runs share a key if they
   * have the same vertical position and the same text, apart from a number that rises with the
   * page.
   */
  private static List<String> keys(PdfTextRun run) {
    String text = run.plain();
    String place = Math.round(run.y() / 4) + " ";
    var keys = new ArrayList<>(List.of(place + text));
    NUMBER
        .matcher(text)
        .results()
        .forEach(
            number ->
                keys.add(
                    place
                        + text.substring(0, number.start())
                        + "#"
                        + (Integer.parseInt(number.group()) - run.page())
                        + text.substring(number.end())));
    return keys;
  }
}
