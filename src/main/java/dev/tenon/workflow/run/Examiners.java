package dev.tenon.workflow.run;

import dev.tenon.project.PlanFile;
import dev.tenon.run.Examiner;
import dev.tenon.workflow.Workbench;
import java.util.List;

/** Who judges a task's work besides its checks and the gates. */
final class Examiners {
  private Examiners() {}

  static List<Examiner> of(PlanFile file, Workbench bench) {
    return List.of();
  }
}
