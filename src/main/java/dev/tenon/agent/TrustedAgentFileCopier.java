package dev.tenon.agent;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.tenon.git.Repository;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.system.FileOperations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts the files that start and configure an agent into a scratch folder. They come from the user's
 * checkout, so that a branch under review cannot choose the hooks that its reviewer runs, or the
 * instructions that it follows.
 */
public final class TrustedAgentFileCopier {
  private TrustedAgentFileCopier() {}

  /**
   * Replaces the agents' settings and instructions below {@code top} with those of the checkout.
   */
  public static void copySettings(Project project, Path top) {
    Repository repository = project.repository();
    List<String> paths =
        AgentFileLayout.ALL.stream()
            .flatMap(AgentFileLayout::ownFiles)
            .flatMap(name -> withParents(project.prefix()).map(folder -> folder + name))
            .distinct()
            .toList();
    // Gemini CLI takes settings, such as its server's address, from a .env file.
    Stream.concat(paths.stream(), withParents(project.prefix()).map(folder -> folder + ".env"))
        .forEach(
            path -> {
              createRealFolders(top, FileOperations.parent(top.resolve(path)));
              FileOperations.delete(top.resolve(path));
            });
    List<String> present =
        paths.stream()
            .filter(path -> Files.exists(repository.topFolder().resolve(path)))
            .map(path -> ":(literal)" + path)
            .toList();
    if (!present.isEmpty()) {
      repository
          .git()
          .run(
              Stream.concat(
                      Stream.of("ls-files", "-z", "--cached", "--others", "--"), present.stream())
                  .toArray(String[]::new))
          .fields()
          .stream()
          .filter(
              path ->
                  !path.contains("/node_modules/")
                      && FileOperations.hasFileAt(repository.topFolder(), path))
          .forEach(path -> copy(repository.topFolder().resolve(path), top, path));
    }
  }

  /**
   * Makes the project's script that a command starts available in {@code directory}, in the
   * checkout's version.
   */
  public static void provideScript(Project project, List<String> commandWords, Path directory) {
    findScript(project, commandWords)
        .ifPresent(
            script -> {
              Path relative = Path.of(script).normalize();
              Path first = relative.getName(0);
              // A script that is already right is left alone, because another agent may be running
              // it.
              if (FileOperations.sameContent(
                  directory.resolve(relative), project.root().resolve(relative))) {
                return;
              }
              // An installed program, such as one in node_modules, needs the files around it.
              if (relative.getNameCount() == 1
                  || Files.exists(directory.resolve(first), NOFOLLOW_LINKS)
                  || !FileOperations.tryLink(
                      directory.resolve(first), project.root().resolve(first))) {
                copy(
                    FileOperations.realPath(project.root().resolve(relative)),
                    directory,
                    relative.toString());
              }
            });
  }

  /** Returns the project's file that a command starts, directly or through an interpreter. */
  public static Optional<String> findScript(Project project, List<String> commandWords) {
    boolean interpreted =
        !commandWords.isEmpty()
            && commandWords.get(0).matches("sh|bash|zsh|node|python3?|ruby|perl");
    return commandWords.stream()
        .skip(interpreted ? 1 : 0)
        .findFirst()
        .filter(
            word ->
                (interpreted || word.contains("/"))
                    && PathSet.staysInside(word)
                    && FileOperations.tryResolve(project.root(), word)
                        .filter(Files::isRegularFile)
                        .isPresent());
  }

  /**
   * Creates a folder below {@code top}. A link or file on the way is replaced, so that no later
   * write can leave {@code top}.
   */
  public static void createRealFolders(Path top, Path folder) {
    if (!folder.equals(top)) {
      createRealFolders(top, FileOperations.parent(folder));
      if (!Files.isDirectory(folder, NOFOLLOW_LINKS)) {
        FileOperations.delete(folder);
        FileOperations.createFolder(folder);
      }
    }
  }

  private static void copy(Path from, Path top, String path) {
    Path to = top.resolve(path);
    createRealFolders(top, FileOperations.parent(to));
    FileOperations.delete(to);
    FileOperations.copy(from, to);
  }

  /** For "a/b/", returns "", "a/" and "a/b/". */
  private static Stream<String> withParents(String prefix) {
    return IntStream.rangeClosed(0, prefix.length())
        .filter(end -> end == 0 || prefix.charAt(end - 1) == '/')
        .mapToObj(end -> prefix.substring(0, end));
  }
}
