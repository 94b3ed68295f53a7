package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.AgentNotInstalledException;
import dev.tenon.agent.AgentServiceFailure;
import dev.tenon.check.sandbox.ProjectSandbox;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.AgentRole;
import dev.tenon.project.config.Config;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import dev.tenon.system.Strings;
import dev.tenon.system.process.Shell;
import dev.tenon.text.ShellCommandSplitter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Carries out one {@link Flow#think} call. It asks the model, validates the reply against a schema,
 * and sends any problems back for correction.
 */
final class ValidatingModelCaller {
  private static final int CORRECTIONS = 2;

  private final JournalledFlow flow;
  private final FlowSession.Shared session;
  private final FlowCallOptions options;
  private final Project project;
  private final String key;
  private final String role;
  private final Agent.Access access;

  ValidatingModelCaller(
      JournalledFlow flow,
      FlowSession.Shared session,
      FlowCallOptions options,
      String key,
      String role) {
    this.flow = flow;
    this.session = session;
    this.options = options;
    this.project = session.project();
    this.key = key;
    this.role = role;
    this.access = options.webSearch() ? Agent.Access.RESEARCH : Agent.Access.READ;
  }

  <T> T run(String prompt, Class<T> type, Function<T, List<String>> validator) {
    var replySchema = new ReplySchema<>(type);
    var prompts = new PromptRenderer(project);
    List<String> problems = List.of();
    String previous = "";
    for (int round = 0; round <= CORRECTIONS; round++) {
      // The schema and the previous reply are left empty in the prompt for a host. A host gets the
      // schema as a field of the request, and remembers its own last reply.
      var values =
          new HashMap<String, Object>(
              Map.of(
                  "role",
                  session.agents().selector().agentSettings().role(role).prompt(),
                  "prompt",
                  flow.withPromptAdditions(prompt).strip(),
                  "problems",
                  problems,
                  "rejected",
                  !problems.isEmpty(),
                  "schema",
                  "",
                  "previous",
                  ""));
      String hash =
          Hashes.of(
              role,
              access.name(),
              prompt,
              replySchema.schema().toString(),
              String.valueOf(round),
              previous);
      Optional<Path> hostsCopy = copyForHost(hash);
      values.put("directory", hostsCopy.map(Path::toString).orElse(""));
      Json details =
          new Json()
              .put("role", role)
              .put("web", access == Agent.Access.RESEARCH)
              .put("schema", replySchema.schema())
              .put("problems", problems.isEmpty() ? null : problems);
      hostsCopy.ifPresent(copy -> details.put("directory", copy).put("project", project.root()));
      boolean fresh = session.responders().isHosted() && FreshSubagentRequirement.isWantedFor(role);
      values.put("fresh", fresh);
      if (fresh) {
        FreshSubagentRequirement.addTo(details);
      }
      var request =
          new PendingFlowRequest(
              key, PendingFlowRequest.Kind.THINK, prompts.render("think", values), hash, details);
      values.putAll(
          Map.of(
              "schema",
              replySchema.schema().toString(),
              "previous",
              PromptRenderer.wrapAsMaterial(previous)));
      Optional<Json> reused =
          round == 0
              ? Optional.ofNullable(options.reusedAnswers().get(key)).map(JournalledFlow::text)
              : Optional.empty();
      previous =
          flow.answer(
                  request,
                  () ->
                      reused.isPresent() || session.responders().isHosted()
                          ? reused
                          : Optional.of(
                              callAgent(
                                  request, prompts.render("think", values), replySchema.schema())))
              .string("text");
      ReplySchema.ParseResult<T> reading =
          replySchema.read(previous, project.environment().secrets()::replaceWithShellVariables);
      T value = reading.value();
      problems = value == null ? reading.problems() : validator.apply(value);
      if (value != null && problems.isEmpty()) {
        return value;
      }
    }
    throw new InvalidReplyException(
        key,
        "the "
            + AgentRole.inWords(role)
            + "'s reply was still wrong after "
            + CORRECTIONS
            + " corrections:\n- "
            + String.join("\n- ", problems));
  }

  /**
   * Returns the copy that the host is to read, if this request names a version and is still open.
   */
  private Optional<Path> copyForHost(String hash) {
    return Optional.ofNullable(options.version())
        .filter(
            version ->
                session.responders().isHosted() && session.journal().result(key, hash).isEmpty())
        .map(session.copies()::forHost);
  }

  private Json callAgent(PendingFlowRequest request, String prompt, Json schema) {
    TemporaryCheckouts.Version version = options.version();
    // A copy gets its agent settings from the checkout, so those are the ones to approve.
    Path checkout = (version == null ? project : version.project()).root();
    Config config = project.config();
    AgentDispatcher agents = session.agents();
    config.rejectMisspeltSafeguards();
    agents.requireMeasurable(role, Agent.Access.READ);
    CommandApprovalPrompt.require(
        new FlowSession(session, options),
        project,
        Stream.concat(
                agents.selector().thinkingApprovalItems(role, project, checkout).stream(),
                CommandApprovalPrompt.wrapperItems(config).stream())
            .toList());
    agents
        .overBudget()
        .ifPresent(
            stop -> {
              throw stop;
            });
    session.environment().interruption().beforeLongWork();
    Shell shell =
        ProjectSandbox.shell(
            project, config, session.environment().interruption(), config.timeout());
    shell.endOrphans();
    // An agent that reads a copy needs no guard. Landings and the user may change the checkout
    // meanwhile.
    Optional<ReadOnlyGuard> guard =
        version != null ? Optional.empty() : Optional.of(new ReadOnlyGuard(project));
    session.environment().notes().accept("The " + AgentRole.inWords(role) + " is thinking.");
    Function<Path, Agent.Reply> call =
        directory ->
            agents.call(
                new Agent.Call(
                        role,
                        access,
                        0,
                        prompt,
                        directory,
                        Map.of("TENON_TASK", key, "TENON_ATTEMPT", "1"),
                        null,
                        shell,
                        activity -> {})
                    .withSchema(schema));
    Agent.Reply reply =
        version == null
            ? call.apply(checkout)
            : session
                .copies()
                .read(
                    version,
                    Stream.concat(
                            agents.selector().candidateCommands(role, access).stream(),
                            Stream.of(ShellCommandSplitter.words(config.wrap())))
                        .toList(),
                    call);
    Json answer = JournalledFlow.text(reply.text());
    Optional<StopException> violation = guard.flatMap(before -> before.findViolation(role));
    if (violation.isPresent() && reply.failure().isEmpty()) {
      // The answer has been paid for, so it is recorded before the stop. The next run reuses it.
      flow.answer(request, () -> Optional.of(answer));
    }
    if (violation.isPresent() || !reply.failure().isEmpty()) {
      throw violation.orElseGet(() -> noAnswer(reply));
    }
    return answer;
  }

  private static StopException noAnswer(Agent.Reply reply) {
    String cause =
        ("The agent gave no answer ("
                + reply.failure()
                + ").\n"
                + Strings.tail(reply.output(), 1500))
            .strip();
    String remedy = "fix the agent's problem, then run the same command again";
    return reply.failedWith(AgentServiceFailure.Kind.NOT_INSTALLED)
        ? new AgentNotInstalledException(cause, remedy)
        : new StopException(ErrorCode.AGENT_FAILED, cause, remedy);
  }
}
