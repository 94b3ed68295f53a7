package dev.tenon.agent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.Project;
import dev.tenon.project.config.AgentDefinition;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.StopException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Sends one command's calls to agents, and tracks what they spend. It distinguishes a failed task
 * from a failed service. If the service fails, it waits, switches to the fallback agent or stops
 * the command, so the caller does not count a failed attempt.
 */
public final class AgentDispatcher {
  /**
   * The environment variable that every agent gets. Its value is the repository's records folder.
   */
  public static final String AGENT_VARIABLE = "TENON_AGENT_OF";

  // Resuming is limited, because each try adds the brief to the conversation again, and the
  // service may be refusing the conversation because of its size.
  private static final int MAX_FAILED_RESUMES = 10;

  private final Project project;
  private final AgentSelector selector;
  private final String flow;
  private final InterruptFlag interruption;
  private final Consumer<String> notes;
  private final SpendingLog spending;
  private final BudgetTracker budgetTracker;
  private final Map<String, AgentThrottle> throttles = new ConcurrentHashMap<>();
  private final Map<String, StopException> lastFaults = new ConcurrentHashMap<>();

  public AgentDispatcher(
      Project project,
      AgentFlags flags,
      String flow,
      InterruptFlag interruption,
      Consumer<String> notes) {
    this(
        project,
        new AgentSelector(project.config().agentSettings(), flags),
        flow,
        interruption,
        notes);
  }

  public AgentDispatcher(
      Project project,
      AgentSelector selector,
      String flow,
      InterruptFlag interruption,
      Consumer<String> notes) {
    this.project = project;
    this.selector = selector;
    this.flow = flow;
    this.interruption = interruption;
    this.notes = notes;
    this.spending = new SpendingLog(project);
    this.budgetTracker = new BudgetTracker(selector);
  }

  public AgentSelector selector() {
    return selector;
  }

  /** Whether steps should do without extra explorers and reviewers. */
  public boolean isEconomical() {
    return selector.flags().economy() || selector.agentSettings().economy();
  }

  /**
   * Returns how many of {@code jobs} may run now. That is none while all agents are paused, and
   * fewer than usual for some time after a usage limit.
   */
  public int allowedJobs(int jobs) {
    return Math.min(
        jobs, throttles.values().stream().mapToInt(AgentThrottle::allowedCalls).max().orElse(jobs));
  }

  /** Throws, before anything is spent, if the budget is in money and the agent reports no cost. */
  public void requireMeasurable(String role, Agent.Access access) {
    selector.select(role, 0, access).ifPresent(budgetTracker::requireMeasurable);
  }

  /**
   * Returns the exception to throw instead of starting new work, if the budget is spent or the
   * spending cannot be measured.
   */
  public Optional<StopException> overBudget() {
    return budgetTracker.overBudget();
  }

  /** Records the spending of a call that a remote worker has made and reported. */
  public void recordRemoteSpending(Json spent) {
    budgetTracker.count(SpendingLog.parseEntry(spent).usage(), spent.flag("answered"));
    spending.add(flow, spent);
  }

  public Agent.Reply call(Agent.Call call) {
    return call(call, spent -> {});
  }

  /**
   * Calls an agent, and passes the spending of each try to {@code onSpending}, in the form that
   * {@link #recordRemoteSpending} takes.
   */
  public Agent.Reply call(Agent.Call call, Consumer<Json> onSpending) {
    boolean works = call.access() == Agent.Access.WORK;
    AgentSelector.Selection first =
        selector
            .select(call.role(), call.retries(), call.access())
            .orElseThrow(
                () ->
                    AgentFactory.noAgentError(
                        "this step needs " + (works ? "an agent" : "a model")));
    List<AgentSelector.Selection> candidates =
        Stream.concat(
                Stream.of(first),
                selector
                    .fallback()
                    .filter(
                        other ->
                            !other.name().equals(first.name())
                                && (!works || other.agent().canEdit()))
                    .stream())
            .toList();
    int failedResumes = 0;
    for (boolean again = false; ; again = true) {
      AgentSelector.Selection candidate = awaitAvailableAgent(candidates, call);
      AgentThrottle throttle = throttle(candidate);
      try {
        var conversation = ResumableAgentSession.open(call, candidate);
        Agent.Reply reply = callOnce(candidate, call, conversation, again, onSpending);
        AgentServiceFailure serviceFailure = reply.serviceFailure();
        failedResumes = conversation.failedToResume(reply) ? failedResumes + 1 : 0;
        if (failedResumes > MAX_FAILED_RESUMES
            || (failedResumes > 0 && (serviceFailure == null || !serviceFailure.isTemporary()))) {
          conversation.forget();
          notes.accept(
              candidate.name()
                  + " could not resume its conversation ("
                  + project.environment().secrets().hide(reply.failure())
                  + "), and starts a new one. No attempt is used.");
          continue;
        }
        // Work that has filled the context fails its attempt, and the next one starts a new
        // conversation. A command does not always show its tools, so it is assumed to have worked.
        boolean outgrewContext =
            works
                && serviceFailure != null
                && serviceFailure.kind() == AgentServiceFailure.Kind.CONTEXT_FULL
                && (conversation.hasUsedTool()
                    || candidate.definition().kind() == AgentDefinition.Kind.COMMAND);
        if (outgrewContext) {
          conversation.forget();
        }
        if (serviceFailure == null
            || outgrewContext
            || (reply.couldNotStart() && candidates.size() == 1)) {
          throttle.recordSuccess();
          return reply;
        }
        handleServiceFailure(candidate, serviceFailure, reply, candidates);
      } finally {
        throttle.leave();
      }
    }
  }

