package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.AgentDispatcher;
import dev.tenon.agent.ServiceFailure;
import dev.tenon.agent.TokenUsage;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.CommandGuide;
import dev.tenon.project.knowledge.PromptAdditions;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.Hashes;
import dev.tenon.system.Json;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Routes each call to the journal, or else to whoever the driver says answers it. */
final class JournalledFlow implements Flow {

  private static final int LONGEST_WORK_REPLY = 8000;
  // A work key stands for one attempt, which is never repeated, so its brief may change freely.
  private static final String WORK = "work";

  private final String id;
  private final FlowJournal journal;
  private final AnswerMode answerMode;
  private final Project project;
  private final FlowEnvironment flowEnvironment;
  private final AgentDispatcher agents;
  private final List<CommandGuide> guides;
  private final @Nullable Path copy;
  private final Map<String, String> reused;

  JournalledFlow(
      String id,
      FlowJournal journal,
      AnswerMode answerMode,
      Project project,
      FlowEnvironment flowEnvironment) {
    this.id = id;
    this.journal = journal;
    this.answerMode = answerMode;
    this.project = project;
    this.flowEnvironment = flowEnvironment;
    this.agents =
        new AgentDispatcher(
            project,
            answerMode.agents(),
            id,
            flowEnvironment.interruption(),
            flowEnvironment.notes());
    this.guides = List.of();
    this.copy = null;
    this.reused = Map.of();
  }

  private JournalledFlow(
      JournalledFlow outer,
      List<CommandGuide> guides,
      @Nullable Path copy,
      Map<String, String> reused) {
    this.id = outer.id;
    this.journal = outer.journal;
    this.answerMode = outer.answerMode;
    this.project = outer.project;
    this.flowEnvironment = outer.flowEnvironment;
    this.agents = outer.agents;
    this.guides = guides;
    this.copy = copy;
    this.reused = reused;
  }

  @Override
  public Flow following(CommandGuide guide) {
    return new JournalledFlow(
        this, Stream.concat(guides.stream(), Stream.of(guide)).toList(), copy, reused);
  }

  @Override
  public Flow readingIn(Path copy) {
    return new JournalledFlow(this, guides, copy, reused);
  }

  /** The folder that thinking agents read in place of the checkout, if there is one. */
  Optional<Path> copy() {
    return Optional.ofNullable(copy);
  }

  @Override
  public boolean hasAsked(String key) {
    return journal.mentions(key);
  }

  @Override
  public Map<String, String> lastAnswers() {
    return journal.lastAnswers();
  }

  @Override
  public Flow reusing(Map<String, String> answers) {
    return new JournalledFlow(this, guides, copy, Map.copyOf(answers));
  }

  Optional<Json> reusedAnswer(String key) {
    return Optional.ofNullable(reused.get(key)).map(JournalledFlow::text);
  }

  /** Every prompt passes through here. What is added is in no hash, so no answer is lost to it. */
  String complete(String prompt) {
    return new PromptAdditions(project, project.config().language()).around(prompt, guides);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public boolean isHosted() {
    return answerMode.host();
  }

  @Override
  public boolean isUnattended() {
    return answerMode.yes();
  }

  @Override
  public boolean isAttended() {
    return flowEnvironment.prompter() != null && !answerMode.host() && !answerMode.yes();
  }

  @Override
  public AgentDispatcher agents() {
    return agents;
  }

  @Override
  public String ask(String key, Question question) {
    String answer = ask(key, question, "");
    while (question.fault(answer).isPresent()) {
      forget(key);
      answer = ask(key, question, question.fault(answer).orElseThrow() + "\n");
    }
    return answer;
  }

  // The complaint is no part of the hash, so the next answer is found under the question itself.
  private String ask(String key, Question question, String complaint) {
    var request =
        new FlowRequest(
            key,
            FlowRequest.Kind.QUESTION,
            answerMode.host()
                ? new PromptAdditions(project, project.config().language())
                    .relayed(complaint + question.prompt())
                : complaint + question.prompt(),
            Hashes.of(question.prompt(), question.options().toString()),
            new Json().put("options", question.options()),
            complaint + question.stored());
    UserPrompter prompter = flowEnvironment.prompter();
    return question.interpret(
        project
            .environment()
            .secrets()
            .asVariables(
                answer(
                        request,
                        () -> {
                          if (answerMode.yes()
                              && question.manner() != Question.Manner.PERSONAL
                              && !question.options().isEmpty()) {
                            return Optional.of(text(question.options().get(0)));
                          }
                          return answerMode.host() || prompter == null
                              ? Optional.empty()
                              : prompter
                                  .answer(question.after(complaint))
                                  .map(JournalledFlow::text);
                        })
                    .string("text")));
  }

  @Override
  public <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    return new ModelRequestStep(this, project, flowEnvironment, key, role, Agent.Access.READ)
        .about(prompt, type, validator);
  }

