package dev.tenon.workflow.init;

import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.joining;

import dev.tenon.agent.Client;
import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.os.InputException;
import dev.tenon.os.Words;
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
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Asks for what neither the command line nor the project's files have settled. */
final class Interview {
  private static final String ENGLISH = "English";
  private static final String SAME = "the same";

  private final Workbench bench;
  private final Flow flow;
  private final Project project;
  private final Survey survey;

  Interview(Workbench bench, Survey survey) {
    this.bench = bench;
    this.flow = bench.flow();
    this.project = bench.project();
    this.survey = survey;
  }

  Choices hold(InitRequest given, Model model) {
    Map<String, Object> settings = Settings.inherited(survey);
    var driver = new DriverOffer(project, given);
    Map<String, String> answers =
        flow.isUnattended() || Files.exists(project.file("project.md"))
            ? Map.of()
            : flow.ask(opening(given, settings, driver));
    Optional.ofNullable(answers.get("language"))
        .ifPresent(
            language ->
                settings.put(Settings.CONVERSATION, Approval.isYes(language) ? ENGLISH : language));
    Optional.ofNullable(answers.get("documents-language"))
        .ifPresent(
            language ->
                settings.put(
                    Settings.DOCUMENTS,
                    language.equals(SAME) || Approval.isYes(language)
                        ? language(settings, Settings.CONVERSATION)
                        : language));
    if (Approval.isYes(answers.getOrDefault("branch", "no"))) {
      settings.put("branch.always", true);
    }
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
                : StackChoice.of(bench, model, text, language(settings, Settings.CONVERSATION));
    return new Choices(
        request,
        settings,
        idea,
        requireNonNullElseGet(request.servers(), () -> servers(request, idea)),
        driver.answer(flow, answers));
  }

  private Map<String, Question> opening(
      InitRequest request, Map<String, Object> settings, DriverOffer driver) {
    var questions = new LinkedHashMap<String, Question>();
    Predicate<String> open = key -> !settings.containsKey(key) && !Settings.isSet(project, key);
    if (open.test(Settings.CONVERSATION)) {
      questions.put(
          "language",
          Question.of("In which language should models talk to you? Name any.", ENGLISH));
    }
    if (open.test(Settings.DOCUMENTS)) {
      questions.put(
          "documents-language",
          Question.of("In which language should they write documents?", SAME, ENGLISH));
    }
    if (open.test("branch.always") && project.findRepository().isPresent()) {
      questions.put(
          "branch",
          Question.closed(
              "Should every feature get a branch of its own, even without --branch?", "no", "yes"));
    }
    driver.question().ifPresent(question -> questions.put(DriverOffer.KEY, question));
    // Someone at a terminal has been asked already.
    if (Prelude.lacksAgent(project, request)
        && !flow.isAttended()
        && flow.crew().casting().flags().command() == null) {
      questions.put("agent", Prelude.whichAgent(project));
    }
    if (request.text().isEmpty()
        && !survey.findings().hasCode()
        && survey.aiFactory().description().isEmpty()) {
      questions.put(
          "description",
          Question.of(
              "There is no code here yet. What are you going to build?", StackChoice.UNDECIDED));
    }
    return questions;
  }

  private String language(Map<String, Object> settings, String key) {
    return Settings.value(project, key)
        .orElseGet(() -> settings.getOrDefault(key, ENGLISH).toString());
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

  /** Only Tenon's own is recommended, so {@code --yes} sets up nobody else's. */
  private List<McpServer> servers(InitRequest request, Idea idea) {
    var edits = new Edits(project);
    var connection = new Connection(edits, new Receipt(edits), false);
    if (request.clients().stream().allMatch(client -> connection.has(client, McpServer.TENON))) {
      return List.of();
    }
    List<McpServer> fitting = survey.fittingServers(idea);
    String prompt =
        "Which MCP servers should "
            + Words.list(request.clients().stream().map(Client::toString).toList())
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
                Prelude.NONE)
            : Question.of(prompt, "tenon", Prelude.NONE);
    while (true) {
      String answer = flow.ask("servers", question);
      List<String> names =
          Stream.of(answer.split("[\\s,]+"))
              .filter(name -> !name.matches("(?i)and|none|no"))
              .toList();
      if (Approval.isYes(answer) || answer.equalsIgnoreCase("all")) {
        return Approval.isYes(answer) ? List.of(McpServer.TENON) : fitting;
      }
      if (names.stream().allMatch(name -> McpServer.find(name).isPresent())) {
        return names.stream().map(McpServer::named).toList();
      }
      flow.forget("servers");
    }
  }
}
