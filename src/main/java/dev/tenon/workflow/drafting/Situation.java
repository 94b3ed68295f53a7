package dev.tenon.workflow.drafting;

import static java.util.stream.Collectors.joining;

import dev.tenon.format.Background;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.knowledge.Knowledge;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.source.Documents;
import dev.tenon.workflow.source.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What every step of planning is told. It is taken once, so that an edit of the project's notes
 * does not have a waiting flow ask everything again.
 *
 * @param first with the documents in full
 * @param later for a host, which has read them, with their paths in their place
 */
@StoredAs("Situation")
public record Situation(String first, String later) {
  /** {@code command} names the project's guide for it. */
  public static Situation of(
      Workbench bench, String command, String request, List<Source> sources) {
    return bench
        .flow()
        .once("situation", Situation.class, () -> now(bench, command, request, sources));
  }

  public static Situation now(
      Workbench bench, String command, String request, List<Source> sources) {
    Project project = bench.project();
    var knowledge = new Knowledge(project);
    Map<Boolean, List<Source>> onDisk =
        sources.stream()
            .collect(
                Collectors.partitioningBy(
                    source ->
                        bench.flow().isHosted()
                            && source.path() != null
                            && source.path().matches("(?i).*\\.(?:md|txt)")));
    var values =
        new HashMap<String, Object>(
            Map.of(
                "root", project.root().toString(),
                "request", request.strip(),
                "notes",
                    Prompts.material(
                        knowledge.documents().stream()
                            .map(Background::text)
                            .collect(joining("\n\n"))),
                "rules", knowledge.rules(List.of()),
                "lessons",
                    Prompts.material(
                        knowledge.lessons(request + " " + Documents.joined(sources), List.of())),
                "guide", knowledge.guide(command),
                "documents", Documents.material(sources),
                "paths", ""));
    var prompts = new Prompts(project);
    String first = prompts.render("situation", values);
    values.put("documents", Documents.material(onDisk.getOrDefault(false, List.of())));
    values.put(
        "paths",
        Documents.paths(onDisk.getOrDefault(true, List.of())).stream()
            .map(Words::code)
            .collect(joining(", ")));
    return new Situation(first.strip(), prompts.render("situation", values).strip());
  }
}
