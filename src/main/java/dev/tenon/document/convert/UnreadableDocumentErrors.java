package dev.tenon.document.convert;

import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.Strings;
import java.io.IOException;
import java.nio.file.AccessDeniedException;

/**
 * Creates the errors for documents that cannot be read, so that all formats use the same wording.
 */
public final class UnreadableDocumentErrors {
  /** Roughly half a million tokens, which is more than a planning model can read. */
  public static final int MAX_CHARACTERS = 2_000_000;

  static final int MAX_PAGES = 1000;

  private UnreadableDocumentErrors() {}

  public static InputException scanned(String name) {
    return new InputException(
        ErrorCode.SCANNED,
        name + " has no text: it is scanned, or contains only pictures",
        "run it through OCR (`ocrmypdf` does that for a PDF), or pass the original document");
  }

  public static InputException passwordProtected(String name) {
    return new InputException(
        ErrorCode.LOCKED,
        name + " is locked with a password",
        "open it, and save a copy without the password");
  }

  public static InputException damaged(String name, String sign) {
    return new InputException(
        ErrorCode.DAMAGED,
        name + " is damaged or incomplete: " + sign,
        "download or export it again");
  }

  public static InputException unreadable(String name, IOException cause) {
    return new InputException(
        ErrorCode.UNREADABLE,
        name
            + " cannot be read: "
            + (cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage()),
        "check that you have permission to read it");
  }

  public static InputException tooLarge(String name, String measure) {
    return new InputException(
        ErrorCode.TOO_LARGE,
        name + " is too large: " + measure,
        "pass only the part that says what to build, or plan it in parts");
  }

  public static InputException tooManyBytes(String name) {
    return tooLarge(name, "it is over the limit of 50 MB");
  }

  public static InputException tooMuchText(String name) {
    return tooLarge(name, "Tenon can plan from at most 2,000,000 characters of text");
  }

  public static void checkPageLimit(String name, int count, String noun) {
    if (count > MAX_PAGES) {
      throw tooLarge(
          name, "it has " + Strings.count(count, noun) + ", and the limit is " + MAX_PAGES);
    }
  }
}
