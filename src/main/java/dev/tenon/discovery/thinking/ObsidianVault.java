package dev.tenon.discovery.thinking;

import dev.tenon.feature.documents.MarkdownDocument;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.FlowSession;
import dev.tenon.project.ApprovedCommandStore;
import dev.tenon.project.Project;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import dev.tenon.text.TextFile;
import dev.tenon.text.Yaml;
import dev.tenon.text.markdown.FrontMatter;
import dev.tenon.text.markdown.MarkdownEscaper;
import dev.tenon.text.markdown.MarkdownListAppender;
import dev.tenon.text.markdown.MarkdownSections;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads and writes idea notes in an Obsidian vault. If the vault's path comes from the repository's
 * config, the user must approve it before the vault is opened.
 */
final class ObsidianVault {
  private static final String RECENT = "Recent Ideas";

  private enum Category {
    OTHER("Other", "\\b\\B"),
    GAME("Games", "game|player|gameplay|puzzle"),
    STORY("Stories", "story|stories|novel|plot|chapter"),
    WEBSITE("Websites", "website|site|blog|landing page"),
    APP("Apps", "app|application|tool|service|saas");

    private final String folder;
    private final String keywords;

    Category(String folder, String signs) {
      this.folder = folder;
      this.keywords = signs;
    }

    static Category of(String text) {
      return Stream.of(values())
          .min(
              Comparator.comparingLong(
                  category -> -TechniqueGroup.countMatches(category.keywords, text)))
          .orElseThrow();
    }
  }

  private final Project project;
  private final FlowSession session;
  private final Path root;

  private ObsidianVault(Project project, FlowSession session, Path root) {
    this.project = project;
    this.session = session;
    this.root = root;
  }

  static Path configuredPath(Project project) {
    String path = project.config().vault().path();
    if (path == null) {
      throw new InputException(
          ErrorCode.NO_VAULT,
          "no vault is configured",
          "set `vault: { path: FOLDER }` in .tenon/config.yaml");
    }
    return FileOperations.realPath(
        path.startsWith("~/")
            ? project.environment().home().resolve(path.substring(2))
            : project.root().resolve(path));
  }

  static boolean containsIdea(Project project, Path file) {
    return FileOperations.realPath(file).startsWith(configuredPath(project).resolve("Ideas"));
  }

  static ObsidianVault open(Project project, FlowSession session) {
    Path root = configuredPath(project);
    if (!project.config().vault().fromUserConfig()) {
      CommandApprovalPrompt.require(
          session,
          project,
          List.of(
              new ApprovedCommandStore.Item("read and write notes in the vault", root.toString())));
    }
    if (!Files.isDirectory(root)) {
      throw new InputException(
          ErrorCode.NO_VAULT,
          "the vault " + root + " is not a folder",
          "correct `vault.path` in .tenon/config.yaml, or pass --no-vault");
    }
    return new ObsidianVault(project, session, root);
  }

  static String noteName(Path note) {
    return String.valueOf(note.getFileName()).replaceFirst("\\.md$", "");
  }

