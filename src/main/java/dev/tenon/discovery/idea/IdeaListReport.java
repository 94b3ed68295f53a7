package dev.tenon.discovery.idea;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The result of {@code idea list}.
 *
 * @param damaged the error message for each idea that cannot be read, by the idea's name
 * @param importable the ideas of another tool that have not been imported
 */
public record IdeaListReport(
    List<StoredIdea> ideas, Map<String, String> damaged, List<ForeignIdeaImporter> importable)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("elsewhere", importable.stream().map(ForeignIdeaImporter::name).toList())
        .put(
            "damaged",
            damaged.entrySet().stream()
                .map(
                    entry ->
                        new Json().put("idea", entry.getKey()).put("message", entry.getValue()))
                .toList())
        .put(
            "ideas",
            ideas.stream()
                .map(
                    idea ->
                        SingleIdeaStatusReport.summaryJson(idea)
                            .put("sittings", idea.history().size()))
                .toList());
  }

  public boolean isEmpty() {
    return ideas.isEmpty() && damaged.isEmpty() && importable.isEmpty();
  }

  public Optional<String> next() {
    if (isEmpty()) {
      return Optional.of("tenon idea new \"what you have in mind\"");
    }
    return ideas.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "tenon idea show "
                + (ideas.size() == 1 ? SafeNames.shellQuote(ideas.get(0).name()) : "NAME"));
  }

  public static int checklistSize(StoredIdea idea) {
    return new IdeaReadiness(idea).checklist().size();
  }
}
