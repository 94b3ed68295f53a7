package dev.tenon.setup.skills.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.Hashes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * One entry of a folder or a commit. Its bytes are read on demand. For a symbolic link, the bytes
 * are the link's target.
 */
public record SkillFileEntry(String path, Type type, long size, Supplier<byte[]> bytes) {
  /**
   * The type of an entry. {@code OTHER} is a submodule, a {@code .git} folder, a pipe or similar.
   */
  public enum Type {
    FILE,
    PROGRAM,
    LINK,
    OTHER
  }

  public static SkillFileEntry of(String path, String text) {
    return of(path, Type.FILE, text.getBytes(UTF_8));
  }

  static SkillFileEntry of(String path, Type type, byte[] bytes) {
    return new SkillFileEntry(path, type, bytes.length, () -> bytes);
  }

  /**
   * Whether a relative path stays inside its folder on every operating system, and does not lead
   * into {@code .git}.
   */
  static boolean isSafe(String path) {
    return Arrays.stream(path.split("/", -1))
        .noneMatch(step -> step.matches("(?is)[. ]*|(?:\\.git|git~\\d)[. ]*|.*[\\\\:\\p{C}].*"));
  }

  SkillFileEntry withPath(String newPath) {
    return new SkillFileEntry(newPath, type, size, bytes);
  }

  /**
   * Decodes the bytes as UTF-8. Zero bytes are removed, so that a scan also sees the words in
   * UTF-16 and binary files.
   */
  public String text() {
    return new String(bytes.get(), UTF_8)
        .replace("\0", "")
        .replaceFirst("^\uFEFF", "")
        .replaceAll("\r\n?", "\n");
  }

  public boolean isUtf8Text() {
    byte[] stored = bytes.get();
    String text = new String(stored, UTF_8);
    return text.indexOf('\0') < 0 && Arrays.equals(text.getBytes(UTF_8), stored);
  }

  /**
   * Returns a digest of the paths and contents. Line ends are ignored, because a checkout may
   * convert them.
   */
  public static String hash(List<SkillFileEntry> entries) {
    return Hashes.of(
        entries.stream()
            .sorted(Comparator.comparing(SkillFileEntry::path))
            .map(
                skillFileEntry ->
                    Hashes.of(
                        skillFileEntry.path,
                        String.valueOf(skillFileEntry.type == Type.LINK),
                        new String(skillFileEntry.bytes.get(), ISO_8859_1).replace("\r\n", "\n")))
            .toArray(String[]::new));
  }
}
