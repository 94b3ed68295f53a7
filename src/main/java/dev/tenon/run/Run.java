package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.os.Interruption;
import dev.tenon.project.Rules;
import java.util.List;

/** The parts of one run that its attempts share. */
record Run(
    Site site,
    RunOptions options,
    Flow flow,
    RunListener listener,
    Interruption interruption,
    LivePlan plan,
    Rules rules,
    Gates gates,
    Regressions regressions,
    List<Examiner> examiners) {}
