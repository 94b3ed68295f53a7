package dev.tenon.workflow.skills.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.tenon.os.Disk;
import dev.tenon.os.Text;
import dev.tenon.project.Project;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The few words that are sent to registries, and whether a text fits them. */
public final class Keywords {
  public static final int MOST = 4;
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}+#]*");
  private static final Set<String> FILLER =
      Set.of(
          ("a an the and or of for to in on at by with from into that this it its is are be as so when "
                  + "i we my our me us you your want need should can let please add build create make implement write fix support use using new some "
                  + "feature skill skills spec plan")
              .split(" "));

  // Frameworks say more than languages, so they come first. Each is a term and its signs.
  private static final List<String> STACK =
      List.of(
          "nextjs=next\\.?js|\"next\"\\s*:",
          "react=react",
          "vue=vue",
          "svelte=svelte(?:kit)?",
          "angular=angular",
          "nestjs=nestjs",
          "express=express\\.js|\"express\"",
          "django=django",
          "fastapi=fastapi",
          "flask=flask",
          "rails=on rails|gem .rails",
          "laravel=laravel",
          "spring boot=spring[ .-]?boot",
          "flutter=flutter",
          "godot=godot",
          "prisma=prisma",
          "postgres=postgres(?:ql)?|psycopg2?|\"pg\"",
          "mysql=mysql2?",
          "mongodb=mongo(?:db|ose)",
          "redis=redis",
          "sqlite=sqlite3?",
          "tailwind=tailwind(?:css)?",
          "playwright=playwright",
          "typescript=typescript",
          "python=python|pyproject\\.toml|requirements\\.txt",
          "rust=rust|cargo\\.toml",
          "golang=golang|go\\.mod",
          "kotlin=kotlin",
          "java=java|pom\\.xml|build\\.gradle",
          "dotnet=dotnet|c#|csproj",
          "php=php|composer\\.json",
          "ruby=ruby|gemfile",
          "nodejs=node\\.?js|package\\.json");
  private static final String MANIFEST =
      "package\\.json|pom\\.xml|build\\.gradle(?:\\.kts)?|pyproject\\.toml|requirements\\.txt|Cargo\\.toml|go\\.mod|composer\\.json|Gemfile|pubspec\\.yaml|project\\.godot|.+\\.csproj";

  private Keywords() {}

  /** A document's title, else its first line. */
  public static String headline(String text) {
    return text.lines()
        .filter(line -> line.matches("# +\\S.*"))
        .findFirst()
        .orElse(text.strip().lines().findFirst().orElse(""));
  }

  /** The first telling words of a request, as one query. */
  public static String topic(String text) {
    return words(text)
        .filter(word -> !FILLER.contains(word))
        .distinct()
        .limit(MOST)
        .collect(joining(" "));
  }

  /** A query each for what {@code project.md} and the manifests in the project's root name. */
  public static List<String> ofStack(Project project) {
    String text =
        Stream.concat(
                Stream.of(project.file("project.md")),
                Disk.list(project.root()).stream()
                    .filter(file -> String.valueOf(file.getFileName()).matches(MANIFEST)))
            .filter(Files::isRegularFile)
            .map(file -> file.getFileName() + "\n" + new String(Text.bytes(file), UTF_8))
            .collect(joining("\n"));
    return STACK.stream()
        .map(entry -> entry.split("=", 2))
        .filter(
            entry ->
                Pattern.compile("(?i)(?<![a-z])(?:" + entry[1] + ")(?![a-z])").matcher(text).find())
        .map(entry -> entry[0])
        .limit(MOST)
        .toList();
  }

  /** Whether the text has both words of a query of two, or at least two of a longer one. */
  static boolean fit(String query, String text) {
    List<String> present = words(text).toList();
    List<String> wanted = words(query).toList();
    return !wanted.isEmpty()
        && wanted.stream()
                .filter(word -> present.stream().anyMatch(other -> alike(word, other)))
                .count()
            >= Math.min(2, wanted.size());
  }

  /** Postgres is PostgreSQL and a test is tests, but Java is not JavaScript. */
  private static boolean alike(String one, String other) {
    return one.equals(other)
        || (Math.min(one.length(), other.length()) >= 4
            && Math.abs(one.length() - other.length()) <= 3
            && (one.startsWith(other) || other.startsWith(one)));
  }

  private static Stream<String> words(String text) {
    return WORD.matcher(text.toLowerCase(Locale.ROOT).replace(".js", "js"))
        .results()
        .map(MatchResult::group);
  }
}
