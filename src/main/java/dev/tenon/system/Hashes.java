package dev.tenon.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Digests and random tokens, in hexadecimal. */
public final class Hashes {
  private Hashes() {}

  public static String of(String... parts) {
    try {
      var digest = MessageDigest.getInstance("SHA-256");
      return HexFormat.of().formatHex(digest.digest(String.join("\0", parts).getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns up to 16 random hexadecimal digits. They make names unique, but are not secure. */
  public static String random(int digits) {
    return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()).substring(0, digits);
  }

  /** Returns a cryptographically secure random token. */
  public static String secureRandom() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
