package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import dev.tenon.model.PathSet;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Renders the order of a spec's phases, and the files that several phases share. */
record PhaseOrderRenderer(PhaseBreakdown breakdown, Map<Integer, List<String>> files) {
  /**
   * Returns the step, counted from 1, in which a phase can run. Phases of the same step do not
   * depend on each other.
   */
  private int step(int number) {
    return 1
        + breakdown.phase(number).needs().stream().distinct().mapToInt(this::step).max().orElse(0);
  }

  String markdown() {
    if (breakdown.phases().size() == 1) {
      return "There is only one phase, so no files are shared.";
    }
    String order =
        "| Step | Phase | After | Covers |\n|---|---|---|---|\n"
            + breakdown.phaseNumbers().stream()
                .sorted(Comparator.comparingInt(this::step))
                .map(
                    number -> {
                      PhaseBreakdown.Phase phase = breakdown.phase(number);
                      return "| "
                          + step(number)
                          + " | ["
                          + number
                          + ". "
                          + MarkdownBuilder.line(phase.title()).replaceAll("[|\\]]", "\\\\$0")
                          + "]("
                          + SpecGenerator.phaseFileName(number)
                          + ") | "
                          + numbers(phase.needs())
                          + " | "
                          + String.join(", ", phase.covers())
                          + " |";
                    })
                .collect(joining("\n"));
    var sharing = new LinkedHashMap<String, List<Integer>>();
    files.values().stream()
        .flatMap(List::stream)
        .forEach(
            path ->
                sharing.put(
                    path,
                    files.keySet().stream()
                        .filter(
                            number ->
                                new PathSet(files.getOrDefault(number, List.of()))
                                    .overlaps(new PathSet(List.of(path))))
                        .sorted()
                        .toList()));
    sharing.values().removeIf(phases -> phases.size() < 2);
    return order
        + "\n\nThe phases of one step can run in parallel"
        + (sharing.isEmpty()
            ? ", and no two share a file."
            : ", except for their tasks on these shared files:\n\n"
                + MarkdownBuilder.list(
                    sharing.entrySet().stream()
                        .map(
                            shared ->
                                Strings.codeSpan(shared.getKey())
                                    + ": phases "
                                    + numbers(shared.getValue()))
                        .toList()));
  }

  private static String numbers(List<Integer> numbers) {
    return numbers.stream().map(String::valueOf).collect(joining(", "));
  }
}
