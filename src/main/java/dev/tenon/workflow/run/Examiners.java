package dev.tenon.workflow.run;

import dev.tenon.project.PlanFile;
import dev.tenon.project.ReviewSettings;
import dev.tenon.run.Examiner;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.findings.LandingReview;
import dev.tenon.workflow.scope.Subject;
import java.util.List;

/** Who judges a task's work besides its checks and the gates. */
final class Examiners {
  private Examiners() {}

  static List<Examiner> of(PlanFile file, Workbench bench) {
    ReviewSettings settings = file.project().config().review();
    return settings.each() == ReviewSettings.Each.OFF
        ? List.of()
        : List.of(new LandingReview(new Subject(file), settings, bench));
  }
}
