package dev.tenon.agent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.os.Interruption;
import dev.tenon.os.Json;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One command's way to its agents. It tells a failed task from a failed service: for the service it
 * waits, turns to the fallback or stops, and none of that reaches the caller as a failure.
 */
public final class Crew {
  /** Set for every agent, to the repository that it works on. */
  public static final String INSIDE = "TENON_AGENT_OF";

  // Each try adds the brief to the conversation again, and the service may be refusing it for its
  // size.
  private static final int MOST_FRUITLESS_RESUMES = 10;

  private final Project project;
  private final Casting casting;
  private final String flow;
  private final Interruption interruption;
  private final Consumer<String> notes;
  private final Spending spending;
  private final Purse purse;
  private final Map<String, Throttle> throttles = new ConcurrentHashMap<>();
  private final Map<String, StopException> lastFaults = new ConcurrentHashMap<>();

  public Crew(
      Project project,
      AgentFlags flags,
      String flow,
      Interruption interruption,
      Consumer<String> notes) {
    this.project = project;
    this.casting = new Casting(project.config().staffing(), flags);
    this.flow = flow;
    this.interruption = interruption;
    this.notes = notes;
    this.spending = new Spending(project);
    this.purse = new Purse(casting);
  }

  public Casting casting() {
    return casting;
  }

  /** Whether steps should do without extra explorers and reviewers. */
  public boolean isEconomical() {
    return casting.flags().economy() || casting.staffing().economy();
  }

  /**
   * How many of {@code jobs} may run now: none while all agents are held back, fewer after a limit.
   */
  public int jobs(int jobs) {
    return Math.min(jobs, throttles.values().stream().mapToInt(Throttle::room).max().orElse(jobs));
  }

  /** Refuses a budget in money for an agent that is known to report none, before any is spent. */
  public void requireMeasurable(String role, Agent.Access access) {
    casting.of(role, 0, access).ifPresent(purse::requireMeasurable);
  }

  /** The stop that is due in place of new work, once the budget is spent or cannot be measured. */
  public Optional<StopException> overBudget() {
    return purse.overBudget();
  }

  /** Counts a call that a worker's crew has made and told of. */
  public void adopt(Json spent) {
    purse.count(Spending.entry(spent).usage(), spent.flag("answered"));
    spending.add(flow, spent);
  }

  public Agent.Reply call(Agent.Call call) {
    return call(call, spent -> {});
  }

  /**
   * {@code bill} hears what each call of an agent has cost, in the form that {@link #adopt} takes.
   */
  public Agent.Reply call(Agent.Call call, Consumer<Json> bill) {
    boolean works = call.access() == Agent.Access.WORK;
    Casting.Part first =
        casting
            .of(call.role(), call.retries(), call.access())
            .orElseThrow(
                () -> Agents.missing("this step needs " + (works ? "an agent" : "a model")));
    List<Casting.Part> parts =
        Stream.concat(
                Stream.of(first),
                casting
                    .fallback()
                    .filter(
                        other ->
                            !other.name().equals(first.name())
                                && (!works || other.agent().canEdit()))
                    .stream())
            .toList();
    int fruitless = 0;
    for (boolean again = false; ; again = true) {
      Casting.Part part = await(parts, call);
      Throttle throttle = throttle(part);
      try {
        var conversation = AgentConversation.open(call, part);
        Agent.Reply reply = callOnce(part, call, conversation, again, bill);
        Fault fault = reply.fault();
        fruitless = conversation.failedToResume(reply) ? fruitless + 1 : 0;
        if (fruitless > MOST_FRUITLESS_RESUMES
            || (fruitless > 0 && (fault == null || !fault.isTemporary()))) {
          conversation.forget();
          notes.accept(
              part.name()
                  + " could not resume its conversation ("
                  + project.environment().secrets().hide(reply.failure())
                  + "), and starts a new one. No attempt is used.");
          continue;
        }
        if (fault == null || (fault.kind() == Fault.Kind.CANNOT_START && parts.size() == 1)) {
          throttle.succeeded();
          return reply;
        }
        suffer(part, fault, reply, parts);
      } finally {
        throttle.leave();
      }
    }
  }

