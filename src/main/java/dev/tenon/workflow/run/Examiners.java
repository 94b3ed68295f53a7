package dev.tenon.workflow.run;

import dev.tenon.project.config.Config;
import dev.tenon.project.config.ReviewSettings;
import dev.tenon.project.plans.DirectChange;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.run.landing.Examiner;
import dev.tenon.run.site.RunOptions;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.expectations.ExpectationExaminer;
import dev.tenon.workflow.findings.LandingReview;
import dev.tenon.workflow.scenario.ScenarioExaminer;
import dev.tenon.workflow.scope.Subject;
import java.util.ArrayList;
import java.util.List;

/** Who judges a task's work besides its checks and the gates. */
final class Examiners {
  private Examiners() {}

  static List<Examiner> of(PlanFile file, RunOptions options, Workbench bench) {
    Config config = file.project().config();
    var subject = new Subject(file);
    var examiners =
        new ArrayList<Examiner>(
            List.of(
                new RequirementsGuard(subject),
                new EmptyRepairGuard(file),
                new ScenarioExaminer(subject, options.timeout(config), bench.interruption())));
    DirectChange.of(file)
        .ifPresent(
            change -> examiners.add(new ExpectationExaminer(subject, change.request(), bench)));
    if (config.review().each() != ReviewSettings.Each.OFF) {
      examiners.add(
          new LandingReview(subject, config.review(), bench)
              .confirmCost(options.selection(file, subject.plan())));
    }
    return examiners;
  }
}
