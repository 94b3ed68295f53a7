package dev.tenon.cli.report;

import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.setup.lessons.LessonsReport;
import dev.tenon.system.Strings;
import dev.tenon.workflow.ReportTextStyle;

/** Prints lessons. */
final class LessonPrinter {

  private LessonPrinter() {}

  static void print(LessonsReport report, ReportOutput page) {
    if (!report.headline().isEmpty()) {
      page.line(report.headline());
    }
    for (Lesson lesson : report.lessons()) {
      page.add(ReportTextStyle.STRONG, lesson.title())
          .line(
              ReportTextStyle.FAINT, lesson.seen() > 1 ? "  seen " + lesson.seen() + " times" : "");
      row(page, "name", lesson.name());
      row(page, "cause", lesson.cause());
      row(page, "remedy", lesson.remedy());
      row(page, "files", Strings.list(lesson.files()));
      row(page, "notes", Strings.head(Strings.oneLine(lesson.notes()), 300));
      row(page, "from", Strings.list(lesson.from()));
      row(page, report.kept() ? "in" : "was in", report.file(lesson).orElse("this clone only"));
      if (report.offered().contains(lesson)) {
        page.line(
            ReportTextStyle.WARNING,
            "  This lesson keeps recurring. To turn it into a rule: "
                + LessonStore.addRuleCommand(lesson));
      }
    }
    if (report.kept()
        && report.lessons().stream().anyMatch(lesson -> report.file(lesson).isEmpty())) {
      page.endLine()
          .line(
              ReportTextStyle.FAINT,
              "A feature's lessons are committed when it is verified as ready. To write them down now: tenon lessons add --learned");
    }
  }

  private static void row(ReportOutput page, String label, String text) {
    if (!text.isEmpty()) {
      page.add(ReportTextStyle.FAINT, "  " + Strings.padded(label, 8)).line(text);
    }
  }
}
