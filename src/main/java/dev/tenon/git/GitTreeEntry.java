package dev.tenon.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tenon.system.StoredAs;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The mode and object id that a tree or the index has for one path. */
@StoredAs("Entry")
public record GitTreeEntry(String mode, String object) {
  public static final GitTreeEntry ABSENT = new GitTreeEntry("0", "");

  static GitTreeEntry of(String mode, String object) {
    return mode.equals("000000") ? ABSENT : new GitTreeEntry(mode, object);
  }

  /** Whether the entry's blob has exactly this content. */
  public boolean hasContent(byte[] content) {
    try {
      var digest = MessageDigest.getInstance(object.length() == 40 ? "SHA-1" : "SHA-256");
      digest.update(("blob " + content.length + "\0").getBytes(UTF_8));
      return HexFormat.of().formatHex(digest.digest(content)).equals(object);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  public boolean exists() {
    return !equals(ABSENT);
  }

  public boolean isFile() {
    return mode.startsWith("100");
  }

  public boolean isLink() {
    return mode.equals("120000");
  }

  public boolean isSubmodule() {
    return mode.equals("160000");
  }
}
