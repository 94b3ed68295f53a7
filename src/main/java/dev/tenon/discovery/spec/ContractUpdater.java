package dev.tenon.discovery.spec;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFactory;
import dev.tenon.feature.RequirementWordingComparer;
import dev.tenon.feature.documents.FeatureDocumentFinder;
import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.decisions.DecisionScope;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownSections;
import dev.tenon.workflow.WorkflowContext;
import dev.tenon.workflow.sources.DocumentSourceFinder;
import dev.tenon.workflow.sources.SourceDigests;
import dev.tenon.workflow.sources.SourceVersionStore;
import dev.tenon.workflow.sources.StaleDocument;
import dev.tenon.workflow.sources.StaleDocumentFinder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Has an existing contract approved again, after the user has edited it or its sources have
 * changed.
 */
record ContractUpdater(WorkflowContext context, FeatureContractCreator author) {
  private static final Pattern RECORDED_CONSTRAINT =
      Pattern.compile("- .* \\(C(?:-[\\w-]+|\\d+)\\)");
  private static final Map<RequestClarityDimension, String> MAIN_SECTIONS =
      Map.of(
          RequestClarityDimension.PROBLEM,
          "Problem",
          RequestClarityDimension.GOALS,
          "Goals",
          RequestClarityDimension.SUCCESS,
          "Success criteria",
          RequestClarityDimension.SCOPE,
          "In scope",
          RequestClarityDimension.CONSISTENCY,
          "Out of scope");

  /** Does nothing if the contract is approved and up to date. */
  void update(MarkdownDocument contract) {
    Optional<StaleDocument> stale = StaleDocumentFinder.of(context).find(contract.path());
    if (stale.isEmpty() && FeatureDocumentFinder.isApproved(contract)) {
      return;
    }
    context
        .listener()
        .note(
            contract.name()
                + stale
                    .map(each -> " is out of date: " + each.cause() + ".")
                    .orElse(" is not approved in its current form."));
    SourceDigests sources =
        stale.isPresent()
            ? DocumentSourceFinder.of(context).renewed(contract)
            : SourceDigests.recordedIn(contract);
    String first = stale.map(this::followSources).orElse(contract).text();
    MarkdownDocument approved =
        contract.withText(
            DocumentApprovalPrompt.forDocument(
                    context,
                    "contract-" + contract.digest().substring(0, 6),
                    "contract",
                    contract.path())
                .comparedTo(lastApproved(contract))
                .withNote(
                    text ->
                        stale
                            .map(each -> "Its sources have changed as follows:\n" + each.diff())
                            .orElse(""))
                .approve(
                    wish ->
                        wish.round() == 1
                            ? first
                            : author.rewrite(contract.withText(wish.text()), wish).text()));
    context.decisions().save(DecisionScope.ofFeature(contract.folderName()), contract.path());
    sources.recordIn(approved).with("approved", approved.digest()).saveWithBackup();
  }

  private MarkdownDocument lastApproved(MarkdownDocument contract) {
    return FeatureDocumentFinder.isApproved(contract)
        ? contract
        : contract
            .frontMatter()
            .string("approved")
            .flatMap(
                digest ->
                    new SourceVersionStore(context.project()).find(contract.projectPath(), digest))
            .map(text -> contract.withBody(FrontMatter.body(text, contract.name())))
            .or(() -> ExistingSpec.of(contract).contractVersion(contract))
            .orElse(contract);
  }

  private MarkdownDocument followSources(StaleDocument stale) {
    MarkdownDocument contract = stale.document();
    if (context.responders().canThink("planner")) {
      return author.rewrite(
          contract,
          new DocumentApprovalPrompt.ChangeRequest(
              1,
              "Follow these changes of its sources, where they concern it:\n"
                  + PromptRenderer.wrapAsMaterial(stale.diff()),
              contract.body()));
    }
    String text = contract.text();
    for (StaleDocument.ChangedSource source : stale.sources()) {
      if (source.before() != null) {
        text =
            followHeadings(
                text,
                new SourceDocumentSectionFinder(source.before()),
                new SourceDocumentSectionFinder(source.now()));
      }
    }
    if (text.equals(contract.text()) && context.responders().isUnattended()) {
      throw AgentFactory.noAgentError(
          "bringing "
              + contract.name()
              + " in line with its sources needs a model, or your own edits without --yes");
    }
    return contract.withText(text);
  }

