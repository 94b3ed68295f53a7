package dev.tenon.git;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks that the installed git is new enough for every option that Tenon uses. */
public final class GitVersionCheck {
  // The newest options in use are `rev-parse --end-of-options` (2.30) and
  // `fetch --no-write-fetch-head` (2.29).
  private static final int OLDEST_MAJOR = 2;
  private static final int OLDEST_MINOR = 30;
  private static final Pattern NUMBER = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

  private GitVersionCheck() {}

  /** Returns what {@code git --version} prints, and throws if that version is too old. */
  public static String requireSupported(Git git) {
    String text = git.run("--version").text();
    Matcher number = NUMBER.matcher(text);
    if (number.find()) {
      int major = Integer.parseInt(number.group(1));
      int minor = Integer.parseInt(number.group(2));
      if (major < OLDEST_MAJOR || (major == OLDEST_MAJOR && minor < OLDEST_MINOR)) {
        throw new InputException(
            ErrorCode.NO_GIT,
            text + " is too old",
            "install git " + OLDEST_MAJOR + "." + OLDEST_MINOR + " or newer (https://git-scm.com)");
      }
    }
    return text;
  }
}
