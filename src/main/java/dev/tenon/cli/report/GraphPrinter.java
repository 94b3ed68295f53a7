package dev.tenon.cli.report;

import dev.tenon.model.Plan;
import dev.tenon.planning.status.GraphReport;
import dev.tenon.planning.status.TaskTreeLayout;
import dev.tenon.workflow.ReportTextStyle;

/** Prints a plan's dependencies as a tree or a diagram. */
final class GraphPrinter {

  private GraphPrinter() {}

  static void print(GraphReport report, ReportOutput page) {
    if (report.style() == GraphReport.Style.TREE) {
      printTree(page, report.plan());
    } else {
      page.line(ReportTextStyle.PLAIN, report.diagram());
    }
  }

  static void printTree(ReportOutput page, Plan plan) {
    var tree = new TaskTreeLayout(plan);
    for (TaskTreeLayout.Row row : tree.rows()) {
      page.add(ReportTextStyle.FAINT, row.branch())
          .add(row.critical() ? ReportTextStyle.STRONG : ReportTextStyle.PLAIN, row.label())
          .add(ReportOutput.tone(row.task().status()), row.status())
          .line(ReportTextStyle.FAINT, row.otherNeeds());
    }
    page.endLine().line(tree.legend());
  }
}
