package dev.tenon.board.view;

import static java.util.stream.Collectors.joining;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.text.markdown.MarkdownBuilder;
import dev.tenon.text.markdown.MarkdownLines;
import dev.tenon.text.markdown.MarkdownSections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects what a project's documents say about its concept, stack, endpoints and entities. */
record ProjectOverviewView(Project project, List<String> paths) {
  // Other tools that keep an HTML backlog store the same facts in this file.
  private static final String DASHBOARD = ".project/project.json";

  static String body(Project project, String path) {
    return MarkdownDocument.read(project, project.root().resolve(path))
        .map(MarkdownDocument::body)
        .orElse("");
  }

  /**
   * Returns the overview's subjects. {@code render} takes a document's path and Markdown from that
   * document, and returns HTML.
   */
  List<DocumentsView.Fact> facts(BiFunction<String, String, String> render) {
    var texts = new LinkedHashMap<String, String>();
    paths.stream()
        .filter(
            path -> path.matches(".*/(?:concept|project|architecture|design|plan|data-model)\\.md"))
        .forEach(path -> texts.put(path, body(project, path)));
    Json dashboard =
        FileOperations.hasFileAt(project.root(), DASHBOARD)
            ? FileOperations.read(project.root().resolve(DASHBOARD))
                .flatMap(Json::parse)
                .orElseGet(Json::new)
            : new Json();

    var concept = new LinkedHashMap<String, String>();
    Stream.of(".tenon/concept.md", ".tenon/project.md")
        .filter(texts::containsKey)
        .findFirst()
        .ifPresent(path -> concept.put(path, firstParagraphs(texts.getOrDefault(path, ""))));
    concept.put(DASHBOARD, MarkdownBuilder.line(dashboard.object("concept").string("description")));
    return List.of(
        fact("Concept", "No document describes the concept yet.", concept, render),
        fact(
            "Stack",
            "No document has a Stack section yet.",
            sections(
                texts,
                keyValueList(dashboard.object("stack")),
                "Stack",
                "Tech stack",
                "Technical context"),
            render),
        fact(
            "Endpoints",
            "No design has an API section yet.",
            sections(texts, table(dashboard.objects("endpoints")), "API", "Endpoints"),
            render),
        fact(
            "Entities",
            "No design has a data model yet.",
            sections(
                texts,
                table(dashboard.object("data").objects("entities")),
                "Data model",
                "Entities"),
            render));
  }

  private static DocumentsView.Fact fact(
      String title,
      String hint,
      Map<String, String> found,
      BiFunction<String, String, String> render) {
    found.values().removeIf(String::isBlank);
    found.replaceAll(render);
    return new DocumentsView.Fact(title, render.apply("", hint), found);
  }

  /** Returns the first two paragraphs of a document, or fewer if a heading comes before that. */
  private static String firstParagraphs(String text) {
    return Stream.of(
            new MarkdownLines(text)
                .withoutCode()
                .replaceAll("(?m)^#+ .*", "\n$0\n")
                .split("\\R\\s*\\R"))
        .map(String::strip)
        .filter(block -> !block.isEmpty() && !block.startsWith("<!--"))
        .dropWhile(block -> block.startsWith("#"))
        .takeWhile(block -> !block.startsWith("#"))
        .limit(2)
        .collect(joining("\n\n"));
  }

  private static Map<String, String> sections(
      Map<String, String> texts, String fromDashboard, String... headings) {
    var found = new LinkedHashMap<String, String>();
    texts.forEach(
        (path, text) ->
            found.put(
                path,
                Stream.of(headings)
                    .map(MarkdownSections.ofDocument(text)::get)
                    .collect(joining("\n\n"))));
    found.put(DASHBOARD, fromDashboard);
    return found;
  }

  private static String keyValueList(Json object) {
    return MarkdownBuilder.list(
        object.names().stream().map(name -> name + ": " + plain(object.raw(name))).toList());
  }

  private static String table(List<Json> rows) {
    List<String> columns =
        rows.stream()
            .flatMap(row -> row.names().stream())
            .filter(name -> name.matches("[\\w -]+"))
            .distinct()
            .toList();
    return MarkdownBuilder.table(
        columns,
        rows.stream().map(row -> columns.stream().map(name -> plain(row.raw(name))).toList()));
  }

  private static String plain(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(ProjectOverviewView::plain).collect(joining(", "));
    }
    return value instanceof Json object
        ? object.names().stream().map(name -> plain(object.raw(name))).collect(joining(" "))
        : Objects.toString(value, "");
  }
}