  @Override
  public <T> Flow.Found<T> research(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    boolean searches =
        answerMode.host()
            ? agents.selector().agentSettings().research()
            : agents.selector().searches(role);
    return new Flow.Found<>(
        new ModelRequestStep(
                this,
                project,
                flowEnvironment,
                key,
                role,
                searches ? Agent.Access.RESEARCH : Agent.Access.READ)
            .about(prompt, type, validator),
        !searches);
  }

  @Override
  public Agent.Reply work(String key, Agent.Call call) {
    return answerMode.host()
        ? hostedWork(key, call)
        : work(key, call, whole -> Optional.of(json(agents.call(whole))));
  }

  @Override
  public Agent.Reply hostedWork(String key, Agent.Call call) {
    return work(key, call, whole -> Optional.empty());
  }

  private Agent.Reply work(
      String key, Agent.Call call, Function<Agent.Call, Optional<Json>> worker) {
    Agent.Call whole = call.with(call.access(), complete(call.prompt()), call.variables());
    Json details =
        new Json()
            .put("directory", call.directory())
            .put("project", project.root())
            .put("role", call.role())
            .put(
                "tier",
                agents.selector().agentSettings().role(call.role()).tier().raised(call.retries()))
            .put("task", call.variables().get("TENON_TASK"));
    return reply(
        answer(
            new FlowRequest(key, FlowRequest.Kind.WORK, whole.prompt(), WORK, details),
            () -> worker.apply(whole)));
  }

  @Override
  public Optional<Agent.Reply> finishedWork(String key) {
    return journal.resultOrPosted(key, WORK).map(JournalledFlow::reply);
  }

  @Override
  public <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect) {
    Json result =
        journal
            .result(key, StoredNames.of(type))
            .orElseGet(
                () ->
                    journal.answered(
                        key,
                        StoredNames.of(type),
                        JsonBinding.store(happened.get().orElseGet(effect))));
    return JsonBinding.load(result, type);
  }

  @Override
  public <T> Optional<T> recall(String key, Class<T> type) {
    return journal.result(key, StoredNames.of(type)).map(result -> JsonBinding.load(result, type));
  }

  @Override
  public <T> List<T> all(List<Supplier<T>> calls) {
    var results = new ArrayList<T>();
    var requests = new ArrayList<FlowRequest>();
    RuntimeException failure = null;
    // Every call is seen to its end first, so that no answer that was paid for goes unrecorded.
    for (CompletableFuture<T> call : calls.stream().map(BackgroundThreads::start).toList()) {
      try {
        results.add(BackgroundThreads.join(call));
      } catch (WaitingForReply waiting) {
        requests.addAll(waiting.requests());
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
    if (!requests.isEmpty()) {
      var keys = new HashSet<String>();
      throw new WaitingForReply(
          id, requests.stream().filter(request -> keys.add(request.key())).toList());
    }
    return results;
  }

  @Override
  public void forget(String key) {
    journal.forget(key);
  }

  @Override
  public void erase(String key) {
    journal.erase(key);
  }

  /**
   * The journal's result, else the answerer's, which is then journalled; else the caller must
   * reply.
   */
  Json answer(FlowRequest request, Supplier<Optional<Json>> answerer) {
    return journal
        .result(request.key(), request.hash())
        .or(
            () ->
                answerer
                    .get()
                    .map(result -> journal.answered(request.key(), request.hash(), result)))
        .orElseThrow(() -> new WaitingForReply(id, List.of(request)));
  }

  static Json text(String text) {
    return new Json().put("text", text);
  }

  private static Json json(Agent.Reply reply) {
    return text(Strings.tail(reply.text(), LONGEST_WORK_REPLY))
        .put("failure", reply.failure())
        .put("output", Strings.tail(reply.output(), LONGEST_WORK_REPLY))
        .put("couldNotStart", reply.couldNotStart());
  }

  private static Agent.Reply reply(Json json) {
    ServiceFailure serviceFailure =
        json.flag("couldNotStart")
            ? new ServiceFailure(ServiceFailure.Kind.CANNOT_START, json.string("failure"), null)
            : null;
    return json.has("failure")
        ? new Agent.Reply(
            json.string("text"),
            json.string("failure"),
            json.string("output"),
            serviceFailure,
            TokenUsage.UNKNOWN)
        : Agent.Reply.of(json.string("text"));
  }
}
