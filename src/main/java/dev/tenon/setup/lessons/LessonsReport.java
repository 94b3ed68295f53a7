package dev.tenon.setup.lessons;

import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.LessonStore;
import dev.tenon.system.Json;
import dev.tenon.workflow.Report;
import java.util.List;
import java.util.Optional;

/**
 * The lessons that a command listed, added or removed.
 *
 * @param offered the lessons that Tenon suggests turning into rules
 * @param kept false if the lessons have just been removed
 */
public record LessonsReport(
    Project project, String headline, List<Lesson> lessons, List<Lesson> offered, boolean kept)
    implements Report {
  @Override
  public Json json() {
    return new Json()
        .put("ok", true)
        .put(
            kept ? "lessons" : "removed",
            Json.lazyList(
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
                                        project.displayPath(project.root()).isEmpty()
                                            ? file
                                            : project.displayPath(project.root()) + "/" + file)
                                .toList())
                        .put("notes", lesson.notes())
                        .put("from", lesson.from())
                        .put("seen", lesson.seen())
                        .put("file", file(lesson).orElse(null))
                        .put(
                            "offer",
                            offered.contains(lesson) ? LessonStore.addRuleCommand(lesson) : null)));
  }

  public Optional<String> file(Lesson lesson) {
    return new LessonStore(project).file(lesson).map(project::displayPath);
  }
}