  private Agent.Reply callOnce(
      AgentSelector.Selection candidate,
      Agent.Call call,
      ResumableAgentSession conversation,
      boolean again,
      Consumer<Json> onSpending) {
    var variables = new HashMap<>(call.variables());
    variables.putAll(
        Map.of(
            "TENON_ROLE",
            call.role(),
            "TENON_TIER",
            selector
                .agentSettings()
                .role(call.role())
                .tier()
                .afterRetries(call.retries())
                .toString(),
            "TENON_MODEL",
            requireNonNullElse(candidate.model(), ""),
            AGENT_VARIABLE,
            project.recordsFolder().toString()));
    Agent.Access access =
        call.access() == Agent.Access.RESEARCH && !selector.agentSettings().research()
            ? Agent.Access.READ
            : call.access();
    String prompt =
        conversation.resumedId().isPresent()
            ? conversation.resumePreamble() + call.prompt()
            : call.prompt()
                + (again && access == Agent.Access.WORK
                    ? "\nAn agent was interrupted at this task. What it had done is in the directory.\n"
                    : "");
    long start = System.nanoTime();
    // An interrupted call also costs something, so it is logged with unknown usage.
    TokenUsage usage = TokenUsage.UNKNOWN;
    boolean answered = false;
    try {
      Agent.Reply reply =
          candidate
              .agent()
              .call(
                  call.with(access, prompt, variables).usedFor(candidate.use(access)),
                  new Agent.CallSettings(
                      candidate.model(),
                      selector.agentSettings().idleTimeout(),
                      project,
                      interruption,
                      notes,
                      conversation,
                      // A thinking step is left to finish, because its answer would be lost if it
                      // were cut off.
                      access == Agent.Access.WORK ? budgetTracker.dollarsLeft() : null));
      usage =
          (reply.serviceFailure() != null || conversation.failedToResume(reply))
                  && reply.usage().tokens() == 0
              ? TokenUsage.NONE
              : reply.usage().pricedAt(candidate.definition().price());
      answered = reply.failure().isEmpty();
      budgetTracker.count(usage, answered);
      return reply;
    } finally {
      Json line =
          SpendingLog.toJson(
              candidate.name(),
              call.role(),
              new SpendingLog.Entry(
                  access == Agent.Access.WORK ? variables.getOrDefault("TENON_TASK", "") : "",
                  call.options().attempt() == 0 ? "" : String.valueOf(call.options().attempt()),
                  (System.nanoTime() - start) / 1_000_000,
                  usage));
      spending.add(flow, line);
      onSpending.accept(line.put("answered", answered));
    }
  }

  private void handleServiceFailure(
      AgentSelector.Selection candidate,
      AgentServiceFailure serviceFailure,
      Agent.Reply reply,
      List<AgentSelector.Selection> candidates) {
    String name = candidate.name();
    if (serviceFailure.kind() == AgentServiceFailure.Kind.OVER_BUDGET) {
      throw budgetTracker.spentError();
    }
    StopException stop = ServiceFailureErrors.of(candidate, serviceFailure, reply);
    lastFaults.put(name, stop);
    AgentThrottle throttle = throttle(candidate);
    boolean isNewFailure = !throttle.isPaused();
    if (serviceFailure.kind() == AgentServiceFailure.Kind.LIMIT
        || serviceFailure.kind() == AgentServiceFailure.Kind.OUTAGE) {
      throttle.recordFailure(serviceFailure.reset());
    } else {
      throttle.blockPermanently();
    }
    Optional<AgentSelector.Selection> other =
        candidates.stream().filter(each -> !throttle(each).isPaused()).findFirst();
    if (isNewFailure && (other.isPresent() || throttle.opensWithin(maxWait()))) {
      notes.accept(
          stop.getMessage()
              + "\n"
              + other
                  .map(next -> "Switching to " + next.name())
                  .orElseGet(() -> "Waiting " + throttle.describePause())
              + ". No attempt is used.");
    }
  }

  /** Waits until one of the agents may be called, and returns the first that is not paused. */
  private AgentSelector.Selection awaitAvailableAgent(
      List<AgentSelector.Selection> candidates, Agent.Call call) {
    String shownWait = "";
    while (true) {
      interruption.throwIfRequested();
      call.shell().interruption().throwIfRequested();
      Optional<AgentSelector.Selection> open =
          candidates.stream().filter(candidate -> !throttle(candidate).isPaused()).findFirst();
      if (open.isPresent() && throttle(open.get()).tryEnter()) {
        if (!shownWait.isEmpty()) {
          call.activity().accept("");
        }
        return open.get();
      }
      if (candidates.stream().noneMatch(candidate -> throttle(candidate).opensWithin(maxWait()))) {
        throw requireNonNull(lastFaults.get(candidates.get(0).name()));
      }
      String wait = describeWait(open.orElse(candidates.get(0)));
      if (!wait.equals(shownWait)) {
        shownWait = wait;
        call.activity().accept(wait);
      }
      InterruptFlag.sleep(100);
    }
  }

  private String describeWait(AgentSelector.Selection candidate) {
    StopException fault = lastFaults.get(candidate.name());
    return throttle(candidate).describeWait(fault != null && fault.code() == ErrorCode.USAGE_LIMIT);
  }

  private Duration maxWait() {
    return selector.flags().waitMillis() == null
        ? selector.agentSettings().maxWait()
        : Duration.ofMillis(selector.flags().waitMillis());
  }

  private AgentThrottle throttle(AgentSelector.Selection candidate) {
    return throttles.computeIfAbsent(candidate.name(), name -> new AgentThrottle());
  }
}
