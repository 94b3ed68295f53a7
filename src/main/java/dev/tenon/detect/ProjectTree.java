package dev.tenon.detect;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A project's files, except those that git ignores. A file that cannot be parsed leads to a note
 * for the user instead of an error.
 */
public final class ProjectTree {
  private static final Pattern TOOL_FOLDER =
      Pattern.compile("(?:^|/)(?:node_modules|\\.venv|venv|__pycache__|\\.git|\\.tenon|\\.godot)/");
  private static final Pattern OUTPUT = Pattern.compile("target|dist|build|obj|vendor");
  private static final int MAX_FILES = 200_000;
  private static final int MAX_FILE_BYTES = 1 << 20;

  private final Path root;
  private final NavigableSet<String> files;
  private final Set<String> notes = new LinkedHashSet<>();

  private @Nullable CiCommandReader ci;

  private ProjectTree(Path root, Collection<String> files) {
    this.root = root;
    this.files =
        files.stream()
            .filter(path -> !TOOL_FOLDER.matcher(path).find())
            .collect(Collectors.toCollection(TreeSet::new));
  }

  public static ProjectTree of(Project project) {
    Path root = project.root();
    if (project.findRepository().isEmpty()) {
      return new ProjectTree(root, walk(root));
    }
    String prefix = project.prefix();
    return new ProjectTree(
        root,
        project.repository().files().stream()
            .filter(path -> path.startsWith(prefix))
            .map(path -> path.substring(prefix.length()))
            .filter(path -> Files.isRegularFile(root.resolve(path)))
            .toList());
  }

  private static List<String> walk(Path root) {
    var found = new ArrayList<String>();
    var open = new ArrayDeque<Path>(List.of(root));
    while (!open.isEmpty() && found.size() < MAX_FILES) {
      for (Path entry : FileOperations.list(open.remove())) {
        String path = FileOperations.relative(root, entry);
        if (Files.isRegularFile(entry)) {
          found.add(path);
        } else if (Files.isDirectory(entry, NOFOLLOW_LINKS)
            && Files.isReadable(entry)
            && !TOOL_FOLDER.matcher(path + "/").find()
            && !OUTPUT.matcher(FileOperations.fileName(path)).matches()) {
          open.add(entry);
        }
      }
    }
    return found;
  }

  /** Returns the folder that contains a path, or "" if that is the root. */
  static String parent(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** Returns the paths of all files, relative to the root and sorted. */
  public Stream<String> files() {
    return files.stream();
  }

  public boolean has(String path) {
    return files.contains(path);
  }

  Stream<String> startingWith(String prefix) {
    return files.tailSet(prefix).stream().takeWhile(path -> path.startsWith(prefix));
  }

  boolean isExecutable(String path) {
    return Files.isExecutable(root.resolve(path));
  }

  /**
   * Returns a file's text with LF line ends. It returns "" if the file is missing, unreadable, too
   * large, not text, or a link that leads out of the project.
   */
  public String text(String path) {
    Path file = root.resolve(path);
    if (!has(path)
        || !Files.isReadable(file)
        || !FileOperations.realPath(file).startsWith(root)
        || file.toFile().length() > MAX_FILE_BYTES) {
      return "";
    }
    try {
      return TextFile.read(file, path).content().replace("\r\n", "\n").replace('\r', '\n');
    } catch (InputException notText) {
      return "";
    }
  }

  /** Returns a copy of the tree without these folders. */
  ProjectTree without(Collection<String> folders) {
    return new ProjectTree(
        root,
        files()
            .filter(path -> folders.stream().noneMatch(folder -> path.startsWith(folder + "/")))
            .toList());
  }

  CiCommandReader ci() {
    if (ci == null) {
      ci = new CiCommandReader(this);
    }
    return ci;
  }

  void addNote(String note) {
    notes.add(note);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