  private Agent.Reply callOnce(
      Casting.Part part,
      Agent.Call call,
      AgentConversation conversation,
      boolean again,
      Consumer<Json> bill) {
    var variables = new HashMap<>(call.variables());
    variables.putAll(
        Map.of(
            "TENON_ROLE",
            call.role(),
            "TENON_TIER",
            casting.staffing().role(call.role()).tier().raised(call.retries()).toString(),
            "TENON_MODEL",
            requireNonNullElse(part.model(), ""),
            INSIDE,
            project.records().toString()));
    Agent.Access access =
        call.access() == Agent.Access.RESEARCH && !casting.staffing().research()
            ? Agent.Access.READ
            : call.access();
    String prompt =
        conversation.resumedId().isPresent()
            ? conversation.introduction() + call.prompt()
            : call.prompt()
                + (again && access == Agent.Access.WORK
                    ? "\nAn agent was cut off at this task. Whatever it had done is in the directory.\n"
                    : "");
    long start = System.nanoTime();
    // A call that is interrupted has cost something too.
    Usage usage = Usage.UNKNOWN;
    boolean answered = false;
    try {
      Agent.Reply reply =
          part.agent()
              .call(
                  call.with(access, prompt, variables),
                  new Agent.Setting(
                      part.model(),
                      casting.staffing().idle(),
                      project,
                      interruption,
                      notes,
                      conversation));
      usage =
          (reply.fault() != null || conversation.failedToResume(reply))
                  && reply.usage().tokens() == 0
              ? Usage.NONE
              : reply.usage().at(part.spec().price());
      answered = reply.failure().isEmpty();
      purse.count(usage, answered);
      return reply;
    } finally {
      Json line =
          Spending.line(
              part.name(),
              call.role(),
              new Spending.Entry(
                  access == Agent.Access.WORK ? variables.getOrDefault("TENON_TASK", "") : "",
                  variables.getOrDefault("TENON_ATTEMPT", ""),
                  (System.nanoTime() - start) / 1_000_000,
                  usage));
      spending.add(flow, line);
      bill.accept(line.put("answered", answered));
    }
  }

  private void suffer(Casting.Part part, Fault fault, Agent.Reply reply, List<Casting.Part> parts) {
    String name = part.name();
    String again = "; then give the same command";
    StopException stop =
        switch (fault.kind()) {
          case LOGIN ->
              new StopException(
                  "login",
                  name + " is not logged in: " + fault.message(),
                  part.agent().loginAdvice() + again);
          case LIMIT ->
              new StopException(
                  "usage-limit",
                  name
                      + " has met a limit"
                      + (fault.reset() == null
                          ? ""
                          : " that resets at " + Throttle.when(fault.reset()))
                      + ": "
                      + fault.message(),
                  "give the same command later, with a longer --wait, or with another agent");
          case OUTAGE ->
              new StopException(
                  "service-down",
                  name + " cannot reach its service: " + fault.message(),
                  "give the same command later, or with another agent");
          case REFUSED ->
              new StopException(
                  "agent-failed",
                  name + " was refused by its service: " + fault.message(),
                  "see to the account, or to the model's name and address" + again);
          case CANNOT_START ->
              new StopException(
                  "agent-failed",
                  name + " cannot start: " + Words.tail(reply.output(), 1500).strip(),
                  "install it, or correct its command" + again);
        };
    lastFaults.put(name, stop);
    Throttle throttle = throttle(part);
    boolean news = !throttle.isClosed();
    if (fault.kind() == Fault.Kind.LIMIT || fault.kind() == Fault.Kind.OUTAGE) {
      throttle.failed(fault.reset());
    } else {
      throttle.shut();
    }
    Optional<Casting.Part> other =
        parts.stream().filter(each -> !throttle(each).isClosed()).findFirst();
    if (news && (other.isPresent() || throttle.opensWithin(patience()))) {
      notes.accept(
          stop.getMessage()
              + "\n"
              + other
                  .map(next -> "Turning to " + next.name())
                  .orElseGet(() -> "Waiting " + throttle.outlook())
              + ". No attempt is used.");
    }
  }

  /** The first of the agents that is not held back, as soon as it has room. */
  private Casting.Part await(List<Casting.Part> parts, Agent.Call call) {
    for (int round = 0; ; round++) {
      interruption.check();
      call.shell().interruption().check();
      Optional<Casting.Part> open =
          parts.stream().filter(part -> !throttle(part).isClosed()).findFirst();
      if (open.isPresent() && throttle(open.get()).tryEnter()) {
        return open.get();
      }
      if (parts.stream().noneMatch(part -> throttle(part).opensWithin(patience()))) {
        throw requireNonNull(lastFaults.get(parts.get(0).name()));
      }
      if (round == 0) {
        call.activity().accept("waiting for the service");
      }
      Interruption.sleep(100);
    }
  }

  private Duration patience() {
    return casting.flags().waitMillis() == null
        ? casting.staffing().patience()
        : Duration.ofMillis(casting.flags().waitMillis());
  }

  private Throttle throttle(Casting.Part part) {
    return throttles.computeIfAbsent(part.name(), name -> new Throttle());
  }
}
