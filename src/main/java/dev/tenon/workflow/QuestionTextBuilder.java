package dev.tenon.workflow;

import dev.tenon.system.Strings;
import java.util.List;

/** Builds the text of a question line by line. It removes control characters from each part. */
public final class QuestionTextBuilder {
  private final StringBuilder text = new StringBuilder();

  /** Adds one line that is made of the parts. With no part, the line is empty. */
  public QuestionTextBuilder line(String... parts) {
    for (String part : parts) {
      text.append(Strings.printable(part));
    }
    text.append('\n');
    return this;
  }

  public QuestionTextBuilder lines(List<String> lines) {
    lines.forEach(this::line);
    return this;
  }

  @Override
  public String toString() {
    return text.toString().stripTrailing();
  }
}
