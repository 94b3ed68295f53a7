package dev.tenon.setup.init;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.project.PromptRenderer;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Chooses the technology stack of a project that has no code yet. A model proposes a stack, and the
 * user decides.
 */
final class TechStackChooser {
  static final String KEY = "choose-stack";
  static final String UNDECIDED = "undecided";

  private static final List<String> TOPICS =
      List.of("Language", "Framework", "Database", "Data access");

  @StoredAs("Proposal")
  record Proposal(
      @JsonPropertyDescription("Only the topics that this project needs, the language first")
          List<Option> stack,
      @JsonPropertyDescription("The core features that the description states or plainly implies")
          List<String> features,
      @JsonPropertyDescription(
              "Qualities that it needs besides its features: security, logging, error handling")
          List<String> qualities) {
    List<String> problems() {
      var problems = new ArrayList<String>();
      if (stack.isEmpty() || stack.size() > 6) {
        problems.add("`stack` must have 1 to 6 topics");
      }
      if (stack.stream().map(Option::key).distinct().count() < stack.size()) {
        problems.add("each topic may appear only once");
      }
      stack.stream()
          .filter(
              option ->
                  option.topic.isBlank() || option.recommended.isBlank() || option.why.isBlank())
          .forEach(
              option ->
                  problems.add(
                      "`" + option.topic + "` needs a topic, a recommendation and a reason"));
      return problems;
    }
  }

  @StoredAs("Option")
  record Option(
      @JsonPropertyDescription("Language, Framework, Database, Data access or the like")
          String topic,
      String recommended,
      @JsonPropertyDescription("One sentence on why it suits this project") String why,
      List<String> alternatives) {
    String key() {
      return "stack-" + SafeNames.slug(topic, 30);
    }

    String line() {
      return Strings.oneLine(
          topic
              + ": "
              + recommended
              + (why.isEmpty() ? "" : ". " + why)
              + (alternatives.isEmpty() ? "" : " (or " + String.join(", ", alternatives) + ")"));
    }
  }

  private TechStackChooser() {}

  static ProjectDescription choose(
      WorkflowContext context,
      BestEffortModelCaller model,
      InitQuestionLimit limit,
      String text,
      String language) {
    String prompt =
        new PromptRenderer(context.project())
            .render(
                "init-stack",
                Map.of("text", PromptRenderer.wrapAsMaterial(text), "language", language));
    Optional<Proposal> proposal =
        model.think("stack", "planner", prompt, Proposal.class, Proposal::problems);
    List<Option> options =
        proposal
            .map(Proposal::stack)
            .orElseGet(() -> TOPICS.stream().map(topic -> optionFromText(text, topic)).toList());
    Map<String, String> answers =
        LegacyInitQuestions.stackAnswers(context.session(), options)
            .orElseGet(() -> limit.allows(KEY, 0) ? ask(context.session(), options) : Map.of());
    var stack = new ArrayList<ProjectDescription.Choice>();
    for (Option option : options) {
      String answer = answers.getOrDefault(option.topic, option.recommended);
      String name = CommandApprovalPrompt.isYes(answer) ? option.recommended : answer;
      if (!CommandApprovalPrompt.isNo(name) && !name.matches("(?i)none|skip|" + UNDECIDED)) {
        stack.add(
            new ProjectDescription.Choice(
                option.topic, name, name.equals(option.recommended) ? option.why : ""));
      }
    }
    return new ProjectDescription(
        text,
        stack,
        proposal.map(Proposal::features).orElse(List.of()),
        proposal.map(Proposal::qualities).orElse(List.of()));
  }

  /** Asks about the whole stack at once. Returns what the user has changed, by topic. */
  private static Map<String, String> ask(FlowSession session, List<Option> options) {
    Question question =
        Question.of(
            "Is this the stack?\n"
                + options.stream().map(option -> "  " + option.line() + "\n").collect(joining())
                + "Answer yes, or name your changes as in \""
                + options.get(0).topic
                + ": NAME; "
                + options.get(options.size() - 1).topic
                + ": none\".",
            "yes",
            UNDECIDED);
    return session.askUntilUnderstood(
        KEY,
        question,
        answer ->
            Optional.of(parseChanges(answer, options))
                .filter(changes -> CommandApprovalPrompt.isYes(answer) || !changes.isEmpty()));
  }

  /**
   * Parses the user's changes. A topic is changed by "Topic: name", or by just the name of a
   * technology that belongs to the topic.
   */
  private static Map<String, String> parseChanges(String answer, List<Option> options) {
    var changes = new HashMap<String, String>();
    String labelled =
        "(?i)(?:^|[;,\\n])\\s*("
            + options.stream().map(option -> Pattern.quote(option.topic)).collect(joining("|"))
            + ")\\s*:\\s*([^;,\\n]+)";
    String rest = answer.replaceAll(labelled, "");
    for (Option option : options) {
      Stream.of(
              Stream.of(UNDECIDED).filter(answer::equals),
              Pattern.compile(labelled)
                  .matcher(answer)
                  .results()
                  .filter(found -> found.group(1).equalsIgnoreCase(option.topic))
                  .map(found -> found.group(2).strip()),
              option.alternatives.stream()
                  .filter(
                      name ->
                          Stream.of(rest.split("[;,\\n]"))
                              .map(String::strip)
                              .anyMatch(name::equalsIgnoreCase)),
              Stream.of(optionFromText(rest, option.topic).recommended)
                  .filter(name -> !name.equals(UNDECIDED)))
          .flatMap(names -> names)
          .findFirst()
          .ifPresent(name -> changes.put(option.topic, name));
    }
    return changes;
  }

  /** Builds a topic's option without a model. It recommends only what the text itself names. */
  private static Option optionFromText(String text, String topic) {
    String named =
        ProjectDescription.withMentionedStack(text).stack().stream()
            .filter(choice -> choice.topic().equals(topic))
            .map(ProjectDescription.Choice::name)
            .collect(joining(", "));
    return new Option(topic, named.isEmpty() ? UNDECIDED : named, "", List.of());
  }
}
