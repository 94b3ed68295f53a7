package dev.tenon.run.engine;

import dev.tenon.attempt.RunListener;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.run.conflict.ConflictReservations;
import dev.tenon.run.context.RunContext;
import dev.tenon.run.context.RunOptions;
import dev.tenon.run.landing.CommitMessage;
import dev.tenon.run.landing.FinishedTaskChecks;
import dev.tenon.run.landing.GateRunner;
import dev.tenon.run.landing.PreLandingCheck;
import dev.tenon.system.Interruption;
import java.util.List;

/**
 * The parts of one run that its attempts share.
 *
 * @param restartedAt when the user asked for a clean start, or 0
 */
public record ActiveRun(
    RunContext runContext,
    RunOptions options,
    FlowSession session,
    RunListener listener,
    Interruption interruption,
    ActivePlan plan,
    ProjectRules rules,
    GateRunner gates,
    FinishedTaskChecks finishedTaskChecks,
    List<PreLandingCheck> examiners,
    CommitMessage messages,
    ConflictReservations reservations,
    long restartedAt) {}