  /** Without a model, a section follows the source's section of the same meaning, item by item. */
  private static String followHeadings(
      String contract, SourceDocumentSectionFinder before, SourceDocumentSectionFinder now) {
    String text = contract;
    for (Map.Entry<RequestClarityDimension, String> section : MAIN_SECTIONS.entrySet()) {
      String old = before.answer(section.getKey()).orElse("");
      String current = now.answer(section.getKey()).orElse("");
      if (!current.isEmpty()
          && !RequirementWordingComparer.withoutFormatting(old)
              .equals(RequirementWordingComparer.withoutFormatting(current))) {
        MarkdownSections sections = MarkdownSections.ofDocument(text);
        List<String> gone =
            listLines(old).stream().filter(line -> !listLines(current).contains(line)).toList();
        Stream<String> added =
            listLines(current).stream().filter(line -> !listLines(old).contains(line));
        text =
            sections.withSection(
                section.getValue(),
                section.getKey() == RequestClarityDimension.PROBLEM
                    ? MarkdownBuilder.block(current)
                    : Stream.concat(
                            sections
                                .get(section.getValue())
                                .lines()
                                .filter(
                                    line ->
                                        !gone.contains(line)
                                            && !NonAnswerDetector.isUnsettled(line)),
                            added)
                        .distinct()
                        .collect(joining("\n")));
      }
    }
    return text;
  }

  private static List<String> listLines(String answer) {
    return MarkdownBuilder.list(FixedQuestionSpecInterviewer.splitItems(answer)).lines().toList();
  }

  /**
   * Returns the old contract with a newly written one's content. Its decisions and other sections
   * stay.
   */
  static MarkdownDocument merge(MarkdownDocument old, MarkdownDocument written) {
    String text = withMainSections(old, written).text();
    for (String heading : MarkdownSections.ofDocument(written.text()).names()) {
      List<String> kept =
          old.section(heading)
              .lines()
              .filter(line -> !line.equals(FeatureContract.NOTHING))
              .toList();
      List<String> added =
          written
              .section(heading)
              .lines()
              .filter(
                  line ->
                      kept.stream()
                          .noneMatch(
                              known ->
                                  !known.isBlank()
                                      && Strings.normalizeWords(line)
                                          .endsWith(Strings.normalizeWords(known))))
              .toList();
      if (!MAIN_SECTIONS.containsValue(heading)
          && !List.of(FeatureContract.USERS, FeatureContract.CONSTRAINTS).contains(heading)
          && !added.isEmpty()) {
        text =
            MarkdownSections.ofDocument(text)
                .withSection(
                    heading, Stream.concat(kept.stream(), added.stream()).collect(joining("\n")));
      }
    }
    MarkdownDocument merged = old.withText(text);
    for (String key : List.of("origin", "confidence")) {
      merged = merged.with(key, written.frontMatter().string(key).orElse(""));
    }
    return merged;
  }

  /**
   * Copies the five main sections, the users and the recorded constraints of {@code changed} into
   * {@code old}, and keeps all else.
   */
  static MarkdownDocument withMainSections(MarkdownDocument old, MarkdownDocument changed) {
    String text = old.text();
    for (RequestClarityDimension dimension : RequestClarityDimension.values()) {
      String heading = requireNonNull(MAIN_SECTIONS.get(dimension));
      text = MarkdownSections.ofDocument(text).withSection(heading, changed.section(heading));
    }
    if (!changed.section(FeatureContract.USERS).isEmpty()) {
      text =
          MarkdownSections.ofDocument(text)
              .withSection(FeatureContract.USERS, changed.section(FeatureContract.USERS));
    }
    String constraints =
        Stream.concat(
                old.section(FeatureContract.CONSTRAINTS)
                    .lines()
                    .filter(line -> !RECORDED_CONSTRAINT.matcher(line).matches()),
                changed.section(FeatureContract.CONSTRAINTS).lines())
            .distinct()
            .collect(joining("\n"));
    if (!constraints.equals(old.section(FeatureContract.CONSTRAINTS))) {
      text =
          MarkdownSections.ofDocument(text).withSection(FeatureContract.CONSTRAINTS, constraints);
    }
    return old.withText(text);
  }
}
