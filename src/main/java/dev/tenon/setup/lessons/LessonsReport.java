package dev.tenon.setup.lessons;

import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.Optional;

/**
 * Some lessons.
 *
 * @param offered those of them that are offered as rules
 * @param kept false if they have just been removed
 */
record LessonsReport(
    Project project, String headline, List<Lesson> lessons, List<Lesson> offered, boolean kept)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put(
            kept ? "lessons" : "removed",
            Json.each(
                lessons,
                lesson ->
                    new Json()
                        .put("name", lesson.name())
                        .put("title", lesson.title())
                        .put("cause", lesson.cause())
                        .put("remedy", lesson.remedy())
                        .put(
                            "files",
                            lesson.files().stream()
                                .map(
                                    file ->
                                        project.shown(project.root()).isEmpty()
                                            ? file
                                            : project.shown(project.root()) + "/" + file)
                                .toList())
                        .put("notes", lesson.notes())
                        .put("from", lesson.from())
                        .put("seen", lesson.seen())
                        .put("file", file(lesson).orElse(null))
                        .put(
                            "offer",
                            offered.contains(lesson) ? LessonStore.acceptance(lesson) : null)));
  }

  @Override
  public void describe(ReportPage page) {
    if (!headline.isEmpty()) {
      page.line(headline);
    }
    for (Lesson lesson : lessons) {
      page.add(Tone.STRONG, lesson.title())
          .line(Tone.FAINT, lesson.seen() > 1 ? "  seen " + lesson.seen() + " times" : "");
      row(page, "name", lesson.name());
      row(page, "cause", lesson.cause());
      row(page, "remedy", lesson.remedy());
      row(page, "files", Strings.list(lesson.files()));
      row(page, "notes", Strings.head(Strings.oneLine(lesson.notes()), 300));
      row(page, "from", Strings.list(lesson.from()));
      row(page, kept ? "in" : "was in", file(lesson).orElse("this clone only"));
      if (offered.contains(lesson)) {
        page.line(
            Tone.WARNING,
            "  It keeps recurring. To make a rule of it: " + LessonStore.acceptance(lesson));
      }
    }
    if (kept && lessons.stream().anyMatch(lesson -> file(lesson).isEmpty())) {
      page.end()
          .line(
              Tone.FAINT,
              "A feature's lessons are committed when it is verified as ready. To write them down now: tenon lessons add --learned");
    }
  }

  private Optional<String> file(Lesson lesson) {
    return new LessonStore(project).file(lesson).map(project::shown);
  }

  private static void row(ReportPage page, String label, String text) {
    if (!text.isEmpty()) {
      page.add(Tone.FAINT, "  " + ReportPage.padded(label, 8)).line(text);
    }
  }
}
