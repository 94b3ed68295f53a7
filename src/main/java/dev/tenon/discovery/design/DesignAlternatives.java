package dev.tenon.discovery.design;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The alternative ways to build a feature, rated on the same criteria. */
@StoredAs("Alternatives")
record DesignAlternatives(
    @JsonPropertyDescription(
            "Three to six on which they differ, such as effort, speed, running cost, fit with the code, risk")
        List<String> criteria,
    @JsonPropertyDescription("Two or three, the one that you recommend first")
        List<Alternative> alternatives,
    @JsonPropertyDescription("Only if you were asked to correct them: all requirements")
        @Nullable List<DesignRequirementsAndQuestions.DesignRequirement> requirements) {

  @StoredAs("Way")
  record Alternative(
      String name,
      @JsonPropertyDescription("How it works, in a sentence or two") String summary,
      @JsonPropertyDescription("A few words for each criterion, in their order")
          List<String> ratings,
      @JsonPropertyDescription("When this is the one to take, in a sentence") String bestIf) {}

  /** The chosen alternative. {@code inferred} is true if {@code --yes} chose it for the user. */
  record Choice(
      DesignAlternatives offeredAlternatives, Alternative alternative, boolean inferred) {}

  List<String> problems() {
    List<String> problems = DesignReplyChecks.placeholderProblems(this);
    if (alternatives.stream()
            .map(way -> Strings.oneLine(way.summary).toLowerCase(Locale.ROOT))
            .distinct()
            .count()
        < 2) {
      problems.add("give at least two alternatives that differ");
    }
    if (requirements != null && !requirements.isEmpty()) {
      problems.addAll(DesignRequirementsAndQuestions.requirementProblems(requirements, true));
    }
    if (criteria.size() < 2) {
      problems.add("compare them on at least two criteria");
    }
    DesignReplyChecks.checkUnique(names(), problems);
    alternatives.stream()
        .filter(
            way ->
                way.ratings.size() != criteria.size()
                    || way.name.isBlank()
                    || way.summary.isBlank()
                    || way.ratings.stream().anyMatch(String::isBlank))
        .forEach(
            way ->
                problems.add(
                    "\""
                        + way.name
                        + "\" needs a name, a summary and one rating for each criterion"));
    return problems;
  }

  private List<String> names() {
    return alternatives.stream().map(way -> Strings.oneLine(way.name)).toList();
  }

  String markdown() {
    return alternatives.stream()
            .map(
                way ->
                    "- **"
                        + MarkdownBuilder.line(way.name)
                        + "**: "
                        + MarkdownBuilder.line(
                            way.bestIf.isBlank()
                                ? way.summary
                                : way.summary.strip().replaceFirst("[.!]?$", ".")
                                    + " Best if: "
                                    + way.bestIf
                                        .strip()
                                        .replaceFirst("(?i)^(?:best )?(?:if|when):? ", "")))
            .collect(joining("\n"))
        + "\n\n"
        + MarkdownBuilder.table(
            Stream.concat(Stream.of("Criterion"), names().stream().map(MarkdownBuilder::line))
                .toList(),
            IntStream.range(0, criteria.size())
                .mapToObj(
                    at ->
                        Stream.concat(
                                Stream.of(criteria.get(at)),
                                alternatives.stream().map(way -> way.ratings.get(at)))
                            .toList()));
  }

  /**
   * Asks the user to choose an alternative. An answer that names none is passed to {@code author}
   * as a change request, and the author may then offer other alternatives.
   */
  static Choice choose(
      FlowSession session,
      Function<DocumentApprovalPrompt.ChangeRequest, DesignAlternatives> author) {
    DocumentApprovalPrompt.ChangeRequest wish = DocumentApprovalPrompt.ChangeRequest.FIRST;
    while (true) {
      DesignAlternatives offered = author.apply(wish);
      String key = DocumentApprovalPrompt.key("choice", wish.round());
      String prompt = offered.markdown() + "\n\nWhich one do you want to design?";
      String[] names = offered.names().toArray(String[]::new);
      var question =
          session.responders().canThink("planner")
              ? Question.of(prompt + " Or describe another.", names)
              : Question.closed(prompt, names);
      String answer = session.flow().ask(key, question);
      int at = offered.names().indexOf(answer);
      if (at < 0 && CommandApprovalPrompt.isYes(answer)) {
        at = 0;
      }
      if (at >= 0) {
        return new Choice(
            offered,
            offered.alternatives.get(at),
            DesignRequirements.Decision.of(session, key, question, answer).inferred());
      }
      wish = wish.next(answer, offered.markdown());
    }
  }
}
