package dev.tenon.attempt;

import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;

/** An attempt's note that one of its task's checks would have passed without the work. */
@StoredAs("WeakCheckNote")
public record WeakCheckNote(String check, WeakCheckReason weakness) {
  public WeakCheckNote {
    check = Strings.oneLine(check);
  }

  public boolean isAbout(String command) {
    return check.equals(Strings.oneLine(command));
  }

  public String text() {
    return "nothing is proved by its check " + Strings.codeSpan(check) + ": " + weakness.reason();
  }
}
