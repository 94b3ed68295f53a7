package dev.tenon.detect;

import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.text.Toml;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One folder of a {@link ProjectTree}, with helpers that read its files. The root's path is "". */
record BuildDetectionFolder(ProjectTree tree, String path) {
  String pathOf(String name) {
    return path.isEmpty() ? name : path + "/" + name;
  }

  boolean has(String... names) {
    return Stream.of(names).map(this::pathOf).anyMatch(tree::has);
  }

  /** Returns the paths, relative to this folder, that match the regex. Subfolders are included. */
  Stream<String> find(String regex) {
    String prefix = pathOf("");
    return tree.startingWith(prefix)
        .map(file -> file.substring(prefix.length()))
        .filter(Pattern.compile(regex).asMatchPredicate());
  }

  boolean hasFileMatching(String regex) {
    return find(regex).findAny().isPresent();
  }

  /** Returns this folder, followed by its ancestors up to the root. */
  Stream<BuildDetectionFolder> selfAndAncestors() {
    return path.isEmpty()
        ? Stream.of(this)
        : Stream.concat(
            Stream.of(this),
            new BuildDetectionFolder(tree, ProjectTree.parent(path)).selfAndAncestors());
  }

  String text(String name) {
    return tree.text(pathOf(name));
  }

  /** Returns the first group of each match of the regex in a file. */
  List<String> findInFile(String name, String regex) {
    return Pattern.compile(regex)
        .matcher(text(name))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  Json json(String name) {
    return parsedJson(name).orElseGet(Json::new);
  }

  /** Whether the JSON or TOML file exists and can be parsed. */
  boolean hasValid(String name) {
    return has(name) && (name.endsWith(".toml") ? parsedToml(name) : parsedJson(name)).isPresent();
  }

  Json toml(String name) {
    return parsedToml(name).orElseGet(Json::new);
  }

  private Optional<Json> parsedJson(String name) {
    return parsed(name, "JSON", text -> Json.parse(text.replace('\u00A0', ' ')));
  }

  private Optional<Json> parsedToml(String name) {
    return parsed(name, "TOML", Toml::parse);
  }

  private Optional<Json> parsed(
      String name, String format, Function<String, Optional<Json>> parser) {
    Optional<Json> parsed = has(name) ? parser.apply(text(name)) : Optional.of(new Json());
    if (parsed.isEmpty()) {
      tree.addNote(
          pathOf(name)
              + " is not valid "
              + format
              + ", so nothing was taken from it. Correct it, and run `tenon init` again.");
    }
    return parsed;
  }

  /** Returns a match for each command that CI runs in this folder and that matches the regex. */
  Stream<MatchResult> ciCommands(String regex) {
    return tree.ci()
        .commandsIn(path)
        .map(Pattern.compile(regex)::matcher)
        .filter(Matcher::matches)
        .map(Matcher::toMatchResult);
  }

  /** Returns the text of the first command that {@link #ciCommands} finds. */
  Optional<String> firstCiCommand(String regex) {
    return ciCommands(regex).findFirst().map(MatchResult::group);
  }

  /**
   * Returns the command that starts the project's wrapper script, such as {@code mvnw}, or the
   * installed program if there is no such script.
   */
  String wrapperOrProgram(String script, String program) {
    return !has(script)
        ? program
        : tree.isExecutable(pathOf(script)) ? "./" + script : "sh " + script;
  }

  /** Turns a command for this folder into one that can be run from the project's root. */
  String commandFromRoot(String command) {
    return path.isEmpty()
        ? command
        : "cd "
            + SafeNames.shellQuote(path.startsWith("-") ? "./" + path : path)
            + " && "
            + command;
  }
}
