package dev.tenon.workflow.idea;

import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Json;
import dev.tenon.os.Names;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.workflow.Report;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ideas of a project. Nothing here writes. */
public record Ideas(Project project) {
  public List<String> names() {
    return Disk.list(project.file("ideas")).stream()
        .filter(
            folder ->
                Files.isRegularFile(folder.resolve(Idea.DRAFT))
                    || Files.isRegularFile(folder.resolve(Idea.STATE)))
        .map(folder -> String.valueOf(folder.getFileName()))
        .toList();
  }

  /** The draft of the idea that has exactly this name. */
  public Optional<Path> draft(String name) {
    return names().stream()
        .filter(name::equals)
        .findFirst()
        .map(found -> project.file("ideas").resolve(found).resolve(Idea.DRAFT))
        .filter(Files::isRegularFile);
  }

  /**
   * The idea that a name or its beginning means. With none, the only one, or the only one in work.
   */
  public String pick(@Nullable String typed) {
    List<String> all = names();
    List<String> fitting = typed == null ? inWork(all) : named(all, typed);
    if (fitting.size() > 1) {
      throw new InputException(
          "ambiguous-idea", "several ideas fit: " + Words.list(fitting), "name one of them");
    }
    if (fitting.isEmpty()) {
      throw new InputException(
          "unknown-idea",
          typed == null ? "there is no idea here yet" : "there is no idea " + Words.code(typed),
          elsewhere().stream()
              .filter(other -> typed == null || other.name().startsWith(Names.slug(typed, 60)))
              .findFirst()
              .map(other -> "take over the one in ideas/ with `" + other.command() + "`")
              .orElse(
                  all.isEmpty()
                      ? "start one with `tenon idea new \"what you have in mind\"`"
                      : "name one of: " + Words.list(all)));
    }
    return fitting.get(0);
  }

  public Report list() {
    var damaged = new LinkedHashMap<String, String>();
    names()
        .forEach(
            name ->
                Idea.damage(project, name)
                    .ifPresent(
                        problem ->
                            damaged.put(
                                name,
                                project.shown(Idea.stateFile(project, name))
                                    + ": "
                                    + problem.message()
                                    + "; "
                                    + problem.remedy())));
    return new IdeaList(
        names().stream()
            .filter(name -> !damaged.containsKey(name))
            .map(name -> Idea.read(project, name))
            .toList(),
        damaged,
        elsewhere());
  }

  private List<Takeover> elsewhere() {
    List<String> own = names();
    return Takeover.all(project).stream().filter(other -> !own.contains(other.name())).toList();
  }

  public Report show(@Nullable String typed) {
    return new IdeaReport(Idea.read(project, pick(typed)), List.of(), true);
  }

  private List<String> named(List<String> all, String typed) {
    String slug = Names.slug(typed, 60);
    return Stream.of(typed, slug)
        .filter(all::contains)
        .findFirst()
        .map(List::of)
        .orElseGet(
            () ->
                all.stream()
                    .filter(
                        name ->
                            name.startsWith(slug)
                                || (name.matches(".*[0-9a-f]{8}")
                                    && new Idea(project, name, new Json())
                                        .title()
                                        .regionMatches(true, 0, typed, 0, typed.length())))
                    .toList());
  }

  private List<String> inWork(List<String> all) {
    List<String> active =
        all.stream()
            .filter(
                name ->
                    Idea.damage(project, name).isEmpty()
                        && Idea.read(project, name).state().isInWork())
            .toList();
    return active.isEmpty() ? all : active;
  }
}