  /**
   * Returns up to three notes that are named like the query or contain more than half of its words.
   * Matches in a note's name rank higher.
   */
  List<Path> search(String query) {
    Set<String> words = Strings.keywords(query);
    var scores = new LinkedHashMap<Path, Long>();
    for (Path note : listNotes(root.resolve("Ideas"))) {
      String text = noteName(note) + "\n" + TextFile.decodeLeniently(TextFile.readBytes(note));
      long found = Strings.keywords(text).stream().filter(words::contains).count();
      if (noteName(note).equalsIgnoreCase(query)) {
        scores.put(note, Long.MIN_VALUE);
      } else if (2 * found > words.size()) {
        scores.put(
            note,
            -found - 2 * Strings.keywords(noteName(note)).stream().filter(words::contains).count());
      }
    }
    return scores.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .limit(3)
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Saves a document as a note, and returns the note's path. The result is empty if the user
   * declines to save it.
   */
  Optional<Path> save(BrainstormCritiqueSubject subject, MarkdownDocument document, String date) {
    String source =
        "source: "
            + Yaml.scalar(
                Strings.oneLine(project.root().getFileName() + "/" + subject.id(project)));
    Category category = Category.of(document.body());
    String title =
        MarkdownEscaper.unescape(
            document.title().isEmpty() ? subject.title(project) : document.title());
    Path note =
        requireInsideVault(
            Path.of(
                session
                    .flow()
                    .once(
                        "note-path",
                        String.class,
                        () ->
                            listNotes(root.resolve("Ideas")).stream()
                                .filter(
                                    old ->
                                        FileOperations.read(old)
                                            .orElse("")
                                            .lines()
                                            .anyMatch(
                                                line -> unquoted(line).equals(unquoted(source))))
                                .findFirst()
                                .orElseGet(() -> newNotePath(category, title))
                                .toString())));
    String seed =
        FrontMatter.OPENING
            + "type: idea\ncategory: "
            + category.name().toLowerCase(Locale.ROOT)
            + "\nstatus: developing\ncreated: "
            + date
            + "\n"
            + source
            + "\n---\n";
    if (new ConfirmingFileReplacer(project, session, "save-note", note)
            .offer(
                seed,
                false,
                (turn, old, wishes, previous) -> DocumentRefiner.withBody(old, document.body()))
            .state()
        == ConfirmingFileReplacer.State.DECLINED) {
      return Optional.empty();
    }
    addToRecentIdeas(note);
    return Optional.of(note);
  }

  // Obsidian rewrites properties with its own quoting, so quotes are ignored in comparisons.
  private static String unquoted(String line) {
    return line.replaceAll("['\"]", "");
  }

  /**
   * Adds a link to the note at the top of the recent ideas in {@code Home.md}, unless that list has
   * one already.
   */
  void addToRecentIdeas(Path note) {
    Path home = requireInsideVault(root.resolve("Home.md"));
    TextFile old = Files.exists(home) ? TextFile.read(home, home.toString()) : TextFile.of("");
    if (!Pattern.compile(
            "(?iu)\\[\\[(?:[^\\]]*/)?" + Pattern.quote(noteName(note)) + "(?:\\.md)?[\\]|#]")
        .matcher(
            MarkdownSections.ofDocument(old.content().replaceAll("(?m)^### ", "## ")).get(RECENT))
        .find()) {
      old.withContent(
              MarkdownListAppender.add(
                  old.content(), RECENT, List.of("- [[" + noteName(note) + "]]"), true))
          .write(home, home.toString());
    }
  }

  /**
   * Returns a path for a new note. Obsidian links to notes by name alone, so the name must be
   * unique in the whole vault. Characters and names that links or file systems reserve are avoided.
   */
  private Path newNotePath(Category category, String title) {
    String plain =
        Strings.oneLine(Strings.head(title, 60).replaceAll("[\\\\/:*?\"<>|#^\\[\\]%`\\p{C}]", " "))
            .replaceAll("^[. ]+|[. ]+$", "");
    String stem =
        plain.matches("(?i)|home|con|prn|aux|nul|(?:com|lpt)\\d")
            ? (plain + " idea").strip()
            : plain;
    List<String> taken =
        listNotes(root).stream().map(note -> noteName(note).toLowerCase(Locale.ROOT)).toList();
    String name = stem;
    for (int number = 2; taken.contains(name.toLowerCase(Locale.ROOT)); number++) {
      name = stem + " " + number;
    }
    return root.resolve("Ideas").resolve(category.folder).resolve(name + ".md");
  }

  private Path requireInsideVault(Path file) {
    if (!FileOperations.realPath(file).startsWith(root)) {
      throw new InputException(
          ErrorCode.OUTSIDE_VAULT,
          file + " leads through a link out of the vault",
          "replace the link with the file or folder itself");
    }
    return file;
  }

  private static List<Path> listNotes(Path entry) {
    if (Files.isSymbolicLink(entry)) {
      return List.of();
    }
    return Files.isRegularFile(entry)
        ? Stream.of(entry).filter(file -> file.toString().endsWith(".md")).toList()
        : FileOperations.list(entry).stream()
            .filter(child -> !String.valueOf(child.getFileName()).startsWith("."))
            .flatMap(child -> listNotes(child).stream())
            .toList();
  }
}
