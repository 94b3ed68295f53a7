package dev.tenon.discovery.spec;

import dev.tenon.discovery.interview.EarlierBuildAnswers;
import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Flow;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.flow.Question;
import dev.tenon.flow.WaitingForReplyException;
import dev.tenon.model.Requirement;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.decisions.DecisionEntry;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownEscaper;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the spec by interviewing the user, when no model is available. The contract's in-scope
 * items and the recorded constraints become the requirements of a single phase.
 */
record InterviewSpecAuthor(
    Flow flow, MarkdownDocument contract, List<DecisionEntry> constraints, boolean mayLeaveOpen)
    implements SpecAuthor {
  @Override
  public PhaseBreakdown breakdown(
      List<FeatureRequirements.Stated> earlier,
      int last,
      DocumentApprovalPrompt.ChangeRequest wish,
      Function<PhaseBreakdown, List<String>> lint) {
    List<String> items = inScopeItems(contract);
    for (int round = 1; items.isEmpty(); round++) {
      items =
          itemsOrEmpty(
              flow.ask(
                  DocumentApprovalPrompt.key("requirements", round),
                  Question.of(
                      (round == 1 ? "" : "A spec needs a requirement. ")
                          + RequestClarityDimension.SCOPE.question)));
    }
    var needs = new ArrayList<PhaseBreakdown.SpecRequirement>();
    var questions = new LinkedHashMap<String, Question>();
    int number = last;
    Stream<String> limits =
        constraints.stream()
            .map(entry -> Requirement.withConstraints(entry.statement(), List.of(entry.id())));
    for (String item : Stream.concat(items.stream(), limits).distinct().toList()) {
      Optional<FeatureRequirements.Stated> old =
          earlier.stream()
              .filter(stated -> stated.text().equalsIgnoreCase(MarkdownBuilder.line(item)))
              .findFirst();
      number += old.isEmpty() ? 1 : 0;
      var need =
          new PhaseBreakdown.SpecRequirement(
              old.map(FeatureRequirements.Stated::id).orElse("R" + number),
              item,
              old.map(
                      stated ->
                          FixedQuestionSpecInterviewer.splitItems(stated.detail()).stream()
                              .map(MarkdownEscaper::unescape)
                              .toList())
                  .orElse(List.of()));
      needs.add(need);
      if (need.acceptance().isEmpty()) {
        questions.put("accept-" + need.id(), acceptanceQuestion(need));
      }
    }
    Map<String, String> answers = flow.ask(questions);
    needs.replaceAll(
        need ->
            need.acceptance().isEmpty()
                ? new PhaseBreakdown.SpecRequirement(
                    need.id(), need.text(), itemsOrEmpty(answers.get("accept-" + need.id())))
                : need);
    return new PhaseBreakdown(
        needs,
        List.of(
            new PhaseBreakdown.Phase(
                MarkdownEscaper.unescape(contract.title()),
                "",
                List.of(),
                needs.stream().map(PhaseBreakdown.SpecRequirement::id).toList(),
                null)),
        null,
        null,
        needsDesign());
  }

  /** Returns whether the user leaves the approach to the design, or null if they have not said. */
  private @Nullable Boolean needsDesign() {
    if (!mayLeaveOpen) {
      return false;
    }
    try {
      String answer = flow.ask("approach", approachQuestion());
      return NonAnswerDetector.isUnknown(answer)
          ? null
          : Strings.normalizeWords(answer).matches("(?:tenon )?design");
    } catch (WaitingForReplyException waiting) {
      // The question is handed out again, together with those about files and failures.
      return null;
    }
  }

  private Question approachQuestion() {
    return Question.of(
        "How will it be built?"
            + (mayLeaveOpen
                ? " Answer `design` to weigh alternatives first, with `tenon design`."
                : ""));
  }

  @Override
  public PhasePrd prd(
      PhaseBreakdown breakdown, int number, DocumentApprovalPrompt.ChangeRequest wish) {
    return new PhasePrd(
        contract.section("Problem"),
        FixedQuestionSpecInterviewer.splitItems(
            NonAnswerDetector.orUnsettled(
                flow.ask(
                    "stories",
                    Question.of(
                        "What are the user stories: who wants what, and why? Put `;` between stories.")))),
        List.of());
  }

  @Override
  public PhaseDesign designPhases(
      PhaseBreakdown breakdown,
      List<Integer> group,
      DocumentApprovalPrompt.ChangeRequest wish,
      Function<PhaseDesign, List<String>> lint) {
    var questions = new LinkedHashMap<String, Question>();
    var designed =
        EarlierBuildAnswers.inDesign(contract.project(), FileOperations.parent(contract.path()));
    if (designed.approach().isEmpty()) {
      questions.put("approach", approachQuestion());
    }
    if (designed.files().isEmpty()) {
      questions.put(
          "files", Question.of("Which files will be made or changed? Put `;` between them."));
    }
    if (designed.failures().isEmpty()) {
      questions.put(
          "failures",
          Question.of(
              "How could it fail, and what should happen then? Answer as in `the file is empty: say so; ...`."));
    }
    questions.put("loop", Question.of("Which one command shows fastest whether it works?"));
    Map<String, String> answers = flow.ask(questions);
    List<String> files =
        answers.containsKey("files") ? itemsOrEmpty(answers.get("files")) : designed.files();
    List<PhaseDesign.FailureMode> failures =
        (answers.containsKey("failures")
                ? itemsOrEmpty(answers.get("failures"))
                : designed.failures())
            .stream()
                .map(fault -> (fault + ":").split(":", 2))
                .map(
                    parts -> new PhaseDesign.FailureMode(parts[0], parts[1].replaceFirst(":$", "")))
                .toList();
    Function<String, PhaseDesign> with =
        command ->
            new PhaseDesign(
                NonAnswerDetector.orUnsettled(
                    answers.getOrDefault("approach", designed.approach())),
                command,
                List.of(
                    new PhaseDesign.Component(
                        breakdown.phase(1).title(),
                        "",
                        false,
                        files,
                        breakdown.phase(1).covers(),
                        null,
                        PhaseDesign.FeedbackLoop.of(command),
                        failures)),
                null);
    String command = answers.getOrDefault("loop", "");
    for (int round = 2;
        NonAnswerDetector.isUnknown(command)
            || with.apply(command).rating() == PhaseDesign.Rating.WEAK;
        round++) {
      command =
          flow.ask(
              DocumentApprovalPrompt.key("loop", round),
              Question.of(
                  "A spec needs a command that can fail, such as a test that is yet to be written. Which will it be?"));
    }
    return with.apply(command);
  }

  @Override
  public PhaseDesign.Variant reviseVariant(
      PhaseBreakdown breakdown,
      PhaseDesign template,
      int number,
      DocumentApprovalPrompt.ChangeRequest wish) {
    return template.variant(number).orElseThrow();
  }

  static List<String> inScopeItems(MarkdownDocument contract) {
    String scope = contract.section("In scope");
    return NonAnswerDetector.isUnsettled(scope)
        ? List.of()
        : FixedQuestionSpecInterviewer.splitItems(scope).stream()
            .map(MarkdownEscaper::unescape)
            .distinct()
            .toList();
  }

  static Question acceptanceQuestion(PhaseBreakdown.SpecRequirement need) {
    return Question.of(
        need.id()
            + " "
            + need.text()
            + "\nWhat would a test do, and what result would it expect? Put `;` between criteria.");
  }

  static List<String> itemsOrEmpty(@Nullable String answer) {
    return answer == null || NonAnswerDetector.isUnknown(answer)
        ? List.of()
        : FixedQuestionSpecInterviewer.splitItems(answer);
  }
}
