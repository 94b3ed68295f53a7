package dev.tenon.verification.hook;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.feature.WeakenedCheckGuard;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.config.BuildGates;
import dev.tenon.project.config.Config;
import dev.tenon.project.config.Gate;
import dev.tenon.run.assembly.WorktreeExecutionServices;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.InterruptFlag;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides whether an agent that says it is done may stop. It calls no model and asks nothing. */
public final class StopHook {
  private static final int MOST_TIMES_SENT_BACK = 3;

  private final Project project;
  private final StopHookSessionState session;
  private final UncommittedWork work;
  private final WorktreeExecutionServices services;
  // What the user must know about gates that are not run.
  private final List<String> notes = new ArrayList<>();

  private StopHook(
      Project project,
      StopHookSessionState session,
      UncommittedWork work,
      InterruptFlag interruption) {
    this.project = project;
    this.session = session;
    this.work = work;
    this.services =
        WorktreeExecutionServices.withoutPlan(project, session.folder(), interruption)
            .with(withRunnableGates(WeakenedCheckGuard.config(project)));
  }

  /**
   * Answers one call of the hook. {@code event} is what the agent has written to standard input.
   */
  public static StopHookReply answer(Project project, String event, InterruptFlag interruption) {
    // Tenon checks the work of its own agents when it lands that work.
    if (RecursionGuard.isWorkingForTenon(project)) {
      return StopHookReply.SILENT;
    }
    Json parsed =
        Json.parse(event.isBlank() ? "{}" : event)
            .orElseThrow(
                () ->
                    new InputException(
                        ErrorCode.USAGE,
                        "the hook's standard input is not a JSON object",
                        "let an agent call the hook, or run it without input"));
    var session = new StopHookSessionState(project, parsed.string("session_id"));
    Optional<UncommittedWork> work = UncommittedWork.find(project);
    if (work.isPresent()) {
      return interruption.guard(new StopHook(project, session, work.get(), interruption)::decide);
    }
    if (session.timesSentBack() > 0) {
      session.recordStop("");
    }
    return StopHookReply.SILENT;
  }

  /** Keeps only the gates that apply to the work and may run, and notes why others do not. */
  private Config withRunnableGates(Config config) {
    var approvals = new ApprovedCommandStore(project);
    List<String> unapproved =
        approvals
            .unapproved(CommandApprovalPrompt.setupAndGateItems(config, config.gates()))
            .stream()
            .map(ApprovedCommandStore.Item::command)
            .toList();
    if (!unapproved.isEmpty()) {
      notes.add(
          "These commands were not run, because they are not approved: "
              + quoted(unapproved)
              + ". To approve them, run `tenon hook install`.");
    }
    List<String> removed =
        work.committedGates().stream().filter(gate -> !config.gates().contains(gate)).toList();
    if (!removed.isEmpty()) {
      notes.add(
          "These gates were not run, because an uncommitted change removes them: "
              + quoted(removed)
              + ".");
    }
    // No gate can run without the wrapper, the set-up and the builds.
    boolean canPrepare = approvals.areApproved(CommandApprovalPrompt.setupItems(config));
    List<String> builds = new BuildGates(config).commands();
    List<Gate> approved =
        config.gateDefinitions().stream()
            .filter(gate -> canPrepare && !unapproved.contains(gate.command()))
            .toList();
    List<Gate> gates =
        approved.stream()
            .filter(gate -> gate.appliesTo(work.paths()) || builds.contains(gate.command()))
            .toList();
    return config.with(config.worktree(), config.checks(), gates, config.protect(), config.wrap());
  }

  private StopHookReply decide() {
    List<String> gates = services.config().gates();
    String digest = Hashes.of(work.head().orElse(""), work.tree(), gates.toString());
    if (session.hasChecked(digest)) {
      // An agent that was sent back and changed nothing has given its answer.
      return session.timesSentBack() == 0
          ? StopHookReply.SILENT
          : letStop(
              digest,
              "Tenon sent the agent back, and it stopped without changing anything. These problems remain:",
              session.openMessages());
    }
    if (gates.isEmpty()) {
      return letStop(
          digest,
          "Tenon has not checked the uncommitted changes, because no approved gate applies to them.",
          notes);
    }
    List<StopHookFinding> findings;
    try {
      findings =
          new UncommittedWorkGateRunner(
                  services.config(),
                  services.worktrees(),
                  services.testChanges(),
                  services.localCheckRunners(),
                  services.executors().withNewLog("checks"),
                  work)
              .run();
    } finally {
      services.trimCaches();
    }
    List<String> messages =
        Stream.concat(findings.stream().map(StopHookFinding::summary), notes.stream()).toList();
    if (findings.isEmpty()) {
      return letStop(
          digest, "Tenon checked the uncommitted changes. They pass " + quoted(gates) + ".", notes);
    }
    List<StopHookFinding> toSend =
        findings.stream()
            .filter(finding -> !finding.mayBeIntended() || !session.hasToldAgent(finding))
            .toList();
    if (toSend.isEmpty()) {
      return letStop(
          digest,
          "Tenon checked the uncommitted changes. Make sure that you intend this:",
          messages);
    }
    if (session.timesSentBack() >= MOST_TIMES_SENT_BACK) {
      return letStop(
          digest,
          "The work is not done. Tenon sent the agent back "
              + MOST_TIMES_SENT_BACK
              + " times, and now lets it stop. These problems remain:",
          messages);
    }
    // If the count cannot be saved, this throws and the agent may stop.
    session.recordSentBack(digest, toSend, messages);
    return new StopHookReply(prompt(toSend), null);
  }

  private StopHookReply letStop(String digest, String headline, List<String> messages) {
    session.recordStop(digest);
    String text = headline + messages.stream().map(message -> "\n- " + message).collect(joining());
    return new StopHookReply(null, Strings.printable(project.environment().secrets().hide(text)));
  }

  private String prompt(List<StopHookFinding> findings) {
    return new PromptRenderer(project)
        .render(
            "stop-hook",
            Map.of(
                "findings",
                findings.stream()
                    .map(
                        finding ->
                            (finding.summary()
                                    + "\n"
                                    + PromptRenderer.wrapAsMaterial(finding.details()))
                                .strip())
                    .collect(joining("\n\n")),
                "log",
                session.folder().resolve("checks.log").toString()));
  }

  private static String quoted(List<String> commands) {
    return Strings.list(commands.stream().map(Strings::oneLineCodeSpan).toList());
  }
}
