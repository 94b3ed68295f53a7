package dev.tenon.setup.init;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.setup.agentfiles.McpServer;
import dev.tenon.system.Strings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The questions that {@code init} asked in release 0.1 and no longer asks. A flow that has already
 * asked one of them still accepts the reply. Do not change their wording, because a reply is stored
 * under the hash of its question.
 */
final class LegacyInitQuestions {
  private static final String SAME = "the same";

  private LegacyInitQuestions() {}

  static Map<String, Question> alreadyAsked(FlowSession session) {
    var questions = new LinkedHashMap<String, Question>();
    questions.put(
        "language",
        Question.of(
            "In which language should models talk to you? Name any.", InitInterview.ENGLISH));
    questions.put(
        "documents-language",
        Question.of("In which language should they write documents?", SAME, InitInterview.ENGLISH));
    questions.put(
        "branch",
        Question.closed(
            "Should every feature get a branch of its own, even without --branch?", "no", "yes"));
    questions.keySet().removeIf(key -> !session.history().hasAsked(key));
    return questions;
  }

  /** Adds the settings that follow from the answers to {@link #alreadyAsked}. */
  static void applyAnswers(
      Project project, Map<String, String> answers, Map<String, Object> settings) {
    Optional.ofNullable(answers.get("language"))
        .ifPresent(
            language ->
                settings.put(
                    InitialConfigWriter.CONVERSATION,
                    CommandApprovalPrompt.isYes(language) ? InitInterview.ENGLISH : language));
    Optional.ofNullable(answers.get("documents-language"))
        .ifPresent(
            language ->
                settings.put(
                    InitialConfigWriter.DOCUMENTS,
                    language.equals(SAME) || CommandApprovalPrompt.isYes(language)
                        ? InitInterview.conversationLanguage(project, settings)
                        : language));
    if (CommandApprovalPrompt.isYes(answers.getOrDefault("branch", "no"))) {
      settings.put("branch.always", true);
    }
  }

  /** Returns the chosen MCP servers, if the flow has already asked which ones to set up. */
  static Optional<List<McpServer>> serverAnswer(
      FlowSession session, List<AgentFileLayout> clients, List<McpServer> fitting) {
    if (!session.history().hasAsked("servers")) {
      return Optional.empty();
    }
    String prompt =
        "Which MCP servers should "
            + Strings.list(clients.stream().map(AgentFileLayout::toString).toList())
            + " get? Name any of these:\n"
            + Stream.concat(fitting.stream(), Stream.of(McpServer.FILESYSTEM))
                .map(
                    server ->
                        "  " + server.name() + ": " + server.about() + " (" + server.target() + ")")
                .collect(joining("\n"));
    Question question =
        fitting.size() > 1
            ? Question.of(
                prompt,
                "tenon",
                fitting.stream().map(McpServer::name).collect(joining(", ")),
                InitPrerequisitePrompter.NONE)
            : Question.of(prompt, "tenon", InitPrerequisitePrompter.NONE);
    while (true) {
      String answer = session.flow().ask("servers", question);
      List<String> names =
          Stream.of(answer.split("[\\s,]+"))
              .filter(name -> !name.matches("(?i)and|none|no"))
              .toList();
      if (CommandApprovalPrompt.isYes(answer) || answer.equalsIgnoreCase("all")) {
        return Optional.of(
            CommandApprovalPrompt.isYes(answer) ? List.of(McpServer.TENON) : fitting);
      }
      if (names.stream().allMatch(name -> McpServer.find(name).isPresent())) {
        return Optional.of(names.stream().map(McpServer::named).toList());
      }
      session.history().forget("servers");
    }
  }

  /**
   * Returns the answers by topic, if the flow has already asked a separate question for each topic
   * of the stack.
   */
  static Optional<Map<String, String>> stackAnswers(
      FlowSession session, List<TechStackChooser.Option> options) {
    if (options.stream().noneMatch(option -> session.history().hasAsked(option.key()))) {
      return Optional.empty();
    }
    var questions = new LinkedHashMap<String, Question>();
    options.forEach(
        option ->
            questions.put(
                option.key(),
                Question.of(
                    Strings.oneLine(
                        option.topic()
                            + "? "
                            + (option.why().isEmpty()
                                ? ""
                                : option.recommended() + " is recommended: " + option.why())),
                    Stream.of(
                            Stream.of(option.recommended()),
                            option.alternatives().stream().limit(4),
                            Stream.of(InitPrerequisitePrompter.NONE))
                        .flatMap(names -> names)
                        .map(Strings::oneLine)
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .toArray(String[]::new))));
    Map<String, String> answers = session.flow().ask(questions);
    return Optional.of(
        options.stream()
            .collect(
                Collectors.toMap(
                    TechStackChooser.Option::topic,
                    option -> requireNonNull(answers.get(option.key())))));
  }
}
