package dev.tenon.system;

/** The format version, {@code tenon: 1}, that Tenon writes into the files that it stores. */
public final class FormatVersion {
  public static final int CURRENT = 1;

  private FormatVersion() {}

  public static void require(String written, String file, int line) {
    if (written.equals(String.valueOf(CURRENT))) {
      return;
    }
    if (written.matches("[1-9]\\d*")) {
      throw new InputException(
          ErrorCode.NEWER_FORMAT,
          file,
          line,
          "this file has format " + written + ", and this Tenon reads format " + CURRENT,
          "upgrade Tenon");
    }
    throw new InputException(
        ErrorCode.BAD_FORMAT,
        file,
        line,
        "`tenon: " + written + "` is not a format version",
        "write `tenon: " + CURRENT + "`");
  }
}
