package dev.tenon.flow;

import dev.tenon.agent.Agent;
import dev.tenon.agent.Agents;
import dev.tenon.os.Hash;
import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.os.Shell;
import dev.tenon.os.ShortfallException;
import dev.tenon.os.StopException;
import dev.tenon.os.Threads;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.Config;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import java.util.ArrayList;
import java.util.HashMap;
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
  private static final int CORRECTIONS = 2;
  private static final int LONGEST_WORK_REPLY = 8000;
  // A work key stands for one attempt, which is never repeated, so its brief may change freely.
  private static final String WORK = "work";

  private final String id;
  private final Journal journal;
  private final Driver driver;
  private final Project project;
  private final @Nullable Person person;
  private final Interruption interruption;

  JournalledFlow(
      String id,
      Journal journal,
      Driver driver,
      Project project,
      @Nullable Person person,
      Interruption interruption) {
    this.id = id;
    this.journal = journal;
    this.driver = driver;
    this.project = project;
    this.person = person;
    this.interruption = interruption;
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
  public boolean hasModel() {
    return driver.host() || agent().isPresent();
  }

  @Override
  public List<Approvals.Item> agentCommands() {
    return driver.host() ? List.of() : agent().map(Agent::commands).orElse(List.of());
  }

  @Override
  public String ask(String key, Question question) {
    var request =
        new Request(
            key,
            Request.Kind.QUESTION,
            question.prompt(),
            Hash.of(question.prompt(), question.options().toString()),
            new Json().put("options", question.options()));
    return question.interpret(
        answer(
                request,
                () -> {
                  if (driver.yes() && !question.personal() && !question.options().isEmpty()) {
                    return Optional.of(text(question.options().get(0)));
                  }
                  return driver.host() || person == null
                      ? Optional.empty()
                      : person.answer(question).map(JournalledFlow::text);
                })
            .string("text"));
  }

  @Override
  public <T> T think(
      String key, String role, String prompt, Class<T> type, Function<T, List<String>> validator) {
    var shape = new ReplyShape<>(type);
    var prompts = new Prompts(project);
    List<String> problems = List.of();
    String previous = "";
    for (int round = 0; round <= CORRECTIONS; round++) {
      // A host gets the schema as a field of the request, and remembers its own last reply.
      var values =
          new HashMap<String, Object>(
              Map.of(
                  "prompt",
                  prompt.strip(),
                  "problems",
                  problems,
                  "rejected",
                  !problems.isEmpty(),
                  "schema",
                  "",
                  "previous",
                  ""));
      Json details =
          new Json()
              .put("role", role)
              .put("schema", shape.schema())
              .put("problems", problems.isEmpty() ? null : problems);
      var request =
          new Request(
              key,
              Request.Kind.THINK,
              prompts.render("think", values),
              Hash.of(role, prompt, shape.schema().toString(), String.valueOf(round), previous),
              details);
      values.putAll(
          Map.of("schema", shape.schema().toString(), "previous", Prompts.material(previous)));
      previous =
          answer(
                  request,
                  () ->
                      driver.host()
                          ? Optional.empty()
                          : Optional.of(text(consult(role, prompts.render("think", values), key))))
              .string("text");
      ReplyShape.Reading<T> reading = shape.read(previous);
      T value = reading.value();
      problems = value == null ? reading.problems() : validator.apply(value);
      if (value != null && problems.isEmpty()) {
        return value;
      }
    }
    throw new ShortfallException(
        "invalid-reply",
        "the "
            + role
            + "'s reply was still wrong after "
            + CORRECTIONS
            + " corrections:\n- "
            + String.join("\n- ", problems),
        "give the command again, with a clearer request or another agent");
  }

  private String consult(String role, String prompt, String key) {
    Agent agent = agent().orElseThrow(() -> Agents.missing("this step needs a model"));
    Config config = project.config();
    Approval.require(
        this,
        project,
        Stream.concat(agent.commands().stream(), Approval.wrap(config).stream()).toList());
    Shell shell = project.shell(interruption, config.timeout(), config.wrap());
    shell.endOrphans();
    Agent.Reply reply =
        agent.call(
            new Agent.Call(
                role,
                prompt,
                project.root(),
                Map.of("TENON_TASK", key, "TENON_ATTEMPT", "1"),
                null,
                shell));
    if (!reply.failure().isEmpty()) {
      throw new StopException(
          "agent-failed",
          ("The agent gave no answer ("
                  + reply.failure()
                  + ").\n"
                  + Words.tail(reply.output(), 1500))
              .strip(),
          "put the agent right, then give the same command");
    }
    return reply.text();
  }

  @Override
  public Agent.Reply work(String key, Agent.Call call) {
    return driver.host()
        ? hostedWork(key, call)
        : work(
            key,
            call,
            () ->
                Optional.of(
                    json(
                        agent()
                            .orElseThrow(() -> Agents.missing("this step needs an agent"))
                            .call(call))));
  }

  @Override
  public Agent.Reply hostedWork(String key, Agent.Call call) {
    return work(key, call, Optional::empty);
  }

  private Agent.Reply work(String key, Agent.Call call, Supplier<Optional<Json>> worker) {
    Json details =
        new Json()
            .put("directory", call.directory())
            .put("project", project.root())
            .put("role", call.role())
            .put("task", call.variables().get("TENON_TASK"));
    return reply(answer(new Request(key, Request.Kind.WORK, call.prompt(), WORK, details), worker));
  }

  @Override
  public Optional<Agent.Reply> finishedWork(String key) {
    return journal.result(key, WORK).map(JournalledFlow::reply);
  }

  @Override
  public <T> T once(String key, Class<T> type, Supplier<Optional<T>> happened, Supplier<T> effect) {
    Json result =
        journal
            .result(key, type.getSimpleName())
            .orElseGet(
                () ->
                    journal.answered(
                        key,
                        type.getSimpleName(),
                        Binding.store(happened.get().orElseGet(effect))));
    return Binding.load(result, type);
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

  private Json answer(Request request, Supplier<Optional<Json>> answerer) {
    return journal
        .result(request.key(), request.hash())
        .or(
            () ->
                answerer
                    .get()
                    .map(result -> journal.answered(request.key(), request.hash(), result)))
        .orElseThrow(() -> new Waiting(id, List.of(request)));
  }

  private Optional<Agent> agent() {
    return Agents.named(project.config(), driver.agent(), driver.agentCommand());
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
    return json.has("failure")
        ? new Agent.Reply(
            json.string("text"),
            json.string("failure"),
            json.string("output"),
            json.flag("couldNotStart"))
        : Agent.Reply.of(json.string("text"));
  }
}
