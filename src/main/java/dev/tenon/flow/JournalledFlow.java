package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.AgentServiceFailure;
import dev.tenon.agent.TokenUsage;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.PromptGuideAndLanguageAppender;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Implements {@link Flow}. Each call is answered from the journal if possible, and otherwise by the
 * user, an agent or Tenon's caller.
 */
final class JournalledFlow implements Flow {

  private static final int LONGEST_WORK_REPLY = 8000;
  // Work requests use this constant as their hash. A work key identifies one attempt, which is
  // never repeated, so its result stays valid when the brief changes.
  static final String WORK = "work";

  private final FlowSession.Shared session;
  private final FlowCallOptions options;
  private final FlowJournal journal;
  private final Project project;
  private final ResponderAvailability responders;

  JournalledFlow(FlowSession.Shared session, FlowCallOptions options) {
    this.session = session;
    this.options = options;
    this.journal = session.journal();
    this.project = session.project();
    this.responders = session.responders();
  }

  /**
   * Adds recorded decisions, guides and language settings to a prompt. They are not part of the
   * request's hash, so editing them does not invalidate stored answers.
   */
  String withPromptAdditions(String prompt) {
    DecisionRecorder recorder = options.decisions();
    String decisions = recorder == null ? "" : recorder.known().promptForPlanning(project);
    return new PromptGuideAndLanguageAppender(project, project.config().language())
        .addTo(decisions.isEmpty() ? prompt : prompt + "\n" + decisions, options.guides());
  }

  @Override
  public String ask(String key, Question question) {
    String reply = askUnambiguously(key, question, "");
    while (question.validationError(reply).isPresent()) {
      journal.forget(key);
      reply = askUnambiguously(key, question, question.validationError(reply).orElseThrow() + "\n");
    }
    return question.interpret(reply);
  }

  // The second reply is stored beside the first, so a caller that only repeats its reply is not
  // asked for ever.
  private String askUnambiguously(String key, Question question, String complaint) {
    String hash = Hashes.of(question.prompt(), question.options().toString());
    String reply = ask(key, hash, question, complaint);
    return question
        .ambiguity(reply)
        .map(doubt -> ask(key, Hashes.of(hash, reply), question, doubt + "\n"))
        .orElse(reply);
  }

  @Override
  public Map<String, String> ask(Map<String, Question> questions) {
    var answers = new LinkedHashMap<String, String>();
    var pending = new PendingFlowRequestCollector(session.id());
    questions.forEach(
        (key, question) ->
            pending
                .tryCall(() -> ask(key, question))
                .ifPresent(answer -> answers.put(key, answer)));
    pending.throwIfAny();
    return answers;
  }

  // The complaint about an invalid answer is not hashed, so the next answer is stored under
  // the original question.
  private String ask(String key, String hash, Question question, String complaint) {
    var request =
        new PendingFlowRequest(
            key,
            PendingFlowRequest.Kind.QUESTION,
            responders.isHosted()
                ? new PromptGuideAndLanguageAppender(project, project.config().language())
                    .forHostToRelay(complaint + question.prompt())
                : complaint + question.prompt(),
            hash,
            new Json().put("options", question.options()),
            complaint + question.storedPrompt(),
            question.items());
    UserPrompter prompter = session.environment().prompter();
    return project
        .environment()
        .secrets()
        .replaceWithVariables(
            answer(
                    request,
                    () -> {
                      if (responders.isUnattended()
                          && question.style() != Question.Style.PERSONAL
                          && !question.options().isEmpty()) {
                        return Optional.of(text(question.options().get(0)));
                      }
                      return responders.isHosted() || prompter == null
                          ? Optional.empty()
                          : prompter
                              .answer(question.withPrefix(complaint))
                              .map(JournalledFlow::text);
                    })
                .string("text"));
  }

  @Override
  public <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    return new ValidatingModelCaller(this, session, options, key, role)
        .run(prompt, type, validator);
  }

  @Override
  public Agent.Reply work(String key, Agent.Call call) {
    boolean handedOut = responders.isHosted() || options.workGoesToHost();
    AgentDispatcher agents = session.agents();
    Agent.Call whole =
        call.with(call.access(), withPromptAdditions(call.prompt()), call.variables());
    Json details =
        new Json()
            .put("directory", call.directory())
            .put("project", project.root())
            .put("role", call.role())
            .put(
                "tier",
                agents
                    .selector()
                    .agentSettings()
                    .role(call.role())
                    .tier()
                    .afterRetries(call.retries()))
            .put("task", call.variables().get("TENON_TASK"));
    return reply(
        answer(
            new PendingFlowRequest(
                key, PendingFlowRequest.Kind.WORK, whole.prompt(), WORK, details),
            () -> handedOut ? Optional.empty() : Optional.of(json(agents.call(whole)))));
  }

  @Override
  public <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect) {
    Json result =
        journal
            .result(key, StoredNames.of(type))
            .orElseGet(
                () ->
                    journal.recordResult(
                        key,
                        StoredNames.of(type),
                        JsonBinding.store(happened.get().orElseGet(effect))));
    return JsonBinding.load(result, type);
  }

  @Override
  public <T> List<T> all(List<Supplier<T>> calls) {
    var results = new ArrayList<T>();
    var pending = new PendingFlowRequestCollector(session.id());
    RuntimeException failure = null;
    // All calls finish before a failure is thrown, so that every answer that
    // was paid for is recorded.
    for (CompletableFuture<T> call : calls.stream().map(BackgroundThreads::start).toList()) {
      try {
        results.add(BackgroundThreads.join(call));
      } catch (WaitingForReplyException waiting) {
        pending.add(waiting);
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
    pending.throwIfAny();
    return results;
  }

  /**
   * Returns the result from the journal, or else gets it from the answerer and records it. If the
   * answerer has no result either, it throws {@link WaitingForReplyException}.
   */
  Json answer(PendingFlowRequest request, Supplier<Optional<Json>> answerer) {
    return journal
        .result(request.key(), request.hash())
        .or(
            () ->
                answerer
                    .get()
                    .map(result -> journal.recordResult(request.key(), request.hash(), result)))
        .orElseThrow(() -> new WaitingForReplyException(session.id(), List.of(request)));
  }

  static Json text(String text) {
    return new Json().put("text", text);
  }

  private static Json json(Agent.Reply reply) {
    return text(Strings.tail(reply.text(), LONGEST_WORK_REPLY))
        .put("failure", reply.failure())
        .put("output", Strings.tail(reply.output(), LONGEST_WORK_REPLY))
        .put("couldNotStart", reply.couldNotStart())
        .put("exitedWithError", reply.exitedWithError());
  }

  static Agent.Reply reply(Json json) {
    AgentServiceFailure serviceFailure =
        json.flag("couldNotStart")
            ? new AgentServiceFailure(
                AgentServiceFailure.Kind.CANNOT_START, json.string("failure"), null)
            : null;
    return json.has("failure")
        ? new Agent.Reply(
            json.string("text"),
            json.string("failure"),
            json.string("output"),
            serviceFailure,
            TokenUsage.UNKNOWN,
            // Older journals have no such field, and show an exit code only in the failure's text.
            json.has("exitedWithError")
                ? json.flag("exitedWithError")
                : json.string("failure").startsWith("exit "))
        : Agent.Reply.of(json.string("text"));
  }
}
