package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.InputException;
import dev.tenon.project.Project;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.connect.Connection;
import dev.tenon.workflow.connect.Edits;
import dev.tenon.workflow.connect.McpServer;
import dev.tenon.workflow.connect.Receipt;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Asks for what neither the command line nor the project's files have settled, and no default can.
 */
final class Interview {
  static final String ENGLISH = "English";

  private final Workbench bench;
  private final Flow flow;
  private final Project project;
  private final Survey survey;
  private final QuestionLimit limit;

  Interview(Workbench bench, Survey survey, QuestionLimit limit) {
    this.bench = bench;
    this.flow = bench.flow();
    this.project = bench.project();
    this.survey = survey;
    this.limit = limit;
  }

  Choices hold(InitRequest given, Model model) {
    Map<String, Object> settings = Settings.inherited(survey);
    var driver = new DriverOffer(project, given);
    Map<String, String> answers =
        flow.isUnattended() || Files.exists(project.file("project.md"))
            ? Map.of()
            : flow.ask(opening(given, driver));
    RetiredQuestions.settle(project, answers, settings);
    InitRequest request = withAgent(given, answers.getOrDefault("agent", Prelude.NONE));
    String text =
        Optional.ofNullable(answers.get("description"))
            .filter(answer -> !answer.equals(StackChoice.UNDECIDED))
            .orElse(given.text());
    Idea idea =
        !Papers.wantsDescription(project, text)
            ? Idea.NONE
            : survey.findings().hasCode()
                ? Idea.of(text)
                : StackChoice.of(bench, model, limit, text, conversation(project, settings));
    return new Choices(
        request,
        settings,
        idea,
        requireNonNullElseGet(request.servers(), () -> servers(request, idea)),
        driver.answer(flow, answers, limit.allows(DriverOffer.KEY, aboutGates(request))));
  }

  private Map<String, Question> opening(InitRequest request, DriverOffer driver) {
    var questions = new LinkedHashMap<String, Question>();
    // Someone at a terminal has been asked already.
    if (Prelude.lacksAgent(project, request)
        && !flow.isAttended()
        && flow.crew().casting().flags().command() == null) {
      questions.put("agent", Prelude.whichAgent(project));
    }
    boolean needsStack = !survey.findings().hasCode() && survey.aiFactory().description().isEmpty();
    if (request.text().isEmpty() && needsStack) {
      questions.put(
          "description",
          Question.of(
              "There is no code here yet. What are you going to build?", StackChoice.UNDECIDED));
    }
    int others =
        (int)
            Stream.concat(
                    questions.keySet().stream(),
                    Stream.of(StackChoice.KEY).filter(unused -> needsStack))
                .filter(key -> !flow.hasAsked(key))
                .count();
    if (limit.allows(DriverOffer.KEY, others + aboutGates(request))) {
      driver.question().ifPresent(question -> questions.put(DriverOffer.KEY, question));
    }
    questions.putAll(RetiredQuestions.opening(flow));
    return questions;
  }

  /** How many questions trying the gates may take: the approval, and one about slow gates. */
  private int aboutGates(InitRequest request) {
    return requireNonNullElse(
            request.trial(),
            !survey.findings().gates().isEmpty() && project.config().gates().isEmpty())
        ? 2
        : 0;
  }

  static String conversation(Project project, Map<String, Object> settings) {
    return Settings.value(project, Settings.CONVERSATION)
        .orElseGet(() -> settings.getOrDefault(Settings.CONVERSATION, ENGLISH).toString());
  }

  private InitRequest withAgent(InitRequest request, String answer) {
    try {
      return (answer.equals(Prelude.NONE) ? request : request.naming(project, answer))
          .orConfigured(project);
    } catch (InputException unknown) {
      flow.forget("agent");
      throw unknown;
    }
  }

  /**
   * Only Tenon's own server is set up without {@code --mcp}. The report names the others that fit.
   */
  private List<McpServer> servers(InitRequest request, Idea idea) {
    var edits = new Edits(project);
    var connection = new Connection(edits, new Receipt(edits), false);
    if (request.clients().stream().allMatch(client -> connection.has(client, McpServer.TENON))) {
      return List.of();
    }
    return RetiredQuestions.servers(flow, request.clients(), survey.fittingServers(idea))
        .orElse(List.of(McpServer.TENON));
  }
}
