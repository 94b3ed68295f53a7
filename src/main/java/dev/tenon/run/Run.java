package dev.tenon.run;

import dev.tenon.flow.Flow;
import dev.tenon.os.Interruption;

/** The parts of one run that its attempts share. */
record Run(
    Site site,
    RunOptions options,
    Flow flow,
    RunListener listener,
    Interruption interruption,
    LivePlan plan,
    Gates gates,
    Regressions regressions) {}
