package dev.tenon.discovery.design;

import dev.tenon.discovery.interview.EarlierBuildAnswers;
import dev.tenon.document.SourceDocument;
import dev.tenon.document.SourceDocumentFormatter;
import dev.tenon.flow.DecisionRecorder;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.NonAnswerDetector;
import dev.tenon.format.TaskIdSequence;
import dev.tenon.planning.drafting.DocumentApprovalPrompt;
import dev.tenon.planning.plan.PlanDraftValidator;
import dev.tenon.project.decisions.QuestionTopic;
import dev.tenon.system.Strings;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownLines.HeadingLine;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fills in the design by interviewing the user, when no model is available. */
record InterviewDesignAuthor(
    ListAnswerPrompter interview,
    FlowSession session,
    String words,
    List<SourceDocument> sources,
    String earlierDesign)
    implements DesignAuthor {
  private static final String NOTHING_SPECIAL = "Nothing special";

  @Override
  public DesignRequirements clarify(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated,
      DesignTopicsAndLength profile) {
    return DesignRequirements.askOpenQuestions(session, initialQuestions(stated), stated, profile);
  }

  private EarlierBuildAnswers specified() {
    return EarlierBuildAnswers.inSpec(
        sources.stream()
            .filter(source -> String.valueOf(source.path()).endsWith("/spec.md"))
            .map(SourceDocument::text)
            .findFirst()
            .orElse(""));
  }

  private DesignRequirementsAndQuestions initialQuestions(
      List<DesignRequirementsAndQuestions.DesignRequirement> stated) {
    String text =
        (words + "\n\n" + SourceDocumentFormatter.joinTexts(sources) + "\n\n" + earlierDesign)
            .strip();
    String firstLine = text.lines().findFirst().orElse("");
    String opening =
        words.isBlank()
            ? new MarkdownLines(text).title().map(found -> "# " + found).orElse(firstLine)
            : firstLine;
    String title =
        Strings.head(
            opening
                .replaceFirst("^# (?:Design: )?", "")
                .replaceFirst("(?<=\\w)[.!?](?:\\s.*|$)", ""),
            60);
    var requirements = new ArrayList<DesignRequirementsAndQuestions.DesignRequirement>();
    if (stated.isEmpty()) {
      requirements.addAll(
          DesignRequirements.statedIn(
              List.of(
                  new SourceDocument(
                      "design",
                      null,
                      "## Requirements\n\n"
                          + MarkdownSections.ofDocument(earlierDesign).get("Requirements")))));
      for (String item :
          requirements.isEmpty()
              ? interview.askNonEmptyList("requirements", "What are its requirements?")
              : interview.askList(
                  "requirements",
                  DesignRequirements.toMarkdownList(requirements.stream())
                      + "\nWhich requirements are new?")) {
        requirements.add(
            new DesignRequirementsAndQuestions.DesignRequirement(
                TaskIdSequence.next(
                    "R",
                    1,
                    requirements.stream()
                        .map(DesignRequirementsAndQuestions.DesignRequirement::id)
                        .toList()),
                item));
      }
    }
    return new DesignRequirementsAndQuestions(
        MarkdownEscaper.unescape(title),
        requirements,
        Stream.of(DesignRequirementsAndQuestions.Area.values())
            .flatMap(area -> questionAbout(area).stream())
            .toList(),
        null,
        null);
  }

  /**
   * Returns the question about an area, or nothing if a spec or requirements document has a section
   * on it. A section in an idea or a concept does not settle the area, and is only suggested as an
   * answer.
   */
  private Optional<DesignRequirementsAndQuestions.OpenQuestion> questionAbout(
      DesignRequirementsAndQuestions.Area area) {
    var options = new ArrayList<String>();
    for (SourceDocument source : sources) {
      for (String heading :
          new MarkdownLines(source.text())
              .outerHeadings()
              .filter(found -> found.level() > 1)
              .map(HeadingLine::text)
              .filter(text -> text.matches("(?i).*\\b(?:" + area.headings + ").*"))
              .toList()) {
        if (!String.valueOf(source.path()).matches("\\.tenon/.*\\b(?:idea|draft|concept)\\.md")) {
          return Optional.empty();
        }
        String notes =
            MarkdownSections.ofDocument(source.text()).get(heading).replaceAll("(?m)^[-*+] ", "");
        if (!NonAnswerDetector.isUnknown(notes)) {
          options.add(
              DecisionRecorder.AS_NOTED
                  + Strings.oneLine(MarkdownEscaper.unescape(notes.replaceAll("\\n+", "; "))));
        }
      }
    }
    return Optional.of(
        new DesignRequirementsAndQuestions.OpenQuestion(
            area, area.question, options.isEmpty() ? List.of(NOTHING_SPECIAL) : options));
  }

  @Override
  public DesignAlternatives alternatives(
      DesignRequirements designRequirements, DocumentApprovalPrompt.ChangeRequest wish) {
    return new ModelFreeAlternativesInterview(
            interview.startGroup("Part 1 of 4: the alternatives."), specified().approach())
        .run();
  }

  @Override
  public SystemArchitecture architecture(
      DesignRequirements designRequirements,
      DesignAlternatives.Choice choice,
      DocumentApprovalPrompt.ChangeRequest wish) {
    return new ArchitectureInterview(
            interview.startGroup("Part 2 of 4: the architecture."), session.decisions())
        .run(designRequirements, choice);
  }

  @Override
  public DesignDetails details(
      String design,
      SystemArchitecture architecture,
      DesignTopicsAndLength profile,
      DocumentApprovalPrompt.ChangeRequest wish) {
    ListAnswerPrompter ask = interview.startOptionalGroup("Part 3 of 4: the details.");
    var sections = new ArrayList<DesignDetails.Section>();
    var machines = new ArrayList<DesignDetails.StateMachine>();
    var entities = new ArrayList<DesignDetails.Entity>();
    for (DesignSectionKind topic : DesignSectionKind.values()) {
      String form =
          switch (topic) {
            case STATES -> "Answer as in `new > paid: money arrives; paid > sent: it is posted`";
            case DATA -> "Answer as in `Order: id, date, Customer; Customer: id, name`";
            default -> "What have you decided (" + topic.hint + ")? Put `;` between points";
          };
      String answer =
          earlierAnswer(topic)
              .orElseGet(
                  () ->
                      ask.askUntilValid(
                          "on-" + topic.name().toLowerCase(Locale.ROOT),
                          "%s (%d of %d). %s, or answer `none: the reason`."
                              .formatted(
                                  topic.heading,
                                  sections.size() + 1,
                                  DesignSectionKind.values().length,
                                  form),
                          given -> DesignAnswerParser.problems(topic, given)));
      List<String> items = ListAnswerPrompter.splitItems(answer);
      if (topic == DesignSectionKind.STATES && !items.isEmpty()) {
        machines.add(DesignAnswerParser.parseStateMachine(answer));
      } else if (topic == DesignSectionKind.DATA) {
        items.forEach(item -> entities.add(DesignAnswerParser.parseEntity(item, items)));
      }
      sections.add(
          new DesignDetails.Section(
              topic,
              topic == DesignSectionKind.STATES || topic == DesignSectionKind.DATA
                  ? null
                  : items.stream().map(List::of).toList(),
              ListAnswerPrompter.reasonForNone(answer)));
    }
    List<ScreenDesign> screens =
        ScreenDesign.askAll(ask, words + "\n" + SourceDocumentFormatter.joinTexts(sources));
    boolean storesData =
        architecture.elements().stream()
            .anyMatch(element -> element.kind() == SystemArchitecture.Kind.STORE);
    if (!profile.wholeProduct() || (!storesData && screens.isEmpty())) {
      return new DesignDetails(sections, machines, entities, screens, null, null);
    }
    DesignDetails.Section deployment =
        sections.stream()
            .filter(section -> section.topic() == DesignSectionKind.DEPLOYMENT)
            .findFirst()
            .orElseThrow();
    sections.remove(deployment);
    String backup =
        storesData
            ? ask.askUntilValid(
                "backup",
                "How is its data backed up and restored? Or answer `none: the reason`.",
                given -> DesignAnswerParser.problems(DesignSectionKind.DEPLOYMENT, given))
            : "none";
    return new DesignDetails(
        sections,
        machines,
        entities,
        screens,
        new OperationsDecision(
            PlanDraftValidator.orEmpty(deployment.rows()).stream()
                .flatMap(List::stream)
                .collect(Collectors.joining("; ")),
            null,
            deployment.leftOut()),
        new OperationsDecision(
            String.join("; ", ListAnswerPrompter.splitItems(backup)),
            null,
            ListAnswerPrompter.reasonForNone(backup)));
  }

  /**
   * Returns the answer for a section that only repeats one of the opening questions, or the spec.
   */
  private Optional<String> earlierAnswer(DesignSectionKind section) {
    if (section == DesignSectionKind.ERRORS) {
      return specified().failures().stream().reduce((first, second) -> first + "\n" + second);
    }
    return Optional.ofNullable(
            Map.of(
                    DesignSectionKind.PERFORMANCE,
                    QuestionTopic.LOAD,
                    DesignSectionKind.DEPLOYMENT,
                    QuestionTopic.DEPLOYMENT)
                .get(section))
        .filter(
            topic ->
                session
                    .decisions()
                    .known()
                    .answerTo("", topic)
                    .filter(
                        answer ->
                            !answer.equals(NOTHING_SPECIAL)
                                && DesignAnswerParser.problems(section, answer).isEmpty())
                    .isPresent())
        .flatMap(topic -> session.decisions().reuseAnswer(section.heading + ".", topic));
  }

  @Override
  public ComponentDesignSpecs componentSpecs(String design, SystemArchitecture architecture) {
    ListAnswerPrompter ask =
        interview.startOptionalGroup("Part 4 of 4: up to five questions on each component.");
    EarlierBuildAnswers specified = specified();
    boolean single = architecture.components().size() == 1;
    var specs = new ArrayList<ComponentDesignSpecs.Spec>();
    for (SystemArchitecture.Component component : architecture.inBuildOrder()) {
      String id = component.id();
      String name = component.name() + ": ";
      specs.add(
          new ComponentDesignSpecs.Spec(
              id,
              ask.askList(
                  "interface-" + id,
                  name + "which functions, commands or endpoints does it offer?"),
              ask.askOptionalList("behaviour-" + id, name + "which steps does it take?"),
              specified.failures().isEmpty()
                  ? ask.askList("errors-" + id, name + "which failures does it handle, and how?")
                  : single ? specified.failures() : List.of(),
              ask.askOptionalList("accept-" + id, name + "what would its tests do and expect?"),
              null,
              single && !specified.files().isEmpty()
                  ? specified.files()
                  : ask.askList(
                      "files-" + id,
                      name
                          + (specified.files().isEmpty()
                              ? "which files will it have?"
                              : "which of the spec's files ("
                                  + String.join(", ", specified.files())
                                  + ") or others belong to it?")),
              null));
    }
    return new ComponentDesignSpecs(specs);
  }
}
