package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.os.Interruption;
import dev.tenon.project.knowledge.Rules;
import dev.tenon.run.attempt.RunListener;
import dev.tenon.run.conflict.Reservations;
import dev.tenon.run.landing.CommitMessage;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.landing.Gates;
import dev.tenon.run.landing.Regressions;
import dev.tenon.run.site.RunOptions;
import dev.tenon.run.site.Site;
import java.util.List;

/**
 * The parts of one run that its attempts share.
 *
 * @param restartedAt when the user asked for a clean start, or 0
 */
public record Run(
    Site site,
    RunOptions options,
    Flow flow,
    RunListener listener,
    Interruption interruption,
    LivePlan plan,
    Rules rules,
    Gates gates,
    Regressions regressions,
    List<Examiner> examiners,
    CommitMessage messages,
    Reservations reservations,
    long restartedAt) {}
