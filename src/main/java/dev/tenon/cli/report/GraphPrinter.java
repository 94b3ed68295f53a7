package dev.tenon.cli.report;

import dev.tenon.model.Plan;
import dev.tenon.planning.status.GraphReport;
import dev.tenon.planning.status.TaskTree;
import dev.tenon.workflow.Tone;

/** Prints a plan's dependencies as a tree or a diagram. */
final class GraphPrinter {

  private GraphPrinter() {}

  static void print(GraphReport report, ReportPage page) {
    if (report.style() == GraphReport.Style.TREE) {
      printTree(page, report.plan());
    } else {
      page.line(Tone.PLAIN, report.diagram());
    }
  }

  static void printTree(ReportPage page, Plan plan) {
    var tree = new TaskTree(plan);
    for (TaskTree.Row row : tree.rows()) {
      page.add(Tone.FAINT, row.branch())
          .add(row.critical() ? Tone.STRONG : Tone.PLAIN, row.label())
          .add(ReportPage.tone(row.task().status()), row.status())
          .line(Tone.FAINT, row.otherNeeds());
    }
    page.endLine().line(tree.legend());
  }
}
