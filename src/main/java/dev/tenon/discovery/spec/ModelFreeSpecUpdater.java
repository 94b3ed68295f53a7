package dev.tenon.discovery.spec;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.FeatureRequirements;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.Question;
import dev.tenon.format.nativeplan.PlanSections;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.StopException;
import dev.tenon.text.LineDiff;
import dev.tenon.text.TextLines;
import dev.tenon.text.TextSplice;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownListAppender;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Updates a spec after its contract has changed, when no model is available. A new interview would
 * lose detail, so the spec's text is kept, and only requirements are added or removed.
 */
record ModelFreeSpecUpdater(
    WorkflowContext context, MarkdownDocument contract, ExistingSpec earlier) {
  private static final String KEEP = "keep the spec";
  private static final String ANEW = "write it anew, by interview";
  private static final String STOP = "stop";
  private static final Pattern COVERS = Pattern.compile("(?m)^- Covers: .*");

  /**
   * Returns the updated spec, which is not saved yet. The result is empty if there is no spec, or
   * if the user wants to write a new one.
   */
  Optional<MarkdownDocument> update() {
    if (earlier.spec().isEmpty()) {
      return Optional.empty();
    }
    Optional<MarkdownDocument> before = earlier.contractVersion(contract);
    List<String> scopeNow = InterviewSpecAuthor.inScopeItems(contract);
    List<String> unstated =
        scopeNow.stream().filter(item -> findRequirement(item).isEmpty()).toList();
    List<String> scopeBefore =
        before.map(InterviewSpecAuthor::inScopeItems).orElseGet(() -> askWhichAreCovered(unstated));
    List<String> added = unstated.stream().filter(item -> !scopeBefore.contains(item)).toList();
    List<String> removed = scopeBefore.stream().filter(item -> !scopeNow.contains(item)).toList();
    if (!askWhetherToKeepSpec(before, added, removed)) {
      return Optional.empty();
    }
    MarkdownDocument old = earlier.spec().get();
    List<PhaseBreakdown.SpecRequirement> needs = askNewRequirements(added);
    String text =
        applyChanges(
            old, needs, removed.stream().flatMap(item -> findRequirement(item).stream()).toList());
    if (!text.equals(old.text())) {
      text =
          DocumentApprovalPrompt.forDocument(context, "spec", "spec", old.path())
              .withNote(
                  shown ->
                      earlier
                          .droppedContent(
                              ExistingSpec.requirementIds(shown), earlier.relatedDocuments())
                          .describe())
              .approveWithoutAuthor(text);
    }
    return Optional.of(
        new MarkdownDocument(context.project(), old.path(), text)
            .with("last", "R" + (earlier.highestRequirementNumber() + needs.size())));
  }

  private Optional<FeatureRequirements.Stated> findRequirement(String item) {
    return earlier.requirements().stream()
        .filter(stated -> stated.text().equalsIgnoreCase(MarkdownBuilder.line(item)))
        .findFirst();
  }

  /**
   * Asks the user which items the spec already covers in other words. This is needed when the
   * earlier version of the contract cannot be found.
   */
  private List<String> askWhichAreCovered(List<String> items) {
    var questions = new LinkedHashMap<String, Question>();
    items.forEach(
        item ->
            questions.put(
                "covered-" + (questions.size() + 1),
                Question.closed(
                    "In scope: " + item + "\nDoes the spec cover that already?", "yes", "no")));
    Map<String, String> answers = context.flow().ask(questions);
    if (context.responders().isUnattended() && !items.isEmpty()) {
      context
          .listener()
          .note(
              "The earlier contract cannot be found, so --yes assumes that the spec covers: "
                  + String.join("; ", items));
    }
    return items.stream()
        .filter(item -> "yes".equals(answers.get("covered-" + (items.indexOf(item) + 1))))
        .toList();
  }

  private boolean askWhetherToKeepSpec(
      Optional<MarkdownDocument> before, List<String> added, List<String> removed) {
    String changes =
        before
                .map(old -> LineDiff.of(contract.name(), old.body(), contract.body()) + "\n")
                .orElse("")
            + Stream.concat(
                    added.stream().map(item -> "Becomes a requirement: " + item + "\n"),
                    removed.stream()
                        .map(
                            item ->
                                "No longer in scope: "
                                    + item
                                    + findRequirement(item)
                                        .map(stated -> " (" + stated.id() + " will be removed)\n")
                                        .orElse(" (remove it from the spec by hand)\n")))
                .collect(joining());
    if (context.responders().isUnattended()) {
      changes.lines().forEach(context.listener()::note);
    }
    String prompt =
        changes
            + "The contract has changed since the spec was written. A model (--agent or --host) could rewrite the spec. What should Tenon do without a model?";
    String answer =
        context
            .flow()
            .ask(
                "keep",
                earlier.isPhased()
                    ? Question.closed(prompt, KEEP, STOP)
                    : Question.closed(prompt, KEEP, ANEW, STOP));
    if (answer.equals(STOP)) {
      context.history().forget("keep");
      throw new StopException(
          ErrorCode.NOT_APPROVED,
          "The spec was not changed.",
          "run the same command again, perhaps with --agent or --host");
    }
    return answer.equals(KEEP);
  }

  private List<PhaseBreakdown.SpecRequirement> askNewRequirements(List<String> items) {
    var needs = new ArrayList<PhaseBreakdown.SpecRequirement>();
    var questions = new LinkedHashMap<String, Question>();
    for (String item : items) {
      var need =
          new PhaseBreakdown.SpecRequirement(
              "R" + (earlier.highestRequirementNumber() + needs.size() + 1), item, List.of());
      needs.add(need);
      questions.put("accept-" + need.id(), InterviewSpecAuthor.acceptanceQuestion(need));
    }
    Map<String, String> answers = context.flow().ask(questions);
    needs.replaceAll(
        need ->
            new PhaseBreakdown.SpecRequirement(
                need.id(),
                need.text(),
                InterviewSpecAuthor.itemsOrEmpty(answers.get("accept-" + need.id()))));
    return needs;
  }

  private static String applyChanges(
      MarkdownDocument spec,
      List<PhaseBreakdown.SpecRequirement> added,
      List<FeatureRequirements.Stated> gone) {
    var lines = new TextLines(spec.text(), spec.name());
    var cuts = new ArrayList<TextSplice>();
    for (FeatureRequirements.Stated stated : gone) {
      int last = stated.line() - 1;
      while (last + 1 < lines.count() && lines.get(last + 1).matches("\\s+\\S.*")) {
        last++;
      }
      cuts.add(TextSplice.removeLines(lines, stated.line() - 1, last));
    }
    cuts.sort(Comparator.comparingInt(TextSplice::from));
    String text = TextSplice.apply(spec.text(), cuts);
    if (!added.isEmpty()) {
      text =
          MarkdownListAppender.add(
              text,
              PlanSections.REQUIREMENTS,
              PhaseBreakdown.markdown(added).lines().toList(),
              false);
    }
    // A single component covers all requirements. With several components, only the user can say
    // which covers what, and `tenon check` reports what is uncovered.
    Matcher covers = COVERS.matcher(text);
    return (added.isEmpty() && gone.isEmpty()) || covers.results().count() != 1
        ? text
        : covers.replaceFirst(
            Matcher.quoteReplacement(
                "- Covers: " + String.join(", ", ExistingSpec.requirementIds(text))));
  }
}
