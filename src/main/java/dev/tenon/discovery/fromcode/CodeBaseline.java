package dev.tenon.discovery.fromcode;

import static java.util.stream.Collectors.joining;

import dev.tenon.project.Project;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Records the version of the code from which the specs were last written. It is committed with the
 * specs, so that every clone can tell what has changed since.
 *
 * @param commit HEAD at that time, or "" if there was none
 * @param paths the files and folders that have been read
 * @param files the blob id of each file that was read or is cited
 * @param written what Tenon last wrote under each id. An id stays here so that it is never reused.
 */
record CodeBaseline(
    String commit,
    SortedSet<String> paths,
    SortedMap<String, String> files,
    Map<String, Digests> written) {
  private static final String OBJECT = "[0-9a-f]{40}(?:[0-9a-f]{24})?";

  /** The digests of a whole requirement and of its statement alone. They reveal people's edits. */
  record Digests(String whole, String statement) {}

  static Path file(Project project) {
    return project.file("specs/from-code.yaml");
  }

  static CodeBaseline read(Project project) {
    Path file = file(project);
    String name = project.displayPath(file);
    Yaml yaml = Yaml.parse(Files.exists(file) ? project.read(file).content() : "", name, 1);
    var baseline =
        new CodeBaseline(
            rows(yaml, "commit", OBJECT).findFirst().map(MatchResult::group).orElse(""),
            new TreeSet<>(),
            new TreeMap<>(),
            new LinkedHashMap<>());
    rows(yaml, "paths", ".+").forEach(row -> baseline.paths.add(row.group()));
    rows(yaml, "files", "(" + OBJECT + ") (.+)")
        .forEach(row -> baseline.files.put(row.group(2), row.group(1)));
    rows(yaml, "requirements", "(\\S+) (\\w+) (\\w+)")
        .forEach(
            row -> baseline.written.put(row.group(1), new Digests(row.group(2), row.group(3))));
    return baseline;
  }

  private static Stream<MatchResult> rows(Yaml yaml, String key, String form) {
    return yaml.strings(key).stream()
        .map(
            row ->
                Pattern.compile("^" + form + "$")
                    .matcher(row)
                    .results()
                    .findFirst()
                    .orElseThrow(
                        () ->
                            yaml.invalid(
                                key,
                                Strings.codeSpan(Strings.head(row, 80))
                                    + " is not an entry that Tenon wrote",
                                "restore the file from git, or delete it to have the code read again")));
  }

  String text() {
    return "# `tenon spec --from-code` compares the code with this record. Commit it with the specs.\ntenon: "
        + FormatVersion.CURRENT
        + "\n"
        + (commit.isEmpty() ? "" : "commit: \"" + commit + "\"\n")
        + list("paths", paths.stream())
        + list(
            "files", files.entrySet().stream().map(file -> file.getValue() + " " + file.getKey()))
        + list(
            "requirements",
            written.entrySet().stream()
                .map(
                    each ->
                        each.getKey()
                            + " "
                            + each.getValue().whole
                            + " "
                            + each.getValue().statement));
  }

  private static String list(String key, Stream<String> rows) {
    return key + ":\n" + rows.map(row -> "  - " + Yaml.scalar(row) + "\n").collect(joining());
  }
}
