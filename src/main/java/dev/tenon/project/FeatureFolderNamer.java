package dev.tenon.project;

import dev.tenon.system.FileOperations;
import dev.tenon.system.SafeNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;

/** Names the folders of features and ideas after their titles, in any script. */
public final class FeatureFolderNamer {
  private FeatureFolderNamer() {}

  public static String ofFeature(Project project, String text, int limit) {
    return in(project.file("features"), text, limit);
  }

  /**
   * Returns the name for a text within a parent folder. A folder that exists keeps its name,
   * whether it is in another Unicode form, as macOS may store it, or has the checksum that version
   * 0.1 put in place of letters outside ASCII.
   */
  public static String in(Path parent, String text, int limit) {
    String name = SafeNames.readableSlug(text, limit);
    String ascii = SafeNames.slug(text, limit);
    if (name.equals(ascii)) {
      return name;
    }
    List<String> existing =
        FileOperations.list(parent).stream()
            .map(folder -> folder.getFileName().toString())
            .toList();
    return existing.stream()
        .filter(folder -> Normalizer.normalize(folder, Normalizer.Form.NFC).equals(name))
        .findFirst()
        .orElse(existing.contains(ascii) ? ascii : name);
  }

  /**
   * Returns the folder name that a command's argument may stand for. Words in ASCII stand only for
   * themselves, because they may be a new request and not a name.
   */
  public static String typed(Project project, String words) {
    return words.matches("\\p{ASCII}*")
        ? words
        : Stream.of(Integer.MAX_VALUE, 40, 32)
            .map(limit -> ofFeature(project, words, limit))
            .filter(name -> Files.isDirectory(project.file("features").resolve(name)))
            .findFirst()
            .orElse(words);
  }
}
