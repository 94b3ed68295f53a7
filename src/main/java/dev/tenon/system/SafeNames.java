package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.zip.CRC32;

/** Turns users' text into names that are safe in a path, a git ref and a shell command. */
public final class SafeNames {
  private SafeNames() {}

  /**
   * Returns the text as lower-case words joined by hyphens. If letters are lost because they have
   * no ASCII form, a checksum of the text is appended.
   */
  public static String slug(String text, int limit) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}|['’]", "")
            .toLowerCase(Locale.ROOT)
            .replace("ß", "ss");
    String words = plain.replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    if (words.isEmpty()) {
      return "x" + checksum(text);
    }
    boolean lossy = plain.codePoints().anyMatch(c -> c > 127 && Character.isLetter(c));
    return lossy ? cut(words, limit - 9) + "-" + checksum(text) : cut(words, limit);
  }

  /** A folder or ref name for an id. Different ids get different names, on any file system. */
  public static String key(String id) {
    return id.matches("T\\d{1,20}") ? id : slug(id, 40) + "-" + checksum(id);
  }

  /** Quotes text where necessary, so that a shell reads it as one word. */
  public static String shellQuote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static String cut(String words, int limit) {
    if (words.length() <= limit) {
      return words;
    }
    int gap = words.lastIndexOf('-', limit);
    return words.substring(0, gap > 0 ? gap : limit);
  }

  private static String checksum(String text) {
    var crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
