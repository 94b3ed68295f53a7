package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Crew;
import dev.tenon.agent.Fault;
import dev.tenon.agent.Usage;
import dev.tenon.os.Hash;
import dev.tenon.os.Json;
import dev.tenon.os.StoredNames;
import dev.tenon.os.Threads;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Directions;
import dev.tenon.project.knowledge.Guide;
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
  private final Journal journal;
  private final Driver driver;
  private final Project project;
  private final Surroundings around;
  private final Crew crew;
  private final List<Guide> guides;
  private final @Nullable Path copy;
  private final Map<String, String> reused;

  JournalledFlow(String id, Journal journal, Driver driver, Project project, Surroundings around) {
    this.id = id;
    this.journal = journal;
    this.driver = driver;
    this.project = project;
    this.around = around;
    this.crew = new Crew(project, driver.agents(), id, around.interruption(), around.notes());
    this.guides = List.of();
    this.copy = null;
    this.reused = Map.of();
  }

  private JournalledFlow(
      JournalledFlow outer, List<Guide> guides, @Nullable Path copy, Map<String, String> reused) {
    this.id = outer.id;
    this.journal = outer.journal;
    this.driver = outer.driver;
    this.project = outer.project;
    this.around = outer.around;
    this.crew = outer.crew;
    this.guides = guides;
    this.copy = copy;
    this.reused = reused;
  }

  @Override
  public Flow following(Guide guide) {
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
    return new Directions(project, project.config().language()).around(prompt, guides);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public boolean isHosted() {
    return driver.host();
  }

  @Override
  public boolean isUnattended() {
    return driver.yes();
  }

  @Override
  public boolean isAttended() {
    return around.person() != null && !driver.host() && !driver.yes();
  }

  @Override
  public Crew crew() {
    return crew;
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
        new Request(
            key,
            Request.Kind.QUESTION,
            driver.host()
                ? new Directions(project, project.config().language())
                    .relayed(complaint + question.prompt())
                : complaint + question.prompt(),
            Hash.of(question.prompt(), question.options().toString()),
            new Json().put("options", question.options()),
            complaint + question.stored());
    Person person = around.person();
    return question.interpret(
        project
            .environment()
            .secrets()
            .asVariables(
                answer(
                        request,
                        () -> {
                          if (driver.yes()
                              && question.manner() != Question.Manner.PERSONAL
                              && !question.options().isEmpty()) {
                            return Optional.of(text(question.options().get(0)));
                          }
                          return driver.host() || person == null
                              ? Optional.empty()
                              : person.answer(question.after(complaint)).map(JournalledFlow::text);
                        })
                    .string("text")));
  }

  @Override
  public <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    return new Thinking(this, project, around, key, role, Agent.Access.READ)
        .about(prompt, type, validator);
  }

  @Override
  public <T> Flow.Found<T> research(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    boolean searches =
        driver.host() ? crew.casting().staffing().research() : crew.casting().searches(role);
    return new Flow.Found<>(
        new Thinking(
                this,
                project,
                around,
                key,
                role,
                searches ? Agent.Access.RESEARCH : Agent.Access.READ)
            .about(prompt, type, validator),
        !searches);
  }

  @Override
  public Agent.Reply work(String key, Agent.Call call) {
    return driver.host()
        ? hostedWork(key, call)
        : work(key, call, whole -> Optional.of(json(crew.call(whole))));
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
            .put("tier", crew.casting().staffing().role(call.role()).tier().raised(call.retries()))
            .put("task", call.variables().get("TENON_TASK"));
    return reply(
        answer(
            new Request(key, Request.Kind.WORK, whole.prompt(), WORK, details),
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
                        Binding.store(happened.get().orElseGet(effect))));
    return Binding.load(result, type);
  }

  @Override
  public <T> Optional<T> recall(String key, Class<T> type) {
    return journal.result(key, StoredNames.of(type)).map(result -> Binding.load(result, type));
  }

  @Override
  public <T> List<T> all(List<Supplier<T>> calls) {
    var results = new ArrayList<T>();
    var requests = new ArrayList<Request>();
    RuntimeException failure = null;
    // Every call is seen to its end first, so that no answer that was paid for goes unrecorded.
    for (CompletableFuture<T> call : calls.stream().map(Threads::start).toList()) {
      try {
        results.add(Threads.join(call));
      } catch (Waiting waiting) {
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
      throw new Waiting(id, requests.stream().filter(request -> keys.add(request.key())).toList());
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
  Json answer(Request request, Supplier<Optional<Json>> answerer) {
    return journal
        .result(request.key(), request.hash())
        .or(
            () ->
                answerer
                    .get()
                    .map(result -> journal.answered(request.key(), request.hash(), result)))
        .orElseThrow(() -> new Waiting(id, List.of(request)));
  }

  static Json text(String text) {
    return new Json().put("text", text);
  }

  private static Json json(Agent.Reply reply) {
    return text(Words.tail(reply.text(), LONGEST_WORK_REPLY))
        .put("failure", reply.failure())
        .put("output", Words.tail(reply.output(), LONGEST_WORK_REPLY))
        .put("couldNotStart", reply.couldNotStart());
  }

  private static Agent.Reply reply(Json json) {
    Fault fault =
        json.flag("couldNotStart")
            ? new Fault(Fault.Kind.CANNOT_START, json.string("failure"), null)
            : null;
    return json.has("failure")
        ? new Agent.Reply(
            json.string("text"),
            json.string("failure"),
            json.string("output"),
            fault,
            Usage.UNKNOWN)
        : Agent.Reply.of(json.string("text"));
  }
}
