package dev.tenon.workflow.plan;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.Flow;
import dev.tenon.os.Words;
import dev.tenon.project.Prompts;
import dev.tenon.workflow.Workbench;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an explorer finds out about libraries and services before the planner starts. */
final class Research {
  record Findings(List<Finding> findings) {}

  record Finding(
      String fact,
      @JsonPropertyDescription("The address of the page that says so") @Nullable String source) {}

  private Research() {}

  /** The findings as a Markdown list; empty if none were asked for, or economy forbids them. */
  static String of(PlanRequest request, Workbench bench) {
    if (!request.research()) {
      return "";
    }
    if (bench.flow().crew().isEconomical()) {
      bench.listener().note("Economy mode: no explorer is used.");
      return "";
    }
    String prompt =
        new Prompts(bench.project())
            .render(
                "research",
                Map.of(
                    "root",
                    bench.project().root().toString(),
                    "request",
                    Prompts.material(request.text() + "\n\n" + request.documents())));
    Flow.Found<Findings> found =
        bench
            .flow()
            .research(
                "research",
                "explorer",
                prompt,
                Findings.class,
                reply ->
                    reply.findings.stream().anyMatch(finding -> finding.fact.isBlank())
                        ? List.of("a finding is empty")
                        : List.of());
    // An address that could not have been opened is as much from memory as the fact.
    return found.value().findings.stream()
        .map(
            finding ->
                "- "
                    + Words.oneLine(finding.fact)
                    + " ("
                    + (found.fromMemory() || finding.source == null || finding.source.isBlank()
                        ? "from memory"
                        : Words.oneLine(finding.source))
                    + ")")
        .collect(joining("\n"));
  }
}
